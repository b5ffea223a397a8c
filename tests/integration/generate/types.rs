//! Random closed types, with every connective, and declared types that name themselves.

use std::rc::Rc;

use fastrand::Rng;

use crate::reference::{Declared, Side, Type};

/// The one type parameter of whatever is generic.
pub const PARAMETER: &str = "A";

pub fn parameter() -> Type {
    Type::Parameter(PARAMETER.to_owned())
}

pub fn at(a: &Type, argument: &Type) -> Type {
    a.instance(&[PARAMETER.to_owned()], std::slice::from_ref(argument))
}

pub fn is_generic(a: &Type) -> bool {
    matches!(a, Type::Parameter(_)) || a.parts(&Type::One).iter().any(is_generic)
}

/// A type under `binders` binders, which may name those that are `declared`.
pub fn session(random: &mut Rng, size: u32, binders: usize, declared: &[Rc<Declared>]) -> Type {
    if !declared.is_empty() && random.u32(..3) == 0 {
        let name = random.choice(declared).unwrap();
        let arguments =
            name.parameters.iter().map(|_| session(random, size / 2, binders, &declared[1..]));
        return Type::Named(name.clone(), arguments.collect());
    }
    let side = side(random);
    match random.u32(..10) {
        roll if size == 0 && binders > 0 && roll < 7 => Type::Free(random.usize(..binders)),
        _ if size == 0 => Type::One,
        roll if roll < 1 || (roll < 5 && binders == 0) => {
            Type::rec(side, binders, &session(random, size - 1, binders + 1, declared))
        }
        roll => connective(random, side, roll >= 7, &mut |random| {
            let size = random.u32(..size);
            session(random, size, binders, declared)
        }),
    }
}

fn side(random: &mut Rng) -> Side {
    if random.u32(..5) < 3 { Side::Provider } else { Side::Client }
}

fn connective(
    random: &mut Rng,
    side: Side,
    is_pair: bool,
    part: &mut dyn FnMut(&mut Rng) -> Type,
) -> Type {
    let width = [0, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3][random.usize(..16)];
    if is_pair {
        return Type::Pair(side, part(random).into(), part(random).into());
    }
    let labels = ["l", "r", "close"].into_iter().take(width);
    Type::Choice(side, Rc::new(labels.map(|l| (l.to_owned(), part(random))).collect()))
}

/// A type with a parameter that names itself, and two without that name it and each other.
pub fn recursive(random: &mut Rng) -> Vec<Rc<Declared>> {
    let mut candidates = std::iter::repeat_with(|| {
        let generic = Declared::new("g", vec![PARAMETER.to_owned()]);
        generic.body.set(over(random, 2, &[Type::One, parameter(), generic.itself()])).unwrap();
        generic
    });
    let generic = candidates.find(|g| g.itself() != at(&g.itself(), &Type::One)).unwrap();
    let [first, second] = ["n0", "n1"].map(|name| Declared::new(name, Vec::new()));
    let nested = at(&generic.itself(), &first.itself());
    let leaves = [Type::One, Type::One, first.itself(), second.itself(), nested];
    for each in [&first, &second] {
        each.body.set(over(random, 2, &leaves)).unwrap();
    }
    vec![generic, first, second]
}

/// A connective, and at most `size` of them down to `leaves`.
fn over(random: &mut Rng, size: u32, leaves: &[Type]) -> Type {
    let (side, is_pair) = (side(random), random.u32(..size + 1) == 0);
    connective(random, side, is_pair, &mut |random| match size > 1 && random.u32(..3) == 0 {
        true => over(random, size - 1, leaves),
        false => random.choice(leaves).unwrap().clone(),
    })
}
