//! Session types with abbreviations expanded and bound names erased, so that `==` is equality.

use std::collections::BTreeMap;
use std::rc::Rc;

/// An end of a channel. In a type, the one that sends the next message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Provider,
    Client,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    One,
    /// `*` or `-o`.
    Pair(Side, Rc<Type>, Rc<Type>),
    /// `+` or `&`.
    Choice(Side, Rc<BTreeMap<String, Type>>),
    /// `rec` or `corec`.
    Rec(Side, Rc<Type>),
    /// How many binders lie between here and its own.
    Bound(usize),
    /// A variable whose binder is still being built.
    Free(usize),
}

impl Type {
    pub fn sender(&self) -> Side {
        match self {
            Type::Pair(side, ..) | Type::Choice(side, _) | Type::Rec(side, _) => *side,
            _ => Side::Provider,
        }
    }

    /// Binds `Free(variable)` in `body`.
    pub fn rec(side: Side, variable: usize, body: &Type) -> Type {
        let bind =
            |leaf: &Type, depth| (*leaf == Type::Free(variable)).then_some(Type::Bound(depth));
        Type::Rec(side, Rc::new(body.replace(0, &bind)))
    }

    /// `[ρα.A/α]A`, for a closed type.
    pub fn unfolded(&self) -> Option<Type> {
        let Type::Rec(_, body) = self else { return None };
        Some(body.replace(0, &|leaf, depth| (*leaf == Type::Bound(depth)).then(|| self.clone())))
    }

    fn replace(&self, depth: usize, with: &dyn Fn(&Type, usize) -> Option<Type>) -> Type {
        let inside = |part: &Type| part.replace(depth, with);
        match self {
            Type::Pair(side, a, b) => Type::Pair(*side, inside(a).into(), inside(b).into()),
            Type::Choice(side, options) => {
                let options = options.iter().map(|(label, a)| (label.clone(), inside(a)));
                Type::Choice(*side, Rc::new(options.collect()))
            }
            Type::Rec(side, body) => Type::Rec(*side, body.replace(depth + 1, with).into()),
            leaf => with(leaf, depth).unwrap_or(leaf.clone()),
        }
    }

    /// As source text, under `depth` binders, with the names in `known` for their types.
    pub fn text(&self, depth: usize, known: &[(String, Type)]) -> String {
        if let Some((name, _)) = known.iter().find(|(_, named)| named == self) {
            return name.clone();
        }
        let pick =
            |positive, negative| if self.sender() == Side::Provider { positive } else { negative };
        let inside = |part: &Type| part.text(depth, known);
        match self {
            Type::One => "1".to_owned(),
            Type::Pair(_, a, b) => format!("({} {} {})", inside(a), pick("*", "-o"), inside(b)),
            Type::Choice(_, options) => {
                let options = options.iter().map(|(label, a)| format!("{label}: {}", inside(a)));
                format!("{}{{{}}}", pick("+", "&"), options.collect::<Vec<_>>().join(", "))
            }
            Type::Rec(_, body) => {
                format!("({} v{depth}. {})", pick("rec", "corec"), body.text(depth + 1, known))
            }
            Type::Bound(index) => format!("v{}", depth - 1 - index),
            Type::Free(_) => unreachable!("a finished type is closed"),
        }
    }
}
