//! Going back and forth, choosing and starving: a run is its start and its choices.

use overhear::wire::{Action, Choice, Chooser, Scheduler, StartOptions, Status, Window};
use overhear::{Error, Run, start};
use proptest::collection::vec;
use proptest::sample::select;

use super::generate::{for_all, sequential_systems, systems};
use super::{SCHEDULERS, example, fair, options, rules, run_with, trace};

/// Rivals, fresh names and copies, in a multiset that stays small.
const BUSY: &str = "
    rule left: token, n(X) -> exists N. held(X), n(N)
    rule right: token, m -> held(right), m
    rule back: held(X) -> token
    rule swap: p(X), p(Y), m -> p(Y), p(X), m
    init token, token, n(0), m, p(1), p(2), p(3)";

const TICKERS: &str = "rule a: a -> a  rule b: b -> b  init a, b";

fn moment(run: &Run) -> impl PartialEq + std::fmt::Debug + use<> {
    let everything = Window::default();
    (
        run.progress().steps,
        run.progress().status,
        run.configuration(everything),
        run.fairness(everything),
    )
}

#[test]
fn seeking_across_checkpoints_equals_running_straight() {
    for scheduler in SCHEDULERS {
        let options = options(scheduler, 3);
        let unrecorded = StartOptions { record: Some(false), ..options.clone() };
        let mut run = run_with(BUSY, &options, 40_000);
        for step in [0, 39_999, 8191, 8192, 8193, 20_000, 16_384, 1, 40_000] {
            run.seek(step).unwrap();
            let mut straight = run_with(BUSY, &unrecorded, step);
            assert_eq!(moment(&run), moment(&straight));
            let ahead = 5.min(40_000 - step);
            assert_eq!(run.trace(step, step + 5).unwrap(), straight.advance_traced(ahead).unwrap());
        }
        run.seek(30_000).unwrap();
        assert_eq!(run.advance(20_000).unwrap().length, 50_000);
        assert_eq!(moment(&run), moment(&run_with(BUSY, &unrecorded, 50_000)));
    }
}

/// A sequential stretch has a short way through the engine, which a single step never takes.
#[test]
fn many_steps_at_once_equal_one_at_a_time() {
    let cases = (sequential_systems(), select(&SCHEDULERS[..]), 2..14u64);
    for_all(6000, 500, cases, |(system, scheduler, stride)| {
        let [mut fast, mut slow] =
            [0, 0].map(|_| run_with(&format!("{system:?}"), &options(scheduler, 9), 0));
        let mut alone = 0;
        for _ in 0..3 {
            fast.advance(stride).unwrap();
            for _ in 0..stride {
                alone += u32::from(slow.fairness(Window::default()).total == 1);
                slow.advance(1).unwrap();
            }
            assert_eq!(moment(&fast), moment(&slow));
            assert_eq!(fast.advance_traced(1).unwrap(), slow.advance_traced(1).unwrap());
        }
        alone > 3 && slow.progress().steps > 3
    });
}

/// Does what `commands` say, and checks after each that replaying the choices gives the same run.
fn wander(source: &str, options: &StartOptions, commands: &[(u8, u64)], stride: u64) -> bool {
    let mut run = run_with(source, options, 0);
    for &(command, number) in commands {
        let applicable = run.applicable(Window { from: 0, limit: Some(10) });
        let actor = number as u32 % 3;
        let done = match command {
            0..3 => run.advance(number % stride),
            3 => run.seek(number % (run.progress().length + 1)),
            4 if !applicable.is_empty() => {
                run.choose(Action::Fire { id: applicable[number as usize % applicable.len()].id })
            }
            5 => run.choose(Action::Starve { actor }),
            _ => run.choose(Action::Release { actor }),
        };
        let progress = done.unwrap();
        let shared = StartOptions { choices: run.choices(), ..options.clone() };
        let mut replayed = run_with(source, &shared, progress.steps);
        assert_eq!(moment(&replayed), moment(&run));
        let ahead = (progress.length - progress.steps).min(20);
        let steps = run.trace(progress.steps, progress.steps + ahead).unwrap();
        assert_eq!(replayed.advance_traced(ahead).unwrap(), steps);
    }
    run.progress().length > 3
}

