//! The argument for `congruent`, in a form that a reader can follow.

use super::pair::Pair;
use crate::process::program::Program;
use crate::process::types::{Message, Type};

/// Later pairs are counted, but not written out.
const MOST_SHOWN: usize = 200;

#[derive(Default)]
pub struct Relation {
    pub shown: Vec<Entry>,
    pub size: u32,
    /// Some claim needed more than that its two sides are the same.
    pub has_moves: bool,
    /// Some move leads out of it, to a pair that two of its pairs imply.
    pub needs_transitivity: bool,
    /// Some claim drops what is sent on another channel.
    pub ignores_outputs: bool,
}

pub struct Entry {
    /// The ports' names. The claim is about the first.
    pub ports: Vec<String>,
    pub sides: [Vec<String>; 2],
    pub reason: String,
    /// Each with the entry that it leads to, unless nothing is left to show.
    pub moves: Vec<(String, Option<u32>)>,
}

/// An entry that is shown, and one of its moves.
pub type Origin = Option<(u32, usize)>;

#[derive(Clone, Copy)]
pub enum Reason {
    Same,
    Silent,
    Output,
    Input,
    /// By cases on the next input on this port.
    Cases(u32),
    /// As `Cases`, where the only message is a close that no context can send.
    Burdened(u32),
    Assumed,
}

#[derive(Clone)]
pub enum Move {
    Output(Type, u32),
    Input(u32, Type, u32),
    /// A channel comes in on this port, and its provider takes the burden.
    Gift(u32),
    Silence(u32),
    /// Into the channel that was sent.
    Payload(Box<Move>),
    /// On to the same channel, or to one of the shared process's.
    Shared(bool),
}

impl Relation {
    pub fn arrive(&mut self, program: &Program, origin: Origin, number: u32, pair: &Pair) {
        if let Some((from, step)) = origin {
            self.shown[from as usize].moves[step].1 = Some(number);
        }
        if number == self.size && self.shown.len() < MOST_SHOWN {
            let ports = pair.port_names(program);
            let sides = pair.nets.each_ref().map(|net| net.show(program, &ports));
            let ports = ports.into_iter().map(|(name, _)| name).collect();
            self.shown.push(Entry { ports, sides, reason: String::new(), moves: Vec::new() });
        }
        self.size = self.size.max(number + 1);
    }

    pub fn explain(&mut self, number: u32, reason: Reason) {
        self.has_moves |= !matches!(reason, Reason::Same);
        let Some(entry) = self.shown.get_mut(number as usize) else { return };
        let focus = &entry.ports[0];
        entry.reason = match reason {
            Reason::Same => "They are one configuration, up to renaming.".to_owned(),
            Reason::Silent => format!("Neither ever sends on {focus} again."),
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
    pub fn substitute(&mut self, origin: Origin, side: usize, earlier: u32) {
        self.needs_transitivity = true;
        let Some((from, step)) = origin else { return };
        let (side, earlier) = (["left", "right"][side], earlier + 1);
        self.shown[from as usize].moves[step].0 += &format!(
            "; the {side} is then as in ({earlier}), and its partner there takes its place"
        );
    }

    pub fn depart(&mut self, program: &Program, number: u32, step: &Move) -> Origin {
        let entry = self.shown.get_mut(number as usize)?;
        entry.moves.push((step.describe(program, &entry.ports), None));
        Some((number, entry.moves.len() - 1))
    }
}

impl Move {
    fn describe(&self, program: &Program, ports: &[String]) -> String {
        let word = |ty, label| match program.types().message_at(ty, label) {
            Message::Channel => "a channel",
            message => program.message_word(message),
        };
        match *self {
            Move::Output(ty, label) => format!("{} carries {} out", ports[0], word(ty, label)),
            Move::Input(port, ty, label) => {
                format!("{} carries {} in", name(ports, port), word(ty, label))
            }
            Move::Gift(port) => format!(
                "{} carries a channel in, whose provider takes the channels sent out before",
                name(ports, port)
            ),
            Move::Silence(port) => format!("nothing comes on {}", name(ports, port)),
            Move::Payload(ref sending) => {
                format!("{}: on that channel", sending.describe(program, ports))
            }
            Move::Shared(true) => format!("on {}", ports[0]),
            Move::Shared(false) => "on a channel of that process".to_owned(),
        }
    }
}

/// A port may have been sent out since the entry was written.
fn name(ports: &[String], port: u32) -> &str {
    ports.get(port as usize).map_or("a channel just sent", String::as_str)
}
