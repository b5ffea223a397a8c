//! The blocks of a Markdown file, with their preludes and marks.

use serde_json::json;

use super::{Editor, each, verdicts};

const NOTES: &str = "# Numbers 😀

```sill prelude
type nat = +{z: 1, s: nat}
proc zero |- o: nat = o.z; close o
law first |- o: nat = zero() ~ o.z; close o
```

1. In a list:

   ```sill
   proc one |- o: nat = o.s; zero()
   law second |- o: nat = one() ~ zero()
   ```

```sill fail
proc wrong |- o: nat = close o
```

```sill ignore
proc unread
```

```mrs
init coin
reach rich: coin
```
";

const VERDICTS: [&str; 3] = ["first: proved", "second: refuted", "rich: yes"];

#[test]
fn a_block_is_served_with_its_preludes() {
    let mut editor = Editor::with("markdown", NOTES);
    let names = ["nat", "zero", "first", "one", "second", "wrong", "init", "rich"];
    assert_eq!(each(&editor.outline(), "name"), names);
    assert_eq!(editor.ask_at("definition", "o.s; ze‸ro")["range"], editor.range("proc ‸zero‸"));
    assert_eq!(editor.hover("= ‸o.s"), "⊢ o.s; zero() :: o: nat");
    let offered = editor.ask_at("completion", "o.s; ze‸ro")["items"].clone();
    let zero = offered.as_array().unwrap().iter().find(|item| item["label"] == "zero").unwrap();
    assert_eq!(zero["textEdit"]["range"], editor.range("o.s; ‸ze‸ro"));
    for outside in ["In a ‸list", "proc un‸read", "```sill pre‸lude", "close o\n‸```"] {
        assert_eq!(editor.ask_at("completion", outside), json!(null), "{outside}");
    }
    editor.replace("o.s; zero()", "o.s; zeor()");
    assert_eq!(editor.diagnostics()[0]["range"], editor.range("‸zeor‸"));
    let fix = &editor.ask_at("codeAction", "‸zeor")[0]["edit"]["changes"][&editor.uri];
    assert_eq!(*fix, json!([{ "range": editor.range("‸zeor‸"), "newText": "zero" }]));
}

#[test]
fn a_verdict_stays_exactly_while_its_block_and_preludes_do() {
    let mut editor = Editor::with("markdown", NOTES);
    assert_eq!(editor.verdicts(3), VERDICTS);
    let first_after = |editor: &mut Editor, old, new| {
        let seen = editor.published.len();
        editor.replace(old, new);
        editor.diagnostics();
        editor.published[seen].clone()
    };
    let moved = first_after(&mut editor, "# Numbers", "More prose.\n\n# Numbers");
    assert_eq!(verdicts(&moved), VERDICTS);
    assert_eq!(moved["diagnostics"][1]["range"], editor.range("‸second‸"));
    let changed = first_after(&mut editor, "nat = o.z; close o", "nat = o.s; zero()");
    assert_eq!(verdicts(&changed), ["rich: yes"]);
    assert_eq!(editor.verdicts(3), ["first: refuted", "second: proved", "rich: yes"]);
}

#[test]
fn an_exercise_sees_its_goals_types_and_its_solution_is_marked() {
    let notes = "```sill goals=goals\nproc yes |- o: bit = ?\n```\n\n\
        ```sill id=goals\ntype bit = +{a: 1, b: 1}\nlaw says_a |- o: bit = yes() ~ o.a; close o\n```\n\n\
        !!! note\n\n    ```sill solves=goals\n    proc yes |- o: bit = o.b; close o\n    ```\n";
    let mut editor = Editor::with("markdown", notes);
    assert_eq!(editor.ask_at("definition", "‸bit = ?")["range"], editor.range("type ‸bit‸"));
    assert_eq!(editor.ask_at("definition", "‸yes() ~")["range"], editor.range("proc ‸yes‸"));
    assert_eq!(each(&editor.outline(), "name"), ["yes", "bit", "says_a", "yes"]);
    assert_eq!(editor.hover("~ ‸o.a"), "⊢ o.a; close o :: o: bit");
    let complaint = editor.diagnostics_after_search();
    assert_eq!(each(&complaint, "severity"), [1]);
    let message = complaint[0]["message"].as_str().unwrap();
    assert!(message.starts_with("with this solution, `says_a` is refuted"), "{message}");
    editor.replace("o.b;", "o.a;");
    assert_eq!(editor.diagnostics_after_search(), json!([]));
}
