//! The types whose observations read as numbers or as lists, whatever their labels are called.
//!
//! Only canonical forms are looked at, so reading a run never spends its allowance of types.

use crate::process::symbols::Symbol;
use crate::process::types::{Node, Polarity, Type, Types};

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// `t = +{zero: 1, _: t}`
    Number {
        zero: Symbol,
    },
    /// `t = +{nil: 1, _: A * t}`
    List {
        nil: Symbol,
    },
    /// `t = A * t`
    Stream,
    Other,
}

/// One turn of a type that may have a shape, and the type that follows it.
struct Turn {
    shape: Shape,
    /// The label that goes on.
    label: Option<Symbol>,
    element: Option<Type>,
    rest: Type,
}

/// A `rec` has the shape of its unfolding.
pub fn shape(types: &mut Types, ty: Type) -> Shape {
    let ty = types.canonical(ty);
    if let Some(turn) = turn_under_rec(types, ty) {
        return turn.shape;
    }
    let Some(turn) = turn(types, ty) else { return Shape::Other };
    let is_alike = |next: Turn| {
        (next.shape, next.label, next.element) == (turn.shape, turn.label, turn.element)
    };
    match turn.rest == ty || turn_under_rec(types, turn.rest).is_some_and(is_alike) {
        true => turn.shape,
        false => Shape::Other,
    }
}

fn turn_under_rec(types: &mut Types, ty: Type) -> Option<Turn> {
    let Node::Recursive(_, _, body) = types.head(ty) else { return None };
    turn(types, body).filter(|turn| types.head(turn.rest) == Node::Bound(0))
}

fn turn(types: &mut Types, ty: Type) -> Option<Turn> {
    let Node::Choice(Polarity::Positive, fields) = types.head(ty) else {
        let (element, rest) = cell(types, ty)?;
        return Some(Turn { shape: Shape::Stream, label: None, element: Some(element), rest });
    };
    let &[first, second] = &fields[..] else { return None };
    let mut orders = [(first, second), (second, first)].into_iter();
    let (last, more) = orders.find(|(last, _)| types.head(last.continuation) == Node::One)?;
    let (shape, element, rest) = match cell(types, more.continuation) {
        Some((element, rest)) => (Shape::List { nil: last.label }, Some(element), rest),
        None => (Shape::Number { zero: last.label }, None, more.continuation),
    };
    Some(Turn { shape, label: Some(more.label), element, rest })
}

/// `A * t`, unless `A` is `t`: that is a fork of a binary tree.
fn cell(types: &mut Types, ty: Type) -> Option<(Type, Type)> {
    let Node::Pair(Polarity::Positive, element, rest) = types.head(ty) else { return None };
    (element != rest).then_some((element, rest))
}
