//! Exports: SVG is parsed as XML, LaTeX is compiled and read back, and JSON is replayed.

use std::process::Command;

use overhear::wire::ExportFormat::{Json, Latex, Svg};
use overhear::wire::ExportView::{Causality, Network, Observation, Trace};
use overhear::wire::{ExportFormat, ExportOptions, ExportView, Language, Scheduler, StartOptions};
use overhear::{Error, Run, export_derivation};
use serde_json::Value;

use crate::support::{of_process, read, run};

/// Names in several scripts, and every connective.
const EXOTIC: &str = "
    type naïve_τ = ρα. ⊕{größe: &{Ж名: 1 ⊸ 1} ⊗ α, done_1: 1}
    proc ω'(é: &{Ж名: 1 ⊸ 1}) ⊢ ο: naïve_τ =
      send ο unfold; ο.größe; send ο é; send ο unfold; ο.done_1; x: 1 ← close x; x → ο";

fn export(run: &Run, view: ExportView, format: ExportFormat) -> String {
    run.export(ExportOptions { view, format, ..Default::default() }).unwrap()
}

fn example(file: &str, steps: u64) -> Run {
    run(&read(format!("www/examples/{file}")), &Default::default(), steps)
}

/// The text of each `<text>`, once it is seen that no two boxes overlap or leave the picture.
fn drawn(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let named = |name| document.descendants().filter(move |node| node.has_tag_name(name));
    let spans = |node: roxmltree::Node| {
        let [x, y, w, h] = ["x", "y", "width", "height"]
            .map(|a| node.attribute(a).unwrap().parse::<i32>().unwrap());
        [x..x + w, y..y + h]
    };
    let boxes: Vec<_> = named("rect").map(spans).collect();
    for (index, one) in boxes.iter().enumerate().skip(1) {
        assert!(one.iter().zip(&boxes[0]).all(|(a, all)| all.start <= a.start && a.end <= all.end));
        for other in &boxes[1..index] {
            assert!(one.iter().zip(other).any(|(a, b)| a.end <= b.start || b.end <= a.start));
        }
    }
    named("text").map(|node| node.text().unwrap_or("").to_owned()).collect()
}

/// What the compiled document says, without its spaces.
fn typeset(latex: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("it.tex"), latex).unwrap();
    let tool = |name: &str, arguments: &[&str]| {
        let output = Command::new(name).args(arguments).current_dir(&folder).output();
        let output = output.unwrap_or_else(|error| panic!("{name} is needed: {error}"));
        let said = String::from_utf8_lossy(&output.stdout).into_owned();
        assert!(output.status.success(), "{said}");
        said
    };
    tool("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "it.tex"]);
    let log = std::fs::read(folder.path().join("it.log")).unwrap();
    assert!(!String::from_utf8_lossy(&log).contains("Missing character"));
    tool("pdftotext", &["-raw", "it.pdf", "-"]).split_whitespace().collect()
}

#[test]
fn a_picture_shows_each_message() {
    let texts = drawn(&export(&example("channels.sill", 100), Observation, Svg));
    assert_eq!(texts[1..6], ["(·,·)", "no", "*", "yes", "*"]);
}

#[test]
fn a_picture_can_be_exact_or_hide_unfold() {
    let both = run(&read("tests/cases/paper.sill"), &of_process("both"), 0);
    let options = ExportOptions { exact: true, ..Default::default() };
    assert_eq!(drawn(&both.export(options).unwrap()), ["b : ticks", "unfold", "l", "↺", "exact"]);
    let hidden = both.export(ExportOptions { hide_unfold: true, ..options }).unwrap();
    assert_eq!(drawn(&hidden), ["b : ticks", "l", "↺", "exact"]);
    assert_eq!(hidden.matches("marker-end").count(), 1);
}

#[test]
fn large_runs_give_tidy_pictures() {
    for file in ["rabbits.sill", "sieve.sill", "naturals.sill", "thue-morse.sill"] {
        let run = example(file, 3000);
        for view in [Observation, Network, Causality] {
            assert!(drawn(&export(&run, view, Svg)).len() > 4, "{view:?} of {file}");
        }
    }
}

