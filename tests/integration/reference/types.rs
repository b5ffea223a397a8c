//! Session types with bound names erased. `==` compares their trees.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::rc::Rc;

/// An end of a channel. In a type, the one that sends the next message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Provider,
    Client,
}

#[derive(Clone)]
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
    /// A variable whose binder is being built, or has been taken off.
    Free(usize),
    Parameter(String),
    Named(Rc<Declared>, Vec<Type>),
}

/// A `type` declaration. Its body comes later, since that may name it.
pub struct Declared {
    pub name: String,
    pub parameters: Vec<String>,
    pub body: OnceCell<Type>,
}

impl Declared {
    pub fn new(name: &str, parameters: Vec<String>) -> Rc<Declared> {
        Rc::new(Declared { name: name.to_owned(), parameters, body: OnceCell::new() })
    }

    /// At its own parameters.
    pub fn itself(self: &Rc<Self>) -> Type {
        Type::Named(self.clone(), self.parameters.iter().cloned().map(Type::Parameter).collect())
    }
}

impl Type {
    pub fn sender(&self) -> Side {
        match self.head() {
            Type::Pair(side, ..) | Type::Choice(side, _) | Type::Rec(side, _) => side,
            _ => Side::Provider,
        }
    }

    /// Binds `Free(variable)` in `body`.
    pub fn rec(side: Side, variable: usize, body: &Type) -> Type {
        let bind = |leaf: &Type, depth| {
            matches!(leaf, Type::Free(free) if *free == variable).then_some(Type::Bound(depth))
        };
        Type::Rec(side, Rc::new(body.replace(0, &bind)))
    }

    /// `[ρα.A/α]A`, for a closed type.
    pub fn unfolded(&self) -> Option<Type> {
        let head = self.head();
        matches!(head, Type::Rec(..)).then(|| head.parts(self).remove(0))
    }

    /// The types just inside. That of a binder has `variable` for its variable.
    pub fn parts(&self, variable: &Type) -> Vec<Type> {
        let open = |leaf: &Type, depth| {
            matches!(leaf, Type::Bound(index) if *index == depth).then(|| variable.clone())
        };
        match self {
            Type::Pair(_, a, b) => vec![Type::clone(a), Type::clone(b)],
            Type::Choice(_, options) => options.values().cloned().collect(),
            Type::Rec(_, body) => vec![body.replace(0, &open)],
            Type::Named(_, arguments) => arguments.clone(),
            Type::One | Type::Bound(_) | Type::Free(_) | Type::Parameter(_) => Vec::new(),
        }
    }

    pub fn instance(&self, parameters: &[String], arguments: &[Type]) -> Type {
        self.replace(0, &|leaf, _| {
            let Type::Parameter(name) = leaf else { return None };
            Some(arguments[parameters.iter().position(|other| other == name)?].clone())
        })
    }

    /// The body of the name that it is.
    pub fn expanded(&self) -> Option<Type> {
        let Type::Named(declared, arguments) = self else { return None };
        Some(declared.body.get()?.instance(&declared.parameters, arguments))
    }

    /// The same type, starting with no name.
    pub fn head(&self) -> Type {
        std::iter::successors(Some(self.clone()), Type::expanded).last().unwrap()
    }

    fn replace(&self, depth: usize, with: &dyn Fn(&Type, usize) -> Option<Type>) -> Type {
        match self {
            Type::Rec(side, body) => Type::Rec(*side, body.replace(depth + 1, with).into()),
            _ => with(self, depth).unwrap_or_else(|| self.map(&|part| part.replace(depth, with))),
        }
    }

    /// Changes the types just inside, unless they are under a binder.
    pub fn map(&self, change: &dyn Fn(&Type) -> Type) -> Type {
        match self {
            Type::Pair(side, a, b) => Type::Pair(*side, change(a).into(), change(b).into()),
            Type::Choice(side, options) => {
                let options = options.iter().map(|(label, a)| (label.clone(), change(a)));
                Type::Choice(*side, Rc::new(options.collect()))
            }
            Type::Named(name, all) => Type::Named(name.clone(), all.iter().map(change).collect()),
            other => other.clone(),
        }
    }

    /// Walks two trees in step, and asks `leaves` wherever they do not start with one connective.
    /// A pair that has been met before is taken to agree.
    pub fn agrees(&self, other: &Type, leaves: &mut dyn FnMut(&Type, &Type) -> bool) -> bool {
        let (mut pending, mut met) = (vec![(self.clone(), other.clone(), 0)], BTreeSet::new());
        while let Some((a, b, depth)) = pending.pop() {
            let has_name = matches!(a, Type::Named(..)) || matches!(b, Type::Named(..));
            if has_name && !met.insert(format!("{a:?} = {b:?}")) {
                continue;
            }
            let (a, b) = (a.head(), b.head());
            let is_alike = match (&a, &b) {
                (Type::One, Type::One) => true,
                (Type::Pair(x, ..), Type::Pair(y, ..)) | (Type::Rec(x, _), Type::Rec(y, _)) => {
                    x == y
                }
                (Type::Choice(x, l), Type::Choice(y, r)) => x == y && l.keys().eq(r.keys()),
                (Type::Free(x), Type::Free(y)) => x == y,
                _ => false,
            };
            if is_alike {
                let variable = Type::Free(usize::MAX - depth);
                let depth = depth + usize::from(matches!(a, Type::Rec(..)));
                let parts = a.parts(&variable).into_iter().zip(b.parts(&variable));
                pending.extend(parts.map(|(a, b)| (a, b, depth)));
            } else if !leaves(&a, &b) {
                return false;
            }
        }
        true
    }

    /// As source text, under `depth` binders, with the names in `known` for their types.
    pub fn text(&self, depth: usize, known: &[(String, Type)]) -> String {
        if let Some((name, _)) = known.iter().find(|(_, named)| named == self) {
            return name.clone();
        }
        let pick = |side: &Side, signs: [&'static str; 2]| signs[*side as usize];
        let below = depth + usize::from(matches!(self, Type::Rec(..)));
        let parts: Vec<_> =
            self.parts(&Type::Free(depth)).iter().map(|a| a.text(below, known)).collect();
        match self {
            Type::One => "1".to_owned(),
            Type::Pair(side, ..) => format!("({})", parts.join(pick(side, [" * ", " -o "]))),
            Type::Choice(side, options) => {
                let options = options.keys().zip(parts).map(|(label, a)| format!("{label}: {a}"));
                format!("{}{{{}}}", pick(side, ["+", "&"]), options.collect::<Vec<_>>().join(", "))
            }
            Type::Rec(side, _) => {
                format!("({} v{depth}. {})", pick(side, ["rec", "corec"]), parts[0])
            }
            Type::Free(variable) => format!("v{variable}"),
            Type::Parameter(name) => name.clone(),
            Type::Named(declared, _) => declared.name.clone() + &bracketed(&parts),
            Type::Bound(_) => unreachable!("its binder was taken off"),
        }
    }
}

/// `[a, b]`, or nothing.
pub fn bracketed(items: &[String]) -> String {
    if items.is_empty() { String::new() } else { format!("[{}]", items.join(", ")) }
}

impl PartialEq for Type {
    fn eq(&self, other: &Type) -> bool {
        let same = |a: &Type, b: &Type| matches!((a, b), (Type::Parameter(x), Type::Parameter(y)) if x == y);
        self.agrees(other, &mut { same })
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text(0, &[]))
    }
}
