//! From written types to [`Type`]s.

use super::abbreviations::Abbreviation;
use super::{Checker, report};
use crate::process::syntax::ast::{Name, Parts, TypeExpr, TypeRef};
use crate::process::types::{Field, Node, Polarity, Type};
use crate::process::{MAX_NESTING, too_deep};
use crate::source::Span;

/// What a name in a type stands for, unless it is an abbreviation.
#[derive(Clone, Copy)]
pub struct Variable {
    pub binder: Span,
    pub index: u32,
    pub is_parameter: bool,
}

impl Checker<'_> {
    pub(super) fn elaborate(&mut self, parts: &Parts, root: TypeRef, parameters: &[Name]) -> Type {
        // A type's parts lie just before it, from its first name or leaf on.
        let first = first_part(parts, root);
        let mut variables = vec![None; root + 1 - first];
        let mut reached = vec![false; root + 1 - first];
        let binders = walk(parts, root, parameters, |at, variable| {
            (reached[at - first], variables[at - first]) = (true, variable)
        });
        if binders > MAX_NESTING {
            self.report(too_deep(parts.types[root].1));
            return Type::ERROR;
        }
        let mut built: Vec<Type> = Vec::with_capacity(variables.len());
        for at in first..=root {
            let part = |part: TypeRef| built[part - first];
            let mut ty = Type::ERROR;
            if reached[at - first] {
                ty = self.connective(&parts.types[at], variables[at - first], part);
            }
            if self.program.types().depth(ty) > MAX_NESTING {
                self.report(
                    too_deep(parts.types[at].1).hint("the depth counts abbreviations expanded"),
                );
                ty = Type::ERROR;
            }
            built.push(ty);
        }
        self.enforce_limits(parts.types[root].1);
        built[root - first]
    }

    fn connective(
        &mut self,
        (expr, span): &(TypeExpr, Span),
        variable: Option<Variable>,
        part: impl Fn(TypeRef) -> Type,
    ) -> Type {
        use Polarity::{Negative, Positive};
        let node = match expr {
            TypeExpr::Parenthesized(inner) => return part(*inner),
            TypeExpr::One => Node::One,
            TypeExpr::Tensor(payload, rest) => Node::Pair(Positive, part(*payload), part(*rest)),
            TypeExpr::Lolli(payload, rest) => Node::Pair(Negative, part(*payload), part(*rest)),
            TypeExpr::Plus(fields) => self.choice(Positive, fields, part),
            TypeExpr::With(fields) => self.choice(Negative, fields, part),
            TypeExpr::Rec(name, body) => Node::Recursive(Positive, name.symbol, part(*body)),
            TypeExpr::Corec(name, body) => Node::Recursive(Negative, name.symbol, part(*body)),
            TypeExpr::Named(name, arguments) => self.named(
                *name,
                variable,
                arguments.iter().map(|&argument| part(argument)).collect(),
            ),
            TypeExpr::Ambiguous(middle) => {
                self.report(report::ambiguous(self.source, *span, *middle));
                Node::Error
            }
        };
        self.program.types().make(node)
    }

    fn choice(
        &mut self,
        polarity: Polarity,
        written: &[(Name, TypeRef)],
        part: impl Fn(TypeRef) -> Type,
    ) -> Node {
        let field = |(&(label, ty), place): (&(Name, TypeRef), u32)| Field {
            label: label.symbol,
            continuation: part(ty),
            place,
        };
        let mut fields: Vec<Field> = written.iter().zip(0..).map(field).collect();
        fields.sort_by_key(|field| field.label);
        if fields.windows(2).any(|pair| pair[0].label == pair[1].label) {
            self.repeated(written.iter().map(|(label, _)| *label), "stands twice in this choice");
            return Node::Error;
        }
        Node::Choice(polarity, fields.into())
    }

    fn named(&mut self, name: Name, variable: Option<Variable>, arguments: Vec<Type>) -> Node {
        let given = arguments.len();
        let (binder, arity, node) = match (variable, self.abbreviations.get(&name.symbol)) {
            (Some(Variable { binder, index, is_parameter: true }), _) => {
                self.program.types().variable(index, name.symbol);
                (binder, 0, Node::Parameter(index, name.symbol))
            }
            (Some(Variable { binder, index, .. }), _) => (binder, 0, Node::Bound(index)),
            (None, Some(&Abbreviation { span, arity: Some(arity) })) => {
                (span, arity, Node::Abbreviation(name.symbol, arguments.into()))
            }
            (None, Some(broken)) => (broken.span, given, Node::Error),
            (None, None) => {
                self.report(self.unknown_type(name));
                return Node::Error;
            }
        };
        self.probe.link(name.span, binder);
        if arity == given {
            return node;
        }
        self.report(self.wrong_arity(name, binder, "type argument", arity, given));
        Node::Error
    }
}

pub fn children(expr: &TypeExpr) -> Vec<TypeRef> {
    match expr {
        TypeExpr::One | TypeExpr::Ambiguous(_) => Vec::new(),
        TypeExpr::Tensor(left, right) | TypeExpr::Lolli(left, right) => vec![*left, *right],
        TypeExpr::Plus(fields) | TypeExpr::With(fields) => {
            fields.iter().map(|(_, ty)| *ty).collect()
        }
        TypeExpr::Rec(_, body) | TypeExpr::Corec(_, body) | TypeExpr::Parenthesized(body) => {
            vec![*body]
        }
        TypeExpr::Named(_, arguments) => arguments.clone(),
    }
}

fn first_part(parts: &Parts, mut at: TypeRef) -> TypeRef {
    while let Some(&first) = children(&parts.types[at].0).first() {
        at = first;
    }
    at
}

/// Visits each part of a type, with the variable that it names if it names one. Gives the
/// most binders that any part is under.
pub fn walk(
    parts: &Parts,
    root: TypeRef,
    parameters: &[Name],
    mut visit: impl FnMut(TypeRef, Option<Variable>),
) -> usize {
    let mut binders: Vec<Name> = Vec::new();
    let mut most = 0;
    let mut stack = vec![(root, 0)];
    while let Some((at, depth)) = stack.pop() {
        binders.truncate(depth);
        most = most.max(depth);
        let expr = &parts.types[at].0;
        let mut variable = None;
        match expr {
            TypeExpr::Rec(name, _) | TypeExpr::Corec(name, _) => binders.push(*name),
            TypeExpr::Named(name, _) => {
                // Binders further out than this are past the limit on nesting, which is reported.
                let bound = binders
                    .iter()
                    .rev()
                    .take(MAX_NESTING)
                    .zip(0..)
                    .map(|(b, index)| (b, index, false));
                let mut visible =
                    bound.chain(parameters.iter().zip(0..).map(|(p, index)| (p, index, true)));
                let found = visible.find(|(binder, ..)| binder.symbol == name.symbol);
                variable = found.map(|(binder, index, is_parameter)| Variable {
                    binder: binder.span,
                    index,
                    is_parameter,
                });
            }
            _ => {}
        }
        visit(at, variable);
        stack.extend(children(expr).into_iter().rev().map(|child| (child, binders.len())));
    }
    most
}
