//! Errors, fixes, hover, completion, definitions and the outline.

use serde_json::{Value, json};

use super::{Editor, NAT, each};

fn modern(language: &str, text: &str) -> Editor {
    let mut editor = Editor::able_to(json!({
        "workspace": { "workspaceEdit": { "documentChanges": true } },
        "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "publishDiagnostics": { "relatedInformation": true },
            "completion": { "completionItem": { "snippetSupport": true } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        },
    }));
    editor.open("file:///a", language, text);
    editor
}

fn offers(editor: &mut Editor, marked: &str) -> Value {
    editor.ask_at("completion", marked)["items"].clone()
}

#[test]
fn an_error_shows_the_places_that_explain_it() {
    let text = "type a = 1\ntype a = 1 * 1";
    let mut editor = modern("sill", text);
    let error = &editor.diagnostics()[0];
    assert_eq!((&error["severity"], &error["range"]), (&json!(1), &editor.range("‸a‸ = 1 *")));
    assert_eq!(error["relatedInformation"][0]["location"]["range"], editor.range("‸a‸ ="));
    let plain = &Editor::with("sill", text).diagnostics()[0];
    assert!(plain["message"].as_str().unwrap().contains("\n1:6: "), "{plain}");
}

#[test]
fn a_fix_mends_its_error_and_is_for_one_version() {
    let mut editor = modern("mrs", "init a\nrule r: a => b");
    assert_eq!(editor.ask_at("codeAction", "‸init"), json!([]));
    let change = &editor.ask_at("codeAction", "=‸>")[0]["edit"]["documentChanges"][0];
    assert_eq!(change["textDocument"], json!({ "uri": "file:///a", "version": 1 }));
    let edit = &change["edits"][0];
    editor.change(json!([{ "range": edit["range"], "text": edit["newText"] }]));
    assert_eq!(editor.diagnostics(), json!([]));
}

#[test]
fn a_gap_warns_and_offers_what_could_fill_it() {
    let mut editor = modern("sill", &format!("{NAT}proc p(i: nat) |- o: nat = ?"));
    let warning = editor.diagnostics()[0].clone();
    assert_eq!(warning["severity"], 2);
    assert_eq!(warning["message"], "this gap must satisfy `i: nat |- ? :: o: nat`");
    assert_eq!(editor.ask_at("codeAction", "‸?")[0]["title"], "write `i -> o`");
    let mut params =
        json!({ "range": editor.range("‸proc"), "context": { "diagnostics": [warning] } });
    assert_eq!(each(&editor.ask_about("codeAction", params.clone()), "kind"), ["quickfix"; 4]);
    params["context"]["only"] = json!(["refactor"]);
    assert_eq!(editor.ask_about("codeAction", params), json!([]));
    let case = &offers(&mut editor, "?‸")[3];
    let edit =
        json!({ "range": editor.range("‸?‸"), "newText": "case i { z => ${1:?} | s => ${2:?} }" });
    assert_eq!(case["textEdit"], edit);
    assert!(case["filterText"].as_str().unwrap().starts_with('?'));
}

#[test]
fn hover_gives_the_judgment_and_what_a_name_stands_for() {
    let text =
        format!("{NAT}proc z |- o: nat = o.z; // none\n  close o\n\nproc s |- o: nat = o.s; z()");
    let mut editor = Editor::with("sill", &text);
    assert_eq!(editor.hover("‸close"), "⊢ close o :: o: 1");
    assert_eq!(editor.hover("‸z()"), "⊢ z() :: o: nat\n\nproc z ⊢ o: nat");
    assert_eq!(editor.hover("o: n‸at"), NAT.trim_end());
    assert_eq!(editor.hover("n‸one") + &editor.hover("close o\n‸"), "");
    assert_eq!(modern("sill", &text).hover("‸close"), "```sill\n⊢ close o :: o: 1\n```");
}

#[test]
fn completion_offers_labels_predicates_and_keywords() {
    let mut editor = Editor::with("sill", "proc p |- o: +{yes: 1, no: 1} = o.");
    assert_eq!(each(&offers(&mut editor, "o.‸"), "label"), ["yes", "no"]);
    editor.replace("o.", "o.ye");
    let yes = &offers(&mut editor, "o.ye‸")[0];
    assert_eq!(yes["textEdit"], json!({ "range": editor.range("o.‸ye‸"), "newText": "yes" }));
    editor.replace("o.ye", "o.yes; close o\nla");
    assert!(each(&offers(&mut editor, "la‸"), "label").contains(&&json!("law")));

    let mut editor = Editor::with("mrs", "init !edge(a, b), seen(a)\nrule r: ed");
    let offered = offers(&mut editor, ": ed‸");
    assert_eq!(each(&offered, "label"), ["!edge", "seen"]);
    assert_eq!(offered[0]["filterText"], "edge");
}

#[test]
fn definitions_are_found_in_both_languages() {
    let sill = format!("{NAT}proc id(i: nat) |- o: nat = i -> o\nproc p(a: nat) |- o: nat = id(a)");
    let mrs = "init at(a)\nrule go: at(X) -> exists y. at(y), was(X)";
    for (language, text, from, to) in [
        ("sill", &*sill, "i: ‸nat", "type ‸nat‸"),
        ("sill", &sill, "= i‸d(a)", "proc ‸id‸"),
        ("sill", &sill, "id(‸a)", "p(‸a‸"),
        ("mrs", mrs, "‸at(y)", "init ‸at‸"),
        ("mrs", mrs, "was(‸X)", "at(‸X‸)"),
        ("mrs", mrs, "at(‸y)", "exists ‸y‸"),
    ] {
        let mut editor = Editor::with(language, text);
        assert_eq!(editor.ask_at("definition", from)["range"], editor.range(to), "{from}");
    }
}

#[test]
fn the_outline_has_every_declaration_even_if_it_is_broken() {
    let text = "type t = 1\nassume a[A] |- o: A\nproc broken(\ncontext k[h |- o: t] |- o: t = h\n\
        law l |- o: t = close o ~ close o\nproc p |- o: t = close o";
    let mut editor = modern("sill", text);
    let outline = editor.outline();
    assert_eq!(each(&outline, "name"), ["t", "a", "broken", "k", "l", "p"]);
    let details = ["type", "[A] ⊢ o: A", "proc", "⊢ o: t", "⊢ o: t", "⊢ o: t"];
    assert_eq!(each(&outline, "detail"), details);
    assert_eq!(outline[0]["range"], editor.range("‸type t = 1‸"));
    assert_eq!(outline[0]["selectionRange"], editor.range("type ‸t‸"));
    let outline = modern("mrs", "rule r: a -> \ninit a\nnever n: b\neventually e: a").outline();
    assert_eq!(each(&outline, "name"), ["r", "init", "n", "e"]);
    assert_eq!(each(&outline, "detail"), ["rule", "init", "never", "eventually"]);
}
