//! Traces of processes as objects. Their steps never overlap, so causes alone decide an order.

use overhear::Run;
use overhear::wire::{Action, Answer, Chooser, Language, Message, Scheduler, StartOptions};

use super::{SCHEDULERS, options, rules, run_with, trace};
use crate::support::read;

fn process(name: &str, scheduler: Scheduler) -> StartOptions {
    StartOptions { language: Language::Sill, proc: Some(name.to_owned()), ..options(scheduler, 11) }
}

fn case(name: &str) -> String {
    read(format!("tests/cases/{name}.sill"))
}

fn observed(run: &Run) -> Vec<String> {
    run.observation(Default::default()).unwrap().into_iter().map(|channel| channel.text).collect()
}

#[test]
fn a_step_moves_as_far_as_its_causes_and_effects_allow() {
    let source = case("numbers");
    for scheduler in SCHEDULERS {
        let original = run_with(&source, &process("four", scheduler), 1000);
        let steps = trace(&original);
        let mut moves = 0;
        for (from, offset) in (1..=steps.len()).flat_map(|from| [-4, -1, 1, 3].map(|it| (from, it)))
        {
            let to = from.saturating_add_signed(offset).clamp(1, steps.len());
            let is_forbidden = match to < from {
                true => steps[from - 1].causes.iter().any(|&cause| cause >= to as u64),
                false => steps[from..to].iter().any(|step| step.causes.contains(&(from as u64))),
            };
            let mut run = run_with(&source, &process("four", scheduler), 1000);
            let obstacle = run.move_step(from as u64, to as u64).unwrap().obstacle;
            assert_eq!(obstacle.is_some(), is_forbidden, "{from} to {to}");
            assert_eq!(observed(&run), observed(&original));
            if let Some(obstacle) = obstacle {
                let step = &steps[obstacle.step as usize - 1];
                assert!(step.consumed.iter().chain(&step.read).any(|fact| *fact == obstacle.fact));
                assert_eq!(trace(&run), steps);
                continue;
            }
            moves += 1;
            assert_eq!(original.relate(&run).unwrap().steps[from - 1], Some(to as u64));
            let shared = StartOptions { choices: run.choices(), ..process("four", scheduler) };
            assert_eq!(trace(&run_with(&source, &shared, 1000)), trace(&run));
        }
        assert!(moves > 5);
    }
}

#[test]
fn finished_runs_are_permutations_of_each_other() {
    let source = case("numbers");
    let [fair, others @ ..] =
        SCHEDULERS.map(|it| run_with(&source, &process("reversed", it), 1000));
    for other in others {
        let found = fair.relate(&other).unwrap();
        assert_eq!([found.permutation, found.union_equivalent], [Answer::Yes; 2]);
        assert!(found.ended && rules(&fair) != rules(&other));
    }
}

#[test]
fn a_starved_process_is_missing_from_the_union() {
    let [fair, unfair] = [Scheduler::Fair, Scheduler::Unfair]
        .map(|it| run_with(&case("paper"), &process("both", it), 50));
    let found = fair.relate(&unfair).unwrap();
    assert_eq!([found.permutation, found.union_equivalent], [Answer::No; 2]);
    assert!(!found.ended && found.only_here.iter().any(|judgment| judgment.starts_with("msg(b")));
}

#[test]
fn input_moves_with_its_channel() {
    let source = "type two = +{l: +{l: 1}}
        proc main(a: two, b: two) |- o: 1 = case a { l => case a { l => wait a; case b { l => case b { l => b -> o } } } }";
    let options = process("main", Scheduler::Fair);
    let mut run = run_with(source, &options, 0);
    for channel in [1, 2, 1, 2] {
        let observation = run.observation(Default::default()).unwrap();
        let channel = observation[channel].nodes.last().unwrap().id.unwrap();
        run.choose(Action::Send { channel, message: Message::Label { label: "l".to_owned() } })
            .unwrap();
    }
    run.advance(10).unwrap();
    let (before, length) = (observed(&run), run.progress().length);

    assert_eq!(run.move_step(2, 1).unwrap().obstacle, None);
    assert_eq!(run.move_step(3, 5).unwrap().obstacle, None);
    assert_eq!(trace(&run)[4].by, Chooser::Outside);
    let obstacle = run.move_step(3, 1).unwrap().obstacle.unwrap();
    assert!(obstacle.step == 3 && obstacle.explanation.contains("step 1 makes it possible"));
    assert_eq!((observed(&run), run.progress().length), (before.clone(), length));
    assert_eq!(
        observed(&run_with(source, &StartOptions { choices: run.choices(), ..options }, 100)),
        before
    );
}
