//! A conversation, and the tree on one of its channels, in their wire form.

use rustc_hash::FxHashMap;

use super::Machine;
use super::views::{observation, observed};
use crate::api::convert::WireMessage;
use crate::api::{Error, convert, wire};
use crate::execution::{Action, Run, Status};
use crate::process::core::{Jump, Term};
use crate::process::machine::EntryId;
use crate::process::machine::conversation::{
    Act, Casts, Channel, Deed, Delivery, Party, Post, Stretch,
};
use crate::process::observation::{Kind, Observer};
use crate::source::Source;

const DEFAULT_STEPS: u32 = 200;
const MAX_STEPS: u32 = 10_000;
/// How far back the steps of one process are looked for.
const LOOK_BACK: u64 = 100_000;
/// With no more live processes than this, the idle ones have lifelines too.
const FEW_PROCESSES: usize = 8;
const MAX_FOLDED_NODES: u32 = 1_000_000;

pub fn conversation(
    source: &Source,
    run: &Run<Machine>,
    casts: &mut Casts,
    options: wire::ConversationOptions,
) -> Result<wire::Conversation, Error> {
    let (machine, program) = (run.engine(), run.engine().program());
    let to = options.to.unwrap_or(run.now()).min(run.length());
    let (actor, limit) = (options.actor, options.limit.unwrap_or(DEFAULT_STEPS).min(MAX_STEPS));
    let from = to.saturating_sub(if actor.is_some() { LOOK_BACK } else { limit.into() });
    let stretch = Stretch { from, to, actor, limit: limit as usize };
    let told = casts.transcribe(run, stretch).map_err(Error::Misuse)?;

    let mut parties: FxHashMap<u32, Party> = FxHashMap::default();
    let mut meet = |party: Option<Party>| party.map(|p| parties.entry(p.actor).or_insert(p).actor);
    let (mut steps, mut posts) = (Vec::new(), FxHashMap::<u32, (Post, Delivery)>::default());
    for deed in &told.deeds {
        steps.push(wire::Happening {
            actor: meet(deed.who),
            child: meet(deed.child()),
            ..happening(source, machine, deed)
        });
        if let Some(post) = deed.taken() {
            let delivery = Delivery { to: deed.who, step: Some(deed.step) };
            posts.entry(post.sent).or_insert((post, delivery));
        }
        let delivery = told.deliveries.get(&deed.step).copied();
        posts.extend(deed.sent().zip(delivery).map(|sent| (deed.step, sent)));
    }
    let exchange = |(post, delivery): (Post, Delivery)| wire::Exchange {
        sent: post.sent.into(),
        received: delivery.step.map(u64::from),
        from: meet(post.from),
        to: meet(delivery.to),
        channel: channel_name(machine, post.channel),
        message: post.message(program).map(|name| program.symbols[name].to_owned()).into_wire(),
        payload: post.payload.map(|payload| channel_name(machine, payload)),
        upward: post.upward,
    };
    let mut messages: Vec<_> = posts.into_values().map(exchange).collect();
    messages.sort_by_key(|message| message.sent);
    let waiting = told.waiting.iter().map(|waiting| {
        let (who, channel) = (waiting.who.name(program), waiting.channel.name(program));
        let inputs = machine.inputs(waiting.ty).into_iter();
        wire::AwaitedInput {
            actor: waiting.who.actor,
            text: format!("{who} waits for input on `{channel}`"),
            channel: waiting.entry.index() as u32,
            inputs: inputs.map(|(_, input)| input.into_wire()).collect(),
        }
    });
    let next = told.next.iter().map(|&(id, deed)| wire::Prospect {
        id,
        text: deed.words(program),
        starved: deed.who.is_some_and(|who| told.starved.contains(&who.actor)),
        range: range(source, machine, &deed),
    });
    parties.extend(told.waiting.iter().map(|waiting| (waiting.who.actor, waiting.who)));
    match actor {
        Some(actor) => parties.extend(told.live.get(actor as usize).map(|party| (actor, party))),
        None if told.live.len() <= FEW_PROCESSES => {
            parties.extend(told.live.values().map(|party| (party.actor, party)))
        }
        None => {}
    }
    let lifeline = |party: Party| wire::Lifeline {
        actor: party.actor,
        name: party.name(program),
        title: party.title(program),
        ordinal: party.ordinal,
        born: party.born.into(),
        live: told.live.get(party.actor as usize).is_some(),
    };
    let mut lifelines: Vec<_> = parties.into_values().map(lifeline).collect();
    lifelines.sort_by_key(|lifeline| u64::from(lifeline.actor));
    Ok(wire::Conversation {
        to,
        lifelines,
        steps,
        messages,
        processes: told.live.len() as u32,
        underway: told.underway as u32,
        next: next.collect(),
        possible: told.possible as u32,
        waiting: waiting.collect(),
    })
}

