//! A program with bodies for some of its `assume`s, and nothing else changed.

use std::collections::BTreeMap;

use super::compile;
use crate::process::program::{Kind, Program};
use crate::source::{Source, Span};

/// The text of each body, by the name of its `assume`.
pub type Bodies = BTreeMap<String, String>;

pub struct Filled {
    pub source: Source,
    pub program: Program,
    /// Those that have taken the place of an `assume`.
    pub declarations: Vec<String>,
}

/// Nothing unless each name is an `assume` of `program`, and each body is one process of its signature.
///
/// A header is the program's own text. A body could run on into further declarations, or end in the
/// middle of one, so each filled declaration must be found to end exactly where its body does.
pub fn fill(source: &Source, program: &Program, bodies: &Bodies) -> Option<Filled> {
    let (mut text, mut copied, mut filled) = (String::new(), 0, Vec::new());
    for (id, assumed) in program.declarations().filter(|(_, d)| matches!(d.kind, Kind::Assume)) {
        let Some(body) = bodies.get(&assumed.name) else { continue };
        text += source.text().get(copied..assumed.span.start as usize)?;
        let (start, header) = (text.len(), source.slice(assumed.span).strip_prefix("assume")?);
        text += &format!("proc{header} = {body}");
        filled.push((id, Span::new(start, text.len())));
        copied = assumed.span.end as usize;
    }
    text += &source.text()[copied..];
    let source = Source::new(&text).ok().filter(|source| source.text() == text)?;
    let program = compile(&source).ok().filter(|_| filled.len() == bodies.len())?;
    let declaration = |(id, span): (_, Span)| {
        let (_, found) = program.declarations().find(|&(other, _)| other == id)?;
        (found.span == span).then(|| source.slice(span).to_owned())
    };
    let declarations = filled.into_iter().map(declaration).collect::<Option<_>>()?;
    Some(Filled { source, program, declarations })
}
