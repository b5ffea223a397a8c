//! Bad programs and wrong calls: the message, its place, and the exit status.

use super::{overhear, piped};
use crate::support::files;

#[test]
fn each_rejected_case_fails_at_a_place() {
    for file in
        [".sill", ".mrs"].into_iter().flat_map(|ending| files("tests/cases/rejected", ending))
    {
        let name = format!("rejected/{}", file.file_name().unwrap().display());
        let said = overhear(&format!("check {name}"));
        assert!(
            said.code == 1 && said.out.is_empty() && said.err.contains(&format!("{name}:")),
            "{said:?}"
        );
        assert_eq!(overhear(&format!("run {name}")), said);
    }
}

#[test]
fn check_goes_on_after_a_bad_file() {
    let said = overhear("check missing.sill rejected/label-twice.sill paper.sill");
    assert!(
        said.code == 2
            && said.err.contains("missing.sill")
            && said.err.contains("label-twice.sill:2:")
    );
    let said = overhear("check paper.sill queue.mrs -");
    assert_eq!((said.code, said.out + &said.err), (0, String::new()));
}

#[test]
fn a_refused_program_exits_with_1_and_a_wrong_call_with_2() {
    for (code, line, cause) in [
        (1, "run congruence.sill --proc nest_left", "assume"),
        (1, "compare congruence.sill not forward", "bool"),
        (2, "run paper.sill --proc omgea", "omgea"),
        (2, "compare congruence.sill not nobody", "nobody"),
        (2, "compare congruence.sill not same --witness -", "--witness needs a file"),
        (2, "run paper.sill --steps many", "--steps"),
        (2, "run paper.sill --scheduler kind", "unfair"),
        (2, "run rejected", "cannot read rejected"),
        (2, "run queue.mrs --exact", "--exact"),
        (2, "run queue.mrs --proc e1", "--proc"),
        (2, "run queue.mrs --fire 1=99", "99"),
        (2, "run notes.md", "Markdown"),
        (2, "analyze paper.sill", "rewriting"),
        (2, "move queue.mrs 1 9", "9"),
        (2, "export paper.sill --view trace --format svg", "LaTeX"),
        (2, "export paper.sill -o picture.png", ".png"),
    ] {
        let said = overhear(line);
        assert!(
            said.code == code && said.out.is_empty() && said.err.contains(cause),
            "{line}: {said:?}"
        );
    }
}

#[test]
fn places_count_characters() {
    let said = piped("// 😀😀\nproc 名前 |- 𐐷: +{да: 1} = 𐐷.нет; close 𐐷", "check -");
    assert!(said.err.contains("<stdin>:2:28\n"), "{}", said.err);
}

#[test]
fn a_long_line_is_not_echoed() {
    let source =
        format!("proc main(y: 1) |- c: 1 = {} close c", "x: 1 <- close x; wait x; ".repeat(1000));
    let said = piped(source, "check -");
    assert!(said.err.starts_with("<stdin>:1:") && said.err.len() < 1000, "{}", said.err);
}

#[test]
fn source_text_cannot_steer_the_terminal() {
    let said = piped("proc main |- c: 1 = wait c // \x1b[2J\u{9b}", "check -");
    assert!(said.code == 1 && said.err.contains("[2J") && !said.err.contains(['\x1b', '\u{9b}']));
}

#[test]
fn a_file_past_the_size_limit_is_refused() {
    let longest = " ".repeat(overhear::MAX_SOURCE_BYTES);
    assert_eq!(piped(&longest, "check -").code, 0);
    let said = piped(longest + " ", "check -");
    assert!(said.code == 1 && said.err.contains("limit of 32 MiB"), "{said:?}");
}
