//! Proof files: those of version 1 still hold, and a bad one gets a refusal that says why.

use super::{CASES, verify};
use crate::support::{compare, read};

const BUDGET: u64 = 1_000_000;

fn sample(kind: &str) -> String {
    read(format!("tests/cases/proofs/{kind}-v1.json"))
}

fn refusal(source: &str, proof: &str) -> String {
    let checked = verify(source, proof, BUDGET);
    assert!(!checked.holds && checked.statements.is_empty(), "{proof}");
    checked.explanation
}

#[test]
fn a_saved_proof_of_each_kind_holds() {
    let source = read("tests/cases/proofs/program.sill");
    for (kind, statements) in [
        ("congruent", &["forward ≈ copycat"][..]),
        ("below", &["hesitant_bit ⊑ prompt_bit"]),
        ("forwards", &["copycat is congruent to a forwarder"]),
        ("shows", &["omega has the exact observation that the proof lists"]),
        ("apart", &["forward ≉ hesitant, in the context witness"]),
    ] {
        let checked = verify(&source, &sample(kind), BUDGET);
        assert_eq!(checked.statements, statements, "{}", checked.explanation);
    }
}

#[test]
fn a_bad_file_is_refused_with_its_cause() {
    let proof = compare(CASES, "not_not", "same", BUDGET).proof.unwrap();
    let with = |old: &str, new: &str| proof.replacen(old, new, 1);
    let no_parts = format!("{}[]}}", &proof[..proof.find('[').unwrap()]);
    for (text, start) in [
        (" \n".to_owned(), "The file is empty."),
        (CASES.to_owned(), "This is not a proof"),
        (read("tests/cases/saved-run-v1.json"), "This is not a proof"),
        (with("overhear proof", "another proof"), "This is not a proof"),
        (with("\"version\":1", "\"version\":2,\"new\":0"), "The proof is of version 2, and this"),
        (with("\"scripts\"", "\"scrolls\""), "The proof is damaged: unknown field `scrolls`"),
        (with("\"same\"]}", "\"not\"]}"), "The proof is damaged: in script "),
        (with("\"not_not\"", "\"nothing\""), "The proof is damaged: "),
        (proof.repeat(2), "The proof is damaged: trailing characters"),
        (with("[", &"[".repeat(100_000)), "The proof is damaged: "),
        (no_parts, "The file proves nothing."),
    ] {
        let explanation = refusal(CASES, &text);
        assert!(explanation.starts_with(start), "{explanation}, not {start}");
    }
}

#[test]
fn a_proof_that_is_cut_anywhere_is_called_cut_short() {
    let proof = compare(CASES, "forward", "hesitant", BUDGET).proof.unwrap();
    for (length, _) in proof.trim_end().char_indices().skip(1) {
        assert_eq!(refusal(CASES, &proof[..length]), "The proof is cut short.");
    }
}

#[test]
fn a_proof_of_another_program_holds_only_where_its_moves_go_through() {
    let proof = compare(CASES, "not_not", "same", BUDGET).proof.unwrap();
    assert!(
        verify(&format!("// A remark.\n{CASES}proc more |- o: 1 = close o"), &proof, BUDGET).holds
    );
    for other in
        [&CASES.replace("t => o.f; i -> o", "t => o.t; i -> o"), "proc main |- o: 1 = close o"]
    {
        let explanation = refusal(other, &proof);
        assert!(
            explanation.starts_with("The proof was written for another program"),
            "{explanation}"
        );
    }
}

#[test]
fn a_forged_proof_of_a_false_theorem_is_refused() {
    for (name, reason) in [
        ("unmatched-part", "there is no such channel"),
        ("other-type", "the code differs"),
        ("assumed-instance", "an `assume` may tell types apart"),
    ] {
        let [source, proof] = ["sill", "json"]
            .map(|ending| read(format!("tests/cases/proofs/forged/{name}.{ending}")));
        let explanation = refusal(&source, &proof);
        assert!(explanation.contains(reason), "{name}: {explanation}");
    }
}

#[test]
fn a_process_without_an_assume_sends_nothing_on_a_type_variable_that_it_uses() {
    let source = read("tests/cases/proofs/forged/assumed-instance.sill");
    let proof = read("tests/cases/proofs/forged/assumed-instance.json");
    assert!(verify(&source, &proof.replace("poking", "holding"), BUDGET).holds);
}

#[test]
fn a_theorem_about_what_the_proof_declares_is_not_passed_off_as_the_programs() {
    let proof = serde_json::json!({"format": "overhear proof", "version": 1, "program": "", "parts": [{
        "appended": "proc answer |- o: 1 = close o",
        "theorems": [{"statement": {"congruent": ["model", "answer"]}, "scripts": [0]}],
        "scripts": [["same"]],
    }]});
    let checked = verify("proc model |- o: 1 = close o", &proof.to_string(), BUDGET);
    assert_eq!(checked.statements, ["a lemma about the proof's own declarations: model ≈ answer"]);
}
