//! From the name that a run or a comparison is given to the definition that it stands for.

use super::{Checker, Probe};
use crate::process::MAX_NESTING;
use crate::process::core::DefinitionId;
use crate::process::program::{Definition, Kind, Program, Unresolved};
use crate::process::syntax::parse_type_arguments;
use crate::process::types::Type;
use crate::source::{Diagnostic, Source, closest};

impl Program {
    /// The process called `f`, `f[nat]`, `k[f]`, `k[j[f[nat]]]`, and so on.
    pub fn resolve(&mut self, name: &str) -> Result<DefinitionId, Unresolved> {
        let malformed =
            || Unresolved::Unknown(format!("`{name}` is not of the form `f`, `f[type]` or `k[f]`"));
        let (mut contexts, mut rest) = (Vec::new(), name.trim());
        let mut process = loop {
            let Some((head, inside)) = rest.split_once('[') else {
                break self.instantiate(self.declared(rest)?, &[])?;
            };
            let inside = inside.strip_suffix(']').filter(|_| contexts.len() < MAX_NESTING);
            let (inside, found) = (inside.ok_or_else(malformed)?, self.find(head.trim(), true)?);
            if !is_context(&self.definitions[found]) {
                let arguments = self.read_types(&rest[head.len()..], rest)?;
                break self.instantiate(found, &arguments)?;
            }
            contexts.push(found);
            rest = inside.trim();
        };
        for context in contexts.into_iter().rev() {
            process = self.plug(context, process)?;
        }
        Ok(process)
    }

    /// The declared process of this name, which may be generic. [`Program::instantiate`] makes it
    /// ready to run.
    pub fn declared(&self, name: &str) -> Result<DefinitionId, Unresolved> {
        self.find(name.trim(), false)
    }

    /// With `has_brackets`, a context or a generic process. Without, any process.
    fn find(&self, name: &str, has_brackets: bool) -> Result<DefinitionId, Unresolved> {
        let wanted = |d: &Definition| match has_brackets {
            true => is_context(d) || !d.parameters.is_empty(),
            false => !is_context(d),
        };
        let message = match self.declarations().find(|(_, definition)| definition.name == name) {
            Some((id, definition)) if wanted(definition) => return Ok(id),
            Some(_) if has_brackets => {
                format!("`{name}` is not a context, and has no type parameters")
            }
            Some(_) => {
                format!("`{name}` is a context; name a process for its hole, as in `{name}[f]`")
            }
            None => {
                let names = self.declarations().filter(|(_, d)| wanted(d)).map(|(_, d)| &*d.name);
                let guess = closest(name, names).map(|guess| format!("; did you mean `{guess}`?"));
                let noun = if has_brackets { "context or polymorphic process" } else { "process" };
                format!("there is no {noun} `{name}`{}", guess.unwrap_or_default())
            }
        };
        Err(Unresolved::Unknown(message))
    }

    /// The types in `brackets`, which end the name `whole`.
    fn read_types(&mut self, brackets: &str, whole: &str) -> Result<Vec<Type>, Unresolved> {
        let refuse = |Diagnostic { message, fixes, .. }| {
            let guess = fixes.first().map(|fix| format!("; {}", fix.title)).unwrap_or_default();
            Unresolved::Unknown(format!("in `{whole}`: {message}{guess}"))
        };
        let source = Source::new(brackets).map_err(refuse)?;
        let (parts, written) = parse_type_arguments(&source, &mut self.symbols).map_err(refuse)?;
        let mut checker = Checker::new(&source, std::mem::take(self), Probe::default());
        checker.recall_abbreviations();
        let types = written.iter().map(|&ty| checker.elaborate(&parts, ty, &[])).collect();
        *self = checker.program;
        checker.errors.into_iter().next().map_or(Ok(types), |error| Err(refuse(error)))
    }
}

fn is_context(definition: &Definition) -> bool {
    matches!(definition.kind, Kind::Context { .. })
}
