//! Random closed types, with every connective.

use fastrand::Rng;

use crate::reference::{Side, Type};

/// A type under `binders` binders.
pub fn session(random: &mut Rng, size: u32, binders: usize) -> Type {
    let side = if random.u32(..5) < 3 { Side::Provider } else { Side::Client };
    match random.u32(..10) {
        roll if size == 0 && binders > 0 && roll < 7 => Type::Free(random.usize(..binders)),
        _ if size == 0 => Type::One,
        roll if roll < 1 || (roll < 5 && binders == 0) => {
            Type::rec(side, binders, &session(random, size - 1, binders + 1))
        }
        roll => {
            let width = [0, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3][random.usize(..16)];
            let mut part = || {
                let size = random.u32(..size);
                session(random, size, binders)
            };
            if roll >= 7 {
                return Type::Pair(side, part().into(), part().into());
            }
            let labels = ["l", "r", "close"].into_iter().take(width);
            Type::Choice(side, std::rc::Rc::new(labels.map(|l| (l.to_owned(), part())).collect()))
        }
    }
}
