//! Two configurations that face one outside world through the same ports: a goal of the kernel,
//! as the search holds it. Each method that changes the goal writes its move in the journal.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::port::{Burden, Port, PositionId};
use crate::process::demand::{
    Border, Deadline, End, Evaluator, Fault, Journal, Key, Net, Pace, PortOrder,
};
use crate::process::kernel::proof::{Move, PortId, ScriptId, Side};
use crate::process::kernel::word;
use crate::process::print::subscripted;
use crate::process::program::{Definition, Program};
use crate::process::symbols::Symbol;
use crate::process::types::{Label, Type};

/// The work charged for each node and port of a pair that is cloned.
const CLONE_COST: usize = 8;

#[derive(Clone)]
pub struct Pair {
    /// A side that lacks a port has no bearing on it.
    pub nets: [Net; 2],
    /// In order.
    pub ports: Vec<Port>,
    /// The port that the goal is about.
    pub focus: PortId,
    /// The sides that must send nothing which the other does not.
    pub speaks: [bool; 2],
    pub inputs: Inputs,
    pub journal: Journal,
    next_port: PortId,
    /// How many messages have passed.
    clock: u32,
}

/// Which inputs the goal speaks of, as the kernel has them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Inputs {
    Common,
    Typed,
    Any,
}

/// Equal exactly for narrowed pairs that are equal up to renaming.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct PairKey {
    pub sides: [Key; 2],
    ports: Vec<(Type, bool, Burden)>,
    inputs: Inputs,
}

/// One of the messages that may come in, and the pair after it.
pub struct Case {
    pub label: Label,
    /// The provider of the channel in the message takes the port's burden.
    pub is_gift: bool,
    pub payload: Option<PortId>,
    pub pair: Pair,
}

impl Pair {
    /// The first positions are those of its ports.
    pub fn start(
        evaluator: &mut Evaluator,
        definitions: [&Definition; 2],
        speaks: [bool; 2],
    ) -> Pair {
        let channels = &definitions[0].signature.0;
        let ports = PortId::range(channels.len()).zip(channels).map(|(id, channel)| Port {
            position: Some(PositionId::at(id.index())),
            ..Port::new(id, channel.name, channel.ty, id != PortId::FIRST)
        });
        Pair {
            nets: definitions.map(Net::start),
            ports: ports.collect(),
            focus: PortId::FIRST,
            speaks,
            inputs: Inputs::Common,
            journal: evaluator.scripts.begin(),
            next_port: PortId::at(channels.len()),
            clock: 0,
        }
    }

    pub fn size(&self) -> usize {
        self.nets[0].size() + self.nets[1].size() + self.ports.len()
    }

    pub fn bytes(&self) -> usize {
        let nets: usize = self.nets.iter().map(Net::bytes).sum();
        nets + size_of_val(&self.ports[..]) + self.journal.moves.capacity() * size_of::<Move>()
    }

    pub fn port(&self, id: PortId) -> &Port {
        &self.ports[self.ports.partition_point(|port| port.id < id)]
    }

    pub fn port_mut(&mut self, id: PortId) -> &mut Port {
        let at = self.ports.partition_point(|port| port.id < id);
        &mut self.ports[at]
    }

    pub fn speakers(&self) -> impl Iterator<Item = Side> + use<> {
        let speaks = self.speaks;
        Side::BOTH.into_iter().filter(move |&side| speaks[side])
    }

    /// Whether anything on `side` is across from a port.
    pub fn reaches(&self, side: Side, port: PortId) -> bool {
        self.nets[side].port(port).is_some_and(|end| self.nets[side].peer(end).is_some())
    }

    /// The label of the message that `side` has sent on a port and the outside has not taken.
    pub fn output(&self, side: Side, port: PortId) -> Option<Label> {
        self.nets[side].arrived(self.nets[side].port(port)?)
    }

    pub fn write(&mut self, step: Move) {
        self.collect();
        self.journal.moves.push(step);
    }

    fn collect(&mut self) {
        Side::BOTH.into_iter().for_each(|side| self.journal.collect(side, &mut self.nets[side]));
    }

    /// Ends its script, with `last` unless the goal is evident.
    pub fn end(&mut self, evaluator: &mut Evaluator, last: Option<Move>) {
        self.collect();
        evaluator.scripts.end(&mut self.journal, last);
    }

    /// Makes the goal a claim, which later goals can link to by the script that this gives.
    pub fn claim(&mut self, evaluator: &mut Evaluator) -> ScriptId {
        self.collect();
        evaluator.scripts.claim(&mut self.journal);
        self.journal.script
    }

