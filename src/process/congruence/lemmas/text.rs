//! A pair as the two sides of a law that the reader could have written.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::process::congruence::pair::Pair;
use crate::process::core::{Slot, TermId};
use crate::process::demand::{End, Kind, Net, NodeId, ON, PAYLOAD, REST};
use crate::process::kernel::proof::{PortId, Side};
use crate::process::print::Variables;
use crate::process::program::{self, Program};
use crate::process::types::{Message, Notation, Type};

const ROOM: usize = 2000;

/// Statements, and the channel that they leave.
#[derive(Clone)]
pub struct Value {
    pub before: String,
    pub name: String,
}

pub struct Writer<'a> {
    program: &'a Program,
    pair: &'a Pair,
    ports: BTreeMap<PortId, String>,
    taken: FxHashSet<String>,
    /// What is written in place of what lies behind some ends of the side that is written next.
    pub holes: FxHashMap<End, Value>,
    /// The channels that the law uses besides the pair's.
    pub extra: Vec<(String, Type)>,
}

/// Without its name and its type parameters.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct LawText {
    pub signature: String,
    pub sides: [String; 2],
    pub is_symmetric: bool,
}

impl LawText {
    pub fn named(&self, name: &str, parameters: &str) -> String {
        let (LawText { signature, sides: [left, right], .. }, sign) =
            (self, if self.is_symmetric { "~" } else { "<=" });
        format!("law {name}{parameters}{signature} =\n  {left}\n  {sign} {right}")
    }
}

impl<'a> Writer<'a> {
    /// Nothing unless the pair provides its focus, and uses its other ports.
    pub fn new(program: &'a Program, pair: &'a Pair) -> Option<Self> {
        pair.ports
            .iter()
            .all(|port| port.outside_provides != (port.id == pair.focus))
            .then_some(())?;
        let ports = Writer::names(program, pair);
        let taken = ports.values().cloned().collect();
        Some(Writer { program, pair, ports, taken, holes: FxHashMap::default(), extra: Vec::new() })
    }

    /// A name for each port. The focus keeps its own.
    pub fn names(program: &Program, pair: &Pair) -> BTreeMap<PortId, String> {
        let (mut taken, others) =
            (FxHashSet::default(), pair.ports.iter().filter(|port| port.id != pair.focus));
        let ports = [pair.port(pair.focus)].into_iter().chain(others);
        ports.map(|port| (port.id, fresh(&mut taken, &program.symbols[port.name]))).collect()
    }

    pub fn fresh(&mut self, base: &str) -> String {
        fresh(&mut self.taken, base)
    }

    pub fn focus(&self) -> &str {
        &self.ports[&self.pair.focus]
    }

    fn show(&self, ty: Type) -> String {
        self.program.types().print(ty, &self.program.symbols, Notation::Ascii, ROOM)
    }

    pub fn law(&mut self) -> Option<LawText> {
        let sides = [self.side(Side::Left)?, self.side(Side::Right)?];
        self.law_of(sides)
    }

    pub fn law_of(&self, sides: [String; 2]) -> Option<LawText> {
        let own = self
            .pair
            .ports
            .iter()
            .filter(|port| port.outside_provides)
            .map(|port| (&self.ports[&port.id], port.ty));
        let uses = own.chain(self.extra.iter().map(|(name, ty)| (name, *ty)));
        let uses: Vec<String> =
            uses.map(|(name, ty)| format!("{name}: {}", self.show(ty))).collect();
        let uses = if uses.is_empty() { String::new() } else { format!("({})", uses.join(", ")) };
        let signature = format!(
            "{uses} |- {}: {}",
            self.focus(),
            self.show(self.pair.port(self.pair.focus).ty)
        );
        let is_whole = !sides.iter().chain([&signature]).any(|text| text.contains('…'));
        is_whole.then_some(LawText {
            signature,
            sides,
            is_symmetric: self.pair.speaks[Side::Right],
        })
    }

    /// The names that one side binds are free again for the other.
    pub fn side(&mut self, side: Side) -> Option<String> {
        let (net, taken, focus) =
            (&self.pair.nets[side], self.taken.clone(), self.focus().to_owned());
        let text = self.provider(net, net.port(self.pair.focus)?, &focus);
        (self.taken, self.holes) = (taken, FxHashMap::default());
        text
    }

