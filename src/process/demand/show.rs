//! A [`Net`] as the paper's judgments. `_` is a channel that has no bearing on the question.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::net::{End, Kind, Net, ON, PAYLOAD, REST};
use crate::process::core::{Slot, TermId};
use crate::process::kernel::proof::PortId;
use crate::process::print::{Variables, subscripted};
use crate::process::program::{self, Program};

const MOST_JUDGMENTS: usize = 12;
/// For the side of a law, which has no name of its own to be called by.
const SIDE_ROOM: usize = 160;
/// A longer process is shown by its next action.
const PROCESS_ROOM: usize = 32;

impl Net {
    pub fn show(&self, program: &Program, ports: &BTreeMap<PortId, String>) -> Vec<String> {
        let private = RefCell::new(Vec::new());
        let name = |end: Option<End>| {
            let Some((end, far)) = end.and_then(|end| Some((end, self.peer(end)?))) else {
                return "_".to_owned();
            };
            if let Kind::Port(port) = self.owner(far).kind {
                return ports[&port].clone();
            }
            let (channel, mut private) = (end.min(far), private.borrow_mut());
            let known = private.iter().position(|&other| other == channel);
            private.extend(known.is_none().then_some(channel));
            subscripted("c", known.unwrap_or(private.len() - 1) as u32 + 1)
        };
        let mut judgments = self.node_ids().filter_map(|node| {
            let held = |place| name(self.held(node, place));
            match self.node(node).kind {
                Kind::Process { term, .. } => {
                    let ends = &self.node(node).ends;
                    let slots = (0..ends.len()).filter(|&slot| ends[slot].is_some());
                    let taken = ports.values().cloned().collect();
                    let provided = held(0);
                    Some(format!(
                        "proc({provided}, {})",
                        process(program, term, &held, slots.collect(), taken)
                    ))
                }
                Kind::Message(label) => {
                    let message =
                        program.types().message(self.joint(self.held(node, ON)?).ty, label);
                    Some(program.show_message(message, &held(ON), &held(PAYLOAD), &held(REST)))
                }
                // Two ports face each other where a forwarder was.
                Kind::Port(port) => {
                    let (end, provided) = (self.held(node, 0)?, &ports[&port]);
                    let is_wire = matches!(self.across(end)?.kind, Kind::Port(_));
                    (is_wire && !self.joint(end).provides)
                        .then(|| format!("proc({provided}, {} → {provided})", held(0)))
                }
                Kind::Free => None,
            }
        });
        let mut shown: Vec<String> = judgments.by_ref().take(MOST_JUDGMENTS).collect();
        shown.extend(judgments.next().map(|_| "…".to_owned()));
        shown
    }
}

/// As a call, if it stands at the start of a definition. Else as what it does next, and where that
/// is written, with those of the slots `held` that this leaves unnamed.
fn process(
    program: &Program,
    term: TermId,
    channel: &dyn Fn(usize) -> String,
    held: Vec<usize>,
    taken: Vec<String>,
) -> String {
    let definition = &program.definitions[program.owner(term)];
    let is_side = matches!(definition.kind, program::Kind::Side);
    let name = definition.bare_name();
    if term == definition.body() && !is_side {
        let arguments: Vec<String> = (1..definition.signature.0.len()).map(channel).collect();
        return format!("{name}({})", arguments.join(", "));
    }
    let room = if is_side { SIDE_ROOM } else { PROCESS_ROOM };
    let plain = |slot: Slot| channel(slot.index());
    let whole = program.show_process(term, &plain, taken.clone(), Variables::Substituted, room);
    if !whole.contains('…') {
        return whole;
    }
    let unnamed = RefCell::new(held);
    let names = |slot: Slot| {
        unnamed.borrow_mut().retain(|&other| other != slot.index());
        plain(slot)
    };
    let text = program.show_process(term, &names, taken, Variables::Substituted, 1);
    let others: Vec<String> =
        unnamed.take().into_iter().filter(|&slot| slot > 0).map(channel).collect();
    let holding =
        if others.is_empty() { String::new() } else { format!(", holding {}", others.join(", ")) };
    format!("{text} in {name}{holding}")
}
