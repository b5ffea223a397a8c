//! `overhear check notes.md`.

use super::{overhear, piped};
use crate::support::{files, in_project};

/// The places of the errors.
fn errors(markdown: &str) -> Vec<String> {
    let said = piped(markdown, "check - --language markdown");
    let places = said.err.lines().filter_map(|line| line.split_once("┌─ <stdin>:"));
    let places: Vec<String> = places.map(|(_, place)| place.to_owned()).collect();
    assert_eq!(said.code, i32::from(!places.is_empty()), "{said:?}");
    places
}

const GOOD: &str = "proc main |- c: 1 = close c";
/// The error is at column 29.
const BAD: &str = "proc main |- c: +{a: 1} = c.b; close c";

#[test]
fn errors_are_at_the_files_own_lines_and_columns() {
    assert_eq!(
        errors(&format!("# 😀\n\n```sill\n{GOOD}\n```\n\n~~~ sill\n\n{BAD}\n~~~\n")),
        ["9:29"]
    );
    assert_eq!(errors(&format!("1. Try:\n\n   ```sill\n   // 😀\n   {BAD}\n   ```\n")), ["5:32"]);
    assert_eq!(errors(&format!("> - ```{{.sill}}\n>   // é\n>   {BAD}\n>   ```\n")), ["3:33"]);
    assert_eq!(errors(&format!("-\t```sill\r\n\t{BAD}\r\n\t```\r\n")), ["2:30"]);
    assert_eq!(errors("```mrs\ninit p(X)\n```"), ["2:8"]);
}

#[test]
fn other_blocks_are_passed_over() {
    let quoted = format!(
        "````markdown\n```sill\n{BAD}\n```\n````\n\n    {BAD}\n\n```sill,ignore\n{BAD}\n```\n"
    );
    assert!(piped(quoted, "check - --language markdown").err.ends_with("checked 0 blocks\n"));
}

#[test]
fn a_block_can_be_meant_to_fail() {
    for opening in ["sill fail", "sill,fail", "{.sill .fail}", "sill\n// overhear: fail"] {
        assert!(errors(&format!("```{opening}\n{BAD}\n```")).is_empty());
        assert_eq!(errors(&format!("\n```{opening}\n{GOOD}\n```")), ["2:1"]);
    }
}

#[test]
fn preludes_come_with_their_own_and_are_blamed_once() {
    let user = "```sill\n// overhear: prelude=b proc=main\nproc main |- c: t = f()\n```\n";
    let named = "```{.sill #b prelude=\"a\"}\nproc f |- c: t = close c\n```\n```sill id=a\ntype t = 1\n```\n";
    assert!(errors(&format!("{user}{named}")).is_empty());
    assert_eq!(errors(user), ["1:1"]);
    let later = format!("```sill\n{}\n```\n", GOOD.replace("main", "other"));
    assert_eq!(errors(&format!("```sill prelude\n{BAD}\n```\n{later}{later}")), ["2:29"]);
    assert_eq!(errors(&format!("```sill prelude\n{GOOD}\n```\n```sill\n{GOOD}\n```\n")), ["5:6"]);
}

#[test]
fn a_demo_must_name_processes_that_it_has() {
    assert_eq!(errors(&format!("```sill compare=\"main gone\"\n{GOOD}\n```")), ["1:1"]);
    let pair = "proc f[A, B] |- c: A * B = fix w. w";
    assert!(errors(&format!("```sill compare=\"f[1, 1],f[1,1]\"\n{pair}\n```")).is_empty());
}

#[test]
fn the_documentation_and_the_samples_pass() {
    let pages = ["docs", "www/samples"].into_iter().flat_map(|folder| files(folder, ".md"));
    let paths = pages
        .map(|page| format!(" ../../{}", page.strip_prefix(in_project("")).unwrap().display()));
    let said = overhear(&format!("check{}", paths.collect::<String>()));
    assert!(said.code == 0 && !said.err.contains("notes.md: checked 0"), "{}", said.err);
}

#[test]
fn a_gap_is_a_warning_at_the_files_own_place_and_a_block_can_ask_for_an_instance() {
    let markdown = "# Try\n\n```sill proc=f[1]\nproc f[A] |- c: A = ?\n```\n";
    let said = piped(markdown, "check - --language markdown");
    assert_eq!((said.code, said.out.as_str()), (0, ""), "{said:?}");
    assert!(said.err.contains("warning: this gap must satisfy `|- ? :: c: A`\n  ┌─ <stdin>:4:21"));
    assert_eq!(errors(&markdown.replace('?', "fix w. w").replace("[1]", "[t]")), ["3:1"]);
}
