//! Questions of known systems: the gallery's, and those with too many states to see.

use overhear::wire::{Answer, Applies, Exploration, SearchOptions};

use super::exploring::{explored, playing};
use super::{example, facts, fair, numbered, rules, trace};

fn answers(found: &Exploration) -> String {
    let replies = found.questions.iter().flat_map(|question| &question.replies);
    replies.map(|reply| format!("{:?}", reply.answer).to_lowercase()).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_classics_answer_as_the_gallery_says() {
    for (name, right) in [
        ("mutex", "yes no no yes yes"),
        ("lowe", "no yes"),
        ("lowe-repaired", "yes yes"),
        ("primes", "yes yes yes yes yes"),
        ("gcd", "yes yes yes yes yes"),
    ] {
        let found = explored(&example(name), 2_500_000);
        assert_eq!((answers(&found).as_str(), found.complete), (right, true), "{name}");
    }
    assert_eq!(facts(&fair(&example("gcd"), 100)), ["gcd(6)"]);

    let mutex = explored(&example("mutex"), 1000);
    let starving = &mutex.questions[1].replies[1].evidence.as_ref().unwrap().starving[0];
    assert_eq!(
        (starving.premises.join(" ").as_str(), starving.applies),
        ("waiting(ann) lock", Applies::Sometimes)
    );

    let lowe = explored(&example("lowe"), 2_500_000);
    let mut run =
        playing(&example("lowe"), lowe.questions[0].replies[0].evidence.as_ref().unwrap());
    run.advance(8).unwrap();
    assert_eq!(
        rules(&run),
        "hello open_hello forge_hello challenge answer open_proof forge_proof accept"
    );
}

#[test]
fn an_intruder_who_can_do_too_much_hides_no_answer() {
    let noise = format!("init {}", numbered("!knows", 5));
    let attack = explored(&(example("lowe") + &noise), 30_000);
    assert_eq!((answers(&attack).as_str(), attack.complete), ("no yes", false));
    assert_eq!(attack.questions[0].replies[0].evidence.as_ref().unwrap().steps, 8);
    let noise = format!("init {}", numbered("!knows", 2));
    let repaired = explored(&(example("lowe-repaired") + &noise), 30_000);
    assert_eq!((answers(&repaired).as_str(), repaired.complete), ("yes yes", false));
}

#[test]
fn endless_systems_are_answered_where_they_can_be() {
    for (source, right) in [
        ("rule up: n(X) -> n(X + 1) init n(0) reach far: n(500) reach odd: n(-1)", "yes unknown"),
        (
            "rule up: n(X) -> n(X + 1) init n(0) eventually far: n(50) eventually odd: n(-1)",
            "yes yes yes yes unknown unknown unknown unknown",
        ),
        ("rule on: a -> exists N. b, !log(N) rule off: b -> a init a never both: a, b", "yes"),
        (
            "rule come: () -> idle rule in: idle, lock -> busy rule out: busy -> lock init lock never two: 2 * busy reach many: 30 * idle",
            "yes yes",
        ),
        ("rule r: n(X) -> n(6 / X - 3) init n(2) reach zero: n(0) reach one: n(1)", "yes unknown"),
        ("rule r: n(1) -> n(a) init n(1) never big: n(X), X > 5", "unknown"),
    ] {
        assert_eq!(answers(&explored(source, 20_000)), right, "{source}");
    }
}

#[test]
fn analysis_sees_past_harmless_steps() {
    let all: Vec<String> = (0..20).map(|n| format!("!q({n})")).collect();
    let rules = format!(
        "rule learn: !p(X) -> !q(X) rule a: coin, {0} -> x rule b: coin, {0} -> y",
        all.join(", ")
    );
    for (rest, right) in [("coin", Answer::No), ("2 * y", Answer::Yes)] {
        let source = format!("{rules} rule c: 3 * y -> coin init {rest}, {}", numbered("!p", 25));
        let found =
            overhear::analyze(&source, SearchOptions { budget: Some(500_000) }, &mut |_, _| true)
                .unwrap();
        assert_eq!([found.non_overlapping.answer, found.interference_free.answer], [right; 2]);
        assert!(found.non_overlapping.conflict.is_none_or(|it| it.trace.len() == 20));
    }
}

#[test]
fn a_cancelled_search_keeps_what_it_has_found() {
    let (source, mut reports) =
        ("rule up: n(X) -> n(X + 1) init n(0) reach near: n(5) reach odd: n(-1)", 0);
    let mut listen = |_, _| {
        reports += 1;
        reports < 3
    };
    let found = overhear::explore(source, SearchOptions::default(), &mut listen).unwrap();
    assert_eq!(
        (found.cancelled, found.complete, answers(&found).as_str(), reports),
        (true, false, "yes unknown", 3)
    );
}

#[test]
fn a_trace_is_cut_down_to_the_causes_of_a_step() {
    let source = example("nonces");
    let causes = fair(&source, 100).causes(6).unwrap();
    assert_eq!(causes.trace.iter().map(|step| step.step).collect::<Vec<_>>(), [2, 4, 6]);
    let start = overhear::wire::StartOptions {
        choices: causes.choices,
        ..super::options(Default::default(), 0)
    };
    let run = super::run_with(&source, &start, 3);
    assert_eq!(rules(&run), "hello challenge answer");
    assert_eq!(trace(&run)[0].consumed, ["calls(carol, bob)"]);
    assert!(run.causes(4).is_err());
}
