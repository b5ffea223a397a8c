//! What people who know another notation type, and what they are told.

use super::checked;
use super::diagnostics::describe;

#[test]
fn valid_systems_that_mislead_get_warnings() {
    let sources = [
        "rule r: pair(X, _) -> first(X)\ninit pair(a, b)",
        "rule r: t(_, _, _Y), u(_Y) -> done\ninit t(a, b, c), u(c)",
        "rule start: hungry -> eating\nrule stop: eatting -> full\nrule nap: full -> asleep\ninit hungry",
        "rule r: forall x. put(x, y) -> has(x, y)\ninit put(q, 1)",
        "rule s: from(X) -> at(X)\nrule r: at(x) -> seen(x)\ninit from(a)",
        "rule r: n(s(N)), not(b) -> n(N)\ninit n(3)",
        "rule r: p(f(X)) -> ()\ninit p(f(a, b))",
        "rule r: a, Fr(N) -> b(N)\ninit a",
        "rule r: a -> b\nrule s: b -> a\ninit c",
        "rule r: a -> true\ninit a",
        "rule r: p(X) -> X\ninit p(a)",
        "rule r: p(X), X < max -> q(abs(X) + 1)\ninit p(1)",
        "rule r: a -> eating(kant)\ninit a\nnever n: eating(kent)",
    ];
    let report = |source| {
        let checked = checked(source);
        assert_eq!(checked.diagnostics, []);
        describe(source, checked.warnings)
    };
    insta::assert_snapshot!(sources.map(report).concat());
}

#[test]
fn other_notations_get_our_spelling() {
    let sources = [
        "init que(q, 0 → r)",
        "init p(1.5)",
        "rule r: a ==> b",
        "rule r: item X -> got X",
        "rule r: a --> b",
        "rule r: a -o b",
        "rule r: a * b -> c",
        "rule r: a ⊗ b -> c",
        "rule r: a \\ b <=> c",
        "rule r: p([H|T]) -> p(T)",
        "init name(\"ada\")",
        "rule r: p(X) -> X > 0 | q(X)",
        "rule r: p(X) -> X > 0, q(X)",
        "rule r: p(X), X =< 3 -> q",
        "rule r: p(X), X % 2 == 0 -> q",
        "rule r: p(X), 1 < X < 5 -> q",
        "rule r: p(X), Y = X + 1 -> q(Y)",
        "rule r: p(X), Y is X + 1 -> q(Y)",
        "rule r: p(X + 1) -> p(X)",
        "rule r: p(N) -> N * coin",
        "rule r: 2 h, o -> w",
        "rule r: a -> 1",
        "rule r: a -> $b",
        "rule r: a, not b -> c",
        "rule r: a --[ Sent(X) ]-> b",
        "rule r: p((a, b)) -> q",
        "rule r: 20000 * a -> -1 * b",
        "init a\nreach a",
        "init a\nnever: a",
        "reach q: a -> b",
        "reach q: a\nnever q: b",
    ];
    insta::assert_snapshot!(sources.map(|it| describe(it, checked(it).diagnostics)).concat());
}

#[test]
fn a_rule_that_fires_is_never_said_to_be_dead() {
    super::generate::for_all(3000, 300, super::generate::systems(), |system| {
        let source = format!("{system:?}");
        let (warnings, fired) =
            (checked(&source).warnings, super::rules(&super::fair(&source, 12)));
        for rule in fired.split(' ') {
            assert!(
                warnings.iter().all(|it| !it.message.starts_with(&format!("`{rule}` can never")))
            );
        }
        !warnings.is_empty()
    });
}

#[test]
fn the_gallery_has_no_warnings() {
    for path in crate::support::files("www/examples", ".mrs") {
        assert_eq!(checked(&std::fs::read_to_string(&path).unwrap()).warnings, [], "{path:?}");
    }
}
