//! The laws that a course would state, each by itself, and each verdict put to an independent test.

use overhear::wire::{CheckOptions, LawRelation, LawVerdict};

use super::{alone, holds};
use crate::challenge::Challenge;
use crate::support::{files, on, read, seeds};
use crate::witnesses::replay;

/// The default is 25 times this, which a test cannot spend on each law that stays unknown.
const BUDGET: u64 = 4_000_000;
/// Nine in ten.
const FEWEST_DECIDED: usize = 84;
const INSTANCE: &str = "+{a: 1, b: 1}";
/// For the assumed processes of the set, so that its laws about them can be run.
const BODY: &str = " = case x { t => o.f; x -> o | f => wait x; o.f; close o }";

#[test]
fn no_verdict_is_wrong_and_most_laws_are_decided() {
    let (mut all, mut false_ones, mut caught, mut unknown) = (0, 0, 0, Vec::new());
    for path in files("tests/programs/laws", ".sill") {
        let source = read(path);
        let fill = |line: &str| {
            line.strip_prefix("assume").map_or(line.to_owned(), |rest| format!("proc{rest}{BODY}"))
        };
        let runnable = source.lines().map(fill).collect::<Vec<_>>().join("\n");
        for law in overhear::check(&source, &CheckOptions::default()).laws {
            let before = &source[..law.range.from as usize];
            let is_true = before.ends_with("// true\n");
            assert!(is_true || before.ends_with("// false\n"), "{} is not marked", law.name);
            let types = if law.signature.starts_with('[') {
                format!("[{INSTANCE}]")
            } else {
                String::new()
            };
            let [left, right] = ["left", "right"].map(|side| format!("{}.{side}{types}", law.name));
            let challenge = Challenge {
                plays: 3,
                inputs: 24,
                is_symmetric: law.relation != LawRelation::Below,
            };
            let differs =
                seeds(2).any(|seed| challenge.tells_apart(&runnable, [&left, &right], seed));
            let are_related = is_true != (law.relation == LawRelation::Apart);
            assert!(!(are_related && differs), "inputs tell the sides of {} apart", law.name);
            (all, false_ones, caught) =
                (all + 1, false_ones + usize::from(!are_related), caught + usize::from(differs));

            let proving = alone(&source, &law.name, Some(BUDGET));
            let (found, Some(proof)) = (&proving.laws[0], &proving.proof) else {
                assert!(!proving.laws[0].explanation.contains("bug"), "{:?}", proving.laws[0]);
                unknown.push(law.name);
                continue;
            };
            on(0, &law.name, || {
                assert_eq!(
                    found.verdict,
                    if is_true { LawVerdict::Proved } else { LawVerdict::Refuted }
                );
                assert!(holds(&source, proof));
                found.witness.iter().for_each(|witness| replay(&source, witness));
                // The lemmas are laws that the reader could have written.
                let longer = format!("{source}\n{}", found.lemmas.join("\n"));
                assert_eq!(overhear::check(&longer, &CheckOptions::default()).diagnostics, []);
            });
        }
    }
    println!(
        "{} of {all} are decided, and not {unknown:?}; inputs tell {caught} of {false_ones} apart",
        all - unknown.len()
    );
    assert!(all - unknown.len() >= FEWEST_DECIDED, "unknown: {unknown:?}");
    assert!(
        false_ones * 3 >= all && caught * 3 > false_ones * 2,
        "{caught} of {false_ones} of {all}"
    );
}

#[test]
fn hard_laws_need_no_help() {
    for law in ["two_reverses", "two_counters", "two_streams"] {
        let proving = alone(super::HARD, law, None);
        assert_eq!(proving.laws[0].verdict, LawVerdict::Proved, "{law}");
        assert!(holds(super::HARD, &proving.proof.unwrap()), "{law}");
    }
}

#[test]
fn the_gallery_has_the_verdicts_that_its_texts_promise() {
    use LawVerdict::{Proved, Refuted};
    for (file, rights) in [
        ("numbers", &[Proved, Proved, Refuted, Proved, Proved][..]),
        ("reverse", &[Proved, Refuted]),
        ("counters", &[Proved]),
        ("streams", &[Proved, Refuted, Proved]),
        ("assumed", &[Refuted, Proved]),
    ] {
        let source = read(format!("www/examples/laws-{file}.sill"));
        let laws = overhear::prove(&source, &Default::default(), &mut |_, _| true).unwrap().laws;
        assert_eq!(super::verdicts(&laws), rights, "{file}");
        assert!(file != "reverse" || !laws[0].lemmas.is_empty());
    }
}
