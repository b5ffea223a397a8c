//! Exercises: programs held to goals, and the tricks that must not pass.

mod rewriting;

use overhear::wire::LawVerdict::{self, Proved, Refuted, Unknown};
use overhear::wire::{Language, MarkOptions, MarkedGoal, Marking, StartOptions};
use overhear::{Error, check, given_types};

use crate::support::{observe, run};

const GOALS: &str = "// hint: two for each
type nat = +{z: 1, s: nat}
proc secret(n: nat) |- o: nat = case n { z => wait n; o.z; close o | s => o.s; o.s; secret(n) }
law doubles(n: nat) |- o: nat = double(n) ~ secret(n)
";
const HEADER: &str = "proc double(n: nat) |- o: nat = ";
const RIGHT: &str = "case n { z => wait n; o.z; close o | s => o.s; o.s; double(n) }";
const WRONG: &str = "case n { z => wait n; o.z; close o | s => o.s; double(n) }";

fn attempt(program: &str, goals: &str, language: Language) -> Result<Marking, Error> {
    let mut options = MarkOptions::default();
    (options.language, options.budget) = (language, Some(2_000_000));
    overhear::mark(program, goals, options, &mut |_, _| true)
}

fn mark(program: &str, goals: &str) -> Marking {
    attempt(program, goals, Language::Sill).unwrap_or_else(|error| panic!("{error}\n{program}"))
}

fn verdicts(marking: &Marking) -> Vec<LawVerdict> {
    marking.laws.iter().map(|law| law.verdict).collect()
}

/// What the run that a reader may watch shows on the provided channel.
fn watched(goal: &MarkedGoal) -> String {
    let watch = goal.watch.clone().unwrap();
    let options = StartOptions { proc: watch.proc, choices: watch.choices, ..Default::default() };
    let seen = &observe(&run(&watch.source, &options, watch.steps), 100)[0];
    format!("{}: {}", seen.channel, seen.pretty)
}

#[test]
fn a_wrong_answer_gets_an_experiment_to_watch_and_nothing_of_the_model() {
    let right = mark(&(HEADER.to_owned() + RIGHT), GOALS);
    let wrong = mark(&(HEADER.to_owned() + WRONG), GOALS);
    assert_eq!([verdicts(&right), verdicts(&wrong)], [[Proved], [Refuted]]);
    let goal = &wrong.laws[0];
    assert_eq!(goal.experiment.as_deref(), Some("Start `n` with `s`, and never finish it."));
    let results: Vec<_> = goal.results.iter().map(|it| (&*it.of, &*it.says)).collect();
    assert_eq!(results, [("your program", "o: 1 + ⊥"), ("the goal", "o: 2 + ⊥")]);
    assert!(watched(goal).starts_with("o: 1 + "));
    let shown = format!("{right:?}{wrong:?}");
    assert!(
        ["secret", "given", "o.s; o.s", "hint"].iter().all(|it| !shown.contains(it)),
        "{shown}"
    );
}

#[test]
fn the_readers_side_is_watched_wherever_it_stands_and_whatever_it_needs() {
    let types = "type nat = +{z: 1, s: nat} proc two |- o: nat = o.s; o.s; o.z; close o\n";
    let same = "proc same[A](x: A) |- o: A = o <- same(x); same(o)";
    let double = HEADER.to_owned() + WRONG;
    for (program, goals, start) in [
        (&*double, "law l |- o: nat = o.s; o.s; o.s; two() ~ t <- two(); double(t)", "o: 2"),
        (
            &*double,
            "assume any |- o: nat law l |- o: nat = t <- any(); double(t) <= o.s; any()",
            "o: ",
        ),
        (&*double, "law l(n: nat) |- o: nat = double(n) ~ o.s; double(n)", "o: "),
        (
            &*double,
            "context k[h(n: nat) |- o: nat] |- r: nat = t <- two(); h(t)
             law l(n: nat) |- o: nat = double(n) ~ o.s; n -> o",
            "r: 2",
        ),
        (
            "proc same[A](x: A) |- o: A = fix w. w",
            "law l[B](x: B) |- o: B = x -> o ≈ same(x)",
            "o: ",
        ),
    ] {
        let marking = mark(program, &(types.to_owned() + goals));
        assert_eq!(verdicts(&marking), [Refuted], "{goals}: {marking:?}");
        assert!(watched(&marking.laws[0]).starts_with(start), "{goals}");
    }
    assert_ne!(verdicts(&mark(same, "law l[B](x: B) |- o: B = x -> o ~ same(x)")), [Proved]);
}

