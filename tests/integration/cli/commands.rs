//! What the commands print beyond the plain cases.

use std::io::{BufRead, BufReader};

use serde_json::Value;

use super::{overhear, piped, spawn};
use crate::support::read;

fn json(line: &str) -> Value {
    serde_json::from_str(&overhear(&format!("{line} --json")).out).unwrap()
}

#[test]
fn exact_prints_whole_trees_or_an_ordinary_run() {
    assert_eq!(
        overhear("run corners.sill --proc tree --exact").out,
        "c: μx. (unfold, (x, x))\nexact\n"
    );
    assert_eq!(overhear("run paper.sill --proc spin --exact").out, "a: ⊥\nexact\n");
    let line = "run numbers.sill --proc naturals --steps 500 --depth 9";
    let said = overhear(&format!("{line} --exact --budget 20000"));
    assert_eq!((said.code, said.out), (0, overhear(line).out));
    assert!(said.err.contains("prefix"));
}

#[test]
fn json_is_the_apis_data() {
    let run = json("run paper.sill --proc omega --steps 600 --depth 2 --trace");
    assert_eq!(run["observation"][0]["text"], "(unfold, (s, …))");
    assert_eq!(
        (&run["progress"]["status"], &run["trace"][599]["step"]),
        (&"stopped".into(), &600.into())
    );
    assert_eq!(json("run paper.sill --steps 0 --trace")["trace"], Value::Array(vec![]));
    assert_eq!(json("run copies.mrs")["configuration"]["facts"][0]["copies"], 2);
    assert_eq!(json("run no-fair-execution.mrs --fairness")["fairness"]["fair"], false);
    assert_eq!(json("analyze queue-race.mrs")["interferenceFree"]["answer"], "no");
    assert_eq!(json("compare congruence.sill not same")["verdict"], "distinguished");
    assert_eq!(json("check rejected/label-twice.sill")["diagnostics"][0]["line"], 2);
    assert_eq!(json("move queue.mrs 2 1")["moved"]["obstacle"]["step"], 2);
    assert_eq!(json("relate closure.mrs fair unfair")["permutation"], "yes");
}

#[test]
fn a_run_that_ends_in_debt_says_so() {
    let said = overhear("run no-fair-execution.mrs");
    assert_eq!((said.code, said.out.as_str()), (0, "up\nfinished after 1 step\n"));
    assert!(said.err.contains("rules competed") && said.err.contains("`tails`"), "{said:?}");
    assert_eq!(overhear("run queue.mrs").err, "");
}

#[test]
fn a_step_can_be_taken_by_hand() {
    assert_eq!(
        overhear("run no-fair-execution.mrs --fire 1=1").out,
        "down\nfinished after 1 step\n"
    );
    assert!(overhear("run queue.mrs --fire 9=0").err.contains("did not reach step 9"));
}

#[test]
fn a_conflict_replays_as_analyze_says() {
    let source = "rule a: s -> x rule c: t, u -> t, v rule d: v, s -> () init s, t, u";
    let analysis = piped(source, "analyze -").out;
    let flags = analysis.lines().find_map(|line| line.split_once("run with: ")).unwrap().1;
    let replayed = piped(source, &format!("run - --language mrs {flags}")).out;
    assert!(
        replayed.starts_with("s\nt\nv\nnon-overlapping here: no\ncommutes here: no\n"),
        "{replayed}"
    );
}

#[test]
fn a_witness_can_be_appended_and_run() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("witness.sill");
    let said =
        overhear(&format!("compare congruence.sill forward hesitant --witness {}", path.display()));
    assert_eq!(said.out.matches('⟦').count(), 2);
    let source = read("tests/cases/congruence.sill") + "// no line break" + &read(path);
    let [first, second] = ["forward", "hesitant"]
        .map(|p| piped(&source, &format!("run - --exact --proc witness[{p}]")));
    assert_eq!((first.code, second.code), (0, 0));
    assert_ne!(first.out, second.out);
}

