//! Moving steps and relating runs, against trying every order and every renaming.

use std::collections::{BTreeMap, BTreeSet};

use overhear::wire::{Action, Answer, Scheduler, SearchOptions, StartOptions, Step};
use overhear::{Error, Run};
use proptest::sample::select;

use super::generate::{ending_systems, for_all, systems};
use super::model::{permutations, sorted};
use super::{SCHEDULERS, example, fair, numbered, options, rules, run_with, trace};

/// Whether `steps` can be taken in this order, with the fresh names that they have.
fn is_trace(start: &[String], steps: &[Step]) -> bool {
    let mut multiset = start.to_vec();
    steps.iter().all(|step| {
        let mut take =
            |fact| multiset.iter().position(|it| it == fact).map(|at| multiset.remove(at));
        let applies = step.consumed.iter().all(|fact| take(fact).is_some())
            && step.read.iter().all(|fact| multiset.contains(fact));
        multiset.extend(step.produced.iter().cloned());
        applies
    })
}

/// The least that `lines` can be under any naming of the fresh constants in them.
fn up_to_names(lines: &[[Vec<String>; 3]], ordered: bool) -> Option<Vec<[Vec<String>; 3]>> {
    let words = |text: &'_ String| -> Vec<String> {
        text.split_inclusive(['(', ')', ',', ' '])
            .flat_map(|it| {
                let word = it.trim_end_matches(['(', ')', ',', ' ']);
                [word.to_owned(), it[word.len()..].to_owned()]
            })
            .collect()
    };
    let all = lines.iter().flatten().flatten().flat_map(words);
    let names: BTreeSet<String> = all.filter(|word| word.contains('#')).collect();
    let rename = |order: Vec<usize>| {
        let new: BTreeMap<_, _> = names.iter().zip(order).collect();
        let word = |word: String| new.get(&word).map_or(word.clone(), |n| format!("#{n}"));
        let part = |texts: &Vec<String>| {
            sorted(texts.iter().map(|it| words(it).into_iter().map(word).collect()))
        };
        let lines = lines.iter().map(|line| line.each_ref().map(part));
        if ordered { lines.collect() } else { sorted(lines) }
    };
    (names.len() <= 4).then(|| permutations(names.len()).into_iter().map(rename).min().unwrap())
}

fn lines(steps: &[Step]) -> Vec<[Vec<String>; 3]> {
    let line =
        |it: &Step| [[&it.consumed[..], &it.read].concat(), it.produced.clone(), it.fresh.clone()];
    steps.iter().map(line).collect()
}

fn is_abridged(steps: &[Step]) -> bool {
    steps.iter().flat_map(|step| &step.produced).any(|fact| fact.contains('…'))
}

#[test]
fn a_step_moves_exactly_when_the_result_is_a_trace() {
    let cases = (systems(), select(&SCHEDULERS[..]), 0..8usize, 0..8usize);
    for_all(3000, 600, cases, |(system, scheduler, from, to)| {
        let (source, options) = (format!("{system:?}"), options(scheduler, 7));
        let mut run = run_with(&source, &options, 8);
        let before = trace(&run);
        if before.len() < 2 || is_abridged(&before) {
            return false;
        }
        let (from, to) = (from % before.len(), to % before.len());
        let mut order = before.clone();
        let step = order.remove(from);
        order.insert(to, step);
        let start = system.start().texts();
        let moved = run.move_step(from as u64 + 1, to as u64 + 1).unwrap();
        match moved.obstacle {
            Some(obstacle) => {
                let at = order.iter().position(|step| step.step == obstacle.step).unwrap();
                assert!(is_trace(&start, &order[..at]));
                // That fact alone is enough to forbid the step.
                order[at].consumed.retain(|fact| *fact == obstacle.fact);
                order[at].read.retain(|fact| *fact == obstacle.fact);
                assert!(!is_trace(&start, &order[..=at]));
                assert_eq!(trace(&run), before);
            }
            None => {
                assert!(is_trace(&start, &order));
                assert_eq!(
                    up_to_names(&lines(&trace(&run)), true),
                    up_to_names(&lines(&order), true)
                );
                let shared = StartOptions { choices: run.choices(), ..options.clone() };
                assert_eq!(trace(&run_with(&source, &shared, before.len() as u64)), trace(&run));
                let original = run_with(&source, &options, 8);
                assert_eq!(run.relate(&original).unwrap().permutation, Answer::Yes);
            }
        }
        from != to
    });
}