    /// A process that provides what lies behind the client's `end`, as `name`. The prover keeps its
    /// nets small, which bounds this recursion.
    fn provider(&mut self, net: &Net, end: End, name: &str) -> Option<String> {
        let Some(far) = net.peer(end).filter(|_| !self.holes.contains_key(&end)) else {
            let hole = self.holes.remove(&end);
            return Some(hole.map_or("fix w. w".to_owned(), |hole| {
                format!("{}{} -> {name}", hole.before, hole.name)
            }));
        };
        let node = net.joint(far).owner;
        match (net.node(node).kind, net.position(far)) {
            (Kind::Message(_), ON) => {
                let Some(rest) = net.held(node, REST) else { return Some(format!("close {name}")) };
                Some(self.sending(net, node, name)? + &self.provider(net, rest, name)?)
            }
            (Kind::Process { term, .. }, 0) => {
                self.process(net, (node, term), name).map(|(before, body)| before + &body)
            }
            (Kind::Port(_), _) | (Kind::Message(_), REST) => {
                let Value { before, name: used } = self.value(net, end)?;
                Some(format!("{before}{used} -> {name}"))
            }
            _ => None,
        }
    }

    /// What lies behind the client's `end`, as a channel.
    pub fn value(&mut self, net: &Net, end: End) -> Option<Value> {
        if let Some(hole) = self.holes.remove(&end) {
            return Some(hole);
        }
        let across =
            net.peer(end).map(|far| (net.joint(far).owner, net.owner(far).kind, net.position(far)));
        Some(match across {
            Some((_, Kind::Port(port), _)) => {
                Value { before: String::new(), name: self.ports[&port].clone() }
            }
            Some((node, Kind::Message(_), REST)) => {
                let Value { before, name } = self.value(net, net.held(node, ON)?)?;
                Value { before: before + &self.sending(net, node, &name)?, name }
            }
            Some((node, Kind::Process { term, .. }, 0)) if self.callee(term).is_some() => {
                let ((before, call), name) =
                    (self.process(net, (node, term), "")?, self.fresh("t"));
                Value { before: format!("{before}{name} <- {call}; "), name }
            }
            _ => {
                let name = self.fresh("t");
                let body = self.provider(net, end, &name)?;
                Value {
                    before: format!("{name}: {} <- ({body}); ", self.show(net.joint(end).ty)),
                    name,
                }
            }
        })
    }

    /// The statements that send the message `node` on `on`.
    fn sending(&mut self, net: &Net, node: NodeId, on: &str) -> Option<String> {
        let end = net.held(node, ON)?;
        let message = self.program.types().message(net.joint(end).ty, net.offers(end)?);
        Some(match message {
            Message::Close => return None,
            Message::Unfold => format!("send {on} unfold; "),
            Message::Label(label) => format!("{on}.{}; ", &self.program.symbols[label]),
            Message::Channel => {
                let Value { before, name } = self.value(net, net.held(node, PAYLOAD)?)?;
                format!("{before}send {on} {name}; ")
            }
        })
    }

    /// The statements that make a process's channels, and then its call or its text.
    fn process(
        &mut self,
        net: &Net,
        (node, term): (NodeId, TermId),
        name: &str,
    ) -> Option<(String, String)> {
        let (mut before, mut names) = (String::new(), vec![name.to_owned()]);
        for &end in &net.node(node).ends[1..] {
            let value = end
                .map(|end| self.value(net, end))
                .unwrap_or(Some(Value { before: String::new(), name: String::new() }))?;
            before += &value.before;
            names.push(value.name);
        }
        let body = match self.callee(term) {
            Some(callee) => {
                format!("{}({})", callee.name, names[1..callee.signature.0.len()].join(", "))
            }
            None => {
                let (name, taken) =
                    (|slot: Slot| names[slot].clone(), self.taken.iter().cloned().collect());
                self.program.show_process(term, &name, taken, Variables::Substituted, ROOM)
            }
        };
        Some((before, body))
    }

    fn callee(&self, term: TermId) -> Option<&'a program::Definition> {
        let definition = &self.program.definitions[self.program.owner(term)];
        let is_callable = matches!(definition.kind, program::Kind::Proc | program::Kind::Assume);
        (is_callable && definition.body() == term).then_some(definition)
    }
}

fn fresh(taken: &mut FxHashSet<String>, base: &str) -> String {
    let mut names =
        std::iter::once(base.to_owned()).chain((2..).map(|number| format!("{base}{number}")));
    names.find(|name| taken.insert(name.clone())).unwrap_or_default()
}
