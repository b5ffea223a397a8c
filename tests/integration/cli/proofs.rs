//! Writing proofs, and verifying them.

use std::fs::{read_to_string, write};

use tempfile::{TempDir, tempdir};

use super::{overhear, piped};
use crate::support::read;

/// Runs a command with `--proof`, and gives the proof's path.
fn proved(line: &str, code: i32) -> (TempDir, String) {
    let folder = tempdir().unwrap();
    let path = folder.path().join("proof.json").to_str().unwrap().to_owned();
    let said = overhear(&format!("{line} --proof {path}"));
    assert_eq!(said.code, code, "{said:?}");
    (folder, path)
}

#[test]
fn what_is_written_holds() {
    for (command, file, rest, code) in [
        ("compare", "congruence.sill", "forward copycat", 0),
        ("compare", "congruence.sill", "forward hesitant", 3),
        ("run", "paper.sill", "--proc both --exact", 0),
    ] {
        let (_folder, path) = proved(&format!("{command} {file} {rest}"), code);
        let said = overhear(&format!("verify {file} {path}"));
        assert!(said.code == 0 && said.out.starts_with("holds\n"), "{said:?}");
        assert!(said.out.contains(rest.split(' ').nth(1).unwrap()), "{said:?}");
        let json = overhear(&format!("verify {file} {path} --json")).out;
        assert_eq!(serde_json::from_str::<serde_json::Value>(&json).unwrap()["holds"], true);
    }
}

#[test]
fn a_proof_may_be_saved_again_and_be_larger_than_a_program() {
    let (_folder, path) = proved("compare congruence.sill forward copycat", 0);
    let proof = read_to_string(&path).unwrap();
    let marked = format!("\u{FEFF}{}\r\n", proof.replace('\n', "\r\n"));
    let padded = proof + &" ".repeat(overhear::MAX_SOURCE_BYTES);
    let wide = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [marked.into_bytes(), wide, padded.into_bytes()] {
        let said = piped(bytes, "verify congruence.sill -");
        assert_eq!(said.code, 0, "{said:?}");
    }
}

#[test]
fn a_damaged_or_foreign_proof_is_refused() {
    let (_folder, path) = proved("compare congruence.sill forward copycat", 0);
    let proof = std::fs::read(&path).unwrap();
    let altered = read("tests/cases/congruence.sill")
        .replace("copycat", "faithful")
        .replace("hesitant", "copycat");
    let mut refusals = vec![
        overhear(&format!("verify paper.sill {path}")),
        piped(altered, &format!("verify - {path}")),
    ];
    for bytes in [&b""[..], b"{}", b"\xFF\xFF\x00\x80", &proof[..proof.len() / 2]] {
        write(&path, bytes).unwrap();
        refusals.push(overhear(&format!("verify congruence.sill {path}")));
    }
    for said in refusals {
        let reason = said.out.strip_prefix("refused\n\n");
        assert!(said.code == 1 && reason.is_some_and(|reason| reason.len() > 10), "{said:?}");
    }
}

#[test]
fn without_a_proof_nothing_is_written() {
    for (line, code) in [
        ("compare congruence.sill forward copycat --budget 1", 4),
        ("run ../../www/examples/thue-morse.sill --exact --budget 100 --steps 9", 0),
    ] {
        let (folder, path) = proved(line, code);
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
        assert!(overhear(&format!("{line} --proof {path}")).err.contains("no proof"));
    }
}

#[test]
fn a_wrong_call_is_named() {
    for (line, cause) in [
        ("run paper.sill --proof p.json", "--exact"),
        ("run paper.sill --exact --proof -", "needs a file"),
        ("compare congruence.sill forward hesitant --proof -", "needs a file"),
        ("compare congruence.sill forward hesitant --proof no/p --witness no/./p", "one file"),
        ("verify congruence.sill missing.json", "cannot read missing.json"),
        ("verify queue.mrs missing.json", "rewriting system"),
        ("verify - -", "both"),
    ] {
        let said = overhear(line);
        assert!(said.code == 2 && said.err.contains(cause), "{line}: {said:?}");
    }
}