fn range(source: &Source, machine: &Machine, deed: &Deed) -> Option<wire::Range> {
    deed.term.map(|term| convert::range(source, machine.program().core.sites[term].span))
}

fn happening(source: &Source, machine: &Machine, deed: &Deed) -> wire::Happening {
    use wire::HappeningKind as Kind;
    let program = machine.program();
    let (kind, channel) = match deed.act {
        Act::Send(_) => (Kind::Send, None),
        Act::Receive(_) => (Kind::Receive, None),
        Act::Spawn { channel, .. } => (Kind::Spawn, Some(channel_name(machine, channel))),
        Act::Forward { .. } => (Kind::Forward, None),
        Act::Jump(Jump::Call(_)) => (Kind::Call, None),
        Act::Jump(Jump::Fix | Jump::Variable) => (Kind::Loop, None),
    };
    let term = deed.term.map(|term| program.core.term(term));
    wire::Happening {
        step: deed.step.into(),
        kind,
        actor: None,
        text: deed.words(program),
        ends: matches!(term, Some(Term::Close | Term::Forward { .. })),
        child: None,
        channel,
        callee: term
            .and_then(Term::callee)
            .map(|callee| program.definitions[callee].bare_name().to_owned()),
        range: range(source, machine, deed),
    }
}

/// The process's own channels are numbered first, and then each by the step that began it.
fn channel_name(machine: &Machine, channel: Channel) -> wire::ChannelName {
    let own = &machine.definition().signature.0;
    let id = match channel {
        Channel { ordinal: 0, .. } => None,
        Channel { born: 0, name, .. } => own.iter().position(|own| own.name == name),
        Channel { born, .. } => Some(own.len() + born as usize - 1),
    };
    wire::ChannelName { name: channel.name(machine.program()), id: id.map(|id| id as u32) }
}

pub fn overhear(
    source: &Source,
    run: &Run<Machine>,
    casts: &mut Casts,
    id: u32,
    fold: u32,
) -> Result<wire::Observation, Error> {
    let missing = || Error::Misuse(format!("there is no channel {id} at step {}", run.now()));
    let own = run.engine().definition().signature.0.len() as u64;
    let Some(born) = u64::from(id).checked_sub(own).map(|before| before + 1) else {
        let options =
            wire::ObservationOptions { root: Some(id), fold: Some(fold), ..Default::default() };
        return observation(source, run, options)?.pop().ok_or_else(missing);
    };
    if born > run.now() {
        return Err(missing());
    }
    let (channel, machine) = &casts.tap(run, born).map_err(Error::Misuse)?.ok_or_else(missing)?;
    let (observer, size) = (Observer { machine, is_over: false }, fold.min(MAX_FOLDED_NODES));
    let mut tree = observer.folded(EntryId::FIRST, u32::MAX, size as usize, &Default::default());
    // Processes hold both ends, so silence is certain only once nothing can step, be written or be sent.
    let is_over = matches!(run.status(), Status::Finished)
        && run.engine().gaps().is_empty()
        && !run.engine().awaits_input();
    for node in &mut tree.0 {
        node.incoming = node.entry.is_some_and(|entry| machine.is_clients(entry, node.ty));
        if matches!(node.kind, Kind::Silent | Kind::Pending) {
            node.kind = if is_over { Kind::Silent } else { Kind::Pending };
        }
    }
    let mut seen = observed(source, machine, EntryId::FIRST, &tree);
    for node in &mut seen.nodes {
        (node.id, node.inputs) = (None, None);
    }
    Ok(wire::Observation { channel: channel.name(machine.program()), ..seen })
}

/// Takes steps until one sends a message, or `most` have been taken.
pub fn advance_to_message(run: &mut Run<Machine>, most: u64) -> Result<(), String> {
    let (traffic, start) = (run.engine().traffic(), run.now());
    let mut inputs = run.choices().iter().filter(|choice| matches!(choice.action, Action::Send(_)));
    let input = inputs.find(|choice| choice.step >= start).map(|choice| choice.step + 1);
    let last = start.saturating_add(most).min(input.unwrap_or(u64::MAX));
    while run.now() < last && run.can_advance() && run.engine().traffic() == traffic {
        let before = run.now();
        run.advance(1, None)?;
        if run.now() == before {
            break;
        }
    }
    Ok(())
}
