//! `overhear prove`: its exit status, its proof file, and Markdown.

use serde_json::Value;

use super::{overhear, piped};

const BITS: &str = "type bit = +{a: 1, b: 1}
proc a |- o: bit = o.a; close o
proc b |- o: bit = o.b; close o
";
const TRUE: &str = "law same |- o: bit = a() ~ o.a; close o\n";
const FALSE: &str = "law other |- o: bit = a() <= b()\n";
const APART: &str = "law apart |- o: bit = a() !~ o.b; ?\n";
const OPEN: &str = "law open |- o: bit = a() ~ ?\n";

#[test]
fn a_refuted_law_outweighs_an_unknown_one() {
    for (laws, code, start) in [
        (vec![], 0, ""),
        (vec![TRUE], 0, "same: proved\n\n"),
        (vec![APART], 4, "apart: unknown\n\n"),
        (vec![TRUE, OPEN], 4, "same: proved\nopen: unknown\n\n"),
        (vec![OPEN, FALSE, TRUE], 3, "open: unknown\nother: refuted\nsame: proved\n\n"),
    ] {
        let said = piped(BITS.to_owned() + &laws.concat(), "prove -");
        assert!(said.code == code && said.out.starts_with(start), "{said:?}");
    }
    assert_eq!(piped("law l |- o: 1 = close o ~ close p", "prove -").code, 1);
    assert_eq!(overhear("prove queue.mrs").code, 2);
}

#[test]
fn one_file_proves_every_verdict() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof.json").display().to_string();
    let said = overhear(&format!("prove named.sill --json --proof {path}"));
    let data: Value = serde_json::from_str(&said.out).unwrap();
    assert_eq!((said.code, &data["laws"][3]["verdict"]), (3, &Value::from("refuted")));
    let checked = overhear(&format!("verify named.sill {path}"));
    assert_eq!((checked.code, checked.out.matches("so the law").count()), (0, 4), "{checked:?}");
    assert_eq!(overhear(&format!("verify hard.sill {path}")).code, 1);
}

#[test]
fn each_law_of_a_markdown_file_is_decided_once() {
    let block = |marks, text: &str| format!("Words.\n\n```sill {marks}\n{text}```\n\n");
    let markdown =
        block("prelude", &(BITS.to_owned() + TRUE)) + &block("", FALSE) + &block("ignore", OPEN);
    let said = piped(&markdown, "prove - --language markdown");
    assert!(said.code == 3 && said.out.starts_with("same: proved\nother: refuted\n\n"), "{said:?}");
    let data: Value =
        serde_json::from_str(&piped(&markdown, "prove - --language markdown --json").out).unwrap();
    assert_eq!(data["laws"][1]["range"]["from"], markdown.find("law other").unwrap());
    assert_eq!(piped(block("", FALSE), "prove - --language markdown").code, 1);
    assert_eq!(piped(&markdown, "prove - --language markdown --proof unwritten").code, 2);
}
