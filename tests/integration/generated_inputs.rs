//! A second challenge to `congruent`: the outside world sends both processes the same random
//! inputs, on the ordinary machine. It reaches deeper than random contexts do.

use overhear::wire::{Difference, Verdict};

use crate::challenge::Challenge;
use crate::generate::Generator;
use crate::support::{compare, on, seeds};

const CHALLENGE: Challenge = Challenge { plays: 4, inputs: 10, is_symmetric: true };

#[test]
fn congruent_processes_answer_random_inputs_alike() {
    let (mut distinguished, mut caught) = (0, 0);
    for seed in seeds(100) {
        let mut generator = Generator::new(seed);
        generator.add_mutant();
        let source = generator.program.to_string();
        on(seed, &source, || {
            let found = compare(&source, "main", "main'", 300_000);
            let (verdict, differs) =
                (found.verdict, CHALLENGE.tells_apart(&source, ["main", "main'"], seed));
            let ordered = match found.difference {
                Some(Difference::FirstSaysLess) => Some(["main", "main'"]),
                Some(Difference::SecondSaysLess) => Some(["main'", "main"]),
                _ => None,
            };
            let directed = Challenge { is_symmetric: false, ..CHALLENGE };
            assert!(
                !ordered.is_some_and(|sides| directed.tells_apart(&source, sides, seed)),
                "the lesser says more"
            );
            assert!(
                !(differs && verdict == Verdict::Congruent),
                "inputs tell congruent processes apart"
            );
            distinguished += u64::from(verdict == Verdict::Distinguished);
            caught += u64::from(differs && verdict == Verdict::Distinguished);
        });
    }
    assert!(caught * 3 > distinguished * 2, "too weak a challenge: {caught} of {distinguished}");
}
