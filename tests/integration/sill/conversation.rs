//! A run as a conversation, against its trace, its observation and itself.

use std::collections::{HashMap, HashSet};

use overhear::Run;
use overhear::wire::{
    Action, Conversation, ConversationOptions, HappeningKind, Message, NodeKind,
    ObservationOptions, Scheduler, StartOptions,
};

use crate::generate::Generator;
use crate::support::{files, observe, of_process, on, read, run, seeds};

fn told(run: &Run, to: Option<u64>, limit: u32, actor: Option<u32>) -> Conversation {
    let mut options = ConversationOptions::default();
    (options.to, options.limit, options.actor) = (to, Some(limit), actor);
    run.conversation(options).unwrap()
}

fn whole(run: &Run) -> Conversation {
    told(run, None, 10_000, None)
}

fn words(run: &Run) -> Vec<String> {
    whole(run).steps.into_iter().map(|step| step.text).collect()
}

fn tree(run: &Run, name: &str) -> String {
    let mut begun = whole(run).steps.into_iter().filter_map(|step| step.channel);
    let channel = begun.find(|channel| channel.name == name).unwrap();
    run.overhear(channel.id.unwrap(), 1000).unwrap().text
}

fn send(run: &mut Run, message: Message) {
    let channel = whole(run).waiting[0].channel;
    run.choose(Action::Send { channel, message }).unwrap();
    run.advance(100).unwrap();
}

/// Sends up to six inputs at random, and says how many.
fn give_inputs(run: &mut Run, seed: u64) -> usize {
    let mut random = fastrand::Rng::with_seed(seed);
    let give_one = |_| {
        let nodes = observe(run, 30).into_iter().flat_map(|tree| tree.nodes);
        let open: Vec<_> = nodes.filter_map(|node| node.id.zip(node.inputs)).collect();
        let (channel, allowed) = random.choice(open)?;
        run.choose(Action::Send { channel, message: random.choice(allowed)? }).unwrap();
        run.advance(20).ok()
    };
    (0..6).map_while(give_one).count()
}

#[test]
fn steps_are_told_in_plain_words() {
    let run = run(&read("www/examples/server.sill"), &of_process("main"), 100);
    let words = words(&run);
    for sentence in [
        "visitor spawns clerk, which provides `d`",
        "visitor spawns visitor.a, which provides `a`",
        "visitor sends `echo` on `d`",
        "clerk receives `echo` from visitor",
        "clerk receives the channel `a` from visitor",
        "clerk closes `d` and ends",
        "visitor forwards `yes` from visitor.a to the outside on `c` and ends",
    ] {
        assert!(words.iter().any(|said| said == sentence), "{sentence} is not in {words:#?}");
    }
    assert_eq!(tree(&run, "d"), "(unfold, (echo, ((yes, *), ((yes, *), (unfold, (leave, *))))))");
    assert_eq!(tree(&run, "a"), "(yes, *)");
}

#[test]
fn every_example_agrees_with_its_trace() {
    let mut receipts = 0;
    for file in files("www/examples", ".sill") {
        for scheduler in [Scheduler::Fair, Scheduler::Random, Scheduler::Unfair] {
            let options = StartOptions { scheduler, seed: 7, ..Default::default() };
            let Ok(mut run) = overhear::start(&read(&file), &options) else { continue };
            run.advance(600).unwrap();
            let (all, trace) = (whole(&run), run.trace(0, 600).unwrap());
            assert_eq!(all.steps.len(), trace.len());
            for (happening, step) in all.steps.iter().zip(&trace) {
                assert_eq!((happening.actor, &happening.range), (Some(step.actor), &step.range));
            }
            for message in &all.messages {
                assert_eq!(message.from, Some(trace[message.sent as usize - 1].actor));
                if let (Some(step), Some(to)) = (message.received, message.to) {
                    let receipt = &trace[step as usize - 1];
                    assert!(receipt.actor == to && receipt.causes.contains(&message.sent));
                    receipts += 1;
                }
            }
            let sends =
                |step: &&overhear::wire::Step| step.produced.iter().any(|p| p.starts_with("msg("));
            assert_eq!(all.messages.len(), trace.iter().filter(sends).count(), "{file:?}");
            let underway = all.messages.iter().filter(|message| message.received.is_none());
            assert_eq!(underway.count(), all.underway as usize, "{file:?}");
            let names: HashSet<_> = all.lifelines.iter().map(|line| &line.name).collect();
            assert_eq!(names.len(), all.lifelines.len(), "{file:?}");
        }
    }
    assert!(receipts > 1000);
}