#[test]
fn relating_agrees_with_trying_every_renaming() {
    let cases = (ending_systems(), 0..1000u64, 1..7u64, 0..4u64);
    for_all(3000, 400, cases, |(system, seed, steps, more)| {
        let runs = [(seed, steps), (seed + 1, steps + more / 3)].map(|(seed, steps)| {
            run_with(&format!("{system:?}"), &options(Scheduler::Random, seed), steps)
        });
        let [a, b] = runs.each_ref().map(trace);
        let union = |steps: &[Step]| {
            let produced = steps.iter().flat_map(|step| step.produced.clone());
            let union: BTreeSet<String> = produced.chain(system.start().texts()).collect();
            up_to_names(&[[union.into_iter().collect(), vec![], vec![]]], false)
        };
        let [Some(steps_a), Some(steps_b)] = [&a, &b].map(|it| up_to_names(&lines(it), false))
        else {
            return false;
        };
        let answer = |yes| if yes { Answer::Yes } else { Answer::No };
        let found = runs[0].relate(&runs[1]).unwrap();
        assert_eq!(found.permutation, answer(steps_a == steps_b));
        assert_eq!(found.union_equivalent, answer(union(&a) == union(&b)));
        let is_alike = found.only_here.is_empty() && found.only_there.is_empty();
        assert_eq!(found.union_equivalent, answer(is_alike));
        let pairs = a
            .iter()
            .zip(&found.steps)
            .filter_map(|(step, other)| Some((step.clone(), b[(*other)? as usize - 1].clone())));
        let (here, there): (Vec<Step>, Vec<Step>) = pairs.unzip();
        assert_eq!(up_to_names(&lines(&here), true), up_to_names(&lines(&there), true));
        assert_eq!(found.permutation, answer(here.len() == a.len().max(b.len())));
        a != b
    });
}

#[test]
fn the_fair_executions_of_an_interference_free_system_are_permutations_of_each_other() {
    for_all(2000, 200, ending_systems(), |system| {
        let source = format!("{system:?}");
        let analysis = overhear::analyze(&source, SearchOptions::default(), &mut |_, _| true);
        if analysis.unwrap().interference_free.answer != Answer::Yes {
            return false;
        }
        let first = fair(&source, 100);
        let others = [(Scheduler::Unfair, 0), (Scheduler::Random, 1), (Scheduler::Random, 2)];
        let others =
            others.map(|(scheduler, seed)| run_with(&source, &options(scheduler, seed), 100));
        for other in &others {
            assert_eq!(other.fairness(Default::default()).fair, Some(true));
            let found = first.relate(other).unwrap();
            assert!(found.ended);
            assert_eq!([found.permutation, found.union_equivalent], [Answer::Yes; 2]);
        }
        others.iter().any(|other| trace(other) != trace(&first))
    });
}

fn obstacle(run: &mut Run, from: u64, to: u64) -> String {
    run.move_step(from, to).unwrap().obstacle.unwrap().explanation
}

#[test]
fn an_obstacle_names_the_fact_and_the_other_step() {
    let mut run = fair(&example("breakfast"), 10);
    assert_eq!(rules(&run), "boil slice brew grill serve");
    assert_eq!(
        obstacle(&mut run, 5, 4),
        "Step 5 needs `toast(s#1)`, but step 4 makes it possible, and would come later."
    );
    assert_eq!(
        obstacle(&mut run, 1, 3),
        "Step 3 needs `hot_water`, but step 1 makes it possible, and would come later."
    );
    let mut run = fair("rule look: a, t -> a  rule eat: a -> ()  init a, t", 10);
    assert_eq!(
        obstacle(&mut run, 2, 1),
        "Step 1 needs `a`, but step 2 would already have consumed it."
    );
}

