//! `explore` against brute force. Every piece of evidence is played in an ordinary run.

use std::cell::RefCell;
use std::collections::BTreeSet;

use overhear::Run;
use overhear::wire::{
    Answer, Applies, Execution, Exploration, Instantiation, Scheduler, SearchOptions, StartOptions,
    Window,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::brute::{Space, holds};
use super::generate::{ending_systems, for_all, systems};
use super::model::{Fact, Rule, System, Term};
use super::{facts, options, run_with};

pub fn explored(source: &str, budget: u64) -> Exploration {
    overhear::explore(source, SearchOptions { budget: Some(budget) }, &mut |_, _| true).unwrap()
}

pub fn playing(source: &str, way: &Execution) -> Run {
    run_with(
        source,
        &StartOptions { choices: way.choices.clone(), ..options(Scheduler::Fair, 0) },
        0,
    )
}

fn answer(yes: bool) -> Answer {
    if yes { Answer::Yes } else { Answer::No }
}

fn written(pattern: &[Fact]) -> String {
    pattern
        .iter()
        .map(Fact::to_string)
        .chain(pattern.is_empty().then(|| "()".into()))
        .collect::<Vec<_>>()
        .join(", ")
}

/// Plays an execution, and checks that it avoids `goal` and is fair in the sense of `kind`.
fn assert_fair(source: &str, way: &Execution, kind: usize, goal: &str) {
    let mut run = playing(source, way);
    let stem = way.loop_from.unwrap_or(way.steps);
    let lap = way.steps - stem;
    let owed = |run: &Run| run.fairness(Window::default()).owed;
    let mut last_lap: Vec<Vec<Instantiation>> = Vec::new();
    let mut sizes = Vec::new();
    for step in 0..=way.playable {
        assert_eq!(run.advance(u64::from(step > 0)).unwrap().steps, step);
        assert!(facts(&run).iter().all(|fact| fact.split('(').next() != Some(goal)));
        if step >= stem && lap > 0 && (step - stem).is_multiple_of(lap) {
            let nameless = |fact: &String| {
                fact.chars()
                    .filter(|it| !it.is_ascii_digit())
                    .collect::<String>()
                    .replace("m#", "n#")
            };
            sizes.push(super::model::sorted(facts(&run).iter().map(nameless)));
        }
        if step + lap >= way.playable {
            last_lap.push(owed(&run));
        }
    }
    assert!(sizes.windows(2).all(|pair| pair[0] == pair[1]));
    assert!(lap > 0 || !run.progress().can_advance);
    let unpaid = owed(&run).into_iter().filter(|it| it.since + 2 * lap <= way.playable);
    let how = |debt: Instantiation| {
        let applying =
            last_lap.iter().filter(|owed| owed.iter().any(|it| it.id == debt.id && it.applicable));
        match applying.count() {
            0 => Applies::Never,
            steps if steps == last_lap.len() => Applies::Always,
            _ => Applies::Sometimes,
        }
    };
    let starving: Vec<Applies> = unpaid.map(how).collect();
    assert_eq!(starving.len(), way.starving.len());
    for (applies, least_kind) in
        [(Applies::Always, 1), (Applies::Sometimes, 2), (Applies::Never, 3)]
    {
        assert_eq!(
            starving.contains(&applies),
            way.starving.iter().any(|it| it.applies == applies)
        );
        assert!(kind < least_kind || !starving.contains(&applies));
    }
}

#[test]
fn counts_and_shortest_traces_agree_with_brute_force() {
    let any_system = prop_oneof![systems(), ending_systems()];
    for_all(1500, 400, (any_system, any::<Index>()), |(system, which)| {
        let Some(space) = Space::of(&system, 40) else { return false };
        let pattern = &which.get(&system.rules).right;
        let source = format!("{system:?} reach q: {0} never n: {0}", written(pattern));
        let found = explored(&source, 100_000);
        let dead: Vec<usize> =
            (0..space.states.len()).filter(|&it| space.edges[it].is_empty()).collect();
        assert_eq!(
            (found.complete, found.states, found.dead_ends),
            (true, space.states.len() as u64, dead.len() as u64)
        );
        assert_eq!(found.dead_end.is_some(), !dead.is_empty());
        found.dead_end.iter().for_each(|way| assert_fair(&source, way, 2, ""));

        let nearest =
            space.states.iter().position(|it| holds(pattern, it)).map(|it| space.depths[it] as u64);
        let [reach, never] = [0, 1].map(|at| &found.questions[at].replies[0]);
        assert_eq!(
            (reach.answer, never.answer),
            (answer(nearest.is_some()), answer(nearest.is_none()))
        );
        assert_eq!(reach.evidence.as_ref().map(|way| way.steps), nearest);
        if let Some(way) = &reach.evidence {
            let mut run = playing(&source, way);
            run.advance(way.steps).unwrap();
            assert!(way.shortest && way.matched.iter().all(|fact| facts(&run).contains(fact)));
        }
        // A small budget sends the question to the reduced searches, which must never disagree.
        for budget in [3, 20, 60, 200] {
            let hurried = &explored(&source, budget).questions[0].replies[0];
            assert!([reach.answer, Answer::Unknown].contains(&hurried.answer));
            assert!(hurried.evidence.iter().all(|way| !way.shortest || Some(way.steps) == nearest));
        }
        space.states.len() > 2
    });
}

/// Tokens that mostly move from place to place, so that there are loops, and races within them.
fn nets(places: &'static [&'static str]) -> impl Strategy<Value = System> {
    let place = || {
        select(places).prop_map(|text| match text.split_once(' ') {
            Some((name, argument)) => Term(name.to_owned(), vec![Term::leaf(argument)]),
            None => Term::leaf(text),
        })
    };
    let rule = (vec((place(), place(), 0..8u8), 1..3), 0..2u8).prop_map(|(arcs, renews)| {
        let left: Vec<Fact> = arcs.iter().map(|it| it.0.clone()).collect();
        let outcome = |(from, to, twist): &(Fact, Fact, u8)| match twist {
            0 => None,
            1 | 2 => Some(from.clone()),
            _ => Some(to.clone()),
        };
        let right: Vec<Fact> = arcs.iter().filter_map(outcome).collect();
        let has_name = |side: &[Fact]| side.iter().any(|fact| !fact.1.is_empty());
        let is_fresh = has_name(&right) && (renews == 0 || !has_name(&left));
        let values = [("X".to_owned(), Term::leaf(if is_fresh { "N" } else { "X" }))].into();
        let right = right.iter().map(|fact| fact.substitute(&values)).collect();
        Rule { left, exists: if is_fresh { vec!["N".to_owned()] } else { Vec::new() }, right }
    });
    (vec(rule, 3..8), vec(select(&["a", "b", "c"][..]).prop_map(Term::leaf), 1..4))
        .prop_map(|(rules, init)| System { rules, init })
}

