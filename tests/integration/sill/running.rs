use overhear::Run;
use overhear::wire::{
    Action, Chooser, Message, NetworkOptions, NodeKind, NodeState, ObservationOptions, Scheduler,
    StartOptions, Window,
};

use super::{CORNERS, NUMBERS, PAPER, SERVERS, observed, start, texts};
use crate::support::read;

/// Sends a message on the last leaf of a channel's tree that allows it.
fn send(run: &mut Run, channel: usize, message: Message) {
    let nodes = run.observation(Default::default()).unwrap().remove(channel).nodes;
    let leaf = nodes
        .iter()
        .rfind(|node| node.inputs.as_ref().is_some_and(|inputs| inputs.contains(&message)));
    run.choose(Action::Send { channel: leaf.unwrap().id.unwrap(), message }).unwrap();
    run.advance(100).unwrap();
}

fn label(label: &str) -> Message {
    Message::Label { label: label.to_owned() }
}

#[test]
fn the_order_of_each_scheduler_is_fixed() {
    for (scheduler, expected) in [
        (Scheduler::Fair, "0 0 1 0 1 0 1 0 1 0 1 0"),
        (Scheduler::Unfair, "0 1 1 1 1 1 1 1 1 1 1 1"),
        (Scheduler::Random, "0 0 0 0 1 0 1 0 1 0 1 1"),
    ] {
        let options = StartOptions {
            proc: Some("both".to_owned()),
            scheduler,
            seed: 7,
            ..Default::default()
        };
        let steps = overhear::start(PAPER, &options).unwrap().advance_traced(12).unwrap();
        assert_eq!(
            steps.iter().map(|step| step.actor.to_string()).collect::<Vec<_>>().join(" "),
            expected
        );
    }
}

#[test]
fn a_step_reads_as_the_paper_writes_it() {
    let step = start(PAPER, "succ").advance_traced(2).unwrap().remove(1);
    assert_eq!(
        (step.rule.as_str(), &step.fresh[..], &step.causes[..]),
        ("⊕R", &["o₂".to_owned()][..], &[1][..])
    );
    assert_eq!(step.consumed, ["proc(o₁, o₁.s; i → o₁)"]);
    assert_eq!(step.read, ["type(o₁ : ⊕{z: 1, s: conat})"]);
    assert_eq!(step.produced, ["msg(o₁, o₁.s; o₁ ← o₂)", "proc(o₂, i → o₂)", "type(o₂ : conat)"]);
}

#[test]
fn input_passes_through_a_forwarder_to_both_trees() {
    let mut run = start(PAPER, "succ");
    run.advance(100).unwrap();
    for message in [Message::Unfold, label("z"), Message::Close] {
        send(&mut run, 1, message);
    }
    assert_eq!(observed(&run), ["(unfold, (s, (unfold, (z, *))))", "(unfold, (z, *))"]);
    let choosers: Vec<_> =
        run.trace(0, 100).unwrap().iter().map(|step| step.by == Chooser::Outside).collect();
    assert_eq!(choosers, [false, false, true, false, true, true]);

    run.seek(3).unwrap();
    assert_eq!(observed(&run), ["(unfold, (s, ?))", "(unfold, ⊥)"]);
    send(&mut run, 1, label("s"));
    assert_eq!(observed(&run), ["(unfold, (s, (unfold, (s, ⊥))))", "(unfold, (s, ⊥))"]);
}

#[test]
fn the_outside_world_can_send_a_channel_and_speak_on_it() {
    let mut run = start(SERVERS, "vacant");
    for message in [
        Message::Unfold,
        label("put"),
        Message::Channel,
        label("yes"),
        Message::Unfold,
        label("take"),
    ] {
        send(&mut run, 0, message);
    }
    assert_eq!(
        observed(&run),
        ["(unfold, (put, ((yes, ⊥), (unfold, (take, (some, ((yes, ⊥), ⊥)))))))"]
    );
    let options = StartOptions {
        proc: Some("vacant".to_owned()),
        choices: run.choices(),
        ..Default::default()
    };
    let mut replay = overhear::start(SERVERS, &options).unwrap();
    replay.advance(1000).unwrap();
    assert_eq!(replay.configuration(Window::default()), run.configuration(Window::default()));
}

#[test]
fn input_that_is_not_due_is_refused() {
    let mut run = start(PAPER, "succ");
    let mut refusal =
        |channel, message| run.choose(Action::Send { channel, message }).unwrap_err().to_string();
    assert_eq!(refusal(0, Message::Unfold), "no input is due on `o`");
    assert_eq!(refusal(1, label("z")), "`i` has type `conat`, which does not allow that message");
    assert_eq!(refusal(9, Message::Close), "there is no observed channel 9");
}

#[test]
fn silence_is_certain_only_once_the_channel_is_the_outside_worlds() {
    let source = "proc f(a: &{l: 1}) |- o: &{l: 1} * 1 = send o a; fix w. w";
    let mut run = start(source, "f");
    assert_eq!(observed(&run), ["?", "?"]);
    run.advance(5).unwrap();
    assert_eq!(observed(&run), ["(⊥, ?)", "⊥"]);
}