#[test]
fn a_witness_beside_an_endless_spawner_replays_as_compare_says() {
    let program = |rounds| {
        let work = "u: 1 <- (close u); wait u; ".repeat(rounds);
        let start = format!("|- o: tree * +{{t: 1, f: 1}} = x <- tree(); send o x; {work}");
        format!(
            "type tree = rec x. x * x
             proc tree |- o: tree = send o unfold; x <- tree(); send o x; tree()
             proc t {start} o.t; close o
             proc f {start} o.f; close o"
        )
    };
    let compare = |source: &str| piped(source, "compare - t f --budget 2000000").out;
    let answer = compare(&program(40));
    let witness = answer.split("\n\n").find(|part| part.starts_with("context ")).unwrap();
    let flags = answer.lines().find_map(|line| line.split_once("run with: ")).unwrap().1;
    let whole = format!("{}\n{witness}", program(40));
    let replayed = piped(&whole, &format!("run - --proc witness[t] {flags}"));
    assert!(replayed.out.starts_with("o: (?, (t, ?))\n"), "{replayed:?}");
    assert!(compare(&program(200)).contains("take its `choices` from --json"));
}

#[test]
fn the_mark_can_lie_inside_a_sent_channel_or_after_it() {
    assert!(overhear("compare congruence.sill true_pair false_pair").out.contains("(⟦(t, *)⟧, *)"));
    let source = "type t = 1 * +{l: 1, r: 1}
        proc p |- c: t = x: 1 <- close x; send c x; c.l; close c
        proc q |- c: t = x: 1 <- close x; send c x; c.r; close c";
    assert!(piped(source, "compare - p q").out.contains("(*, ⟦(r, *)⟧)"));
}

#[test]
fn unknown_says_what_was_tried() {
    let said = overhear("compare congruence.sill omega omega_by_twos --budget 1");
    assert!(
        said.code == 4 && said.out.starts_with("unknown\n") && said.out.contains("messages deep"),
        "{said:?}"
    );
}

#[test]
fn a_limit_is_named_and_the_run_still_printed() {
    let said =
        piped("proc main |- c: 1 = x <- main(); wait x; close c", "run - --steps 1000000000");
    assert!(
        said.code == 5
            && said.out.starts_with("c: ?\nlimited after ")
            && said.err.contains("limit"),
        "{said:?}"
    );
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut child = spawn("run paper.sill --proc omega --trace --steps 1000000000000");
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    assert!(first.starts_with("   1  "));
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn an_observation_a_million_deep_prints_and_exports() {
    let deep = "paper.sill --proc omega --steps 1500000 --depth 1000000";
    let tree = format!("{}?{}", "(unfold, (s, ".repeat(500_000), ")".repeat(1_000_000));
    assert!(
        overhear(&format!("run {deep}")).out == format!("o: {tree}\nstopped after 1500000 steps\n")
    );
    assert!(overhear(&format!("export {deep} --format json --to 1")).out.contains(&tree));
    assert!(overhear(&format!("export {deep}")).out.contains(">×500,000<"));
    assert!(overhear(&format!("export {deep} --format latex")).out.contains("500,000"));
}

#[test]
fn export_writes_what_the_name_says_and_spares_the_program() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    for (flags, name, start) in [
        ("", "a.svg", "<svg"),
        (" --view derivation", "a.tex", "\\documentclass"),
        ("", "a.json", "{"),
    ] {
        assert_eq!(overhear(&format!("export paper.sill{flags} -o {}", path(name))).code, 0);
        assert!(read(path(name)).starts_with(start));
    }
    let (program, source) = (path("p.sill"), "proc main |- c: 1 = close c");
    std::fs::write(&program, source).unwrap();
    assert_eq!(overhear(&format!("export {program} --format svg -o {program}")).code, 2);
    assert_eq!(read(program), source);
}

#[test]
fn a_comparison_warns_of_gaps() {
    let said = piped("proc p |- o: 1 = ?  proc q |- o: 1 = close o", "compare - p q");
    assert!(said.code == 4 && said.err.starts_with("warning: this gap"), "{said:?}");
}

#[test]
fn a_run_warns_of_gaps_and_says_which_it_reached() {
    let said = piped("proc main(i: 1) |- o: +{go: 1} = o.go; ?", "run -");
    assert_eq!(
        (said.code, said.out.as_str()),
        (0, "o: (go, ?)\ni: ⊥\nfinished after 1 step, and reached 1 gap\n")
    );
    assert!(said.err.starts_with("warning: this gap must satisfy `i: 1 |- ? :: o: 1`"), "{said:?}");
    assert!(
        said.err.ends_with("note: the run reached the gap at <stdin>:1:40: i: 1 ⊢ ? :: o₁: 1\n")
    );
}
