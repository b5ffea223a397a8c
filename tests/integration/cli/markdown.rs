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
    assert_eq!(errors(&format!("```sill proc=false\n{GOOD}\n```")), ["1:1"]);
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

/// The browser's tests hold the element to the same cases.
#[test]
fn marks_are_read_as_the_element_reads_them() {
    const PROCESSES: &str = "proc f[A, B] |- c: A * B = fix w. w  proc other |- c: +{a: 1} = c.a; close c \
        proc p |- c: 1 = close c  proc q |- c: 1 = p()";
    for case in include_str!("../../cases/marks.txt").lines().skip(3) {
        let [fence, marks, complaint] = case.split('|').map(str::trim).collect::<Vec<_>>()[..]
        else {
            panic!("{case}")
        };
        let program = if fence.eq_ignore_ascii_case("mrs") { "init a" } else { PROCESSES };
        let block = format!("```{fence}\n// overhear: {marks}\n{program}\n```");
        let said = piped(block, "check - --language markdown");
        assert_eq!(said.code, i32::from(!complaint.is_empty()), "{case}: {said:?}");
        assert!(
            said.err.contains("checked 1 block") && said.err.contains(complaint),
            "{case}: {said:?}"
        );
        assert!(!said.err.contains("is no mark"), "{case}: {said:?}");
    }
}

#[test]
fn marks_that_would_be_passed_over_are_warned_of() {
    let block = format!("```sill title=x\n// overhear: autorn\n{GOOD}\n// overhear: exact\n```");
    let said = piped(block, "check - --language markdown");
    assert_eq!((said.code, said.err.matches("warning:").count()), (0, 2), "{said:?}");
    assert!(said.err.contains("“autorn” is no mark") && said.err.contains("must come first"));
}

#[test]
fn blocks_are_found_in_what_mkdocs_and_sphinx_add() {
    for (markdown, place) in [
        ("!!! note \"é\"\n\n    ```sill\n    BAD\n    ```", "4:33"),
        ("Text\n???+ tip\n    Text\n    ```sill\n    BAD\n    ```", "5:33"),
        ("!!! a\n\n    === \"b\"\n\n        ```sill\n        BAD\n        ```", "6:37"),
        ("1. Try\n\n    ??? a\n\n        ```sill\n        BAD\n        ```", "6:37"),
        ("> !!! a\n>\n>     ```sill\n>     BAD\n>     ```", "4:35"),
        ("!!! a\n\n\t```sill\n\tBAD\n\t```", "4:30"),
        ("Term\n\n:   Text\n\n    ```sill\n    BAD\n    ```", "6:33"),
        ("/// note\n```sill\nBAD\n```\n///", "3:29"),
        (":::{note}\n```sill\nBAD\n```\n:::", "3:29"),
        (
            "`````{tab-set}\n````{tab-item} A\n:sync: a\n\n- ```sill\n  BAD\n  ```\n````\n`````",
            "6:31",
        ),
        ("```{code-block} sill\n:caption: A\n\nBAD\n```", "4:29"),
        ("```{code} sill\n---\ncaption: A\n---\nBAD\n```", "5:29"),
        ("::::{note}\n:::{code-block} sill\nBAD\n:::\n::::", "3:29"),
        ("```{eval-rst}\n.. code-block:: sill\n   :linenos:\n\n   BAD\n\nText\n```", "5:32"),
        ("```{sill}\nBAD\n```", "2:29"),
    ] {
        assert_eq!(errors(&markdown.replace("BAD", BAD)), [place], "{markdown}");
    }
    let named = "```{code-block} sill\n:name: My_types\ntype t = 1\n```\n```sill prelude=my-types\ntype u = t\n```";
    assert!(errors(named).is_empty());
    let quoted = format!("````markdown\n!!! note\n\n    ```sill\n    {BAD}\n    ```\n````");
    assert!(errors(&quoted).is_empty());
}

#[test]
fn a_block_can_take_an_element_as_its_prelude() {
    let user = "\n\n```sill prelude=t\nproc main |- c: t = case c { a => close c }\n```";
    for element in [
        "<pre hidden id=t><code>type t = &amp;{a: 1}\n\n</code></pre>",
        "<script type='text/plain' id=\"t\">type t = &{a: 1} // a<b</script>",
        "<PRE ID=t>type t&#39; = 1 type t = &#x26;&lbrace;a: t&apos;}</PRE>",
        "<textarea id=t hidden>type t = &{a: 1} // <b\n</textarea>",
        "<div id=t>Types</div>\n\n```sill id=t\ntype t = &{a: 1}\n```",
        "<div id=\"t\" hidden>\n\n```sill\ntype t = &{a: 1}\n```\n\n</div>",
    ] {
        assert!(errors(&format!("{element}{user}")).is_empty(), "{element}");
    }
    assert_eq!(errors(&format!("<!-- <pre id=t>type t = &{{a: 1}}</pre> -->{user}")), ["3:1"]);
}

