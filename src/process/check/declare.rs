//! Gives each declared process its signature and the room for its terms, before any body is checked.

use super::Checker;
use crate::process::core::{DefinitionId, Term, TermId};
use crate::process::program::{Definition, Kind, Law, Parameter, Signature};
use crate::process::syntax::ast::{self, Declaration, Form, Name};
use crate::process::types::Type;

impl Checker<'_> {
    /// The declarations that got a definition. Each side of a law is one.
    pub(super) fn declare_all<'d>(
        &mut self,
        declarations: &'d [Declaration],
    ) -> Vec<(&'d Declaration, DefinitionId)> {
        let mut declared = Vec::new();
        for declaration @ Declaration { name, span, form, .. } in declarations {
            self.declaration = *name;
            match form {
                Form::Type { .. } | Form::BrokenType => {}
                Form::Law { relation, sides } => {
                    let Some((_, signature)) = self.header(&sides[0]) else { continue };
                    let text = self.text(name.symbol).to_owned();
                    let ids = [(0, "left"), (1, "right")].map(|(side, word)| {
                        let header = (Kind::Side, signature.clone());
                        self.define(&sides[side], format!("{text}.{word}"), header)
                    });
                    declared.extend(sides.iter().zip(ids));
                    let (relation, name_span) = (*relation, name.span);
                    self.program.laws.push(Law {
                        name: text,
                        span: *span,
                        name_span,
                        relation,
                        sides: ids,
                    });
                }
                Form::Proc { .. }
                | Form::Assume { .. }
                | Form::Context { .. }
                | Form::BrokenProcess => {
                    let text = self.text(name.symbol).to_owned();
                    let id = self.header(declaration).map(|h| self.define(declaration, text, h));
                    declared.extend(id.map(|id| (declaration, id)));
                    match self.processes.get(&name.symbol) {
                        Some(&(first, _)) => {
                            self.report(self.twice(*name, first, "is declared twice"))
                        }
                        None => drop(self.processes.insert(name.symbol, (name.span, id))),
                    }
                }
            }
        }
        let laws = declarations.iter().filter(|each| matches!(each.form, Form::Law { .. }));
        self.repeated(laws.map(|law| law.name), "is declared twice");
        declared
    }

    fn header(
        &mut self,
        Declaration { form, parts, .. }: &Declaration,
    ) -> Option<(Kind, Signature)> {
        let (kind, signature) = match form {
            Form::Proc { signature, .. } => (Kind::Proc, signature),
            Form::Assume { signature, .. } => (Kind::Assume, signature),
            Form::Context { hole, signature, .. } => {
                (Kind::Context { hole: self.signature(parts, &[], &hole.1) }, signature)
            }
            Form::Type { .. } | Form::Law { .. } | Form::BrokenType | Form::BrokenProcess => {
                return None;
            }
        };
        self.repeated(form.type_parameters().iter().copied(), "names two parameters");
        Some((kind, self.signature(parts, form.type_parameters(), signature)))
    }

    fn define(
        &mut self,
        declaration: &Declaration,
        name: String,
        (kind, signature): (Kind, Signature),
    ) -> DefinitionId {
        let blocks = declaration.parts.blocks.iter();
        let length = blocks.map(|block| block.prefixes.len() + 1).sum::<usize>().max(1);
        let entry = self.program.core.reserve(length);
        if matches!(kind, Kind::Assume) {
            self.program.core.set(entry, Term::Assumed);
        }
        self.program.add(Definition {
            name,
            kind,
            span: declaration.span,
            name_span: declaration.name.span,
            parameters: declaration.form.type_parameters().iter().map(|name| name.symbol).collect(),
            signature,
            is_copy: false,
            extent: entry..TermId::at(entry.index() + length),
        })
    }

    fn signature(
        &mut self,
        parts: &ast::Parts,
        variables: &[Name],
        written: &ast::Signature,
    ) -> Signature {
        let channels = written.uses.iter().chain([&written.provides]);
        let repeated = self.repeated(channels.clone().map(|(name, _)| *name), "names two channels");
        let mut parameters: Vec<Parameter> = Vec::new();
        for &(Name { symbol, span }, ty) in channels {
            let ty = self.elaborate(parts, ty, variables);
            let ty = if repeated.contains(&symbol) { Type::ERROR } else { ty };
            parameters.push(Parameter { name: symbol, span, ty });
        }
        parameters.rotate_right(1);
        Signature(parameters)
    }
}
