//! The machine against the literal stepper, on generated programs and on the written ones.

use std::collections::BTreeSet;

use fastrand::Rng;
use overhear::wire::{CheckOptions, ObservationOptions, Scheduler, StartOptions, Status};
use overhear::{Run, check};

use crate::generate::Generator;
use crate::reference::{Lockstep, Tree, accept};
use crate::support::{files, observe, of_process, on, read, run, seeds};

const SCHEDULERS: [Scheduler; 3] = [Scheduler::Fair, Scheduler::Random, Scheduler::Unfair];

fn scheduled(index: u64, seed: u64) -> StartOptions {
    StartOptions { scheduler: SCHEDULERS[index as usize % 3], seed, ..of_process("main") }
}

fn trees(run: &Run, depth: u32) -> Vec<Tree> {
    observe(run, depth).iter().map(|channel| Tree::of(channel, depth)).collect()
}

#[test]
fn the_machine_takes_the_papers_steps() {
    let mut rules = BTreeSet::new();
    for seed in seeds(300) {
        let source = Generator::new(seed).program.to_string();
        on(seed, &source, || {
            let program = accept(&source).expect("the generator keeps the rules");
            let mut both = Lockstep::start(&source, &program, &scheduled(seed, seed));
            let mut random = Rng::with_seed(seed);
            for _ in 0..60 {
                let stepped = random.u32(..8) > 0 && both.step();
                if !stepped && !both.send(|offers| random.usize(..offers)) && !both.step() {
                    break;
                }
            }
            rules.append(&mut both.rules);
        });
    }
    // Two for each of seven connectives, two forwarders, cut, fix and call.
    assert_eq!(rules.len(), 19, "the programs must use every rule: {rules:?}");
}

#[test]
fn written_programs_take_the_papers_steps() {
    for file in [files("tests/cases", ".sill"), files("www/examples", ".sill")].concat() {
        let source = read(&file);
        let program = accept(&source).unwrap_or_else(|| panic!("{file:?} breaks the rules"));
        for entry in check(&source, &CheckOptions::default()).entries.iter().filter(|e| e.runnable)
        {
            on(0, &format!("{} of {file:?}", entry.name), || {
                let mut both = Lockstep::start(&source, &program, &of_process(&entry.name));
                (0..100).all(|_| both.step());
            });
        }
    }
}

#[test]
fn all_schedules_give_one_observation_and_one_step_count() {
    let (mut finite, mut endless) = (0, 0);
    for seed in seeds(400) {
        let source = Generator::new(seed).program.to_string();
        on(seed, &source, || {
            let fair = run(&source, &of_process("main"), 2000);
            let finished = fair.progress().status == Status::Finished;
            *if finished { &mut finite } else { &mut endless } += 1;
            for other in [(1, seed), (1, !seed), (2, 0)] {
                let other = run(&source, &scheduled(other.0, other.1), 2000);
                if finished {
                    assert_eq!(other.progress(), fair.progress());
                    assert_eq!(trees(&other, 200), trees(&fair, 200));
                } else {
                    assert_eq!(other.progress().status, Status::Stopped);
                    let mut pairs = trees(&other, 20).into_iter().zip(trees(&fair, 20));
                    assert!(!pairs.any(|(one, another)| one.contradicts(&another)));
                }
            }
        });
    }
    assert!(finite > 40 && endless > 40, "{finite} runs finished and {endless} did not");
}

#[test]
fn exact_trees_are_what_long_runs_approach() {
    let (mut whole, mut cyclic) = (0, 0);
    for seed in seeds(300) {
        let source = Generator::new(seed).program.to_string();
        on(seed, &source, || {
            let options =
                ObservationOptions { exact: true, budget: Some(50_000), ..Default::default() };
            let claimed =
                run(&source, &scheduled(seed, seed), seed % 5).observation(options).unwrap();
            let long = run(&source, &of_process("main"), 20_000);
            // Among thousands of processes, a fair run is too slow to get anywhere.
            let depth = if long.network(Default::default()).processes < 100 { 10 } else { 1 };
            for (claim, seen) in
                claimed.iter().zip(observe(&long, 14)).filter(|(claim, _)| claim.exact)
            {
                assert!(!claim.text.contains(['?', '…']), "{} is not whole", claim.text);
                assert!(
                    !Tree::of(claim, 14).contradicts(&Tree::of(&seen, 14)),
                    "{} against {}",
                    claim.text,
                    seen.text
                );
                assert!(
                    Tree::of(claim, depth).is_within(&Tree::of(&seen, depth)),
                    "{} against {}",
                    claim.text,
                    seen.text
                );
                whole += 1;
                cyclic += u32::from(claim.text.contains('μ'));
            }
        });
    }
    assert!(whole > 300 && cyclic > 10, "{whole} trees were whole, and {cyclic} of them infinite");
}
