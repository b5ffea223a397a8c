//! Files as people save and paste them give the result of the clean file.

use super::piped;

const PROCESS: &str = "// café\ntype café = +{first: 1}\nproc main' |- c: café =\n  x: café <- (x.first; close x); x -> c\n";
const SYSTEM: &str = "// café\nrule first: café(X) -> exists N. finé(X, N)\ninit café(x')\n";

fn variants(clean: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{}", clean.replace('\n', "\r\n"));
    let swap = |old, new| clean.replace(old, new).into_bytes();
    vec![
        ("byte-order mark and CRLF", marked.clone().into_bytes()),
        ("UTF-16 LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16 BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("UTF-16 unmarked", clean.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-32", marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
        ("CR", swap("\n", "\r")),
        ("tabs", swap(" ", "\t")),
        ("no-break spaces", swap(" ", "\u{A0}")),
        ("zero-width spaces", swap("a", "a\u{200B}")),
        ("decomposed accents", swap("é", "e\u{301}")),
        (
            "a code page in a comment",
            [b"// caf\xE9 \x93\x80\x94", &clean.as_bytes()["// café".len()..]].concat(),
        ),
        ("no last line break", clean.trim_end().into()),
        ("ligatures", swap("fi", "ﬁ")),
        ("minus signs", swap("-", "−")),
        ("curly primes", swap("'", "’")),
        ("italic letters", swap("x", "𝑥")),
    ]
}

#[test]
fn a_variant_runs_as_the_clean_file_does() {
    for (language, clean, right) in [
        ("sill", PROCESS, "c: (first, *)\nfinished after 4 steps\n"),
        ("mrs", SYSTEM, "finé(x', n#1)\nfinished after 1 step\n"),
    ] {
        for (kind, bytes) in variants(clean) {
            let said = piped(bytes, &format!("run - --language {language}"));
            assert_eq!((said.out.as_str(), said.err.as_str()), (right, ""), "{kind}");
        }
    }
}

#[test]
fn an_error_in_a_variant_is_where_it_is_in_the_clean_file() {
    for (kind, bytes) in variants(&PROCESS.replace("x -> c", "x -> d")) {
        let said = piped(bytes, "check -");
        assert!(said.err.contains("<stdin>:4:39\n"), "{kind}: {}", said.err);
    }
}

#[test]
fn what_cannot_be_read_is_named_with_its_remedy() {
    for (bytes, words) in [
        ("% a note".as_bytes(), ["`%`", "`//`"]),
        (b"-- a note", ["`--`", "`//`"]),
        (b"# a note", ["`#`", "`//`"]),
        (b"caf\xE9", ["<stdin>:1:4", "UTF-8"]),
        ("–".as_bytes(), ["U+2013", "`-`"]),
    ] {
        for language in ["sill", "mrs"] {
            let said = piped(bytes, &format!("check - --language {language}"));
            assert!(said.code == 1 && words.iter().all(|word| said.err.contains(word)), "{said:?}");
        }
    }
}
