//! Defines the declared types: those that name each other together, after all that they name.

use super::Checker;
use super::naming::{Declared, Naming};
use crate::process::syntax::ast::{Declaration, Form};
use crate::process::types::Type;
use crate::source::Span;

#[derive(Clone, Copy)]
pub struct Abbreviation {
    pub span: Span,
    /// Nothing if its declaration has an error.
    pub arity: Option<usize>,
}

impl Checker<'_> {
    pub(super) fn define_abbreviations(&mut self, declarations: &[Declaration]) {
        let mut declared = Vec::new();
        for Declaration { name, form, parts, .. } in declarations {
            if !matches!(form, Form::Type { .. } | Form::BrokenType) {
                continue;
            }
            if let Some(first) = self.abbreviations.get(&name.symbol) {
                self.report(self.twice(*name, first.span, "is declared twice"));
                continue;
            }
            self.abbreviations.insert(name.symbol, Abbreviation { span: name.span, arity: None });
            if let Form::Type { parameters, body } = form {
                self.repeated(parameters.iter().copied(), "names two parameters");
                declared.push(Declared::new(*name, parameters, parts, *body));
            }
        }
        let naming = Naming::of(declared);
        for (group, is_recursive) in naming.groups() {
            self.define_group(&naming, group, is_recursive);
        }
    }

    /// Takes them from a program that has been checked.
    pub(super) fn recall_abbreviations(&mut self) {
        let recall =
            |(name, arity)| (name, Abbreviation { span: Span::default(), arity: Some(arity) });
        self.abbreviations = self.program.types().abbreviations().map(recall).collect();
    }

    fn define_group(&mut self, naming: &Naming, group: &[usize], is_recursive: bool) {
        let members = || group.iter().map(|&index| &naming.types[index]);
        let fault = is_recursive.then(|| naming.fault(group)).flatten();
        if let Some(fault) = &fault {
            self.report(self.bad_cycle(naming, fault));
        } else {
            for (&index, member) in group.iter().zip(members()) {
                self.program.types().declare(member.name.symbol, naming.uses(index));
                self.set_arity(member, Some(member.parameters.len()));
            }
            if is_recursive {
                self.program.types().begin_recursion();
            }
        }
        let mut bodies = Vec::new();
        for Declared { name, parameters, parts, body, .. } in members() {
            self.declaration = *name;
            bodies.push((name.symbol, self.elaborate(parts, *body, parameters)));
        }
        self.program.types().define(&bodies);
        self.enforce_limits(self.declaration.span);
        if bodies.iter().any(|&(_, body)| self.program.types().canonical(body) == Type::ERROR) {
            members().for_each(|member| self.set_arity(member, None));
        }
    }

    fn set_arity(&mut self, Declared { name, .. }: &Declared, arity: Option<usize>) {
        self.abbreviations.insert(name.symbol, Abbreviation { span: name.span, arity });
    }
}
