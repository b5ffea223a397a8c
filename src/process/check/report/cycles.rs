//! Errors about types that name themselves in a way that stands for no tree.

use rustc_hash::FxHashMap;

use crate::process::check::Checker;
use crate::process::check::naming::{Declared, Fault, Mention, Naming};
use crate::process::syntax::ast::{Name, TypeExpr, TypeRef};
use crate::source::{Diagnostic, Edits, Span};

impl Checker<'_> {
    pub(in crate::process::check) fn bad_cycle(
        &self,
        naming: &Naming,
        fault: &Fault,
    ) -> Diagnostic {
        let error = |mention: &Mention, complaint: &str| {
            let (by, named) = (&naming.types[mention.by], naming.types[mention.named].name);
            let (text, other) = (self.text(by.name.symbol), self.text(named.symbol));
            let through =
                if text == other { String::new() } else { format!(", through `{other}`,") };
            let message = format!("the type `{text}` names itself{through} {complaint}");
            Diagnostic::new(by.parts.types[mention.part].1, message)
                .related(named.span, format!("`{other}` is declared here"))
        };
        match fault {
            Fault::NoConnective(mention) => error(mention, "before any connective")
                .hint("a type must say what its first message is, as in `type t = +{more: t}`"),
            Fault::Endless(mention, argument) => {
                let span = naming.types[mention.by].parts.types[*argument].1;
                let diagnostic =
                    error(mention, "with a larger argument, so it has endlessly many instances")
                        .related(span, "this grows each time round")
                        .hint("on a cycle of names, an argument is a parameter, or has none in it");
                self.with_own_parameters(diagnostic, &naming.types[mention.by], mention)
            }
            Fault::ThroughRec(hidden) => {
                let mut diagnostic = error(&hidden[0], "inside `rec` or `corec`").hint(
                    "a type recurs by its name, with no message, or by a binder, with `unfold`; one cycle cannot do both",
                );
                if hidden.iter().any(|mention| mention.place.under_foreign_rec) {
                    return diagnostic;
                }
                let each_type = || hidden.chunk_by(|a, b| a.by == b.by);
                if let [only] = each_type().collect::<Vec<_>>()[..]
                    && let Some((title, edits)) = self.by_binder(&naming.types[only[0].by], only)
                {
                    diagnostic = diagnostic.fix_all(title, self.source, edits);
                }
                let dropped = each_type().map(|own| self.by_name(&naming.types[own[0].by], own));
                match dropped.collect::<Option<Vec<Edits>>>() {
                    Some(edits) => {
                        let binders = if edits.len() == 1 { "binder" } else { "binders" };
                        let title = format!("drop the {binders}, so that no `unfold` is sent");
                        diagnostic.fix_all(title, self.source, edits.concat())
                    }
                    None => diagnostic,
                }
            }
        }
    }

    /// As in `list[A]`.
    fn own_name(&self, declared: &Declared) -> String {
        let parameters: Vec<_> = declared.parameters.iter().map(|p| self.text(p.symbol)).collect();
        match self.text(declared.name.symbol) {
            name if parameters.is_empty() => name.to_owned(),
            name => format!("{name}[{}]", parameters.join(", ")),
        }
    }

    fn with_own_parameters(
        &self,
        error: Diagnostic,
        by: &Declared,
        mention: &Mention,
    ) -> Diagnostic {
        match mention.by == mention.named {
            true => error.replace(by.parts.types[mention.part].1, &self.own_name(by)),
            false => error,
        }
    }

    /// Writes the outermost binder's variable for the type's own name.
    fn by_binder(&self, declared: &Declared, hidden: &[Mention]) -> Option<(String, Edits)> {
        let (variable, _) = binder(declared, declared.parts.unbracketed(declared.body))?;
        let namesakes = (0..declared.parts.types.len()).filter_map(|part| binder(declared, part));
        let is_itself = |mention: &Mention| {
            let arguments = declared.arguments(mention.part).iter();
            let own = (0..declared.parameters.len()).map(Some);
            mention.named == mention.by && arguments.map(|&a| declared.parameter(a)).eq(own)
        };
        let is_hidden = namesakes.filter(|(other, _)| other.symbol == variable.symbol).count() > 1;
        let text = self.text(variable.symbol);
        let edits = hidden.iter().map(|m| (declared.parts.types[m.part].1, text.to_owned()));
        (!is_hidden && hidden.iter().all(is_itself))
            .then(|| (format!("write `{text}` for `{}`", self.own_name(declared)), edits.collect()))
    }

    /// Drops the binders around `hidden`. Only the outermost one's variable has a name to take.
    fn by_name(&self, declared: &Declared, hidden: &[Mention]) -> Option<Edits> {
        let (types, root) = (&declared.parts.types, declared.parts.unbracketed(declared.body));
        let (mut edits, mut dropped) = (Edits::new(), FxHashMap::default());
        for (part, &(_, span)) in types.iter().enumerate() {
            let Some((variable, body)) = binder(declared, part) else { continue };
            // The parts inside a binder lie just before it.
            let last = hidden[..hidden.partition_point(|mention| mention.part < part)].last();
            if last.is_some_and(|mention| types[mention.part].1.start >= span.start) {
                edits.push((Span { end: types[body].1.start, ..span }, String::new()));
                dropped.insert(variable.span, part == root);
            }
        }
        for (variable, (_, span)) in declared.variables.iter().zip(types) {
            if let Some(&is_root) = variable.and_then(|variable| dropped.get(&variable.binder)) {
                edits.push(is_root.then(|| (*span, self.own_name(declared)))?);
            }
        }
        Some(edits)
    }
}

fn binder(declared: &Declared, part: TypeRef) -> Option<(Name, TypeRef)> {
    match declared.parts.types[part].0 {
        TypeExpr::Rec(name, body) | TypeExpr::Corec(name, body) => Some((name, body)),
        _ => None,
    }
}
