//! Says how two types that should be equal differ.

use crate::process::check::Checker;
use crate::process::types::{Difference, Field, Message, Node, Turn, Type};
use crate::source::{Diagnostic, list};

/// Of a longer way to a difference, the middle is left out.
const MOST_TURNS: usize = 12;

impl Checker<'_> {
    /// The two are in the order in which `error` names them.
    pub(super) fn explain_difference(
        &self,
        error: Diagnostic,
        found: Type,
        wanted: Type,
    ) -> Diagnostic {
        let unfolds_to = |&(folded, other): &(Type, Type)| {
            let mut types = self.program.types();
            let unfolded = types.unfold(folded);
            unfolded != Type::ERROR && types.agree(unfolded, other)
        };
        if let Some((folded, _)) = [(found, wanted), (wanted, found)].into_iter().find(unfolds_to) {
            return error.hint(format!(
                "the types differ by one unfolding: `{}` is not equal to its unfolding, and an `unfold` message leads from one to the other",
                self.show(folded)
            ));
        }
        let Some(Difference { path, types }) = self.program.types().difference(found, wanted)
        else {
            return error;
        };
        let heads = types.map(|ty| self.program.types().head(ty));
        let spelt = heads.clone().map(|head| self.program.types().make(head));
        let contrast = match &heads {
            [Node::Choice(a, ours), Node::Choice(b, theirs)] if a == b => {
                self.label_contrast(ours, theirs)
            }
            // The message has shown all that there is to see.
            _ if path.is_empty() && spelt == types => return error,
            _ => format!(
                "the first has `{}`, and the second `{}`",
                self.show(spelt[0]),
                self.show(spelt[1])
            ),
        };
        error.hint(format!("the types first differ {}: {contrast}", self.place(&path)))
    }

    fn label_contrast(&self, ours: &[Field], theirs: &[Field]) -> String {
        let only =
            [("first", ours, theirs), ("second", theirs, ours)].map(|(which, own, other)| {
                let lacks =
                    |field: &&Field| other.binary_search_by_key(&field.label, |f| f.label).is_err();
                let labels =
                    list(own.iter().filter(lacks).map(|field| self.text(field.label)), "and");
                (!labels.is_empty()).then(|| format!("only the {which} has {labels}"))
            });
        only.into_iter().flatten().collect::<Vec<_>>().join(", and ")
    }

    fn place(&self, path: &[Turn]) -> String {
        let phrase = |turn: &Turn| match *turn {
            Turn::Inside => "in the channel sent".to_owned(),
            Turn::After(Message::Channel) => "after a channel".to_owned(),
            Turn::After(message) => format!("after `{}`", self.program.message_word(message)),
        };
        let mut phrases: Vec<String> = path.iter().map(phrase).collect();
        if let Some(omitted @ 2..) = path.len().checked_sub(MOST_TURNS) {
            let middle = MOST_TURNS / 2..MOST_TURNS / 2 + omitted;
            phrases.splice(middle, [format!("{omitted} messages further on")]);
        }
        if path.is_empty() { "at their start".to_owned() } else { phrases.join(", ") }
    }
}
