//! Verdicts on laws and answers to questions: the command line's, and only of the present text.

use serde_json::json;

use super::super::overhear;
use super::{Editor, NAT, each, verdicts};
use crate::support::read;

const LAW: &str = "law same |- o: nat = o.z; close o ~ o.z;  close o";

#[test]
fn they_are_those_of_the_command_line() {
    for (command, file, skipped) in [("prove", "named.sill", 0), ("explore", "table.mrs", 2)] {
        let said = overhear(&format!("{command} {file}")).out;
        let lines = said.lines().take_while(|line| !line.is_empty()).skip(skipped);
        let without_keyword = |line: &str| match command {
            "explore" => line.split_once(' ').unwrap().1.to_owned(),
            _ => line.to_owned(),
        };
        let wanted: Vec<String> = lines.map(without_keyword).collect();
        assert!(wanted.len() > 2);
        let mut editor = Editor::able_to(json!({}));
        editor.open(&format!("file:///{file}"), "", &read(format!("tests/cases/{file}")));
        assert_eq!(editor.verdicts(wanted.len()), wanted);
    }
}

#[test]
fn each_is_at_its_name_with_its_evidence_on_hover() {
    let laws =
        "law differs |- o: nat = o.z; close o ~ o.s; o.z; close o\nlaw open |- o: 1 = ? ~ close o";
    let mut editor = Editor::with("sill", &format!("{NAT}{LAW}\n{laws}"));
    assert_eq!(editor.verdicts(3), ["same: proved", "differs: refuted", "open: unknown"]);
    let found = editor.diagnostics();
    assert_eq!(each(&found, "severity")[1..], [4, 2, 3]);
    assert_eq!(found[2]["range"], editor.range("‸differs‸"));
    assert_eq!(found[2]["data"], json!({ "verdict": "refuted", "version": 1 }));
    let hover = editor.hover("diff‸ers");
    assert!(hover.starts_with("`differs`: refuted") && hover.contains("o: ⟦(z, "), "{hover}");

    let mut editor = Editor::with("mrs", "rule go: a -> b\ninit a\nnever n: b");
    assert_eq!(editor.verdicts(1), ["n: no"]);
    assert!(editor.hover("n: ‸b").contains("1  go  a  ⟶  b"));
}

#[test]
fn no_version_gets_the_verdict_of_another() {
    let mut editor = Editor::with("sill", &format!("{NAT}{LAW}"));
    let (old, new) = ("~ o.z;  ", "~ o.s; o.z;  ");
    for round in 0..12 {
        let (old, new) = if round % 2 == 0 { (old, new) } else { (new, old) };
        editor.replace(old, new);
        // Some edits come before the search starts, some about then, and some after it.
        match round % 3 {
            0 => drop(editor.verdicts(1)),
            1 => std::thread::sleep(std::time::Duration::from_millis(145 + 3 * round)),
            _ => {}
        }
    }
    assert_eq!(editor.verdicts(1), ["same: proved"]);
    for published in &editor.published {
        let is_odd = published["version"].as_i64().unwrap() % 2 == 1;
        let right = if is_odd { "same: proved" } else { "same: refuted" };
        assert!(verdicts(published).iter().all(|verdict| verdict == right), "{published}");
    }
    editor.replace("type nat", "type broken = none\ntype nat");
    assert_eq!(each(&editor.diagnostics(), "severity"), [1]);
    assert_eq!(editor.hover("‸same"), "`same` has no verdict while the program has errors.");
}

#[test]
fn a_long_search_holds_up_nothing_and_an_edit_ends_it() {
    let endless = "rule up: n(X), n(Y) -> n(X + 1), n(Y)\ninit n(0), n(1), n(2), n(3)\n\
        reach far: n(X), X < 0\nreach near: n(4)";
    let mut editor = Editor::with("mrs", endless);
    assert_eq!(editor.verdicts(1), ["near: yes"]);
    assert_eq!(editor.hover("‸far"), "`far` has no verdict yet: the search goes on.");
    editor.replace("X < 0", "X > 5");
    assert_eq!(editor.verdicts(2), ["far: yes", "near: yes"]);
    // What the cancelled search had to say was not passed on.
    assert!(editor.published.iter().flat_map(verdicts).all(|it| it.ends_with("yes")));
    editor.replace("X > 5", "X < 0");
    editor.verdicts(1);
    editor.ask("shutdown", json!(null));
    editor.tell("exit", json!(null));
    assert_eq!(editor.status(), Some(0));
}