#[test]
fn generated_programs_with_inputs_have_trees_that_agree_with_their_messages() {
    let (mut inputs, mut heard) = (0, 0);
    for seed in seeds(150) {
        let source = Generator::new(seed).program.to_string();
        on(seed, &source, || {
            let mut run = run(&source, &of_process("main"), 40);
            inputs += give_inputs(&mut run, seed);
            let all = whole(&run);
            let sent: HashMap<_, _> = all.messages.iter().map(|m| (m.sent, m)).collect();
            for message in &all.messages {
                let Some(id) = message.channel.id else { continue };
                let tree = run.overhear(id, 100_000).unwrap();
                assert_eq!(tree.channel, message.channel.name);
                for node in tree.nodes.iter().filter(|node| node.kind == NodeKind::Label) {
                    let label = node.label.clone().unwrap();
                    assert_eq!(sent[&node.step.unwrap()].message, Message::Label { label });
                    heard += 1;
                }
            }
        });
    }
    assert!(inputs > 100 && heard > 1000, "too weak a test: {inputs} inputs, {heard} labels");
}

#[test]
fn a_window_is_a_part_of_the_whole_wherever_it_is_asked_from() {
    let source = read("www/examples/sieve.sill");
    let [jumped, walked] = [(); 2].map(|()| run(&source, &StartOptions::default(), 40_000));
    let mut steps = HashMap::new();
    for to in [10_000, 20_000, 30_000, 40_000] {
        steps.extend(told(&walked, Some(to), 10_000, None).steps.into_iter().map(|s| (s.step, s)));
    }
    for to in [40_000, 17_000, 8_200, 33_333, 50] {
        let part = told(&jumped, Some(to), 50, None);
        assert_eq!(part.steps.len(), 50);
        assert!(part.steps.iter().all(|step| *step == steps[&step.step]));
    }
    let actor = steps[&39_990].actor;
    let own = told(&jumped, None, 30, actor);
    let first = own.steps[0].step;
    let expected = steps.values().filter(|step| step.step >= first && step.actor == actor);
    assert_eq!(own.steps.iter().filter(|step| step.actor == actor).count(), expected.count());
}

#[test]
fn a_channel_keeps_its_name_and_its_tree_is_what_the_outside_would_see() {
    let types = "type nat = rec n. +{z: 1, s: n}
        proc two |- n: nat = send n unfold; n.s; send n unfold; n.s; send n unfold; n.z; close n
        proc three |- n: nat = t <- two(); send n unfold; n.s; t -> n
        proc copy(i: nat) |- o: nat = unfold <- recv i; send o unfold;
          case i { z => o.z; wait i; close o | s => o.s; copy(i) }
        proc main |- o: nat = x <- three(); copy(x)
        proc handed |- o: nat = x <- three(); x -> o";
    let alone = run(types, &of_process("three"), 100);
    let seen = alone.observation(ObservationOptions { fold: Some(1000), ..Default::default() });
    let seen = seen.unwrap().remove(0).text;
    // Only a forward gives a channel its client's name.
    for (name, spoken) in [("main", vec!["x"]), ("handed", vec!["x", "o"])] {
        let mut run = run(types, &of_process(name), 100);
        assert_eq!(tree(&run, "x"), seen);
        let all = whole(&run);
        let names = |actor| -> HashSet<&str> {
            let sent = all.messages.iter().filter(|message| message.from == Some(actor));
            sent.map(|message| message.channel.name.as_str()).collect()
        };
        assert_eq!([names(0), names(1)], [HashSet::from(["o"]), HashSet::from_iter(spoken)]);
        run.seek(1).unwrap();
        assert_eq!(tree(&run, "x"), "?");
        assert!(run.overhear(77, 10).is_err());
    }
}

#[test]
fn a_process_that_waits_says_so_and_a_new_choice_is_told_anew() {
    let source = "proc door |- c: &{open: +{hi: 1}, shut: 1} =
        case c { open => c.hi; close c | shut => close c }";
    let mut run = run(source, &StartOptions::default(), 100);
    assert!(run.progress().awaits_input);
    assert_eq!(whole(&run).waiting[0].text, "door waits for input on `c`");
    send(&mut run, Message::Label { label: "open".to_owned() });
    assert!(!run.progress().awaits_input);
    assert_eq!(
        words(&run),
        [
            "the outside sends `open` on `c`",
            "door receives `open` from the outside",
            "door sends `hi` to the outside on `c`",
            "door closes `c` and ends"
        ]
    );
    assert_eq!(told(&run, None, 1, None).steps.len(), 1);
    run.seek(0).unwrap();
    send(&mut run, Message::Label { label: "shut".to_owned() });
    assert_eq!(words(&run)[1], "door receives `shut` from the outside");
}

