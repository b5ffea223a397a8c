//! What the checker says, and its help at the cursor.

use overhear::wire::{CheckOptions, Cursor, Diagnostic, Language};

use super::checked;

fn report(source: &str) -> String {
    describe(source, checked(source).diagnostics)
}

/// The source, then each error with its places, and the source as each fix would leave it.
pub fn describe(source: &str, diagnostics: Vec<Diagnostic>) -> String {
    let units: Vec<u16> = source.encode_utf16().collect();
    let text = |from: u32, to: u32| String::from_utf16(&units[from as usize..to as usize]).unwrap();
    let mut report = format!("{}\n", source.trim_end());
    assert!(!diagnostics.is_empty(), "accepted: {source}");
    for it in diagnostics {
        report +=
            &format!("  {}:{} [{}] {}\n", it.line, it.column, text(it.from, it.to), it.message);
        for it in it.related {
            report += &format!(
                "    {}:{} [{}] {}\n",
                it.line,
                it.column,
                text(it.from, it.to),
                it.message
            );
        }
        report.extend(it.hints.iter().map(|hint| format!("    hint: {hint}\n")));
        for fix in it.fixes {
            let fixed = text(0, fix.from) + &fix.text + &text(fix.to, units.len() as u32);
            let changed = fixed.lines().find(|line| !source.lines().any(|old| old == *line));
            report += &format!("    fix: {}: {}\n", fix.title, changed.unwrap_or_default());
        }
    }
    report + "\n"
}

#[test]
fn rejected_cases() {
    let paths = std::fs::read_dir("tests/cases/rejected").unwrap().map(|it| it.unwrap().path());
    let mut paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|it| it == "mrs")).collect();
    paths.sort();
    let reports: String =
        paths.iter().map(|path| report(&std::fs::read_to_string(path).unwrap())).collect();
    insta::assert_snapshot!(reports);
}

#[test]
fn slips() {
    let sources = [
        "r: a -> b",
        "init a\nr: a -> b",
        "a, b",
        "rule : a -> b",
        "rule r a -> b",
        "rule init: a -> b",
        "rule r: a => b",
        "rule r: a, b",
        "rule r: -> b",
        "rule r: a ->",
        "rule r: a b -> c",
        "rule r: a -> b.",
        "rule r: a -> b -> c",
        "rule r: p(X -> q(X)",
        "rule r: p(X)) -> q(X)",
        "rule r: p(X Y) -> q(X)",
        "rule r: p() -> q",
        "rule r: p(!a) -> q",
        "rule r: forall x p(x) -> q",
        "rule r: exists N. a -> p(N)",
        "rule r: a -> forall x. p(x)",
        "rule r: a -> init(b)",
        "init a -> b",
        "init p(a,, b)",
        "init 1",
        "init",
        "init a; b",
        "% a comment\ninit a",
        "init p(z#1)",
        "rule r: a -> b\nrule r: b -> a",
        "rule r: forall x, x. p(x) -> q",
        "rule r: p(X) -> exists X. p(X)",
        "rule r: forall x. a -> p(x)",
        "rule r: p(Left) -> exists N. q(Lfet, N, Lfet)",
        "// 🙂 is two units\ninit p(é), p(é, É)",
        "rule a: p(X, -> q\nrule b: p(X) -> r(Y)\ninit p(a,\nrule c: !p(X) -> ()\ninit r, r, r",
    ];
    insta::assert_snapshot!(sources.map(report).concat());
}

#[test]
fn a_broken_rule_is_still_an_entry() {
    let entries = checked("rule first: a -> (  rule second: b -> c").entries;
    assert_eq!(
        entries.iter().map(|entry| entry.name.as_str()).collect::<Vec<_>>(),
        ["first", "second"]
    );
}

#[test]
fn errors_are_cut_short() {
    let diagnostics = checked(&"rule\n".repeat(50_000)).diagnostics.len();
    assert!((1..=100).contains(&diagnostics));
    assert_eq!(checked(&"rule r: a -> p(X)\n".repeat(50_000)).diagnostics.len(), 100);
}

/// At the `‸` in `source`.
fn cursor(source: &str) -> Cursor {
    let at = Some(source.find('‸').unwrap() as u32);
    let options = CheckOptions { language: Language::Mrs, at, ..CheckOptions::default() };
    overhear::check(&source.replace('‸', ""), &options).cursor.unwrap()
}

#[test]
fn a_name_leads_to_where_it_comes_from() {
    for (source, expected) in [
        ("rule r: p(X), q(X) -> p(‸X)", Some(10)),
        ("rule r: forall x. p(x) -> q(x‸)", Some(15)),
        ("rule r: p(n) -> exists n. q(‸n)", Some(23)),
        ("rule r: p(‸n) -> exists n. q(n)", None),
        ("init a, key  rule r: k‸ey -> a", Some(8)),
    ] {
        assert_eq!(cursor(source).definition.map(|range| range.from), expected, "{source}");
    }
}

#[test]
fn predicates_are_offered_where_a_fact_can_stand() {
    for (rule, from, expected) in [
        ("rule r: ‸", 8, "!edge at"),
        ("rule r: at(X), ed‸", 15, "!edge at"),
        ("rule r: at(X), !e‸ -> ()", 15, "!edge"),
        ("rule r: at(X) -> exists N. ‸", 27, "!edge at"),
        ("rule r: at(X, ‸", 14, ""),
        ("rule r: forall x, ‸", 18, ""),
        ("rule r: // a‸", 12, ""),
    ] {
        let found = cursor(&format!("{rule}\ninit !edge(a, b), at(a)"));
        let texts: Vec<String> = found.completions.into_iter().map(|it| it.text).collect();
        assert_eq!((found.complete_from, texts.join(" ").as_str()), (from, expected), "{rule}");
    }
}