#[test]
fn causality_draws_only_direct_causes() {
    let options = StartOptions { language: Language::Mrs, ..Default::default() };
    let run = run("rule a: s -> p, q rule b: p -> r rule c: q, r -> () init s", &options, 9);
    assert!(export(&run, Causality, Svg).contains("<desc>1 causes 2\n2 causes 3\n</desc>"));
}

#[test]
fn an_arrow_past_many_rows_takes_few_strokes() {
    let options = StartOptions { language: Language::Mrs, ..Default::default() };
    let count = format!("{}z{}", "s(".repeat(30), ")".repeat(30));
    let rules = "rule a: go -> p rule b: n(s(X)) -> n(X) rule c: p, n(z) -> ()";
    let svg = export(&run(&format!("{rules} init go, n({count})"), &options, 99), Causality, Svg);
    assert_eq!((svg.matches("marker-end").count(), svg.matches("<path d='M").count()), (31, 34));
}

#[test]
fn names_and_symbols_stay_text() {
    let run = run(EXOTIC, &Default::default(), 100);
    assert!(drawn(&export(&run, Observation, Svg)).contains(&"é : &{Ж名: 1 ⊸ 1}".to_owned()));
    let fragment = |view| {
        run.export(ExportOptions { view, format: Latex, fragment: true, ..Default::default() })
    };
    let mut fragments =
        [Observation, Trace, Causality, Network].map(|view| fragment(view).unwrap()).to_vec();
    fragments.push(
        export_derivation(EXOTIC, "ω'", ExportOptions { fragment: true, ..Default::default() })
            .unwrap(),
    );
    let packages =
        fragments.iter().map(|each| each.lines().next().unwrap().replace("% Needs ", ""));
    let said = typeset(&format!(
        "\\documentclass{{article}}{}\\begin{{document}}{}\\end{{document}}",
        packages.collect::<String>(),
        fragments.join("\\newpage\n")
    ));
    for text in ["done_1", "&{[0416][540D]:1", "ße", "τ", "⊢", "⊕R", "∃"] {
        assert!(said.contains(text), "{text} is not in {said}");
    }
}

/// A trace that has each of these names as a fact.
fn trace_of_names(names: &[String]) -> String {
    let rules = names.chunks(40).enumerate().map(|(number, facts)| {
        format!("rule r{number}: go{number} -> go{}, {}\n", number + 1, facts.join(", "))
    });
    let options = StartOptions { language: Language::Mrs, ..Default::default() };
    export(&run(&(rules.collect::<String>() + "init go0"), &options, 500), Trace, Latex)
}

#[test]
fn the_letters_that_the_manual_names_are_typeset_and_any_other_shows_its_code_point() {
    let names = |letters: &mut dyn Iterator<Item = char>| -> Vec<String> {
        letters.filter(|c| c.is_alphabetic()).map(|c| format!("x{c}")).collect()
    };
    let latin =
        ('À'..='ſ').chain('Ș'..='ț').chain('Ḁ'..='ẙ').chain('Ạ'..='ỹ').chain("ơƠưƯ".chars());
    let greek = ('Ά'..='Ρ').chain('Σ'..='ώ').chain('ἀ'..='ῼ');
    let mut known = names(&mut latin.chain(greek).filter(|&c| !"ĸĿŀŉſ".contains(c)));
    known.extend(["x\u{302}".to_owned(), "xℕ".to_owned()]);
    let latex = trace_of_names(&known);
    assert_eq!(latex.split("\\overhearchar{").nth(1), None);
    let said = typeset(&latex);
    for text in ["xτ", "xα\u{301}", "xz\u{307}", "xo\u{30B}", "xı\u{301}"] {
        assert!(said.contains(text), "{text} is not in {said}");
    }

    let piled = format!("x{}", "\u{302}".repeat(300));
    let others =
        ["xſ", "xЙ", "x한", "x𐐀", "x\u{20D7}", "x½", "x_\u{302}", &piled].map(String::from);
    let said = typeset(&trace_of_names(&others));
    for text in ["017F", "0419", "D55C", "10400", "20D7", "00BD", "0302"] {
        assert!(said.contains(&format!("x[{text}]")), "{text} is not in {said}");
    }
}

