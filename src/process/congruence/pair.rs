//! Two configurations that face one outside world through the same ports.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::burden::Burden;
use crate::process::demand::code::{NONE, Pc};
use crate::process::demand::{End, Evaluator, Key, Net, NodeId, Outcome, Pace, Reach, Slice};
use crate::process::print::subscripted;
use crate::process::program::{Definition, Program};
use crate::process::symbols::Symbol;
use crate::process::types::Type;

pub const SIDES: [usize; 2] = [0, 1];

/// The work charged for each node and port of a pair that is cloned.
const CLONE_COST: u64 = 8;
pub const BYTES_PER_NODE: usize = 96;

#[derive(Clone)]
pub struct Pair {
    pub nets: [Net; 2],
    pub ports: Vec<Port>,
    /// How many messages have passed.
    clock: u32,
}

/// A channel of the outside world. It keeps its index as messages pass.
#[derive(Clone, Copy)]
pub struct Port {
    pub name: Symbol,
    pub ty: Type,
    pub outside_provides: bool,
    /// Its end in each net, or [`NONE`] where it is closed or has no bearing.
    pub ends: [End; 2],
    pub position: PositionRef,
    pub burden: Burden,
    /// What is sent here is dropped unread, on the chance that no side will wait for an answer.
    /// Its type is then out of date.
    pub is_ignored: bool,
    /// It was sent on another port, whose name it has.
    was_sent: bool,
    /// When a message last passed, by the pair's clock.
    last_message: u32,
}

/// What one side does next on a port.
#[derive(Clone, Copy, PartialEq)]
pub enum Next {
    Speaks(u32),
    /// It is ready for the outside world's message.
    Listens,
    /// Nothing, until there is input on this other port.
    Wants(u32),
    /// Nothing, until the outside world has taken its message on this other port.
    Ahead(u32),
    Never,
    /// It waits on a port that is ignored.
    Unknown,
    Assumed(NodeId),
    Unfinished,
}

pub type PositionRef = u32;

/// A place in the trees of communication: a root, or a child of the message `label` at `parent`.
#[derive(Clone, Copy)]
pub enum Position {
    Root(u32),
    Below { parent: PositionRef, label: u32, is_payload: bool },
}

impl Pair {
    pub fn start(definitions: [&Definition; 2], positions: &mut Vec<Position>) -> Pair {
        let channels = &definitions[0].signature.0;
        let [(left, left_ends), (right, right_ends)] =
            definitions.map(|d| Net::start(d.entry(), channels.len()));
        let ports = channels.iter().enumerate().map(|(index, channel)| {
            positions.push(Position::Root(index as u32));
            let mut port = Port::new(
                channel.name,
                channel.ty,
                index > 0,
                [left_ends[index], right_ends[index]],
            );
            port.position = positions.len() as PositionRef - 1;
            port
        });
        Pair { nets: [left, right], ports: ports.collect(), clock: 0 }
    }

    pub fn size(&self) -> usize {
        self.nets[0].size() + self.nets[1].size() + self.ports.len()
    }

    /// Makes each port's position its index, by which it is known again after narrowing.
    pub fn number_ports(&mut self) {
        (0..).zip(&mut self.ports).for_each(|(index, port)| port.position = index);
    }

    pub fn copy(&self, evaluator: &mut Evaluator) -> Pair {
        evaluator.spent += CLONE_COST * self.size() as u64;
        self.clone()
    }

    pub fn port(&self, port: u32) -> &Port {
        &self.ports[port as usize]
    }

    /// The label of the message that `side` has sent on a port and the outside has not taken.
    pub fn output(&self, side: usize, port: u32) -> Option<u32> {
        self.nets[side].message_at(self.port(port).ends[side])
    }

    pub fn next(
        &mut self,
        evaluator: &mut Evaluator,
        side: usize,
        port: u32,
        deadline: u64,
    ) -> Next {
        let end = self.port(port).ends[side];
        match evaluator.ask(&mut self.nets[side], end, deadline) {
            Outcome::Ready => self.output(side, port).map_or(Next::Listens, Next::Speaks),
            Outcome::Blocked(other) if self.output(side, other).is_some() => Next::Ahead(other),
            Outcome::Blocked(other) if self.port(other).is_ignored => Next::Unknown,
            Outcome::Blocked(other) if self.port(other).is_input(evaluator.program) => {
                Next::Wants(other)
            }
            // The port leads straight out again.
            Outcome::Blocked(_) => Next::Listens,
            // It may still take input here and speak elsewhere, which the rest of it cannot show.
            Outcome::Silent if self.port(port).is_input(evaluator.program) => {
                self.forget(side);
                Next::Never
            }
            Outcome::Silent => {
                self.nets[side].sever(end);
                Next::Never
            }
            Outcome::Assumed(process) => Next::Assumed(process),
            Outcome::Unfinished => Next::Unfinished,
        }
    }