    /// The same goal, for a script of its own.
    pub fn fork(&mut self, evaluator: &mut Evaluator) -> Pair {
        self.collect();
        evaluator.budget.spend(CLONE_COST * self.size());
        let (nets, ports) = (self.nets.clone(), self.ports.clone());
        Pair { nets, ports, journal: evaluator.scripts.begin(), ..*self }
    }

    /// Ends a goal about `count` ports, and gives a journal for each, in the order of the ports.
    pub fn each(&mut self, evaluator: &mut Evaluator, count: usize) -> Vec<Journal> {
        let journals: Vec<Journal> = (0..count).map(|_| evaluator.scripts.begin()).collect();
        self.end(evaluator, Some(Move::Each(journals.iter().map(|each| each.script).collect())));
        journals
    }

    /// From now on the goal is for any input, whether or not a context can send it.
    pub fn widen(&mut self) {
        if std::mem::replace(&mut self.inputs, Inputs::Any) != Inputs::Any {
            self.write(Move::Widen);
        }
    }

    /// Passes a message through a port, in whichever direction its type says, and writes nothing.
    /// An output must be waiting on each side that reaches the port. Gives the port of any channel
    /// in the message.
    pub fn pass(&mut self, program: &Program, id: PortId, label: Label) -> Option<PortId> {
        self.collect();
        self.clock += 1;
        let port = Port { last_message: self.clock, ..*self.port(id) };
        let (is_input, (rest, payload)) =
            (port.is_input(program), program.types().after(port.ty, label));
        let payload = payload.map(|ty| (self.fresh_port(), ty));
        for net in &mut self.nets {
            match is_input {
                true => net.give_input(id, label, rest, payload),
                false => net.take_output(id, rest.is_some(), payload.map(|(new, _)| new)),
            }
        }
        *self.port_mut(id) = Port { ty: rest.unwrap_or(port.ty), ..port };
        let (id, ty) = payload?;
        let (outside_provides, burden) = (is_input, Burden::Nothing);
        self.ports.push(Port { id, ty, outside_provides, burden, was_sent: true, ..port });
        Some(id)
    }

    fn fresh_port(&mut self) -> PortId {
        let next = self.next_port.next();
        std::mem::replace(&mut self.next_port, next)
    }

    /// A pair for each message that some context could send on a port. This one goes on as the
    /// case in which none comes.
    pub fn cases(&mut self, evaluator: &mut Evaluator, id: PortId) -> Vec<Case> {
        let (program, port) = (evaluator.program, *self.port(id));
        let (mut cases, mut scripts, labels) =
            (Vec::new(), Vec::new(), program.types().alternatives(port.ty));
        for label in labels {
            let (rest, payload) = program.types().after(port.ty, label);
            if rest.is_none() && port.burden == Burden::Unfinishable {
                continue;
            }
            let mut pair = self.fork(evaluator);
            let sent = pair.pass(program, id, label);
            scripts.push((label, pair.journal.script));
            let gift = payload.and(sent).filter(|_| port.burden != Burden::Nothing).map(|sent| {
                let mut gift = pair.fork(evaluator);
                gift.port_mut(sent).burden = std::mem::take(&mut gift.port_mut(id).burden);
                // The kernel knows only of a burden that has been proved.
                match port.burden {
                    Burden::Unfinishable => scripts.push((label, gift.journal.script)),
                    _ => pair.write(Move::Also(gift.journal.script)),
                }
                Case { label, is_gift: true, payload: Some(sent), pair: gift }
            });
            cases.extend(
                [Case { label, is_gift: false, payload: sent, pair }].into_iter().chain(gift),
            );
        }
        if scripts.len() > 1 {
            scripts.sort_by_cached_key(|&(label, _)| word(program, port.ty, label));
        }
        self.write(Move::Cases(id, scripts.into_iter().map(|(_, script)| script).collect()));
        self.nets.iter_mut().for_each(|net| net.close_port(id));
        cases
    }

    /// Parts a channel on each side. Gives the port across from these ends, then that in their place.
    pub fn cut(&mut self, ends: [End; 2], name: Symbol) -> Option<[PortId; 2]> {
        self.write(Move::Cut([self.nets[0].place(ends[0])?, self.nets[1].place(ends[1])?]));
        Some(self.part_channel(ends, name))
    }

    /// As [`Pair::cut`], once the move is written.
    pub fn part_channel(&mut self, ends: [End; 2], name: Symbol) -> [PortId; 2] {
        let (joint, ids) = (self.nets[0].joint(ends[0]), [self.fresh_port(), self.fresh_port()]);
        self.nets.iter_mut().zip(ends).for_each(|(net, end)| net.cut(end, ids));
        self.ports.push(Port::new(ids[0], name, joint.ty, !joint.provides));
        self.ports.push(Port::new(ids[1], name, joint.ty, joint.provides));
        self.inputs = self.inputs.max(Inputs::Typed);
        ids
    }

