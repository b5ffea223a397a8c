//! A [`Net`] as the paper's judgments. `_` is a channel that has no bearing on the question.

use std::cell::RefCell;

use super::net::{End, Net, Node, NodeId};
use crate::process::core::{Slot, Term, TermId};
use crate::process::demand::code::{NONE, PROVIDED};
use crate::process::print::{Variables, subscripted};
use crate::process::program::Program;

const MOST_JUDGMENTS: usize = 12;
const PROCESS_ROOM: usize = 160;

impl Net {
    /// `ports` has each port's name, and whether the outside world provides it.
    pub fn show(&self, program: &Program, ports: &[(String, bool)]) -> Vec<String> {
        let private = RefCell::new(Vec::new());
        let name = |end: End| match self.across(end) {
            None => "_".to_owned(),
            Some(Node::Port { port, .. }) => ports[*port as usize].0.clone(),
            Some(_) => {
                let (channel, mut private) = (end.min(self.peer(end)), private.borrow_mut());
                let known = private.iter().position(|&other| other == channel);
                private.extend(known.is_none().then_some(channel));
                subscripted("c", known.unwrap_or(private.len() - 1) as u32 + 1)
            }
        };
        let mut judgments = (0..self.size() as NodeId).filter_map(|node| match self.node(node) {
            Node::Process { pc, slots, .. } => {
                let names = |slot| name(slots.get(slot as usize).copied().unwrap_or(NONE));
                let provided = names(PROVIDED);
                let body = if program.core.term(TermId::at(*pc as usize)) == Term::Assumed {
                    let assumed = &program.definitions[program.owner_at(*pc)];
                    let arguments: Vec<_> =
                        (1..assumed.signature.0.len() as u32).map(names).collect();
                    format!("{}({})", assumed.name, arguments.join(", "))
                } else {
                    let taken = ports.iter().map(|(name, _)| name.clone()).collect();
                    program.show_process(
                        TermId::at(*pc as usize),
                        &|slot: Slot| names(slot.index() as u32),
                        taken,
                        Variables::Substituted,
                        PROCESS_ROOM,
                    )
                };
                Some(format!("proc({provided}, {body})"))
            }
            Node::Message { ty, label, on, rest, payload } => {
                let message = program.types().message_at(*ty, *label);
                Some(program.show_message(message, &name(*on), &name(*payload), &name(*rest)))
            }
            // Two ports face each other where a forwarder was.
            Node::Port { port, end } => {
                let (provided, outside_provides) = &ports[*port as usize];
                let is_wire = matches!(self.across(*end), Some(Node::Port { .. }));
                (is_wire && !outside_provides)
                    .then(|| format!("proc({provided}, {} → {provided})", name(*end)))
            }
            Node::Free => None,
        });
        let mut shown: Vec<String> = judgments.by_ref().take(MOST_JUDGMENTS).collect();
        shown.extend(judgments.next().map(|_| "…".to_owned()));
        shown
    }
}
