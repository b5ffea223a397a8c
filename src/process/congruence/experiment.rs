//! What a play does, in one plain clause for each channel.

use super::play::{Event, Play};
use crate::process::kernel::proof::PortId;
use crate::process::program::{Definition, Program};
use crate::process::types::Message;
use crate::source::count;

/// The most messages that a clause spells out. It also bounds the recursion into sent channels.
const MOST_WORDS: usize = 16;
const MOST_CLAUSES: usize = 6;

struct Describer<'a> {
    program: &'a Program,
    /// Those of each port, in order.
    events: Vec<Vec<&'a Event>>,
    words_left: usize,
}

/// The messages on a channel of the hole, and on all that is sent on it.
#[derive(Clone, Copy, Default)]
struct Tally {
    inputs: usize,
    outputs: usize,
    channels: usize,
    closes: usize,
}

pub fn describe(program: &Program, hole: &Definition, play: &Play) -> String {
    let (channels, ports) = (&hole.signature.0, play.pair.ports.len());
    let mut describer = Describer { program, events: vec![Vec::new(); ports], words_left: 0 };
    let (mut roots, mut tallies): (Vec<usize>, _) =
        ((0..ports).collect(), vec![Tally::default(); ports]);
    for event in &play.events {
        describer.events[event.port].push(event);
        let (root, is_input) = (roots[event.port], usize::from(event.is_input));
        let tally = &mut tallies[root];
        (tally.inputs, tally.outputs) = (tally.inputs + is_input, tally.outputs + 1 - is_input);
        tally.closes += usize::from(event.message == Message::Close);
        tally.channels += usize::from(event.payload.is_some());
        event.payload.into_iter().for_each(|sent| roots[sent] = root);
    }
    if tallies.iter().all(|tally| tally.inputs == 0) {
        return "send nothing, and only listen".to_owned();
    }
    let clause = |at: usize| {
        let (name, port) = (&program.symbols[channels[at].name], PortId::at(at));
        let Tally { inputs, outputs, channels, closes } = tallies[at];
        describer.words_left = MOST_WORDS;
        let clause = match (inputs, outputs) {
            (0, _) => {
                let is_due = outputs == 0 && play.pair.port(port).is_input(program);
                return is_due.then(|| format!("send nothing on `{name}`"));
            }
            (1, 0) if closes == 1 => format!("close `{name}`"),
            (_, 0) if at > 0 && closes > channels => {
                format!("send all of `{}` on `{name}`", describer.spell_port(port))
            }
            (_, 0) if at > 0 && describer.is_closed(port) => {
                let said = describer.spell_port(port);
                format!("send `{said}` on `{name}`, and never finish some channel in it")
            }
            (_, 0) if at > 0 && program.types().can_end(hole.signature.0[at].ty) => {
                format!("start `{name}` with `{}`, and never finish it", describer.spell_port(port))
            }
            (_, 0) => format!("send `{}` on `{name}`, and no more", describer.spell_port(port)),
            _ => format!("on `{name}`, {}", describer.exchange(port)),
        };
        Some(match inputs + outputs {
            all if all > MOST_WORDS => format!("{clause} ({} in all)", count(all, "message")),
            _ => clause,
        })
    };
    let mut clauses: Vec<String> = (1..channels.len()).chain([0]).filter_map(clause).collect();
    if clauses.len() > MOST_CLAUSES {
        let others = clauses.split_off(MOST_CLAUSES).len();
        clauses.push(format!("and so on for {}", count(others, "further channel")));
    }
    clauses.join("; ")
}

impl Describer<'_> {
    fn is_closed(&self, port: PortId) -> bool {
        self.events[port].last().is_some_and(|event| event.message == Message::Close)
    }

    /// Who speaks, turn by turn.
    fn exchange(&mut self, port: PortId) -> String {
        let (events, mut turns) = (std::mem::take(&mut self.events[port]), Vec::new());
        for turn in events.chunk_by(|a, b| a.is_input == b.is_input) {
            if self.words_left == 0 {
                turns.push("and so on".to_owned());
                break;
            }
            let verb = if turn[0].is_input { "send" } else { "hear" };
            turns.push(format!("{verb} `{}`", self.spell(turn)));
        }
        turns.join(", ")
    }

    fn spell_port(&mut self, port: PortId) -> String {
        let events = std::mem::take(&mut self.events[port]);
        self.spell(&events)
    }

    /// Messages in a row. A channel that is sent is its own messages, in parentheses.
    fn spell(&mut self, events: &[&Event]) -> String {
        let mut words = Vec::new();
        for event in events {
            if self.words_left == 0 {
                words.push("…".to_owned());
                break;
            }
            self.words_left -= 1;
            words.push(match event.payload {
                Some(sent) if self.events[sent].is_empty() => "(silence)".to_owned(),
                Some(sent) => format!("({})", self.spell_port(sent)),
                None => self.program.message_word(event.message).to_owned(),
            });
        }
        words.join(" ")
    }
}
