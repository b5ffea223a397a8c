//! Shows that two premises are never the same fact, because their rules' guards would contradict
//! each other.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use crate::rewriting::arithmetic::Relation;
use crate::rewriting::compile::{Atom, Pattern, Sides};
use crate::rewriting::store::{Make, Terms};

/// A comparison of two terms of [`Shared`].
type Claim = (Relation, [u32; 2]);

/// How two terms can stand to each other. `None` is for different terms that no order tells apart,
/// such as `7` and `007`, or `a` and `b`.
const STANDINGS: [Option<Ordering>; 4] =
    [Some(Ordering::Less), Some(Ordering::Equal), Some(Ordering::Greater), None];

pub fn guards_exclude([a, b]: [(&Sides, Atom); 2], terms: &Terms, budget: &mut u64) -> bool {
    contradict([a, b], terms, budget) || contradict([b, a], terms, budget)
}

fn contradict(premises: [(&Sides, Atom); 2], terms: &Terms, budget: &mut u64) -> bool {
    let [(first, a), (second, b)] = premises;
    let guards = first.guards.len() + second.guards.len();
    let work = (first.patterns.0.len() + second.patterns.0.len() + guards * guards) as u64;
    if guards == 0 || *budget < work {
        return false;
    }
    *budget -= work;

    // What a variable must be if the premises are one fact: a closed term, or one of the first rule's.
    let mut values: [FxHashMap<u32, Pattern>; 2] = Default::default();
    let mut pairs: Vec<_> = (0..2)
        .map(|at| (first.patterns.get(a.args[at]), second.patterns.get(b.args[at])))
        .collect();
    while let Some(pair) = pairs.pop().filter(|_| *budget > 0) {
        *budget -= 1;
        match (pair, first.patterns.open(pair.0, terms), second.patterns.open(pair.1, terms)) {
            ((Pattern::Closed(_), Pattern::Closed(_)), ..) => {}
            ((Pattern::Matched(own), value @ Pattern::Closed(_)), ..) => {
                values[0].insert(own, value);
            }
            ((value @ (Pattern::Closed(_) | Pattern::Matched(_)), Pattern::Matched(own)), ..) => {
                values[1].insert(own, value);
            }
            (_, Some((_, xs)), Some((_, ys))) => pairs.extend(xs.into_iter().zip(ys)),
            _ => {}
        }
    }
    let mut shared = Shared::default();
    let of_first = |variable| *values[0].get(&variable).unwrap_or(&Pattern::Matched(variable));
    let mut claims = shared.claims(first, &of_first);
    claims.extend(shared.claims(second, &|variable| match values[1].get(&variable) {
        Some(&Pattern::Matched(other)) => of_first(other),
        Some(&value) => value,
        None => Pattern::Matched(!variable),
    }));
    claims.iter().any(|&a| claims.iter().any(|&b| shared.contradict(a, b, terms)))
}

/// The terms of both rules, each once.
#[derive(Default)]
struct Shared {
    patterns: Vec<Pattern>,
    ids: FxHashMap<Pattern, u32>,
}

impl Shared {
    /// A rule's guards, each also from right to left.
    fn claims(&mut self, sides: &Sides, value: &dyn Fn(u32) -> Pattern) -> Vec<Claim> {
        let mut ids: Vec<u32> = Vec::new();
        for &pattern in &sides.patterns.0 {
            let both = |args: [u32; 2]| args.map(|arg| ids[arg as usize]);
            let pattern = match pattern {
                Pattern::Closed(_) | Pattern::Fresh(_) => pattern,
                Pattern::Matched(variable) => value(variable),
                Pattern::Apply(symbol, args) => Pattern::Apply(symbol, both(args)),
                Pattern::Compute(operator, args) => Pattern::Compute(operator, both(args)),
            };
            ids.push(*self.ids.entry(pattern).or_insert_with(|| {
                self.patterns.push(pattern);
                self.patterns.len() as u32 - 1
            }));
        }
        let both_ways = |&(relation, operands): &Claim| {
            let [a, b] = operands.map(|operand| ids[operand as usize]);
            [(relation, [a, b]), (mirrored(relation), [b, a])]
        };
        sides.guards.iter().flat_map(both_ways).collect()
    }

    fn contradict(&self, (r, [x, a]): Claim, (s, [y, b]): Claim, terms: &Terms) -> bool {
        let closed = |id: u32| match self.patterns[id as usize] {
            Pattern::Closed(term) => Some(term),
            _ => None,
        };
        let integer =
            |id| closed(id).and_then(|it| terms.value(it).filter(|&n| terms.is_integer(it, n)));
        let is_false = match (integer(x), integer(a)) {
            _ if x == a => !allows(r, Some(Ordering::Equal)),
            (Some(x), Some(a)) => !allows(r, Some(x.cmp(&a))),
            _ => r == Relation::Equal && closed(x).and(closed(a)).is_some(),
        };
        if is_false || x != y {
            return is_false;
        }
        match (integer(a), integer(b)) {
            _ if a == b => !STANDINGS.iter().any(|&it| allows(r, it) && allows(s, it)),
            (Some(a), Some(b)) => {
                // If any value meets both bounds, one next to a bound does, however it is written.
                let values =
                    [a, b].into_iter().flat_map(|it| (-1..=1).map(move |by| i128::from(it) + by));
                let meets = |relation, value: i128, bound: i64, is_padded: bool| {
                    allows(
                        relation,
                        Some(value.cmp(&bound.into())).filter(|it| it.is_ne() || !is_padded),
                    )
                };
                let mut cases = values.flat_map(|value| [(value, false), (value, true)]);
                !cases.any(|(value, pad)| meets(r, value, a, pad) && meets(s, value, b, pad))
            }
            _ => [r, s] == [Relation::Equal; 2] && closed(a).and(closed(b)).is_some(),
        }
    }
}

fn allows(relation: Relation, standing: Option<Ordering>) -> bool {
    match relation {
        Relation::Equal => standing == Some(Ordering::Equal),
        Relation::Unequal => standing != Some(Ordering::Equal),
        Relation::Less => standing == Some(Ordering::Less),
        Relation::AtMost => standing != Some(Ordering::Greater),
        Relation::Greater => standing == Some(Ordering::Greater),
        Relation::AtLeast => standing != Some(Ordering::Less),
    }
}

fn mirrored(relation: Relation) -> Relation {
    match relation {
        Relation::Equal | Relation::Unequal => relation,
        Relation::Less => Relation::Greater,
        Relation::AtMost => Relation::AtLeast,
        Relation::Greater => Relation::Less,
        Relation::AtLeast => Relation::AtMost,
    }
}