#[test]
fn what_is_next_is_what_happens_and_stepping_stops_at_each_message() {
    let source = read("www/examples/merge-sort.sill");
    let mut run = run(&source, &StartOptions::default(), 0);
    for _ in 0..200 {
        let next = whole(&run).next.remove(0).text;
        run.advance(1).unwrap();
        assert_eq!(words(&run).pop(), Some(next));
    }
    let sends = |kind| matches!(kind, HappeningKind::Send | HappeningKind::Forward);
    let steps = whole(&run).steps;
    run.seek(0).unwrap();
    for step in steps.iter().filter(|step| sends(step.kind)) {
        assert_eq!(run.advance_to_message(1000).unwrap().steps, step.step);
    }
}

#[test]
fn a_channel_is_overheard_alike_however_the_run_came_to_the_step() {
    for file in ["sieve", "thue-morse", "rabbits"] {
        let source = read(format!("www/examples/{file}.sill"));
        let mut roaming = run(&source, &Default::default(), 40_000);
        let begun = told(&roaming, Some(30), 30, None).steps.into_iter().find_map(|it| it.channel);
        let id = begun.unwrap().id.unwrap();
        for step in [20_000, 40_000, 9_000, 33_000, 50] {
            roaming.seek(step).unwrap();
            let fresh = run(&source, &Default::default(), step);
            assert_eq!(roaming.overhear(id, 500).unwrap(), fresh.overhear(id, 500).unwrap());
        }
    }
}

#[test]
fn generated_channels_are_overheard_alike_step_by_step_and_in_hindsight() {
    let mut changes = 0;
    for seed in seeds(150) {
        let source = Generator::new(seed).program.to_string();
        on(seed, &source, || {
            let mut hindsight = run(&source, &of_process("main"), 40);
            give_inputs(&mut hindsight, seed);
            let options = StartOptions { choices: hindsight.choices(), ..of_process("main") };
            let all = whole(&hindsight);
            let last = all.steps.len() as u64;
            for begun in all.steps.iter().filter(|step| step.kind == HappeningKind::Spawn).take(4) {
                let id = begun.channel.as_ref().unwrap().id.unwrap();
                let (mut growing, mut before) = (run(&source, &options, begun.step), String::new());
                for step in begun.step..=last {
                    hindsight.seek(step).unwrap();
                    let tree = growing.overhear(id, 1000).unwrap();
                    assert_eq!(hindsight.overhear(id, 1000).unwrap(), tree, "at step {step}");
                    changes += u32::from(std::mem::replace(&mut before, tree.text) != before);
                    growing.advance(1).unwrap();
                }
            }
        });
    }
    assert!(changes > 1000, "too weak a test: {changes} changes");
}

#[test]
fn a_channel_of_the_outside_that_is_handed_on_has_its_own_tree() {
    let source = "type bit = +{on: 1, off: 1}
        proc main(a: bit, b: bit) |- c: +{hi: 1} =
          x: bit -o bit -o 1 <- (y <- recv x; z <- recv x; case z {
            on => wait z; case y { on => wait y; close x | off => wait y; close x }
          | off => wait z; case y { on => wait y; close x | off => wait y; close x } });
          send x a; send x b; c.hi; wait x; close c";
    let mut run = run(source, &of_process("main"), 100);
    assert_eq!(tree(&run, "x"), "(?, (?, ?))");
    send(&mut run, Message::Label { label: "off".to_owned() });
    assert_eq!(tree(&run, "x"), "(?, ((off, ?), ?))");
}

#[test]
fn instances_of_one_declaration_share_its_name_and_are_numbered_together() {
    let source = "proc pass[A](x: A) |- o: A = x -> o
        proc main |- c: 1 * +{hi: 1} = a: 1 <- (close a); b: +{hi: 1} <- (b.hi; close b);
          x <- pass(a); y <- pass(b); send c x; y -> c";
    let told = whole(&run(source, &of_process("main"), 100));
    let names: Vec<_> = told.lifelines.iter().map(|line| line.name.as_str()).collect();
    assert_eq!(names, ["main", "main.a", "main.b", "pass", "pass#2"]);
}

#[test]
fn a_step_in_brief_stops_after_the_first_action() {
    let source = "proc p(a: +{x: 1}) |- c: 1 = case a { x => wait a; close c }
        proc main |- c: 1 = a: +{x: 1} <- (a.x; close a); b <- p(a); wait b; close c";
    let steps = run(source, &Default::default(), 20).trace(0, 20).unwrap();
    let briefs: Vec<_> = steps.iter().map(|step| step.brief.clone().unwrap()).collect();
    assert_eq!(briefs[0].consumed, ["proc(c, a: ⊕{x: 1} ← (a.x;\u{a0}…)"]);
    assert!(briefs.iter().any(|it| it.consumed.iter().any(|text| text.ends_with(" {…})"))));
    for (step, brief) in steps.iter().zip(&briefs) {
        let types = step.produced.iter().filter(|text| text.starts_with("type("));
        assert!(types.eq(&step.produced[brief.produced.len()..]));
    }
}