#[test]
fn all_four_kinds_of_eventually_agree_with_brute_force() {
    let ladders = RefCell::new(BTreeSet::new());
    for_all(4000, 2000, nets(&["a", "a", "b", "b", "c", "c", "d", "goal", "!k"]), |system| {
        let Some(space) = Space::of(&system, 30) else { return false };
        let allowed: Vec<bool> =
            space.states.iter().map(|it| !holds(&[Term::leaf("goal")], it)).collect();
        let Some(avoids) = space.can_stay(&allowed) else { return false };
        let source = format!("{system:?} eventually e: goal");
        let found = explored(&source, 100_000);
        for (kind, reply) in found.questions[0].replies.iter().enumerate() {
            assert_eq!(
                (kind, reply.answer, reply.evidence.is_some()),
                (kind, answer(!avoids[kind]), avoids[kind])
            );
            reply.evidence.iter().for_each(|way| assert_fair(&source, way, kind, "goal"));
        }
        if let Some([.., is_fair]) = space.can_stay(&vec![true; allowed.len()]) {
            assert_eq!(found.fair_execution.answer, answer(is_fair));
            assert_eq!(
                found.questions[0].replies[3].explanation.contains("only because"),
                !is_fair
            );
        }
        found.fair_execution.evidence.iter().for_each(|way| assert_fair(&source, way, 3, ""));
        for (kind, reply) in explored(&source, 12).questions[0].replies.iter().enumerate() {
            assert_ne!(reply.answer, answer(avoids[kind]));
        }
        ladders.borrow_mut().insert(avoids);
        true
    });
    assert_eq!(ladders.borrow().len(), 5, "each kind is told from the next");
}

/// No brute force follows fresh names for ever. So each `no` is played, and each `yes` is held to
/// the executions that the schedulers make.
#[test]
fn with_fresh_names_every_loop_is_as_fair_as_it_claims() {
    for_all(2500, 100, nets(&["a", "b", "c", "p X", "p X", "q X", "goal"]), |system| {
        let source = format!("{system:?} eventually e: goal");
        let found = explored(&source, 20_000);
        let replies = &found.questions[0].replies;
        for (kind, reply) in replies.iter().enumerate() {
            assert!(kind == 3 || reply.answer != Answer::Unknown);
            reply.evidence.iter().for_each(|way| assert_fair(&source, way, kind, "goal"));
        }
        // The fair scheduler is strongly fair, and these systems are small.
        let run = super::fair(&source, 300);
        let has_goal =
            super::trace(&run).iter().any(|step| step.produced.iter().any(|it| it == "goal"));
        assert!(has_goal || replies[2].answer == Answer::No);
        assert!(
            has_goal
                || run.fairness(Window::default()).fair != Some(true)
                || replies[3].answer != Answer::Yes
        );
        let mut loops =
            replies.iter().flat_map(|it| &it.evidence).filter(|it| it.loop_from.is_some());
        loops.any(|way| way.trace.iter().any(|step| !step.fresh.is_empty()))
    });
}
