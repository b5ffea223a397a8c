//! The paper's rewrite rules and their duals, applied to terms by substitution.

use std::collections::{BTreeMap, BTreeSet};

use super::Process::*;
use super::parser::Parser;
use super::{Context, Payload, Process, Program, Side, Signature, Type};

/// `*`, or a payload and the channel that carries the rest.
pub type Message = Option<(Payload, String)>;

/// A channel of a run is spelt with `#`, so no binder can capture it.
pub fn constant(name: &str) -> String {
    format!("#{name}")
}

pub struct Configuration {
    pub program: Program,
    pub interface: Signature,
    pub processes: Vec<(String, Process)>,
    pub messages: BTreeMap<String, Message>,
    pub types: BTreeMap<String, Type>,
    /// Every message that the trace has held.
    pub union: BTreeMap<String, Message>,
}

impl Configuration {
    /// The initial configuration of `f`, of `f[A]`, or of `k[…]` with one of those inside.
    pub fn start(program: &Program, name: &str) -> Configuration {
        let elaborated = program.with_channels_of_loops();
        let instance = |text: &str| {
            let (name, types) = text.split_at(text.find('[').unwrap_or(text.len()));
            (name.to_owned(), Parser::read(program, types, Parser::arguments).unwrap())
        };
        let (outer, inner) = name.split_once('[').unwrap_or((name, ""));
        let mut definition = elaborated.find(outer).unwrap().clone();
        match (&definition.hole, &mut definition.body) {
            (Some((hole, _)), Some(body)) => plug(body, hole, &instance(&inner[..inner.len() - 1])),
            _ => definition = definition.instance(&instance(name).1),
        }
        let (body, mut interface) = (definition.body.unwrap(), definition.signature);
        let names = interface.names();
        for (name, _) in interface.uses.iter_mut().chain([&mut interface.provides]) {
            *name = constant(name);
        }
        Configuration {
            program: elaborated,
            processes: vec![(
                interface.provides.0.clone(),
                body.renamed(&names, &interface.names()),
            )],
            messages: BTreeMap::new(),
            types: interface.channels().cloned().collect(),
            union: BTreeMap::new(),
            interface,
        }
    }

