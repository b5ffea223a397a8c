//! Exports: SVG is parsed as XML, LaTeX is compiled and read back, and JSON is replayed.

use std::ops::Range;
use std::process::Command;

use overhear::wire::ExportFormat::{Json, Latex, Svg};
use overhear::wire::ExportView::{Causality, Network, Observation, Trace};
use overhear::wire::{
    Action, ExportFormat, ExportOptions, ExportView, Language, Mark, Message, ObservationOptions,
    PictureOptions, PictureView, Scheduler, StartOptions,
};
use overhear::{Error, Run, draw_trees, export_derivation, export_scene};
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

/// The text of each `<text>`, once it is seen that no two boxes cross or leave the picture.
fn drawn(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let named = |name| document.descendants().filter(move |node| node.has_tag_name(name));
    let spans = |node: roxmltree::Node| {
        let number = |text: &str| text.parse::<f64>().unwrap();
        let [x, y, w, h] =
            ["x", "y", "width", "height"].map(|a| number(node.attribute(a).unwrap()));
        let moved = node.attribute("transform").unwrap_or("translate(0 0)");
        let (dx, dy) = moved["translate(".len()..moved.len() - 1].split_once(' ').unwrap();
        let (x, y) = (x + number(dx), y + number(dy));
        [x..x + w, y..y + h]
    };
    let boxes: Vec<_> = named("rect").map(spans).collect();
    let holds = |outer: &[Range<f64>; 2], inner: &[Range<f64>; 2]| {
        inner.iter().zip(outer).all(|(a, all)| all.start <= a.start && a.end <= all.end)
    };
    for (index, one) in boxes.iter().enumerate().skip(1) {
        assert!(holds(&boxes[0], one), "{one:?} leaves {:?}", boxes[0]);
        for other in &boxes[1..index] {
            let is_apart = one.iter().zip(other).any(|(a, b)| a.end <= b.start || b.end <= a.start);
            assert!(is_apart || (holds(other, one) && other != one), "{one:?} meets {other:?}");
        }
    }
    let text = |node: roxmltree::Node| node.children().filter_map(|span| span.text()).collect();
    named("text").map(text).collect()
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
fn a_picture_shows_each_message_in_the_colour_of_its_sender() {
    let texts = drawn(&export(&example("channels.sill", 100), Observation, Svg));
    assert_eq!(texts[1..5], ["no", "∗", "yes", "∗"]);
    let mut door = run(
        "proc door |- c: &{open: +{hi: 1}} = case c { open => c.hi; close c }",
        &Default::default(),
        0,
    );
    door.choose(Action::Send { channel: 0, message: Message::Label { label: "open".into() } })
        .unwrap();
    door.advance(9).unwrap();
    for svg in
        [export(&door, Observation, Svg), door.export_conversation(Default::default()).unwrap()]
    {
        let colour_of = |word| svg.split("<tspan").find(|it| it.contains(word)).unwrap().to_owned();
        assert!(colour_of(">open<").contains("#8C4300") && colour_of(">hi<").contains("#1A4C8C"));
    }
}

#[test]
fn a_picture_can_be_exact_or_hide_unfold() {
    let both = run(&read("tests/cases/paper.sill"), &of_process("both"), 0);
    let options = ExportOptions { exact: true, ..Default::default() };
    let texts = drawn(&both.export(options).unwrap());
    assert_eq!([&texts[1], &texts[2], &texts[4]], ["unfold", "l", "exact"]);
    let looping = "type t = rec x. +{a: +{b: x}} \
                   proc p |- c: t = send c unfold; c.a; c.b; p()";
    let [shown, hidden] = [false, true].map(|hide_unfold| {
        run(looping, &Default::default(), 4)
            .export(ExportOptions { hide_unfold, ..Default::default() })
    });
    assert_eq!(drawn(&shown.unwrap())[1..5], ["unfold", "a", "b", "?"]);
    assert_eq!(drawn(&hidden.unwrap())[1..4], ["a", "b", "?"]);
}

#[test]
fn large_runs_give_tidy_pictures_in_any_room() {
    for file in ["rabbits.sill", "sieve.sill", "naturals.sill", "thue-morse.sill"] {
        let run = example(file, 3000);
        for view in [Observation, Network, Causality] {
            assert!(drawn(&export(&run, view, Svg)).len() > 4, "{view:?} of {file}");
        }
        for view in [PictureView::Observation, PictureView::Network, PictureView::Causality] {
            for (width, height) in [(0, 0), (340, 400), (1200, 150), (u32::MAX, u32::MAX)] {
                let mut options = PictureOptions::default();
                (options.view, options.width, options.height) = (view, Some(width), Some(height));
                let scene = run.picture(options).unwrap().scene;
                assert!(drawn(&export_scene(&scene, Default::default()).unwrap()).len() > 1);
            }
        }
    }
}

#[test]
fn trees_fit_the_height_that_they_ask_for() {
    for (file, steps) in [("merge-sort.sill", 9000), ("rabbits.sill", 60), ("sieve.sill", 900)] {
        let (run, mut options) = (example(file, steps), PictureOptions::default());
        (options.width, options.height) = (Some(800), Some(40));
        let wanted = run.picture(options).unwrap().scene.wanted_height;
        options.height = Some(wanted as u32);
        let scene = run.picture(options).unwrap().scene;
        assert!(wanted > 40.0 && scene.height * scene.scale <= wanted, "{file}");
        assert!(scene.parts.iter().all(|part| part.width > 5.0), "{file} has specks");
    }
}

/// Each line of words in some marks, and where it stands.
fn lines(marks: &[Mark]) -> Vec<(f64, f64, String)> {
    let line = |mark: &Mark| match mark {
        Mark::Text { x, y, spans, .. } => {
            Some((*x, *y, spans.iter().map(|it| &*it.text).collect()))
        }
        _ => None,
    };
    marks.iter().filter_map(line).collect()
}

#[test]
fn no_two_labels_of_a_conversation_share_a_line() {
    let mut early = 0;
    for (file, steps) in [("sieve.sill", 3000), ("merge-sort.sill", 300), ("queue.sill", 90)] {
        let mut options = PictureOptions::default();
        (options.view, options.width) = (PictureView::Conversation, Some(900));
        let labels = lines(&example(file, steps).picture(options).unwrap().scene.backdrop);
        early += labels.iter().filter(|(.., text)| text.contains("from step")).count();
        assert!(labels.windows(2).all(|pair| pair[1].1 - pair[0].1 > 15.0), "{file}: {labels:?}");
    }
    assert!(early > 0);
}

#[test]
fn long_names_are_cut_to_their_room_and_keep_their_ends() {
    let source = "proc a_worker_with_a_long_name_one |- o: 1 = close o
        proc a_worker_with_a_long_name_two |- o: 1 = close o
        proc main |- c: +{done: 1, a_label_that_is_long: 1, another_one_as_long: 1} =
          x <- a_worker_with_a_long_name_one(); y <- a_worker_with_a_long_name_two();
          wait x; wait y; c.done; close c";
    let (run, mut options) = (run(source, &Default::default(), 100), PictureOptions::default());
    (options.width, options.height) = (Some(400), Some(400));
    let tree = run.picture(options).unwrap().scene;
    let heading = &lines(&tree.backdrop)[0].2;
    assert!(heading.contains('…') && heading.chars().count() as f64 * 8.0 * tree.scale < 400.0);
    options.view = PictureView::Conversation;
    let heads = run.picture(options).unwrap().scene.heads;
    let names: Vec<_> = heads.iter().map(|head| lines(&head.marks).remove(0).2).collect();
    assert!(names[2].ends_with("one") && names[3].ends_with("two"), "{names:?}");
}

#[test]
fn a_tree_of_any_depth_is_cut_short() {
    let run = example("naturals.sill", 50_000);
    let deep = run.observation(ObservationOptions { depth: Some(u32::MAX), ..Default::default() });
    let scene = draw_trees(&deep.unwrap(), Default::default());
    assert!(scene.parts.len() < 600 && scene.parts.iter().any(|part| part.cut));
}

#[test]
fn causality_draws_an_arrow_from_each_cause() {
    let options = StartOptions { language: Language::Mrs, ..Default::default() };
    let run = run("rule a: s -> p, q rule b: p -> r rule c: q, r -> () init s", &options, 9);
    let svg = export(&run, Causality, Svg);
    assert!(svg.contains("<desc>1 causes 2\n1 causes 3\n2 causes 3\n</desc>"));
    assert_eq!(svg.matches("Z'").count(), 3);
}

#[test]
fn a_conversation_is_exported_for_the_steps_asked() {
    let run = example("server.sill", 100);
    let words = |from, to| {
        let svg =
            run.export_conversation(ExportOptions { from, to, ..Default::default() }).unwrap();
        let document = roxmltree::Document::parse(&svg).unwrap();
        let description = document.descendants().find(|it| it.has_tag_name("desc")).unwrap();
        description.text().unwrap().to_owned()
    };
    assert_eq!(words(0, Some(1)), "visitor spawns clerk, which provides `d`\n");
    assert!(
        words(1, None).contains("clerk receives `echo`")
            && !words(1, None).contains("spawns clerk")
    );
    assert!(run.export_conversation(ExportOptions { from: 900, ..Default::default() }).is_err());
}

#[test]
fn names_and_symbols_stay_text() {
    let run = run(EXOTIC, &Default::default(), 100);
    let texts = drawn(&export(&run, Observation, Svg));
    assert!(texts.iter().any(|text| text.starts_with("é : &{Ж名: 1 ⊸ 1}")));
    let fragment = |view| {
        run.export(ExportOptions { view, format: Latex, fragment: true, ..Default::default() })
    };
    let mut fragments =
        [Observation, Trace, Causality, Network].map(|view| fragment(view).unwrap()).to_vec();
    let as_fragment = ExportOptions { format: Latex, fragment: true, ..Default::default() };
    fragments.push(run.export_conversation(as_fragment).unwrap());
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
    first.choose(Action::Fire { id }).unwrap();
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
