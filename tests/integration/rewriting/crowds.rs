//! Crowds of debts: the fair scheduler takes the steps, and gives the tickets, that it would if it
//! listed and matched them all; and it copes with sizes at which it could not.

use std::collections::BTreeMap;

use overhear::wire::{Action, Scheduler, StartOptions, Status, Window};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::generate::for_all;
use super::model::{Fact, Identity, Match, Multiset, Rule, System, Term};
use super::{facts, fair, nested, numbered, options, run_with};

/// The manual's exact order, kept with nothing but a list.
struct Ledger {
    multiset: Multiset,
    ages: BTreeMap<Fact, usize>,
    arrivals: usize,
    /// Each debt's ticket and first step.
    debts: BTreeMap<Identity, (u64, u64)>,
    applicable: BTreeMap<u64, Match>,
    tickets: u64,
}

impl Ledger {
    fn owe(&mut self, system: &System, step: u64) {
        self.ages.retain(|fact, _| self.multiset.count(fact) > 0);
        for fact in self.multiset.facts() {
            self.arrivals += 1;
            self.ages.entry(fact.clone()).or_insert(self.arrivals);
        }
        let mut matches = system.matches(&self.multiset);
        matches.sort_by_cached_key(|it| {
            (it.rule, it.premises.iter().map(|it| self.ages[it]).collect::<Vec<_>>())
        });
        self.applicable.clear();
        for found in matches {
            let (ticket, _) = *self.debts.entry(found.identity()).or_insert_with(|| {
                self.tickets += 1;
                (self.tickets - 1, step)
            });
            self.applicable.entry(ticket).or_insert(found);
        }
    }
}

fn fact(text: &str) -> Fact {
    match text.split_once(' ') {
        Some((name, "sY")) => {
            Term(name.to_owned(), vec![Term("s".to_owned(), vec![Term::leaf("Y")])])
        }
        Some((name, rest)) => Term(name.to_owned(), rest.split(' ').map(Term::leaf).collect()),
        None => Term::leaf(text),
    }
}

fn crowded_systems() -> impl Strategy<Value = System> {
    const RULES: &[&str] = &[
        "a X,b Y>c X Y",
        "b Y,a X>c X Y",
        "a X,b Y>b sY",
        "b Y,a X>b sY,d X",
        "a X,b Y>b X",
        "a X,b Y>a X,e Y",
        "a X,b Y>b Y,d X",
        "a X,lock>d X",
        "lock,a X>c X 0",
        "a X,e Y>d X",
        "d X,b Y>e Y,a X",
        "c X Y>b Y",
        "c X Y>a X,b Y",
        "c X Y>a X,lock",
        "c X Y>b Y,lock,d X",
        "d X>a X,lock",
        "d X>lock",
        "d X>a X",
        "e Y>b Y",
        "a 3>d 3",
        "b 1>e 1",
        "c X Y,b Y>a X,e Y",
        "a X>d X",
    ];
    let rule = select(RULES).prop_map(|text| {
        let sides = text.split_once('>').unwrap();
        let [left, right] = [sides.0, sides.1].map(|side| side.split(',').map(fact).collect());
        Rule { left, exists: Vec::new(), right }
    });
    let sizes = select(&[(20, 1), (18, 2), (5, 5), (1, 18), (9, 3)][..]);
    let extra = vec(
        select(&["lock", "lock", "a 0", "a 2", "b 0", "d 1", "d 30", "e 0", "c 1 0"][..]),
        0..5,
    );
    (vec(rule, 2..5), sizes, extra).prop_map(|(rules, (a, b), extra)| {
        let many = |name, count| (0..count).map(move |at| fact(&format!("{name} {at}")));
        System {
            rules,
            init: many("a", a).chain(many("b", b)).chain(extra.into_iter().map(fact)).collect(),
        }
    })
}

