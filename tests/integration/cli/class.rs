//! `overhear prove --goals`, on one program and on a class.

use serde_json::Value;

use super::{overhear, piped};

const GOALS: &str = "--goals class/goals.sill";

#[test]
fn one_program_exits_as_prove_does_and_prints_nothing_of_the_model() {
    for (file, code) in [("right", 0), ("once", 3), ("borrowed", 1)] {
        for flag in ["", " --json"] {
            let said = overhear(&format!("prove class/{file}.sill {GOALS}{flag}"));
            assert!(said.code == code && !said.out.contains("model"), "{said:?}");
        }
    }
    assert_eq!(piped("assume double(n: nat) |- o: nat", &format!("prove - {GOALS}")).code, 4);
    assert!(piped("", &format!("prove - {GOALS}")).err.contains("a process `double`"));
    for wrong in ["class/right.sill class/once.sill", "- --goals -", "class/right.sill --csv"] {
        assert_eq!(overhear(&format!("prove {wrong}")).code, 2, "{wrong}");
    }
    let faulty = piped(
        "law l |- o: 1 = close p ~ close o",
        "prove class/once.sill class/right.sill --goals -",
    );
    assert!(
        faulty.code == 1 && faulty.out.is_empty() && faulty.err.contains("<stdin>:1:"),
        "{faulty:?}"
    );
}

#[test]
fn no_submission_spoils_another_or_becomes_a_formula() {
    let (folder, header) = (tempfile::tempdir().unwrap(), "proc double(n: nat) |- o: nat = ");
    let submissions = [
        ("binary", (0..=255).cycle().take(9_000).collect()),
        ("huge", vec![b' '; overhear::MAX_SOURCE_BYTES + 1]),
        ("deep", format!("{header}{}", "(".repeat(100_000)).into_bytes()),
        ("endless", format!("{header}a <- double(n); b <- double(a); double(b)").into_bytes()),
        ("x;=1+1,\"\u{1b}[2J\n", format!("{header}n -> o").into_bytes()),
    ];
    let mut files = "=absent -absent @absent".to_owned();
    for (name, bytes) in &submissions {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        files += &format!(" {}", folder.path().join(name).display());
    }
    files += &format!(" {} class/right.sill", folder.path().display());
    let table = |flag: &str| overhear(&format!("prove {GOALS} --budget 300000 {flag} -- {files}"));

    let json: Value = serde_json::from_str(&table("--json").out).unwrap();
    let rows = json["programs"].as_array().unwrap();
    let is_marked: Vec<bool> = rows.iter().map(|row| row["error"].is_null()).collect();
    assert_eq!(is_marked, [false, false, false, false, false, false, true, true, false, true]);
    assert_eq!(
        (&json["goals"][1], &rows[9]["laws"][1]["verdict"]),
        (&"doubles".into(), &"proved".into())
    );

    for said in [table("--csv"), table("--table")] {
        assert_eq!((said.code, said.out.lines().count(), &*said.err), (3, 11, ""), "{said:?}");
        assert!(!said.out.contains('\u{1b}'));
    }
    let csv = table("--csv").out;
    assert!(csv.ends_with("\nclass/right.sill,proved,proved,2,\n"), "{csv}");
    let mut cells = csv.split([',', ';', '\n']).map(|cell| cell.trim_start_matches('"'));
    assert!(cells.all(|cell| !cell.starts_with(['=', '+', '-', '@'])), "{csv}");
}