    /// For each side that has stopped at a call, the process and what it calls.
    pub fn calls(&self, program: &Program, next: [Next; 2]) -> [Option<(NodeId, Pc)>; 2] {
        SIDES.map(|side| match next[side] {
            Next::Assumed(process) => {
                Some((process, program.callee_at(self.nets[side].pc(process)?)?))
            }
            _ => None,
        })
    }

    /// A port on which input would let a long queue or a pile move, on one of `sides`. The largest
    /// comes first, since input for another may be what makes it grow. Equals take turns.
    pub fn jam(&mut self, evaluator: &mut Evaluator, sides: &[usize]) -> Option<u32> {
        let mut jams = Vec::new();
        sides.iter().for_each(|&side| jams.extend(evaluator.jams(&mut self.nets[side])));
        let is_open = |port: &Port| !port.is_ignored && port.is_input(evaluator.program);
        jams.retain(|&(port, _)| is_open(self.port(port)));
        let mut held_up = vec![0; self.ports.len()];
        jams.iter().for_each(|&(port, _)| held_up[port as usize] += 1);
        let urgency = |&(port, size): &(u32, usize)| {
            (size, held_up[port as usize], Reverse(self.port(port).last_message))
        };
        Some(jams.into_iter().rev().max_by_key(urgency)?.0)
    }

    /// Drops the message that `side` has sent on an ignored port, and ignores any channel in it.
    pub fn drop_output(&mut self, side: usize, port: u32) {
        let (end, mut ends) = (self.port(port).ends[side], [NONE; 2]);
        let payload = self.nets[side].carries_channel(end).then_some(self.ports.len() as u32);
        ends[side] = self.nets[side].take_output(end, payload);
        self.ports.extend(payload.map(|_| Port { ends, was_sent: true, ..*self.port(port) }));
    }

    /// Passes a message through a port, in whichever direction its type says. An output must be
    /// waiting on each side that has the port. Gives the port of any channel in the message.
    pub fn pass(
        &mut self,
        program: &Program,
        port: u32,
        label: u32,
        positions: &mut Vec<Position>,
    ) -> Option<u32> {
        self.clock += 1;
        let before = Port { last_message: self.clock, ..*self.port(port) };
        let (is_input, (rest, payload)) =
            (before.is_input(program), { program.types().after_at(before.ty, label) });
        let payload_port = payload.map(|_| self.ports.len() as u32);
        let payload_ends = SIDES.map(|side| match before.ends[side] {
            NONE => NONE,
            end if is_input => self.nets[side].give_input(end, before.ty, label, payload_port),
            end => self.nets[side].take_output(end, payload_port),
        });
        let mut below = |ty, is_payload| {
            positions.push(Position::Below { parent: before.position, label, is_payload });
            Port { ty, position: positions.len() as PositionRef - 1, ..before }
        };
        if let Some(ty) = payload {
            self.ports.push(Port {
                outside_provides: is_input,
                ends: payload_ends,
                burden: Burden::Nothing,
                was_sent: true,
                ..below(ty, true)
            });
        }
        match rest {
            Some(ty) => self.ports[port as usize] = below(ty, false),
            None => self.silence(port),
        }
        payload_port
    }

    /// Leaves one side out from now on.
    pub fn forget(&mut self, side: usize) {
        self.nets[side] = Net::default();
        self.ports.iter_mut().for_each(|port| port.ends[side] = NONE);
    }

    /// Nothing more passes through a port.
    pub fn silence(&mut self, port: u32) {
        for side in SIDES {
            self.nets[side]
                .sever(std::mem::replace(&mut self.ports[port as usize].ends[side], NONE));
        }
    }

    /// The part that bears on `focus`, which becomes port 0. Other ports are kept only if
    /// `with_inputs` and the outside world can still send on them.
    pub fn narrowed(&self, evaluator: &mut Evaluator, focus: u32, with_inputs: bool) -> Pair {
        self.narrowed_to(evaluator, focus, with_inputs, &SIDES)
    }

