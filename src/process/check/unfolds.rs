//! Missing and spare `unfold`s. Checking goes on as if they were right, so one fix mends them all.

use super::body::Body;
use super::report::Attempt;
use super::scope::Channel;
use crate::process::core::Slot;
use crate::process::syntax::ast::Name;
use crate::process::types::{Node, Type};
use crate::source::{Edits, count};

/// The most `unfold`s that are supplied before one action.
const MOST_UNFOLDS: usize = 4;
/// The most further places that one error points at.
const MOST_PLACES: usize = 8;

/// The `unfold`s that a declaration lacks, or has too many. They are one error, with one fix.
#[derive(Default)]
pub struct Unfolds {
    /// Its index.
    error: Option<usize>,
    edits: Edits,
    count: usize,
}

impl Body<'_, '_> {
    /// The type that `unfold`s lead to, and the type before each of them.
    pub fn past_unfolds(&self, mut ty: Type) -> (Type, Vec<Node>) {
        let (mut types, mut passed) = (self.checker.program.types(), Vec::new());
        while let head @ Node::Recursive(..) = types.head(ty)
            && passed.len() < MOST_UNFOLDS
        {
            passed.push(head);
            ty = types.unfold(ty);
        }
        (ty, passed)
    }

    /// Reports that `channel` does not allow `attempt`. If only `unfold`s are amiss, gives the type
    /// that it has once those are supplied, or once this one is left out.
    pub fn wrong_attempt(
        &mut self,
        on: Name,
        slot: Slot,
        channel: Channel,
        attempt: Attempt,
        allowed: Attempt,
    ) -> Option<Type> {
        let (is_provider, span) = (slot == Slot::PROVIDED, self.span());
        let (ty, passed) = self.past_unfolds(channel.ty);
        let head = self.checker.program.types().head(ty);
        let is_spare = attempt.is_unfold() && passed.is_empty();
        let (kind, edits) = if is_spare {
            (0, vec![(self.checker.source.with_blank(span), String::new())])
        } else if Attempt::allowed(&head, is_provider) == Some(attempt) && !attempt.is_unfold() {
            let due = passed.iter().filter_map(|head| Attempt::allowed(head, is_provider));
            let due: String = due.map(|unfold| unfold.syntax(self.text(on), "") + " ").collect();
            (1, self.insertion(&due))
        } else {
            self.report(self.wrong_action(on, channel, is_provider, attempt, allowed));
            return None;
        };
        match self.unfolds[kind].error {
            Some(index) => {
                if let Some(error) =
                    self.checker.errors.get_mut(index).filter(|e| e.related.len() <= MOST_PLACES)
                {
                    error
                        .related
                        .push((span.before().to(on.span), "the same goes for this".to_owned()));
                }
            }
            None => {
                self.unfolds[kind].error = Some(self.checker.errors.len());
                self.checker.report(self.wrong_action(on, channel, is_provider, attempt, allowed));
            }
        }
        self.unfolds[kind].edits.extend(edits);
        self.unfolds[kind].count += passed.len().max(1);
        self.has_slipped = true;
        Some(ty)
    }

    /// Gives the errors about `unfold`s their fixes, now that all their places are known.
    pub fn mend_unfolds(&mut self) {
        for (unfolds, verb) in
            std::mem::take(&mut self.unfolds).into_iter().zip(["remove", "insert"])
        {
            let Some(error) = unfolds.error.and_then(|index| self.checker.errors.get_mut(index))
            else {
                continue;
            };
            let title = match (unfolds.count, verb) {
                (1, "insert") => {
                    format!("insert `{}`", unfolds.edits[0].1.trim_start_matches('(').trim_end())
                }
                (1, _) => "remove this `unfold`".to_owned(),
                (number, _) => format!("{verb} all {}", count(number, "`unfold`")),
            };
            error.fixes.clear();
            *error = error.clone().fix_all(title, self.checker.source, unfolds.edits);
        }
    }
}