    /// The channel whose message a process needs for its next step.
    pub fn awaited<'a>(&self, process: &'a Process) -> Option<&'a String> {
        match process {
            Forward(a, b) => Some(if self.types[a].sender() == Side::Provider { a } else { b }),
            Wait(a, _) | Receive(a, ..) | Case(a, _) => Some(a),
            _ => None,
        }
    }

    /// The processes that can step.
    pub fn applicable(&self) -> impl Iterator<Item = &(String, Process)> {
        let ready = |p: &Process| {
            *p != Gap && self.awaited(p).is_none_or(|a| self.messages.contains_key(a))
        };
        self.processes.iter().filter(move |(_, p)| ready(p))
    }

    /// Takes up to `steps` steps, each by the process that has stood still longest.
    pub fn run_fairly(&mut self, steps: u64) {
        for _ in 0..steps {
            let Some((provider, _)) = self.applicable().next().cloned() else { return };
            self.step(&provider, &constant(&format!("#{}", self.types.len())));
        }
    }

    /// Steps the process that provides `c`, with `d` as the fresh channel if the rule takes one.
    pub fn step(&mut self, c: &String, d: &String) {
        let index = self.processes.iter().position(|(provided, _)| provided == c);
        let (_, process) = self.processes.remove(index.expect("such a process"));
        let received = self.awaited(&process).map(|a| self.messages.remove(a).expect("a message"));
        let one = std::slice::from_ref;
        let mut proceed = |a: &String, d: &String, p: Process| {
            self.processes.push((if a == c { d } else { c }.clone(), p.renamed(one(a), one(d))));
        };
        match (process, received) {
            (Close(a), None) => self.post(&a, None),
            (Wait(_, p), Some(None)) => proceed(c, c, *p),
            (Send(a, payload, p), None) => {
                proceed(&a, d, *p);
                self.send(&a, payload, d);
            }
            (Receive(a, None, p), Some(Some((Payload::Unfold, d)))) => proceed(&a, &d, *p),
            (Receive(a, Some(b), p), Some(Some((Payload::Channel(e), d)))) => {
                proceed(&a, &d, p.renamed(&[b], &[e]));
            }
            (Case(a, branches), Some(Some((Payload::Label(k), d)))) => {
                proceed(&a, &d, branches.into_iter().find(|(l, _)| *l == k).unwrap().1);
            }
            (Forward(a, b), Some(message)) => {
                self.post(if self.types[&a].sender() == Side::Provider { &b } else { &a }, message);
            }
            (Cut(x, a, left, right), None) => {
                // A call names no provided channel, and an `x` among its arguments is gone by now.
                self.processes.push((d.clone(), left.renamed(one(&x), one(d))));
                self.processes.push((c.clone(), right.renamed(one(&x), one(d))));
                self.declare(d, a.unwrap());
            }
            (Call(name, types, arguments), None) => {
                let callee = self.program.find(&name).unwrap().instance(&types);
                let channels = [one(c), &arguments].concat();
                proceed(
                    c,
                    c,
                    callee.body.clone().unwrap().renamed(&callee.signature.names(), &channels),
                );
            }
            (ref fix @ Fix { ref parameters, ref body, ref arguments, .. }, None) => {
                let mut body = Process::clone(body);
                put_at_variable(&mut body, fix);
                proceed(c, c, body.renamed(parameters, arguments));
            }
            stuck => panic!("no rule for {stuck:?}"),
        }
    }

    /// Leaves a message on `a`, whose rest goes on the fresh channel `d`.
    pub fn send(&mut self, a: &String, payload: Payload, d: &String) {
        let rest = match (&self.types[a].head(), &payload) {
            (Type::Choice(_, options), Payload::Label(label)) => options[label].clone(),
            (Type::Pair(_, sent, rest), Payload::Channel(b)) if **sent == self.types[b] => {
                (**rest).clone()
            }
            (recursive @ Type::Rec(..), Payload::Unfold) => recursive.unfolded().unwrap(),
            wrong => panic!("ill-typed message: {wrong:?}"),
        };
        self.declare(d, rest);
        self.post(a, Some((payload, d.clone())));
    }

    pub fn declare(&mut self, channel: &String, a: Type) {
        assert!(self.types.insert(channel.clone(), a).is_none(), "{channel} gets a second type");
    }

    pub fn post(&mut self, channel: &String, message: Message) {
        assert_eq!(message.is_none(), self.types[channel] == Type::One, "`*` is the message of 1");
        let before = self.union.insert(channel.clone(), message.clone());
        assert!(before.is_none(), "{channel} gets a second message");
        self.messages.insert(channel.clone(), message);
    }

    /// Every process is well typed, a channel has one client, and no two steps want one message.
    pub fn assert_invariants(&self) {
        let (mut provided, mut used) = (BTreeSet::new(), BTreeSet::new());
        for (index, (c, process)) in self.processes.iter().enumerate() {
            let typed = |name: String| (name.clone(), self.types[&name].clone());
            let uses = process.free_channels().into_iter().filter(|name| name != c).map(typed);
            let context = Context { uses: uses.collect(), provides: typed(c.clone()) };
            assert!(provided.insert(c), "{c} has two providers");
            assert!(context.uses.keys().all(|name| used.insert(name.clone())), "two clients");
            // A step leaves its processes last; the others were checked when they were new.
            let is_old = index + 2 < self.processes.len();
            assert!(
                is_old || self.program.derives(context, process),
                "ill typed: {}",
                process.text(&[])
            );
        }
        let wanted: Vec<_> = self.applicable().filter_map(|(_, p)| self.awaited(p)).collect();
        assert_eq!(BTreeSet::from_iter(&wanted).len(), wanted.len(), "two steps overlap");
    }
}

/// `[fix p. P/p]`, with the channels of each place.
fn put_at_variable(process: &mut Process, fix: &Process) {
    let Fix { name: p, parameters, body, .. } = fix else { unreachable!() };
    match process {
        Variable(name, arguments) if name == p => {
            let (parameters, body, arguments) =
                (parameters.clone(), body.clone(), arguments.clone());
            *process = Fix { name: p.clone(), parameters, body, arguments };
        }
        Fix { name, .. } if name == p => {}
        _ => process.parts_mut().into_iter().for_each(|part| put_at_variable(part, fix)),
    }
}

fn plug(process: &mut Process, hole: &str, plugged: &(String, Vec<Type>)) {
    match process {
        Call(name, types, _) if name == hole => (*name, *types) = plugged.clone(),
        _ => process.parts_mut().into_iter().for_each(|part| plug(part, hole, plugged)),
    }
}
