//! Gaps: their warnings, what is offered at them, and runs that reach them.

use overhear::wire::{Action, CheckOptions, Diagnostic, Message, ObservationOptions, Status};

use super::diagnostics::fixed;
use super::{messages, observed, start, texts};

const LISTS: &str = "type list[A] = +{nil: 1, cons: A * list[A]}\n";

fn warnings(source: &str) -> Vec<Diagnostic> {
    let checked = overhear::check(source, &CheckOptions::default());
    assert_eq!(checked.diagnostics, [], "{source}");
    checked.warnings
}

#[test]
fn a_gap_has_every_type_and_its_warning_gives_its_judgment() {
    let source = "proc f[A](a: A, b: 1 * A) |- c: 1 = x: A <- ?; y <- recv b; wait y; g(x, b)
        proc g[A](x: A, y: A) |- c: 1 = z: 1 <- ?; ?";
    let said: Vec<String> = warnings(source).into_iter().map(|warning| warning.message).collect();
    let judgments = ["a: A |- ? :: x: A", "|- ? :: z: 1", "x: A, y: A, z: 1 |- ? :: c: 1"];
    assert_eq!(said, judgments.map(|judgment| format!("this gap must satisfy `{judgment}`")));
    assert_eq!(messages("context k[h |- a: 1] |- c: 1 = ?"), [""; 0]);
}

#[test]
fn an_entry_says_whether_it_can_reach_a_gap() {
    let source = "proc a[A] |- c: A = ?  proc b |- c: 1 = a  proc c |- c: 1 = close c";
    let entries = overhear::check(source, &CheckOptions::default()).entries;
    assert_eq!(Vec::from_iter(entries.iter().map(|entry| entry.unfinished)), [true, true, false]);
}

#[test]
fn a_program_can_be_built_gap_by_gap() {
    let mut source = format!("{LISTS}proc append[A](xs: list[A], ys: list[A]) |- o: list[A] = ?");
    for choice in [
        "case xs { nil => ? | cons => ? }",
        "wait xs; ?",
        "ys -> o",
        "x <- recv xs; ?",
        "o.cons; ?",
        "send o x; ?",
        "append(xs, ys)",
    ] {
        let offers = warnings(&source).remove(0).fixes;
        let chosen = offers.iter().find(|fix| fix.text == choice);
        source = fixed(&source, chosen.unwrap_or_else(|| panic!("no {choice} in {offers:?}")));
    }
    assert_eq!(warnings(&source), []);
}

#[test]
fn completion_replaces_a_gap_from_behind_and_goes_before_it_from_the_front() {
    let source = "proc f(a: 1) |- c: 1 = ?";
    let at = |at: usize| {
        let options = CheckOptions { at: Some(at as u32), ..Default::default() };
        let cursor = overhear::check(source, &options).cursor.unwrap();
        assert_eq!(cursor.complete_from as usize, source.len() - 1);
        cursor.completions.into_iter().map(|completion| completion.text).collect::<Vec<_>>()
    };
    assert_eq!(at(source.len()), ["a -> c", "wait a; ?"]);
    assert_eq!(at(source.len() - 1), ["wait a; "]);
}

#[test]
fn what_a_gap_could_cause_is_pending_and_the_rest_is_silent() {
    let source = "proc id[A](i: A) |- o: A = ?
        proc main(i: 1) |- o: 1 * 1 * +{go: 1} =
          a: 1 <- (u: 1 <- close u; u <- id(u); wait u; close a); send o a;
          b: 1 <- (wait i; ?); send o b; o.go; close o";
    let mut run = start(source, "main");
    let progress = run.advance(100).unwrap();
    assert_eq!((progress.status, progress.can_advance), (Status::Finished, false));
    assert_eq!(observed(&run), ["(?, (⊥, (go, *)))", "⊥"]);
    let exact = ObservationOptions { exact: true, ..Default::default() };
    assert_eq!(texts(&run, exact), observed(&run));
    let [gap] = &progress.gaps[..] else { panic!("{progress:?}") };
    assert_eq!((gap.line, gap.column, gap.judgment.provides.r#type.as_str()), (1, 28, "1"));

    let progress = run.choose(Action::Send { channel: 1, message: Message::Close }).unwrap();
    assert_eq!((progress.gaps.len(), run.advance(100).unwrap().gaps.len()), (1, 2));
    assert_eq!(observed(&run), ["(?, (?, (go, *)))", "*"]);
    assert_eq!((run.seek(0).unwrap().gaps.len(), run.warnings().len()), (0, 2));
}