#[test]
fn folding_keeps_the_start_the_tip_and_what_is_revealed() {
    let fold = |run: &Run, reveal| {
        texts(run, ObservationOptions { fold: Some(100), reveal, ..Default::default() }).remove(0)
    };
    let mut run = start(PAPER, "omega");
    run.advance(3002).unwrap();
    assert_eq!(fold(&run, None), "([unfold, s]×1000, (unfold, ?))");
    assert_eq!(
        fold(&run, Some(30)),
        "([unfold, s]×9, (unfold, (s, ([unfold, s]×990, (unfold, ?)))))"
    );

    let mut run = start(NUMBERS, "naturals");
    run.advance(200_000).unwrap();
    let whole = run
        .observation(ObservationOptions { depth: Some(u32::MAX), ..Default::default() })
        .unwrap()
        .remove(0);
    let hidden = whole.nodes[whole.nodes.len() / 2].step;
    let folded = run
        .observation(ObservationOptions { fold: Some(200), reveal: hidden, ..Default::default() })
        .unwrap()
        .remove(0);
    assert!(whole.nodes.len() > 10_000 && folded.nodes.len() < 260, "{}", folded.nodes.len());
    assert!(folded.nodes.iter().any(|node| node.kind == NodeKind::Gap));
    assert!(folded.nodes.iter().any(|node| node.step == hidden && node.kind != NodeKind::Repeat));
    assert!(folded.text.ends_with(&format!(
        "?{}",
        ")".repeat(folded.text.chars().rev().take_while(|&c| c == ')').count())
    )));
}

#[test]
fn the_network_has_each_process_under_its_client_with_its_queue() {
    let source = "proc f(i: 1) |- o: 1 = a: &{x: &{y: 1}} <- (fix w. w); a.x; a.y;
        b: +{z: 1} <- (b.z; close b); wait i; wait a; case b { z => b -> o }";
    let mut run = start(source, "f");
    run.advance(50).unwrap();
    let nodes = run.network(NetworkOptions::default()).nodes;
    let summary: Vec<_> = nodes
        .iter()
        .map(|node| (node.state, node.parent, node.messages.join(" "), node.upward))
        .collect();
    let expected = [
        (NodeState::Outside, None, "", true),
        (NodeState::Waiting, Some(0), "", true),
        (NodeState::Outside, Some(1), "", true),
        (NodeState::Ready, Some(1), "x y", false),
        (NodeState::Ended, Some(1), "z *", true),
    ];
    assert_eq!(
        summary,
        expected.map(|(state, parent, queue, upward)| (state, parent, queue.to_owned(), upward))
    );
    assert_eq!(run.network(NetworkOptions { limit: Some(2), root: None }).nodes[1].omitted, 3);
}

#[test]
fn far_seeks_in_a_wide_run_agree_with_running_straight() {
    let view = |run: &Run, step: u64| {
        let window = Window { from: 0, limit: Some(50) };
        (run.trace(step - 3, step).unwrap(), run.configuration(window), run.applicable(window))
    };
    let mut run = start(CORNERS, "tree");
    run.advance(200_000).unwrap();
    for step in [150_000, 149_500, 60_000, 190_000, 120_000] {
        let mut straight = start(CORNERS, "tree");
        straight.advance(step).unwrap();
        run.seek(step).unwrap();
        assert_eq!(view(&run, step), view(&straight, step));
    }
    // What was replayed before a choice must not be read after it.
    run.trace(180_000, 180_001).unwrap();
    let id = run.applicable(Window { from: 7, limit: Some(1) })[0].id;
    run.choose(Action::Fire { id }).unwrap();
    run.advance(70_000).unwrap();
    let options = StartOptions {
        proc: Some("tree".to_owned()),
        choices: run.choices(),
        ..Default::default()
    };
    let mut replay = overhear::start(CORNERS, &options).unwrap();
    replay.advance(180_001).unwrap();
    run.seek(180_001).unwrap();
    assert_eq!(view(&run, 180_001), view(&replay, 180_001));
}

/// So many processes keep the checkpoints far apart, and jumps leave bookmarks between them.
#[test]
fn a_large_run_is_the_same_however_a_step_is_reached() {
    let source = &read("www/examples/rabbits.sill");
    let same_as_straight = |run: &mut Run| {
        for step in [590_000, 380_000, 470_000, 450_000, 560_000] {
            run.seek(step).unwrap();
            let options = StartOptions { choices: run.choices(), ..Default::default() };
            let mut straight = overhear::start(source, &options).unwrap();
            straight.advance(step).unwrap();
            assert_eq!(run.trace(step, step + 5).unwrap(), straight.advance_traced(5).unwrap());
        }
    };
    let mut run = overhear::start(source, &Default::default()).unwrap();
    run.advance(600_000).unwrap();
    same_as_straight(&mut run);
    let before = run.trace(560_000, 560_005).unwrap();

    run.seek(400_000).unwrap();
    run.choose(Action::Starve { actor: 0 }).unwrap();
    run.advance(200_000).unwrap();
    same_as_straight(&mut run);
    assert_ne!(run.trace(560_000, 560_005).unwrap(), before);
}
