//! The argument for `congruent`, in a form that a reader can follow.

use std::collections::BTreeMap;

use super::pair::Pair;
use crate::index::index;
use crate::process::kernel::proof::{PortId, Side};
use crate::process::program::Program;
use crate::process::types::{Label, Message, Type};

index! {
    pub struct ClaimId;
}

/// Later pairs are counted, but not written out.
const MOST_SHOWN: usize = 200;

#[derive(Default)]
pub struct Relation {
    pub shown: Vec<Entry>,
    pub size: usize,
    /// Some claim needed more than that its two sides are the same.
    pub has_moves: bool,
    /// Some move leads out of it, to a pair that two of its pairs imply.
    pub needs_transitivity: bool,
    /// Some claim drops what is sent on another channel.
    pub ignores_outputs: bool,
    /// No pair is written out.
    pub is_only_counted: bool,
}

pub struct Entry {
    /// The name of the port that the claim is about.
    pub focus: String,
    ports: BTreeMap<PortId, String>,
    pub sides: [Vec<String>; 2],
    pub reason: String,
    pub moves: Vec<Edge>,
}

pub struct Edge {
    pub label: String,
    /// As `a?nil` or `o!cons`, for a drawing.
    pub brief: String,
    /// Nothing where nothing is left to show.
    pub to: Option<ClaimId>,
}

/// An entry that is shown, and one of its moves.
pub type Origin = Option<(ClaimId, usize)>;

#[derive(Clone, Copy)]
pub enum Reason {
    Same,
    Silent,
    /// The one side that speaks is silent.
    SaysLess,
    Output,
    Input,
    /// By cases on the next input on this port.
    Cases(PortId),
    /// As `Cases`, where the only message is a close that no context can send.
    Burdened(PortId),
    Assumed,
}

#[derive(Clone)]
pub enum Step {
    Output(Type, Label),
    Input(PortId, Type, Label),
    /// A channel comes in on this port, and its provider takes the burden.
    Gift(PortId),
    Silence(PortId),
    /// Into the channel that was sent.
    Payload(Box<Step>),
    /// On to the same channel, or to one of the shared process's.
    Shared(bool),
}

impl Entry {
    pub fn new(focus: String, sides: [Vec<String>; 2], reason: String, moves: Vec<Edge>) -> Entry {
        Entry { focus, ports: BTreeMap::new(), sides, reason, moves }
    }
}

impl Relation {
    pub fn of(mut shown: Vec<Entry>) -> Relation {
        let size = shown.len();
        shown.truncate(MOST_SHOWN);
        Relation { shown, size, has_moves: true, ..Relation::default() }
    }

    pub fn arrive(&mut self, program: &Program, origin: Origin, number: ClaimId, pair: &Pair) {
        if let Some((from, step)) = origin {
            self.shown[from].moves[step].to = Some(number);
        }
        if number.index() == self.size && self.shown.len() < MOST_SHOWN && !self.is_only_counted {
            let ports = pair.port_names(program);
            let sides = pair.nets.each_ref().map(|net| net.show(program, &ports));
            let focus = ports[&pair.focus].clone();
            self.shown.push(Entry {
                focus,
                ports,
                sides,
                reason: String::new(),
                moves: Vec::new(),
            });
        }
        self.size = self.size.max(number.index() + 1);
    }

    pub fn explain(&mut self, number: ClaimId, reason: Reason) {
        self.has_moves |= !matches!(reason, Reason::Same);
        let Some(entry) = self.shown.get_mut(number.index()) else { return };
        let focus = &entry.focus;
        entry.reason = match reason {
            Reason::Same => "They are one configuration, up to renaming.".to_owned(),
            Reason::Silent => format!("Neither ever sends on {focus} again."),
            Reason::SaysLess => format!("The left never sends on {focus} again."),
            Reason::Output => format!("Both send the same message on {focus}."),
            Reason::Input => format!("The next message on {focus} is the context's."),
            Reason::Cases(port) => {
                format!(
                    "Neither sends on {focus} without more input, so by cases on {}.",
                    name(&entry.ports, port)
                )
            }
            Reason::Burdened(port) => format!(
                "No context can close {}: its provider holds a channel that cannot be finished.",
                name(&entry.ports, port)
            ),
            Reason::Assumed => {
                "Both wait for one process, or two that are supposed alike, which now counts as context."
                    .to_owned()
            }
        };
    }

    /// The move at `origin` gives, on `side`, the configuration that the entry `earlier` has there.
    pub fn substitute(&mut self, origin: Origin, side: Side, earlier: ClaimId) {
        self.needs_transitivity = true;
        let Some((from, step)) = origin else { return };
        let (side, earlier) = (["left", "right"][side], earlier.index() + 1);
        self.shown[from].moves[step].label += &format!(
            "; the {side} is then as in ({earlier}), and its partner there takes its place"
        );
    }

    pub fn depart(&mut self, program: &Program, number: ClaimId, step: &Step) -> Origin {
        let entry = self.shown.get_mut(number.index())?;
        let (label, brief) = (step.describe(program, entry), step.abbreviate(program, entry));
        entry.moves.push(Edge { label, brief, to: None });
        Some((number, entry.moves.len() - 1))
    }
}

impl Step {
    fn abbreviate(&self, program: &Program, Entry { focus, ports, .. }: &Entry) -> String {
        let word = |ty, label| program.message_word(program.types().message(ty, label));
        let name = |port| ports.get(&port).map_or("", String::as_str);
        match *self {
            Step::Output(ty, label) => format!("{focus}!{}", word(ty, label)),
            Step::Input(port, ty, label) => format!("{}?{}", name(port), word(ty, label)),
            Step::Gift(port) => format!("{}?channel", name(port)),
            Step::Silence(port) => format!("{}?⊥", name(port)),
            Step::Payload(_) => "inside it".to_owned(),
            Step::Shared(true) => format!("on {focus}"),
            Step::Shared(false) => "shared".to_owned(),
        }
    }

    fn describe(&self, program: &Program, entry: &Entry) -> String {
        let Entry { focus, ports, .. } = entry;
        let word = |ty, label| match program.types().message(ty, label) {
            Message::Channel => "a channel",
            message => program.message_word(message),
        };
        match *self {
            Step::Output(ty, label) => format!("{focus} carries {} out", word(ty, label)),
            Step::Input(port, ty, label) => {
                format!("{} carries {} in", name(ports, port), word(ty, label))
            }
            Step::Gift(port) => format!(
                "{} carries a channel in, whose provider takes the channels sent out before",
                name(ports, port)
            ),
            Step::Silence(port) => format!("nothing comes on {}", name(ports, port)),
            Step::Payload(ref sending) => {
                format!("{}: on that channel", sending.describe(program, entry))
            }
            Step::Shared(true) => format!("on {focus}"),
            Step::Shared(false) => "on a channel of that process".to_owned(),
        }
    }
}

/// A port may have been sent out since the entry was written.
fn name(ports: &BTreeMap<PortId, String>, port: PortId) -> &str {
    ports.get(&port).map_or("a channel just sent", String::as_str)
}