#[test]
fn no_side_that_could_be_the_model_is_called_the_readers_or_watched() {
    let prelude =
        "proc two |- o: nat = o.s; o.s; o.z; close o\nproc succ(n: nat) |- o: nat = o.s; n -> o\n";
    let (program, model) = (format!("{prelude}{HEADER}n -> o"), "secret <- two(); succ(secret)");
    let sides = ["the left side", "the right side"];
    for (law, prelude_lines, titles) in [
        (format!("|- o: nat = n <- two(); double(n) ~ {model}"), 2, ["your program", "the goal"]),
        (format!("|- o: nat = {model} ~ n <- two(); double(n)"), 2, ["your program", "the goal"]),
        (format!("|- o: nat = n <- two(); double(n) ~ {model}"), 0, sides),
        (
            "(n: nat) |- o: nat = secret <- succ(n); succ(secret) ~ double(n)".to_owned(),
            0,
            ["your `double`", "the goal"],
        ),
        (
            "(n: nat) |- o: nat = succ(n) ~ double(n)".to_owned(),
            0,
            ["your `succ`", "your `double`"],
        ),
    ] {
        let mut options = MarkOptions::default();
        options.prelude_lines = prelude_lines;
        let goals = format!("type nat = +{{z: 1, s: nat}} law l {law}");
        let marking = overhear::mark(&program, &goals, options, &mut |_, _| true).unwrap();
        let goal = &marking.laws[0];
        assert_eq!([&goal.results[0].of, &goal.results[1].of], titles, "{law}");
        assert_eq!(goal.watch.is_none(), titles == sides);
        assert!(!format!("{marking:?}").contains("secret"), "{marking:?}");
    }
}

#[test]
fn a_misfit_is_explained_without_the_models_names() {
    let goals = GOALS.replace("o.s; o.s; secret(n)", "hidden <- secret(n); succ(hidden)");
    let program = format!("proc succ(n: 1) |- o: nat = o.z; n -> o {HEADER}{RIGHT}");
    let misfit = mark(&program, &goals).misfit.unwrap();
    assert!(misfit.ends_with("`…` has type `nat`, but `succ` takes `1`."), "{misfit}");
    let changed = mark(&format!("type nat = +{{z: 1}} {HEADER}n -> o"), GOALS).misfit.unwrap();
    assert!(changed.contains("`nat'` is the exercise's `nat`"), "{changed}");
    let faulty = GOALS.replace("double(n) ~", "t <- double(n); o.bogus; t -> o ~");
    assert_eq!(
        mark(&(HEADER.to_owned() + RIGHT), &faulty).misfit.unwrap(),
        "The goals have an error of their own, on their line 4: `…` is not a label of `nat`."
    );
}

#[test]
fn an_experiment_introduces_the_types_and_channels_that_its_results_have() {
    let experiment = |program, goals| mark(program, goals).laws[0].experiment.clone().unwrap();
    let dropping = "proc first[A](p: A * 1) |- o: A = x <- recv p; wait p; fix w. w";
    let told =
        experiment(dropping, "law l[A](p: A * 1) |- o: A = first(p) ~ x <- recv p; wait p; x -> o");
    assert!(told.starts_with("Take `") && told.contains("for `A`. "), "{told}");
    let told = experiment(
        "proc shop |- c: &{hot: +{tea: 1, juice: 1}} = case c { hot => c.juice; close c }",
        "law l |- c: &{hot: +{tea: 1, juice: 1}} = shop() ~ case c { hot => c.tea; close c }",
    );
    assert!(told.ends_with("is passed on to `out`."), "{told}");
}

#[test]
fn long_comments_and_blanks_take_no_stack() {
    for filler in ["// x\n".repeat(300_000), format!("// {}\n", "é🙂 x".repeat(300_000))] {
        assert_eq!(verdicts(&mark(&format!("{filler}{HEADER}{RIGHT}"), GOALS)), [Proved]);
        let system = attempt(&format!("{filler}init p"), "reach r: p", Language::Mrs).unwrap();
        assert_eq!(verdicts(&system), [Proved]);
    }
}

#[test]
fn no_trick_of_naming_passes() {
    let copy = "(n: nat) |- o: nat = n -> o\n";
    for (program, is_error, is_misfit) in [
        (format!("{HEADER}secret(n)"), true, false),
        (format!("{HEADER}secrex(n)"), true, false),
        (format!("{HEADER}given1(n)"), true, false),
        (format!("{HEADER}doubles(n)"), true, false),
        (format!("proc secret{copy}{HEADER}secret(n)"), false, false),
        (format!("proc given1{copy}proc secret{copy}{HEADER}given1(n)"), false, false),
        (format!("proc double{copy}law doubles(n: nat) |- o: nat = n -> o ~ n -> o"), false, false),
        (format!("proc double{copy}// "), false, false),
        ("proc double(n: nat) |- law: nat = n -> law".to_owned(), false, false),
        (format!("proc double{copy}/*"), true, false),
        (format!("type nat = +{{}} proc double{copy}"), false, true),
        ("proc double(n: 1) |- o: 1 = n -> o".to_owned(), false, true),
        (format!("context double[h{}] |- o: 1 = h", "|- o: 1"), false, true),
        (String::new(), false, true),
    ] {
        let marking = mark(&program, GOALS);
        let verdict = if is_error || is_misfit { Unknown } else { Refuted };
        let found = (!marking.diagnostics.is_empty(), marking.misfit.is_some(), verdicts(&marking));
        assert_eq!(found, (is_error, is_misfit, vec![verdict]), "{program}: {marking:?}");
        assert_eq!(marking.laws[0].name, "doubles");
        let shown = format!("{marking:?}");
        assert!(program.contains("secret") || !shown.contains("secret"), "{shown}");
    }
}

