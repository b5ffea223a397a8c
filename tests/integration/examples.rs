//! The files of the gallery and the course run, and give the results that their texts promise.

use std::collections::BTreeSet;

use overhear::wire::{Answer, ObservationOptions, Scheduler, StartOptions, Status};
use overhear::{Run, analyze, check};
use serde_json::Value;

use crate::reference::Tree;
use crate::support::{files, language, observe, of_process, read, run};

fn example(file: &str) -> String {
    read(format!("www/examples/{file}"))
}

fn ran(file: &str, process: &str, steps: u64) -> Run {
    run(&example(file), &of_process(process), steps)
}

fn rewritten(file: &str, scheduler: Scheduler, steps: u64) -> Run {
    let options = StartOptions { language: language(file), scheduler, ..Default::default() };
    run(&example(file), &options, steps)
}

fn heard(run: &Run, depth: u32) -> Tree {
    Tree::of(&observe(run, depth)[0], depth)
}

/// The labels along a channel, and the channels sent on it, between brackets.
fn spoken(tree: &Tree) -> String {
    let Tree::Message(word, children) = tree else { return tree.to_string() };
    match (word.as_str(), &children[..]) {
        ("unfold", [rest]) => spoken(rest),
        (_, [rest]) => format!("{word} {}", spoken(rest)),
        (_, [sent, rest]) => format!("[{}] {}", spoken(sent), spoken(rest)),
        _ => word.clone(),
    }
}

/// The finished unary numbers that a list or stream starts with.
fn numbers(run: &Run) -> Vec<usize> {
    let text = spoken(&heard(run, 150));
    let numerals = text.split('[').skip(1).map_while(|sent| sent.split_once("z *]"));
    numerals.map(|(successors, _)| successors.matches('s').count()).collect()
}

#[test]
fn the_gallery_runs_and_every_file_is_shown() {
    let gallery: Vec<Value> = serde_json::from_str(&example("gallery.json")).unwrap();
    let (mut ids, mut shown) = (BTreeSet::new(), BTreeSet::new());
    for entry in &gallery {
        let file = entry["file"].as_str().unwrap();
        assert!(ids.insert(entry["id"].as_str().unwrap()), "{entry}");
        shown.insert(file.to_owned());
        if check(&example(file), &Default::default()).entries.iter().any(|e| e.runnable)
            || file.ends_with(".mrs")
        {
            let progress = rewritten(file, Scheduler::Fair, 1000).progress();
            assert_eq!((progress.steps > 0, progress.limit), (true, None), "{entry}");
        } else {
            assert_eq!(entry["view"], "laws", "{entry}");
        }
    }
    for chapter in files("www/course/chapters", ".md").into_iter().map(read) {
        let named = chapter.split_whitespace().filter_map(|word| word.strip_prefix("file="));
        shown.extend(named.map(str::to_owned));
    }
    let on_disk = [".sill", ".mrs"].into_iter().flat_map(|ending| files("www/examples", ending));
    assert_eq!(
        shown,
        on_disk.map(|path| path.file_name().unwrap().to_str().unwrap().into()).collect()
    );
}

#[test]
fn finite_programs_finish_with_their_results() {
    for (file, process, right) in [
        ("close.sill", "main", "*"),
        ("labels.sill", "main", "yes *"),
        ("cut.sill", "main", "no *"),
        ("channels.sill", "main", "[no *] yes *"),
        ("server.sill", "main", "yes *"),
        ("conat.sill", "succ", "s ⊥"),
        ("named.sill", "announced", "s z *"),
        ("named.sill", "plain", "s z *"),
        ("doubling.sill", "main", "s s s s z *"),
        ("doubling.sill", "double", "⊥"),
        ("order.sill", "left_first", "r ⊥"),
        ("contexts.sill", "same", "⊥"),
        ("contexts.sill", "on_one[same]", "s z *"),
        ("contexts.sill", "on_one[double]", "s s z *"),
        ("binary.sill", "main", "b0 b1 b0 b1 b0 b1 e *"),
        ("counter.sill", "main", "b1 b0 b1 e *"),
        ("queue.sill", "main", "cons [red *] cons [green *] cons [blue *] nil *"),
    ] {
        let run = ran(file, process, 10_000);
        assert_eq!(
            (spoken(&heard(&run, 100)).as_str(), run.progress().status),
            (right, Status::Finished)
        );
    }
    assert_eq!(numbers(&ran("merge-sort.sill", "main", 10_000)), [0, 1, 2, 3, 4]);
}

