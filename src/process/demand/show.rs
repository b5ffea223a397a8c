//! A [`Net`] as the paper's judgments. `_` is a channel that has no bearing on the question.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::net::{End, Kind, Net, ON, PAYLOAD, REST};
use crate::process::core::{Slot, Term};
use crate::process::kernel::proof::PortId;
use crate::process::print::{Variables, subscripted};
use crate::process::program::Program;

const MOST_JUDGMENTS: usize = 12;
const PROCESS_ROOM: usize = 160;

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
                    let (provided, names) = (held(0), |slot: Slot| held(slot.index()));
                    let body = if program.core.term(term) == Term::Assumed {
                        let assumed = &program.definitions[program.owner(term)];
                        let arguments: Vec<_> = (1..assumed.signature.0.len()).map(held).collect();
                        format!("{}({})", assumed.name, arguments.join(", "))
                    } else {
                        let taken = ports.values().cloned().collect();
                        program.show_process(
                            term,
                            &names,
                            taken,
                            Variables::Substituted,
                            PROCESS_ROOM,
                        )
                    };
                    Some(format!("proc({provided}, {body})"))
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
