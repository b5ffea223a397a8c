//! Programs with a part left unwritten: what their runs claim holds however the gap is filled.

use fastrand::Rng;
use overhear::check;
use overhear::wire::{CheckOptions, ObservationOptions, Status, Verdict};

use crate::generate::Generator;
use crate::reference::{Lockstep, Tree, accept};
use crate::support::{compare, observe, of_process, on, run, seeds};

/// A program, and the same with a gap for one of its parts.
fn whole_and_unfinished(seed: u64) -> [String; 2] {
    let mut generator = Generator::new(seed);
    let whole = generator.program.to_string();
    generator.open_gap();
    [whole, generator.program.to_string()]
}

#[test]
fn a_run_with_a_gap_takes_the_papers_steps_and_claims_only_what_a_filling_shows() {
    let (mut reached, mut silent) = (0, 0);
    for seed in seeds(400) {
        let [whole, source] = whole_and_unfinished(seed);
        on(seed, &source, || {
            let mut both = Lockstep::start(&source, &accept(&source).unwrap(), &of_process("main"));
            (0..30).all(|_| both.step());
            let (unfinished, filled) =
                (run(&source, &of_process("main"), 1000), run(&whole, &of_process("main"), 3000));
            let progress = unfinished.progress();
            let exact =
                ObservationOptions { exact: true, budget: Some(10_000), ..Default::default() };
            for claims in [observe(&unfinished, 10), unfinished.observation(exact).unwrap()] {
                for (claim, seen) in claims.iter().zip(observe(&filled, 10)) {
                    assert!(
                        !Tree::of(claim, 10).contradicts(&Tree::of(&seen, 10)),
                        "{} in\n{whole}",
                        claim.text
                    );
                    silent += u32::from(!progress.gaps.is_empty() && claim.text.contains('⊥'));
                }
            }
            reached += u32::from(progress.status == Status::Finished && !progress.gaps.is_empty());
        });
    }
    assert!(reached > 40 && silent > 40, "{reached} runs ended at a gap, with {silent} silences");
}

#[test]
fn nothing_that_reaches_a_gap_is_congruent_even_to_itself() {
    for seed in seeds(60) {
        let [_, source] = whole_and_unfinished(seed);
        let reaches_gap = check(&source, &CheckOptions::default()).entries[0].unfinished;
        let verdict = on(seed, &source, || compare(&source, "main", "main", 20_000).verdict);
        assert_eq!(verdict == Verdict::Unknown, reaches_gap, "{source}");
    }
}

#[test]
fn whatever_is_offered_at_a_gap_is_well_typed() {
    let mut taken = 0;
    for seed in seeds(150) {
        let ([_, mut source], mut random) = (whole_and_unfinished(seed), Rng::with_seed(seed));
        for _ in 0..8 {
            let checked = check(&source, &CheckOptions::default());
            assert!(checked.diagnostics.is_empty(), "{:#?} in\n{source}", checked.diagnostics);
            let offers: Vec<_> = checked.warnings.into_iter().flat_map(|gap| gap.fixes).collect();
            let Some(fix) = random.choice(offers) else { break };
            source.replace_range(fix.from as usize..fix.to as usize, &fix.text);
            taken += 1;
        }
        assert!(accept(&source).is_some(), "{source}");
    }
    assert!(taken > 400, "only {taken} offers were taken");
}
