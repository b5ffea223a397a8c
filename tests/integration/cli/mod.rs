//! The command line, as a process, run in `tests/cases`.

mod class;
mod commands;
mod errors;
mod laws;
mod lsp;
mod markdown;
mod proofs;
mod queues;
mod saved_files;

use std::io::Write;
use std::process::{Child, Command, Stdio};

use crate::support::{in_project, read};

#[derive(Debug, PartialEq)]
struct Said {
    code: i32,
    out: String,
    err: String,
}

/// `line` is split at spaces, and an argument may stand in either kind of quotes.
fn spawn(line: &str) -> Child {
    fn unquoted(word: &str) -> &str {
        if word.starts_with(['"', '\'']) { &word[1..word.len() - 1] } else { word }
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_overhear"));
    command.args(line.split(' ').map(unquoted)).current_dir(in_project("tests/cases"));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn piped(input: impl AsRef<[u8]>, line: &str) -> Said {
    let mut child = spawn(line);
    // A command that refuses its arguments may be gone before it is written to.
    let written = child.stdin.take().unwrap().write_all(input.as_ref());
    assert!(written.err().is_none_or(|error| error.kind() == std::io::ErrorKind::BrokenPipe));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Said { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

fn overhear(line: &str) -> Said {
    piped("", line)
}

/// Runs each `$ overhear …` of a transcript. A line of three dots stands for any further lines.
fn assert_transcript(transcript: &str) -> usize {
    let cases: Vec<&str> = transcript.split("$ overhear ").skip(1).collect();
    for case in &cases {
        let (line, right) = case.split_once('\n').unwrap();
        let (said, right) = (overhear(line), right.split("```").next().unwrap().trim_end());
        match right.strip_suffix("...") {
            Some(start) => assert!(said.out.starts_with(start), "{line}\n{}{}", said.out, said.err),
            None => assert_eq!(said.out, format!("{right}\n"), "{line}"),
        }
        let differs = right.starts_with("distinguished") || right.contains(" refuted");
        assert_eq!(said.code, if differs { 3 } else { 0 }, "{line}");
    }
    cases.len()
}

#[test]
fn every_case_prints_what_is_expected() {
    assert_eq!(assert_transcript(&read("tests/cases/expected.txt")), 53);
}

#[test]
fn questions_get_the_expected_answers() {
    assert_eq!(assert_transcript(&read("tests/cases/questions.txt")), 3);
}

#[test]
fn the_manual_shows_real_output() {
    assert!(assert_transcript(&read("docs/command-line.md")) > 5);
}

#[test]
fn the_readme_shows_real_output() {
    let (readme, folder) = (read("README.md"), tempfile::tempdir().unwrap());
    let program = readme.split("```sill\n").nth(1).unwrap().split("```").next().unwrap();
    let file = folder.path().join("cafe.sill");
    std::fs::write(&file, program).unwrap();
    let transcript = readme.replace("cafe.sill", file.to_str().unwrap());
    assert_eq!(assert_transcript(&transcript), 2);
    let mended = ["tea", "coffee"].iter().fold(program.to_owned(), |text, drink| {
        let tell = format!("kitchen.{drink};");
        text.replace(&format!("wait table; {tell}"), &format!("{tell} wait table;"))
    });
    assert!(piped(mended, "prove -").out.starts_with("invisible: proved"));
}