    fn narrowed_to(
        &self,
        evaluator: &mut Evaluator,
        focus: u32,
        with_inputs: bool,
        sides: &[usize],
    ) -> Pair {
        let mut ports = vec![*self.port(focus)];
        let takes_input = |port: &Port| {
            port.is_ignored
                || with_inputs && evaluator.speakers(port.ty, port.outside_provides).outside
        };
        let kept: Vec<bool> = self.ports.iter().map(takes_input).collect();
        evaluator.spent += kept.len() as u64;
        let mut numbers: FxHashMap<u32, u32> = FxHashMap::default();
        let slices = SIDES.map(|side| {
            let end = if sides.contains(&side) { self.port(focus).ends[side] } else { NONE };
            evaluator.slice(&self.nets[side], end, &mut |port| {
                let add = || {
                    ports.push(*self.port(port));
                    ports.len() as u32 - 1
                };
                kept[port as usize].then(|| *numbers.entry(port).or_insert_with(add))
            })
        });
        let mut pair = Pair { nets: Default::default(), ports, clock: self.clock };
        SIDES.into_iter().zip(slices).for_each(|(side, slice)| pair.replace(side, slice));
        pair
    }

    /// Puts in place of one side a slice whose ports are numbered as this pair's.
    pub fn replace(&mut self, side: usize, Slice { net, ports }: Slice) {
        self.forget(side);
        self.nets[side] = net;
        ports.into_iter().for_each(|(port, end)| self.ports[port as usize].ends[side] = end);
    }

    /// At an eager pace, narrows the pair and runs it as far as it goes. Says whether that was done
    /// in time.
    pub fn settle(
        &mut self,
        evaluator: &mut Evaluator,
        focus: &mut u32,
        with_inputs: bool,
        deadline: u64,
    ) -> bool {
        if let Pace::Lazy = evaluator.pace {
            return true;
        }
        *self = self.narrowed(evaluator, std::mem::take(focus), with_inputs);
        SIDES.into_iter().all(|side| {
            let mut slice = evaluator.slice(&self.nets[side], self.ports[0].ends[side], &mut Some);
            let is_settled = evaluator.settle(&mut slice, deadline);
            self.replace(side, slice);
            is_settled
        })
    }

    /// As [`Pair::narrowed`], of one side alone.
    pub fn one_side(&self, evaluator: &mut Evaluator, side: usize, focus: u32) -> Pair {
        let mut part = self.narrowed_to(evaluator, focus, true, &[side]);
        part.forget(1 - side);
        part
    }

    /// Of a narrowed pair: equal exactly for pairs that are equal up to renaming.
    pub fn key(&self, evaluator: &mut Evaluator) -> PairKey {
        let sides =
            SIDES.map(|side| evaluator.key(&self.nets[side], self.ports[0].ends[side], Reach::All));
        let types = evaluator.program.types();
        let port = |port: &Port| {
            (types.canonical(port.ty), [port.outside_provides, port.is_ignored], port.burden)
        };
        PairKey { sides, ports: self.ports.iter().map(port).collect() }
    }

    /// Each port's name, made distinct by primes, and whether the outside world provides it.
    pub fn port_names(&self, program: &Program) -> Vec<(String, bool)> {
        let mut taken: FxHashMap<Symbol, (bool, u32)> = FxHashMap::default();
        let name = |port: &Port| {
            // The plain name is kept for the channel that the program calls so.
            let (is_taken, primes) = taken.entry(port.name).or_default();
            let is_plain = !port.was_sent && !std::mem::replace(is_taken, true);
            *primes += u32::from(!is_plain);
            let earlier = if is_plain { 0 } else { *primes };
            let name = &program.symbols[port.name];
            let name = if earlier <= 2 {
                name.to_owned() + &"'".repeat(earlier as usize)
            } else {
                subscripted(&format!("{name}'"), earlier)
            };
            (name, port.outside_provides)
        };
        self.ports.iter().map(name).collect()
    }
}

#[derive(PartialEq, Eq, Hash)]
pub struct PairKey {
    pub sides: [Key; 2],
    ports: Vec<(Type, [bool; 2], Burden)>,
}

impl PairKey {
    pub fn bytes(&self) -> usize {
        2 * size_of::<PairKey>()
            + size_of_val(&self.ports[..])
            + self.sides[0].bytes()
            + self.sides[1].bytes()
    }
}

impl Port {
    pub fn new(name: Symbol, ty: Type, outside_provides: bool, ends: [End; 2]) -> Port {
        Port {
            name,
            ty,
            outside_provides,
            ends,
            position: NONE,
            burden: Burden::Nothing,
            is_ignored: false,
            was_sent: false,
            last_message: 0,
        }
    }

    /// Whether the next message is the outside world's to send.
    pub fn is_input(&self, program: &Program) -> bool {
        program.types().is_sent_from(self.ty, self.outside_provides)
    }

    /// The labels of the messages that some context could send here.
    pub fn inputs(&self, program: &Program) -> Vec<u32> {
        let mut types = program.types();
        let mut labels = types.alternatives_at(self.ty);
        let may_close = self.burden != Burden::Unfinishable;
        labels.retain(|&label| may_close || types.after_at(self.ty, label).0.is_some());
        labels
    }
}
