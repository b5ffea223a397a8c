//! Pairs with finitely many configurations, whose verdict is known beforehand.
//!
//! A process runs an automaton on each of two words, and then looks the two states up in a table.
//! It is written in one of several styles. Two such processes are congruent exactly if their
//! answers agree on all words, which a search of the product automata settles.

use std::collections::BTreeSet;

use fastrand::Rng;
use overhear::wire::Verdict;

use crate::support::{compare, on, seeds};
use crate::witnesses::replay;

const STATES: usize = 3;
const TYPES: &str = "type word = rec w. +{e: 1, b0: w, b1: w}
type state = +{q0: 1, q1: 1, q2: 1}
type bool = +{t: 1, f: 1}
type server = corec s. &{b0: s, b1: s, e: state}
";

#[derive(Clone)]
struct Machine {
    /// By word, state and letter.
    moves: [[[usize; 2]; STATES]; 2],
    table: [[bool; STATES]; STATES],
}

fn each<const N: usize, T>(make: impl FnMut(usize) -> T) -> [T; N] {
    std::array::from_fn(make)
}

fn case(on: &str, branch: impl Fn(usize) -> String) -> String {
    let branches: [String; STATES] = each(|q| format!("q{q} => wait {on}; {}", branch(q)));
    format!("case {on} {{ {} }}", branches.join(" | "))
}

fn read(word: &str, end: &str, letter: impl Fn(usize) -> String) -> String {
    let [b0, b1] = each(letter);
    format!("unfold <- recv {word}; case {word} {{ e => {end} | b0 => {b0} | b1 => {b1} }}")
}

impl Machine {
    fn agrees(&self, other: &Machine) -> bool {
        let [a, b] = each(|word| {
            let (mut reached, mut pending) = (BTreeSet::new(), vec![(0, 0)]);
            while let Some((p, q)) = pending.pop() {
                if reached.insert((p, q)) {
                    pending.extend(self.moves[word][p].into_iter().zip(other.moves[word][q]));
                }
            }
            reached
        });
        a.iter().all(|a| b.iter().all(|b| self.table[a.0][b.0] == other.table[a.1][b.1]))
    }

    fn answer(&self, a: usize, b: usize) -> String {
        format!("o.{}; close o", if self.table[a][b] { "t" } else { "f" })
    }

    /// Declares `name(i: word) |- o: state`.
    fn reader(&self, word: usize, name: &str, random: &mut Rng) -> String {
        let (moves, signature) = (self.moves[word], "(i: word) |- o: state");
        let (helpers, body): (Vec<String>, _) = match random.usize(..3) {
            // A process for each state.
            0 => {
                let state = |q: usize| {
                    let body = read("i", &format!("o.q{q}; i -> o"), |l| {
                        format!("{name}_{}(i)", moves[q][l])
                    });
                    format!("proc {name}_{q}{signature} = {body}")
                };
                ((0..STATES).map(state).collect(), format!("{name}_0(i)"))
            }
            // The state is a channel, which nothing reads until the end.
            1 => {
                let step = |l: usize| {
                    let body = case("s", |q| format!("o.q{}; close o", moves[q][l]));
                    format!("proc {name}_{l}(s: state) |- o: state = {body}")
                };
                let turn = read("i", "wait i; s -> o", |l| format!("s <- {name}_{l}(s); p"));
                ((0..2).map(step).collect(), format!("s: state <- (s.q0; close s); fix p. {turn}"))
            }
            // A server keeps the state.
            _ => {
                let state = |q: usize| {
                    let body = read("o", &format!("o.q{q}; close o"), |l| {
                        format!("{name}_{}()", moves[q][l])
                    });
                    format!("proc {name}_{q} |- o: server = {body}")
                };
                let turn = read("i", "wait i; s.e; s -> o", |l| format!("s.b{l}; p"));
                (
                    (0..STATES).map(state).collect(),
                    format!("s <- {name}_0(); fix p. send s unfold; {turn}"),
                )
            }
        };
        format!("{}\nproc {name}{signature} = {body}\n", helpers.join("\n"))
    }

    /// Declares `name(a: word, b: word) |- o: bool`.
    fn program(&self, name: &str, random: &mut Rng) -> String {
        let header = |name: &str| format!("proc {name}(a: word, b: word) |- o: bool =");
        if random.bool() {
            let readers = [0, 1].map(|word| self.reader(word, &format!("{name}{word}"), random));
            let lookup = match random.bool() {
                true => case("x", |a| case("y", |b| self.answer(a, b))),
                false => case("y", |b| case("x", |a| self.answer(a, b))),
            };
            return format!(
                "{}{} x <- {name}0(a); y <- {name}1(b); {lookup}\n",
                readers.concat(),
                header(name)
            );
        }
        // One process, which reads all of one word and then all of the other.
        let (first, mut text) = (random.usize(..2), format!("{} {name}_0(a, b)\n", header(name)));
        let [early, late] = [["a", "b"][first], ["b", "a"][first]];
        for p in 0..STATES {
            let end = format!("wait {early}; {name}_{p}_0({late})");
            let body = read(early, &end, |l| format!("{name}_{}(a, b)", self.moves[first][p][l]));
            text += &format!("{} {body}\n", header(&format!("{name}_{p}")));
            for q in 0..STATES {
                let end = format!(
                    "wait i; {}",
                    if first == 0 { self.answer(p, q) } else { self.answer(q, p) }
                );
                let body =
                    read("i", &end, |l| format!("{name}_{p}_{}(i)", self.moves[1 - first][q][l]));
                text += &format!("proc {name}_{p}_{q}(i: word) |- o: bool = {body}\n");
            }
        }
        text
    }
}

#[test]
fn finite_pairs_are_decided_and_no_budget_gives_a_wrong_answer() {
    let mut tally = [0; 2];
    for seed in seeds(40) {
        let mut random = Rng::with_seed(seed);
        let machine = Machine {
            moves: each(|_| each(|_| each(|_| random.usize(..STATES)))),
            table: each(|_| each(|_| random.bool())),
        };
        let mut other = machine.clone();
        if seed % 3 > 0 {
            other.moves[random.usize(..2)][random.usize(1..STATES)][random.usize(..2)] =
                random.usize(..STATES);
        }
        let source =
            [TYPES, &machine.program("p", &mut random), &other.program("q", &mut random)].concat();
        let agrees = machine.agrees(&other);
        let expected = if agrees { Verdict::Congruent } else { Verdict::Distinguished };
        on(seed, &source, || {
            // Which method gets to answer depends on the budget.
            let decided = (0..8).map(|power| 10_000 << (2 * power)).find_map(|budget| {
                let comparison = compare(&source, "p", "q", budget);
                (comparison.verdict != Verdict::Unknown).then_some(comparison)
            });
            let comparison = decided.expect("a verdict");
            assert_eq!(comparison.verdict, expected, "{}", comparison.explanation);
            comparison.witness.inspect(|witness| replay(&source, witness));
        });
        tally[usize::from(agrees)] += 1;
    }
    assert!(tally.iter().all(|&count| count >= 8), "{tally:?}");
}