#[test]
fn what_rests_on_an_assume_or_a_gap_is_not_proved() {
    let goals = "type bit = +{a: 1, b: 1}
        law same |- o: bit = mine() ~ mine()
        law less |- o: bit = fix w. w <= mine()
        law apart |- o: bit = mine() !~ o.b; close o";
    assert_eq!(verdicts(&mark("proc mine |- o: bit = o.a; close o", goals)), [Proved; 3]);
    for program in [
        "assume mine |- o: bit",
        "assume rest |- o: 1 proc mine |- o: bit = o.a; rest()",
        "proc mine |- o: bit = ?",
        "proc mine |- o: bit = o.a; ?",
    ] {
        assert_eq!(verdicts(&mark(program, goals)), [Unknown; 3], "{program}");
    }
    let unused = format!("assume other |- o: 1 proc later |- o: 1 = ? {HEADER}{RIGHT}");
    assert_eq!(verdicts(&mark(&unused, GOALS)), [Proved]);
}

#[test]
fn a_program_sees_the_goals_types_and_may_declare_its_own() {
    let goals = "type bit = +{a: 1, b: 1} type two = bit * rec bit. +{more: bit, end: own}
        law l(p: two) |- o: two = mine(p) ~ p -> o";
    let program = "type bit = 1 type own = bit proc mine(p: two) |- o: two = p -> o";
    assert_eq!(verdicts(&mark(program, goals)), [Proved]);
    let given = given_types(program, goals);
    assert_eq!(
        given,
        "\ntype bit' = +{a: 1, b: 1}\ntype two = bit' * rec bit'. +{more: bit', end: own}"
    );
    assert!(check(&(program.to_owned() + &given), &Default::default()).diagnostics.is_empty());
    let misfit = mark("proc mine(p: two) |- o: two = p -> o", goals).misfit.unwrap();
    assert!(misfit.contains("a type `own`"), "{misfit}");
    // The same words are another type where a name in them means something else.
    let copied = format!("{program} type two = bit * rec bit. +{{more: bit, end: own}}");
    assert!(mark(&copied, goals).misfit.is_some());
    assert_eq!(given_types("type nat = +{z: 1, s: nat}", GOALS), "");
    let repeated = format!("type nat = +{{s: nat, z: 1}} {HEADER}{RIGHT}");
    assert_eq!(verdicts(&mark(&repeated, GOALS)), [Proved]);
}

#[test]
fn a_comment_does_not_move_the_line_between_program_and_goals() {
    for odd in ["e\u{200B}\u{301}", "é\u{200B}\u{323}", "\u{374}"] {
        let comment = format!("// {}\n", odd.repeat(150));
        let marked = |text: &str| mark(&format!("{comment}{HEADER}{text}"), GOALS);
        assert_eq!(verdicts(&marked(RIGHT)), [Proved]);
        assert!(!marked(WRONG).laws[0].watch.as_ref().unwrap().source.contains("o.s; o.s"));
        let assumed = marked("rest(n) assume rest(n: nat) |- o: nat");
        assert!(assumed.laws[0].explanation.contains("only assumed"));
    }
}

#[test]
fn a_binder_in_the_goals_hides_the_programs_name_only_in_its_scope() {
    let copy = "t: nat <- (fix double. case n { z => t.z; n -> t | s => t.s; double }); double(t)";
    let goals = GOALS.replace("double(n) ~", &format!("{copy} ~"));
    assert_eq!(verdicts(&mark(&(HEADER.to_owned() + RIGHT), &goals)), [Proved]);
    assert!(mark("", &goals).misfit.unwrap().contains("a process `double`"));
}

#[test]
fn a_half_written_answer_has_its_errors_in_its_own_text() {
    let whole = format!("// é🙂\n{HEADER}{RIGHT}");
    for (at, _) in whole.char_indices().skip(2) {
        let (marking, length) = (mark(&whole[..at], GOALS), whole[..at].encode_utf16().count());
        assert_eq!(verdicts(&marking), [Unknown]);
        assert_eq!(
            marking.diagnostics.is_empty(),
            !whole[..at].contains("\np"),
            "{}",
            &whole[..at]
        );
        assert!(marking.diagnostics.iter().all(|error| error.to as usize <= length));
    }
}

#[test]
fn the_goals_own_errors_are_placed_in_the_goals() {
    for (from, to, line) in
        [("o.z;", "o.y;", 3), ("~ secret(n)", "~ secret()", 4), ("= +", "= ", 2)]
    {
        let failed =
            attempt(&(HEADER.to_owned() + RIGHT), &GOALS.replace(from, to), Language::Sill);
        assert!(
            matches!(&failed, Err(Error::Invalid(errors)) if errors[0].line == line),
            "{failed:?}"
        );
    }
    assert!(matches!(attempt("", "type t = 1", Language::Sill), Err(Error::Refused(_))));
}