const START: &str = "proc answer |- o: bit = ?";
const GOALS: &str = "type bit = +{b0: 1, b1: 1}\nlaw says_one |- o: bit = answer() ~ o.b1; close o";
const RIGHT: &str = "proc answer |- o: bit = o.b1; close o";

/// The fences are at lines 1, 4 and 8.
fn exercise(start: &str, goals: &str, solution: &str) -> String {
    format!(
        "```sill id=e goals=g\n{start}\n```\n```sill id=g\n{goals}\n```\n```sill solves=e\n{solution}\n```\n"
    )
}

#[test]
fn a_solution_must_pass_and_a_start_must_not() {
    let sound = exercise(START, GOALS, RIGHT);
    assert!(errors(&sound).is_empty());
    assert!(errors(&sound.replace("solves=e", "solves=g")).is_empty());
    assert_eq!(errors(&exercise(RIGHT, GOALS, RIGHT)), ["1:1"]);
    for wrong in [&RIGHT.replace("b1", "b0"), "assume answer |- o: bit", GOOD] {
        assert_eq!(errors(&exercise(START, GOALS, wrong)), ["8:1"], "{wrong}");
    }
    assert_eq!(errors(&exercise(START, GOALS, &RIGHT.replace("b1", "b2"))), ["9:27"]);
    let rewriting = exercise("rule r: a -> a", "init a\nreach done: b", "rule r: a -> b");
    assert!(errors(&rewriting.replace("sill", "mrs")).is_empty());
    assert_eq!(
        errors(&rewriting.replace("sill", "mrs").replace("-> b", "-> c")).last().unwrap(),
        "8:1"
    );
}

#[test]
fn a_solution_has_only_the_preludes_of_its_exercise() {
    let helper = "proc one |- o: +{b0: 1, b1: 1} = o.b1; close o";
    let notes = format!(
        "```sill id=e goals=g\n{START}\n```\n```sill id=g\n{GOALS}\n```\n```sill prelude\n{helper}\n```\n\
         ```sill solves=e\nproc answer |- o: bit = one()\n```"
    );
    assert_eq!(errors(&notes), ["12:25"]);
}

#[test]
fn goals_must_be_sound_and_secret() {
    assert_eq!(errors(&exercise(START, &GOALS.replace('~', "~ ~"), RIGHT)), ["6:37"]);
    assert_eq!(errors(&exercise(START, "type bit = +{b0: 1, b1: 1}\n", RIGHT)), ["4:1"]);
    let unsolved = |start, goals: &str| exercise(start, goals, "").replace("solves=e", "ignore");
    assert!(errors(&unsolved(START, GOALS)).is_empty());
    assert_eq!(errors(&unsolved(START, &GOALS.replace("o.b1", "o.b2"))), ["6:39"]);
    assert_eq!(errors(&unsolved("proc answer |- o: 1 = ?", GOALS)), ["4:1"]);
    let blank = piped(unsolved("// Declare answer.", GOALS), "check - --language markdown");
    assert!(blank.code == 0 && blank.err.contains("warning: the goals do not fit"), "{blank:?}");
    let sound = exercise(START, GOALS, RIGHT);
    assert_eq!(errors(&format!("{sound}```sill prelude=g\n{GOOD}\n```")), ["11:1"]);
    assert_eq!(errors(&format!("{sound}```sill id=x solves=x\n{GOOD}\n```")), ["11:1"]);
}

#[test]
fn an_exercise_may_be_an_element() {
    let markdown =
        format!("<overhear-demo goals=\"g\">{RIGHT}</overhear-demo>\n\n```sill id=g\n{GOALS}\n```");
    assert_eq!(errors(&markdown), ["1:1"]);
    assert!(errors(&markdown.replace(RIGHT, START)).is_empty());
}

#[test]
fn prove_passes_over_exercises() {
    let own = "```sill\nlaw own |- c: 1 = close c ~ close c\n```";
    let said = piped(exercise(START, GOALS, RIGHT) + own, "prove - --language markdown");
    assert!(said.code == 0 && said.out.starts_with("own: proved\n\n"), "{said:?}");
}