#[test]
fn results_read_as_the_texts_say() {
    for (file, process, right) in [
        ("merge-sort.sill", "main", "[0, 1, 2, 3, 4]"),
        ("queue.sill", "main", "[red, green, blue]"),
        ("binary.sill", "main", "b0 b1 b0 b1 b0 b1 e"),
        ("named.sill", "announced", "1"),
        ("named.sill", "plain", "1"),
    ] {
        assert_eq!(observe(&ran(file, process, 10_000), 100)[0].pretty, right, "{file}");
    }
}

#[test]
fn endless_programs_start_rightly() {
    assert_eq!(numbers(&ran("naturals.sill", "main", 20_000))[..8], [0, 1, 2, 3, 4, 5, 6, 7]);
    assert_eq!(
        numbers(&ran("sieve.sill", "main", 200_000))[..10],
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29]
    );
    let parities = (0..32u32).map(|n| if n.count_ones() % 2 == 0 { "a " } else { "b " });
    assert_eq!(
        spoken(&heard(&ran("thue-morse.sill", "main", 5000), 32)),
        parities.collect::<String>() + "…"
    );
    assert_eq!(spoken(&heard(&ran("conat.sill", "omega", 9), 100)), "s s s ?");
}

#[test]
fn the_rabbits_are_counted_by_fibonacci() {
    let mut level = vec![heard(&ran("rabbits.sill", "main", 20_000), 16)];
    let mut counts = Vec::new();
    for _ in 0..8 {
        counts.push(level.len());
        level = level.into_iter().flat_map(next_stories).collect();
    }
    assert_eq!(counts, [1, 1, 2, 3, 5, 8, 13, 21]);
}

/// The nearest trees below this one that start with a label.
fn next_stories(tree: Tree) -> Vec<Tree> {
    let Tree::Message(_, children) = tree else { return Vec::new() };
    let story = |child| match &child {
        Tree::Message(word, _) if word == "grows" || word == "breeds" => vec![child],
        _ => next_stories(child),
    };
    children.into_iter().flat_map(story).collect()
}

#[test]
fn only_a_fair_run_hears_the_ticker() {
    let unfair = StartOptions { scheduler: Scheduler::Unfair, ..of_process("both") };
    assert_eq!(heard(&run(&example("fairness.sill"), &unfair, 1000), 4), Tree::Pending);
    assert_eq!(spoken(&heard(&ran("fairness.sill", "both", 1000), 4)), "l l …");
    let exact = |process| {
        let options = ObservationOptions { exact: true, ..Default::default() };
        ran("fairness.sill", process, 0).observation(options).unwrap().remove(0).text
    };
    assert_eq!([exact("both"), exact("spin")], ["μx. (unfold, (l, x))", "⊥"]);
}

#[test]
fn turns_are_taken_only_under_the_fair_scheduler() {
    let served = |scheduler| {
        let facts = rewritten("turns.mrs", scheduler, 40).configuration(Default::default()).facts;
        facts
            .iter()
            .filter(|fact| fact.text.starts_with("served"))
            .map(|fact| fact.copies)
            .collect::<Vec<_>>()
    };
    assert_eq!((served(Scheduler::Fair), served(Scheduler::Unfair)), (vec![10, 10], vec![20]));
}

#[test]
fn breakfast_is_made_in_any_causal_order() {
    let mut fair = rewritten("breakfast.mrs", Scheduler::Fair, 100);
    let other = rewritten("breakfast.mrs", Scheduler::Random, 100);
    let rules =
        |run: &Run| run.trace(0, 5).unwrap().into_iter().map(|step| step.rule).collect::<Vec<_>>();
    assert_eq!(rules(&fair), ["boil", "slice", "brew", "grill", "serve"]);
    assert_ne!(rules(&fair), rules(&other));
    let related = fair.relate(&other).unwrap();
    assert_eq!((related.permutation, related.union_equivalent), (Answer::Yes, Answer::Yes));
    assert_eq!(fair.move_step(5, 3).unwrap().obstacle.unwrap().step, 5);
    assert_eq!(fair.move_step(1, 2).unwrap().obstacle, None);
}

#[test]
fn the_analyses_are_as_the_course_says() {
    for (file, right) in [
        ("queue.mrs", (Answer::Yes, Answer::Yes)),
        ("queue-race.mrs", (Answer::No, Answer::No)),
        ("commuting.mrs", (Answer::No, Answer::Yes)),
        ("no-fair-execution.mrs", (Answer::No, Answer::No)),
        ("breakfast.mrs", (Answer::Yes, Answer::Yes)),
    ] {
        let found = analyze(&example(file), Default::default(), &mut |_, _| true).unwrap();
        assert_eq!((found.non_overlapping.answer, found.interference_free.answer), right, "{file}");
    }
}