    /// The ports on which input can come. With a silent outside world, there are none.
    fn open_ports(&self, evaluator: &mut Evaluator, is_silent: bool) -> Vec<PortId> {
        evaluator.budget.spend(self.ports.len());
        let is_dropped = |port: &Port| Fault::InputsAreDropped.is_planted() && port.was_sent;
        let open = self.ports.iter().filter(|port| {
            !is_silent
                && !is_dropped(port)
                && !evaluator.is_speechless(port.ty, port.outside_provides)
        });
        open.map(|port| port.id).collect()
    }

    /// Keeps only what bears on the focus.
    pub fn narrow(&mut self, evaluator: &mut Evaluator, is_silent: bool) {
        let open = self.open_ports(evaluator, is_silent);
        let is_open = |port| open.binary_search(&port).is_ok();
        self.nets
            .iter_mut()
            .for_each(|net| evaluator.narrow(net, self.focus, Border::Ports(&is_open)));
        let (nets, focus) = (&self.nets, self.focus);
        self.ports
            .retain(|port| port.id == focus || nets.iter().any(|net| net.port(port.id).is_some()));
    }

    /// What bears on `focus` on these `sides`, which take the places from the left, as the goal of
    /// `journal`.
    pub fn part(
        &self,
        evaluator: &mut Evaluator,
        (focus, journal): (PortId, Journal),
        sides: &[Side],
        is_silent: bool,
    ) -> Pair {
        let (open, mut nets) = (self.open_ports(evaluator, is_silent), <[Net; 2]>::default());
        let is_open = |port| open.binary_search(&port).is_ok();
        for (net, &side) in nets.iter_mut().zip(sides) {
            *net = evaluator.behind_port(&self.nets[side], focus, Border::Ports(&is_open));
        }
        let is_kept =
            |port: &&Port| port.id == focus || nets.iter().any(|net| net.port(port.id).is_some());
        let ports = self.ports.iter().filter(is_kept).copied().collect();
        Pair { nets, ports, focus, journal, ..*self }
    }

    /// At an eager pace, narrows the pair and runs it as far as it goes. Says whether that was done
    /// in time.
    pub fn settle(
        &mut self,
        evaluator: &mut Evaluator,
        is_silent: bool,
        deadline: Deadline,
    ) -> bool {
        if evaluator.pace == Pace::Lazy {
            return true;
        }
        self.narrow(evaluator, is_silent);
        self.nets.iter_mut().all(|net| evaluator.settle(net, self.focus, deadline))
    }

    /// The key of these `sides` of a narrowed pair, and the ports in the order in which it has them.
    pub fn key_of(&self, evaluator: &Evaluator, sides: &[Side]) -> (PairKey, Vec<PortId>) {
        let (mut order, mut keys) = (PortOrder::default(), <[Key; 2]>::default());
        order.number(self.focus);
        for (key, &side) in keys.iter_mut().zip(sides) {
            *key = evaluator.key(&self.nets[side], self.focus, &mut order);
        }
        let types = evaluator.program.types();
        let ports = order.ports.iter().map(|&id| self.port(id));
        let ports =
            ports.map(|port| (types.canonical(port.ty), port.outside_provides, port.burden));
        (PairKey { sides: keys, ports: ports.collect(), inputs: self.inputs }, order.ports)
    }

    pub fn key(&self, evaluator: &Evaluator) -> PairKey {
        self.key_of(evaluator, &Side::BOTH).0
    }

    /// Each port's name, made distinct by primes.
    pub fn port_names(&self, program: &Program) -> BTreeMap<PortId, String> {
        let mut taken: FxHashMap<Symbol, (bool, u32)> = FxHashMap::default();
        let name = |port: &Port| {
            // The plain name is kept for the channel that the program calls so.
            let (is_taken, primes) = taken.entry(port.name).or_default();
            let is_plain = !port.was_sent && !std::mem::replace(is_taken, true);
            *primes += u32::from(!is_plain);
            let (name, earlier) = (&program.symbols[port.name], if is_plain { 0 } else { *primes });
            match earlier {
                0..=2 => (port.id, name.to_owned() + &"'".repeat(earlier as usize)),
                _ => (port.id, subscripted(&format!("{name}'"), earlier)),
            }
        };
        self.ports.iter().map(name).collect()
    }
}

impl PairKey {
    pub fn bytes(&self) -> usize {
        3 * size_of::<PairKey>()
            + size_of_val(&self.ports[..])
            + self.sides[0].bytes()
            + self.sides[1].bytes()
    }

    /// Whether the two sides are one configuration.
    pub fn is_same(&self) -> bool {
        self.sides[0] == self.sides[1] && !self.sides[0].has_unknown
    }
}