#[test]
fn steps_and_tickets_are_those_of_a_plain_list() {
    for_all(
        300,
        120,
        (crowded_systems(), vec((0..12u8, any::<Index>()), 45)),
        |(system, hands)| {
            let mut run = fair(&format!("{system:?}"), 0);
            let (ages, debts, applicable) = Default::default();
            let mut ledger = Ledger {
                multiset: system.start(),
                ages,
                arrivals: 0,
                debts,
                applicable,
                tickets: 0,
            };
            let mut was_crowded = false;
            for ((hand, which), step) in hands.into_iter().zip(0..) {
                ledger.owe(&system, step);
                let owed = ledger
                    .debts
                    .values()
                    .map(|&(id, since)| (id, since, ledger.applicable.contains_key(&id)));
                let fairness = run.fairness(Window::default());
                let found: Vec<_> =
                    fairness.owed.iter().map(|it| (it.id, it.since, it.applicable)).collect();
                assert_eq!(found, super::model::sorted(owed), "after step {step}");
                assert_eq!(
                    (fairness.total as usize, fairness.applicable as usize),
                    (found.len(), ledger.applicable.len())
                );
                let tickets: Vec<u64> = ledger.applicable.keys().copied().collect();
                let oldest = run.applicable(Window { from: 0, limit: Some(3) });
                assert!(oldest.iter().map(|it| it.id).eq(tickets.iter().copied().take(3)));
                was_crowded |= tickets.len() >= 16 && step > 0;
                let Some(&first) = tickets.first() else { break };
                let id = if hand == 0 { *which.get(&tickets) } else { first };
                if hand == 0 { run.choose(Action::Fire { id }) } else { run.advance(1) }.unwrap();
                ledger.debts.remove(&ledger.applicable[&id].identity());
                ledger.multiset.fire(&ledger.applicable[&id], step + 1);
                assert_eq!(facts(&run), ledger.multiset.texts());
            }
            was_crowded
        },
    );
}

/// Listing the debts, or matching them again at each step, would take 10^9 operations or more.
#[test]
fn a_lock_a_count_and_a_pairing_scale() {
    let n = 50_000u64;
    let [a, b] = ["a", "b"].map(|name| numbered(name, n as usize));
    for (rules, init, steps, owed) in [
        ("take: a(P), lock -> in(P) rule give: in(P) -> lock", format!("{a}, lock"), 2 * n, 0),
        (
            "ask: b(P) -> a(P) rule take: a(P), lock(L) -> in(P, L) rule give: in(P, L) -> lock(L)",
            format!("{b}, lock(l)"),
            3 * n,
            0,
        ),
        ("count: a(P), total(N) -> total(s(N))", format!("{a}, total(z)"), n, n * (n - 1) / 2),
        ("count: total(N), a(P) -> total(N + 1)", format!("{a}, total(0)"), n, n * (n - 1) / 2),
        ("pair: a(J), b(W) -> busy(J, W)", format!("{a}, {b}"), n, n * n - n),
        (
            "pair: a(J), b(W) -> busy(J, W) rule done: busy(J, W) -> b(W)",
            format!("{a}, {}", numbered("b", 1000)),
            2 * n,
            n * 1000 - n,
        ),
    ] {
        let run = fair(&format!("rule {rules} init {init}"), u64::MAX);
        let (progress, fairness) =
            (run.progress(), run.fairness(Window { from: 0, limit: Some(1) }));
        assert_eq!(
            (progress.status, progress.steps, fairness.exact_total),
            (Status::Finished, steps, owed),
            "{rules}"
        );
    }
    let turns =
        format!("rule take: a(P), lock -> in(P) rule give: in(P) -> a(P), lock init {a}, lock");
    assert_eq!(facts(&fair(&turns, 6 * n + 3)).last().unwrap(), "in(1)");

    let source = format!(
        "rule pair: a(J), b(W) -> () init {}, {}",
        numbered("a", 1500),
        numbered("b", 1500)
    );
    let random = run_with(
        &source,
        &StartOptions { record: Some(false), ..options(Scheduler::Random, 0) },
        0,
    );
    assert!(random.progress().limit.unwrap().contains("the fair scheduler can"));
}

#[test]
fn a_step_passes_over_rules_that_share_its_fact_or_differ_deep_inside() {
    let ring = |rule: &dyn Fn(usize, usize) -> String| {
        (0..10_000)
            .map(|n| format!("rule r{n}: {}\n", rule(n, (n + 1) % 10_000)))
            .collect::<String>()
    };
    let shared = ring(&|n, next| format!("at{n}, clock(T) -> at{next}, clock(T + 1)"));
    assert_eq!(
        facts(&fair(&format!("{shared} init at0, clock(0)"), 300_003)),
        ["at3", "clock(300003)"]
    );
    let deep = ring(&|n, next| {
        format!(
            "at({}) -> at({})",
            nested(3, &format!("p({n}, X)")),
            nested(3, &format!("p({next}, X)"))
        )
    });
    let start = nested(3, "p(0, b)");
    assert_eq!(
        facts(&fair(&format!("{deep} init at({start})"), 300_003)),
        ["at(s(s(s(p(3, b)))))"]
    );
}

#[test]
fn alike_premises_are_matched_in_one_order() {
    let premises: Vec<String> = (0..14).map(|n| format!("p(X{n})")).collect();
    let run =
        fair(&format!("rule r: {} -> done init {}", premises.join(", "), numbered("p", 14)), 5);
    assert_eq!(
        (facts(&run), run.fairness(Window::default()).fair),
        (vec!["done".to_owned()], Some(true))
    );
}