#[test]
fn a_fact_that_is_given_back_orders_nothing() {
    let mut run = fair("rule look: a, t(X) -> a  init a, t(1), t(2)", 10);
    assert_eq!(trace(&run)[1].causes, [1]);
    assert_eq!(run.move_step(2, 1).unwrap().obstacle, None);
    assert_eq!(trace(&run)[0].consumed, ["a", "t(2)"]);
}

#[test]
fn a_step_moves_inside_a_long_run() {
    let mut run = fair(
        "rule a: a(X) -> exists N. a(N)  rule b: b(X) -> exists N. b(N)  init a(0), b(0)",
        300_000,
    );
    let moved = run.move_step(200_001, 200_002).unwrap();
    assert_eq!(
        (moved.obstacle, moved.progress.length, moved.progress.steps),
        (None, 210_002, 210_002)
    );
    assert!(moved.note.unwrap().contains("89,998 later steps"));
    let steps = run.trace(200_000, 200_002).unwrap();
    assert_eq!([&steps[0].produced[0], &steps[1].produced[0]], ["b(n#200001)", "a(n#200002)"]);
    for (from, to) in [(0, 1), (1, 210_003), (1, 10_002)] {
        assert!(matches!(run.move_step(from, to), Err(Error::Misuse(_))));
    }
}

#[test]
fn a_move_keeps_the_current_step_and_what_is_starved() {
    let mut run = fair("rule a: a -> a  rule b: b -> b  rule c: c -> c  init a, b, c", 3);
    run.choose(Action::Starve { actor: 0 }).unwrap();
    run.advance(2).unwrap();
    run.seek(4).unwrap();
    assert_eq!(run.move_step(1, 2).unwrap().progress.steps, 4);
    run.advance(3).unwrap();
    assert_eq!(rules(&run), "b a c b c b c");
}

#[test]
fn steps_that_are_alike_are_paired_by_what_follows_them() {
    let source =
        "rule make: seed -> exists N. p(N)  rule use: p(X), t(Y) -> q(X, Y)  init seed, seed, t(1)";
    let (first, mut second) = (fair(source, 0), fair(source, 2));
    let newest = second.applicable(Default::default()).pop().unwrap().id;
    second.choose(Action::Fire { id: newest }).unwrap();
    assert!(!first.relate(&second).unwrap().ended);
    let found = fair(source, 10).relate(&second).unwrap();
    assert_eq!((found.permutation, found.steps), (Answer::Yes, vec![Some(2), Some(1), Some(3)]));
}

#[test]
fn many_symmetric_names_are_no_obstacle() {
    let source = format!(
        "rule make: seed -> exists N. p(N)  rule use: p(X), p(Y), !hub(H) -> exists N. q(X, Y, H, N), q(Y, X, H, N)
         rule hub: go -> exists H. !hub(H)  init go, {}",
        ["seed"; 200].join(", ")
    );
    let [a, b] = [1, 2].map(|seed| run_with(&source, &options(Scheduler::Random, seed), 1000));
    assert_eq!(a.relate(&b).unwrap().permutation, Answer::Yes);
}

#[test]
fn runs_that_differ_show_how() {
    let race = example("queue-race");
    let found =
        fair(&race, 10).relate(&run_with(&race, &options(Scheduler::Unfair, 0), 10)).unwrap();
    assert_eq!([found.permutation, found.union_equivalent], [Answer::No; 2]);
    assert!(found.only_here.contains(&"que(q', cell(1, z#1))".to_owned()));
    assert!(found.only_there.contains(&"que(q', cell(2, z#1))".to_owned()));

    let cycle = "rule there: a -> b  rule back: b -> a  init a";
    let found = fair(cycle, 1).relate(&fair(cycle, 4)).unwrap();
    assert_eq!([found.permutation, found.union_equivalent], [Answer::No, Answer::Yes]);
    assert!(found.explanation.starts_with("So far") && !found.ended);
}

#[test]
fn runs_past_the_limit_are_not_related() {
    let run = fair(&format!("rule r: p(X) -> p(X)  init {}", numbered("p", 3)), 100_001);
    let found = run.relate(&run).unwrap();
    assert_eq!([found.permutation, found.union_equivalent], [Answer::Unknown; 2]);
    assert!(found.explanation.contains("100,000 steps"));
}
