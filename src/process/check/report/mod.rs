//! The wording of the checker's errors: here for declarations and types, and in `channels`,
//! `actions` and `calls` for processes.

mod actions;
mod calls;
mod channels;
mod cycles;
mod difference;
mod generic;

use super::{Checker, MAX_WORK};
use crate::process::syntax::ast::Name;
use crate::process::types::{MAX_TYPE_NODES, Notation, Type};
use crate::source::{Diagnostic, Source, Span, closest, count, grouped};
pub use actions::Attempt;

pub const PARAMETERS: &str = "type parameters are declared after the name, as in `list[A]`";

pub fn looks_like_parameter(name: &str) -> bool {
    matches!(name.as_bytes(), [b'A'..=b'Z'])
}

impl Checker<'_> {
    pub(super) fn show(&self, ty: Type) -> String {
        self.program.show_type(ty, Notation::Ascii)
    }

    pub(super) fn twice(&self, name: Name, first: Span, complaint: &str) -> Diagnostic {
        Diagnostic::new(name.span, format!("`{}` {complaint}", self.text(name.symbol)))
            .related(first, "the first is here")
    }

    pub(super) fn unknown_type(&self, name: Name) -> Diagnostic {
        let (text, known) =
            (self.text(name.symbol), self.abbreviations.keys().map(|&known| self.text(known)));
        let one = ["unit", "one", "end"].contains(&text.to_lowercase().as_str()).then_some("1");
        let diagnostic = Diagnostic::new(name.span, format!("there is no type `{text}`"))
            .suggest(closest(text, known).or(one));
        if looks_like_parameter(text) { diagnostic.hint(PARAMETERS) } else { diagnostic }
    }

    pub(super) fn wrong_arity(
        &self,
        name: Name,
        declared: Span,
        noun: &str,
        arity: usize,
        given: usize,
    ) -> Diagnostic {
        let (text, arity) = (self.text(name.symbol), count(arity, noun));
        Diagnostic::new(name.span, format!("`{text}` takes {arity}, but is given {given}"))
            .related(declared, "it is declared here")
    }
}

pub fn ambiguous(source: &Source, whole: Span, middle: Span) -> Diagnostic {
    const LONGEST_TITLE: usize = 60;
    let text = |start, end| source.slice(Span { start, end });
    let readings = [
        (
            format!("({}){}", text(whole.start, middle.end), text(middle.end, whole.end)),
            "(A * B) -o C",
        ),
        (
            format!("{}({})", text(whole.start, middle.start), text(middle.start, whole.end)),
            "A * (B -o C)",
        ),
    ];
    let diagnostic =
        Diagnostic::new(whole, "`*` before `-o` needs parentheses: it is read in two ways");
    readings.iter().fold(diagnostic, |diagnostic, (reading, pattern)| {
        let shown = if reading.len() <= LONGEST_TITLE && !reading.contains('\n') {
            reading.as_str()
        } else {
            pattern
        };
        diagnostic.fix(format!("write `{shown}`"), whole, reading)
    })
}

pub fn too_many_type_nodes(span: Span, name: &str) -> Diagnostic {
    let limit = grouped(MAX_TYPE_NODES as u64);
    let place = if name.is_empty() { String::new() } else { format!(" at `{name}`") };
    let message = format!("the program's types expand past the limit of {limit} nodes{place}");
    Diagnostic::new(span, message)
}

pub fn too_much_work(span: Span) -> Diagnostic {
    let limit = grouped(MAX_WORK as u64);
    let message = format!(
        "the program passes the limit of {limit} channels carried into branches, cuts and `fix`es"
    );
    Diagnostic::new(span, message).hint("split this process into ones that hold fewer channels")
}