#[test]
fn large_documents_compile() {
    assert!(
        typeset(&export(&example("rabbits.sill", 5000), Observation, Latex)).contains("breeds")
    );
    assert!(
        typeset(&export(&example("sieve.sill", 150), Trace, Latex)).contains("steps1to150of150")
    );
    let labels: Vec<String> = (0..40).map(|number| format!("l{number}")).collect();
    let each = |after: &str, between| {
        labels.iter().map(|l| format!("{l}{after}")).collect::<Vec<_>>().join(between)
    };
    let source = format!(
        "type t = &{{{}}} proc main |- c: t = {} case c {{ {} }}",
        each(": 1", ", "),
        "x: 1 <- close x; wait x; ".repeat(30),
        each(" => close c", " | ")
    );
    let said = typeset(&export_derivation(&source, "main", Default::default()).unwrap());
    assert_eq!(said.matches("⊢").count(), 30 * 3 + 1 + 40);
}

#[test]
fn a_rewriting_trace_compiles() {
    let options = StartOptions { language: Language::Mrs, ..Default::default() };
    let run = run(&read("tests/cases/queue.mrs"), &options, 9);
    assert!(typeset(&export(&run, Trace, Latex)).contains("que(z#1,$)"));
    assert!(matches!(run.export(Default::default()), Err(Error::Misuse(_))));
}

#[test]
fn a_saved_run_replays() {
    let options = StartOptions { scheduler: Scheduler::Random, seed: 7, ..Default::default() };
    let mut first = run(&read("www/examples/sieve.sill"), &options, 30);
    let id = first.applicable(Default::default())[0].id;
    first.choose(overhear::wire::Action::Fire { id }).unwrap();
    first.advance(30).unwrap();
    let json = export(&first, Observation, Json);
    let saved: Value = serde_json::from_str(&json).unwrap();
    assert_eq!((&saved["version"], saved["trace"].as_array().unwrap().len()), (&1.into(), 61));
    let options = serde_json::from_value(saved["start"].clone()).unwrap();
    let second = run(
        saved["source"].as_str().unwrap(),
        &options,
        saved["progress"]["steps"].as_u64().unwrap(),
    );
    assert_eq!(export(&second, Observation, Json), json);
}

#[test]
fn a_saved_run_spells_out_a_seed_that_javascript_would_round() {
    let saved = |seed| {
        let options = StartOptions { scheduler: Scheduler::Random, seed, ..Default::default() };
        let json = export(&run("proc main |- c: 1 = close c", &options, 1), Observation, Json);
        let start = serde_json::from_str::<Value>(&json).unwrap()["start"].take();
        assert_eq!(serde_json::from_value::<StartOptions>(start.clone()).unwrap(), options);
        start["exactSeed"].as_str().map(String::from)
    };
    assert_eq!(saved((1 << 53) - 1), None);
    assert_eq!(saved(1 << 53).unwrap(), "9007199254740992");
    assert_eq!(saved(u64::MAX).unwrap(), "18446744073709551615");
}

#[test]
fn a_run_saved_in_version_1_still_replays() {
    let saved: Value = serde_json::from_str(&read("tests/cases/saved-run-v1.json")).unwrap();
    let options = serde_json::from_value(saved["start"].clone()).unwrap();
    let run = run(
        saved["source"].as_str().unwrap(),
        &options,
        saved["progress"]["steps"].as_u64().unwrap(),
    );
    let again: Value = serde_json::from_str(&export(&run, Observation, Json)).unwrap();
    assert_eq!(again["observation"][0]["text"], saved["observation"][0]["text"]);
    assert_eq!(again["trace"][11]["produced"], saved["trace"][11]["produced"]);
}