#[test]
fn choices_replay_whatever_was_done_by_hand() {
    let commands = || vec((0..7u8, 0..1_000_000u64), 1..16);
    for_all(
        500,
        100,
        (systems(), select(&SCHEDULERS[..]), commands()),
        |(system, scheduler, commands)| {
            wander(&format!("{system:?}"), &options(scheduler, 5), &commands, 4)
        },
    );
    for_all(30, 20, (select(&SCHEDULERS[..]), commands()), |(scheduler, commands)| {
        wander(BUSY, &options(scheduler, 5), &commands, 12_000)
    });
}

#[test]
fn a_choice_at_a_checkpoint_survives_branching() {
    for scheduler in SCHEDULERS {
        let commands = [
            (0, 8192),
            (5, 0),
            (0, 8192),
            (3, 8192),
            (6, 0),
            (4, 1),
            (0, 9000),
            (3, 8192),
            (3, 8191),
            (5, 1),
            (0, 9000),
            (3, 8193),
        ];
        assert!(wander(BUSY, &options(scheduler, 5), &commands, 10_000));
    }
}

#[test]
fn a_starved_rule_stays_owed_and_is_paid_first_when_released() {
    let mut run = fair(TICKERS, 0);
    run.choose(Action::Starve { actor: 0 }).unwrap();
    run.advance(3).unwrap();
    let oldest = &run.applicable(Window::default())[0];
    assert_eq!((oldest.rule.as_str(), oldest.since, oldest.starved), ("a", 0, true));
    let progress = run.choose(Action::Starve { actor: 1 }).unwrap();
    assert_eq!((progress.status, progress.can_advance), (Status::Stopped, false));
    assert_eq!(run.advance(5).unwrap().steps, 3);
    for actor in [1, 0] {
        run.choose(Action::Release { actor }).unwrap();
    }
    run.advance(3).unwrap();
    assert_eq!(rules(&run), "b b b a b a");
}

#[test]
fn a_choice_drops_what_lay_ahead() {
    let mut run = fair(TICKERS, 6);
    run.seek(2).unwrap();
    let newest = run.applicable(Window::default()).pop().unwrap().id;
    assert_eq!(run.choose(Action::Fire { id: newest }).unwrap().length, 3);
    assert_eq!((rules(&run).as_str(), trace(&run)[2].by), ("a b b", Chooser::Hand));
    assert!(matches!(run.seek(4), Err(Error::Misuse(_))));
}

#[test]
fn a_wrong_choice_changes_nothing() {
    let mut run = fair(&example("no-fair-execution"), 1);
    let before = moment(&run);
    for id in [0, 1, 99] {
        assert!(matches!(run.choose(Action::Fire { id }), Err(Error::Misuse(_))));
    }
    assert_eq!((moment(&run), run.choices()), (before, vec![]));

    let choices = vec![Choice { step: 2, action: Action::Fire { id: 99 } }];
    let mut run = start(TICKERS, &StartOptions { choices, ..options(Scheduler::Fair, 0) }).unwrap();
    assert!(matches!(run.advance(5), Err(Error::Misuse(_))));
    assert_eq!(run.advance(1).unwrap().steps, 3);
}

#[test]
fn recording_stops_at_its_limit() {
    let mut run = fair(TICKERS, 10_000_001);
    let progress = run.progress();
    assert_eq!((progress.status, progress.steps), (Status::Limited, 10_000_000));
    assert!(progress.limit.unwrap().contains("10,000,000 steps"));
    assert_eq!(run.seek(9_999_999).unwrap().status, Status::Stopped);
}

#[test]
fn a_run_that_is_not_recorded_cannot_go_back() {
    let mut run =
        run_with(TICKERS, &StartOptions { record: Some(false), ..options(Scheduler::Fair, 0) }, 5);
    let not_recorded = Error::Misuse("this run is not recorded".to_owned());
    assert_eq!(run.seek(1).unwrap_err(), not_recorded);
    assert_eq!(run.move_step(1, 2).unwrap_err(), not_recorded);
    assert_eq!(run.relate(&run).unwrap_err(), not_recorded);
}
