//! Small systems over few symbols, so that facts, variables and whole rules often repeat.

use std::cell::Cell;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, TestRunner};

use super::model::{Fact, Rule, System, Term};

/// Runs `test` on the same cases each time. It says whether its case was a telling one, and at
/// least `telling` of them must be.
pub fn for_all<S: Strategy>(
    cases: u32,
    telling: u32,
    strategy: S,
    test: impl Fn(S::Value) -> bool,
) {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let rng = TestRunner::deterministic().new_rng();
    let count = Cell::new(0);
    let result = TestRunner::new_with_rng(config, rng).run(&strategy, |case| {
        count.set(count.get() + u32::from(test(case)));
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(count.get() >= telling, "only {} of {cases} cases were telling", count.get());
}

pub fn systems() -> impl Strategy<Value = System> {
    let rule = (rules(), any::<u8>());
    (vec(rule, 1..4), vec(facts(&["a", "a", "b"]), 1..6)).prop_map(|(drawn, mut init)| {
        let mut rules = Vec::new();
        for (rule, twist) in drawn {
            if twist % 4 == 0 {
                rules.push(variant(&rule, twist));
            }
            // Most rules start with a match.
            if twist % 5 > 0 {
                let value = |bit: u8| Term::leaf(if twist >> bit & 1 == 0 { "a" } else { "b" });
                let values =
                    [("X", 5), ("Y", 6), ("Z", 7)].map(|(x, bit)| (x.to_owned(), value(bit)));
                let values = values.into();
                init.extend(rule.left.iter().map(|fact| fact.substitute(&values)));
            }
            rules.push(rule);
        }
        System { rules, init }
    })
}

/// Systems in which each step uses up one of a few tokens, so that every run ends.
pub fn ending_systems() -> impl Strategy<Value = System> {
    (systems(), vec(1..3usize, 6)).prop_map(|(mut system, tokens)| {
        for (at, rule) in system.rules.iter_mut().enumerate() {
            let token = Term::leaf(&format!("fuel{at}"));
            system.init.extend(vec![token.clone(); tokens[at]]);
            rule.left.truncate(2);
            rule.left.push(token);
            *rule = closed(rule.clone());
        }
        system
    })
}

/// Systems in which one fact goes from rule to rule, past others that mostly stay.
pub fn sequential_systems() -> impl Strategy<Value = System> {
    let walker =
        |leaves| (0..2u8, terms(leaves)).prop_map(|(at, term)| Term(format!("at{at}"), vec![term]));
    let left = (walker(&["X", "X", "X", "a"]), vec(facts(&["X", "X", "Y", "b"]), 0..2));
    let right = (walker(&["X", "Y", "Y", "a", "b", "N"]), vec(facts(&["X", "Y", "a"]), 1));
    let rule = (left, right, 0..16u8).prop_map(|((from, mut left), (to, extra), twist)| {
        let mut right = match twist {
            0 => Vec::new(),
            1 => extra,
            _ => left.clone(),
        };
        right.push(to);
        left.insert(left.len() * usize::from(twist % 2), from);
        closed(Rule { left, exists: Vec::new(), right })
    });
    let init = (vec(walker(&["a", "b"]), 1..3), vec(facts(&["a", "b"]), 2..9));
    (vec(rule, 2..5), init)
        .prop_map(|(rules, (walkers, rest))| System { rules, init: [walkers, rest].concat() })
}

fn rules() -> impl Strategy<Value = Rule> {
    let left =
        prop_oneof![1 => Just(Vec::new()), 30 => vec(facts(&["X", "X", "Y", "Y", "Z", "a"]), 1..4)];
    let right = vec(facts(&["X", "X", "Y", "Y", "Z", "a", "b", "N", "M"]), 0..4);
    (left, right, any::<u8>()).prop_map(|(left, mut right, kept)| {
        let given_back = left.iter().enumerate().filter(|(at, _)| (kept >> (2 * at)) & 3 == 0);
        right.extend(given_back.map(|(_, fact)| fact.clone()));
        closed(Rule { left, exists: Vec::new(), right })
    })
}

/// Binds `N` and `M`, and makes constants of the variables that the left does not match.
fn closed(Rule { left, right, .. }: Rule) -> Rule {
    let occurs =
        |side: &[Fact], name: &str| side.iter().flat_map(Term::leaves).any(|it| it == name);
    let unmatched = ["X", "Y", "Z"].into_iter().filter(|name| !occurs(&left, name));
    let values = unmatched.map(|name| (name.to_owned(), Term::leaf("b"))).collect();
    let right: Vec<Fact> = right.iter().map(|fact| fact.substitute(&values)).collect();
    let exists =
        ["N", "M"].into_iter().filter(|name| occurs(&right, name)).map(str::to_owned).collect();
    Rule { left, exists, right }
}

/// A rule that shares all its instantiations with `rule`, or those in which `X` is `Y`.
fn variant(rule: &Rule, twist: u8) -> Rule {
    let swap = [("N", "M"), ("M", "N"), ("X", "Y"), ("Y", if twist & 4 == 0 { "X" } else { "Y" })];
    let values = swap.map(|(from, to)| (from.to_owned(), Term::leaf(to))).into();
    let [left, right] = [&rule.left, &rule.right]
        .map(|side| side.iter().rev().map(|it| it.substitute(&values)).collect());
    closed(Rule { left, exists: Vec::new(), right })
}

fn facts(leaves: &'static [&'static str]) -> impl Strategy<Value = Fact> {
    const PREDICATES: &[(&str, usize)] = &[
        ("p", 1),
        ("p", 1),
        ("p", 1),
        ("p", 1),
        ("q", 2),
        ("q", 2),
        ("t", 0),
        ("t", 0),
        ("w", 3),
        ("!k", 1),
        ("!k", 1),
        ("!e", 2),
    ];
    (select(PREDICATES), vec(terms(leaves), 3))
        .prop_map(|((name, arity), terms)| Term(name.to_owned(), terms[..arity].to_vec()))
}

fn terms(leaves: &'static [&'static str]) -> impl Strategy<Value = Term> {
    let leaf = || select(leaves).prop_map(Term::leaf);
    prop_oneof![8 => leaf(), 1 => vec(leaf(), 1..4).prop_map(|it| Term("f".to_owned(), it))]
}
