//! Holds the machine to the literal stepper: each step that it reports is taken there too, and
//! then both must show the same configuration, the same possible steps and the same observation.

use std::collections::{BTreeMap, BTreeSet};

use overhear::wire::{
    Action, FactKind, Node, ObservationOptions, StartOptions, Status, Step, Window,
};
use overhear::{Run, start};

use super::Process::*;
use super::parser::Parser;
use super::stepper::{Message, constant};
use super::{Configuration, Payload, Process, Program, Tree, Type};

const DEPTH: u32 = 12;

pub struct Lockstep {
    /// The literal processes and messages, up to bound names.
    judgments: BTreeSet<String>,
    /// Most judgments stay as they are from one step to the next, so their forms are kept.
    literal_forms: BTreeMap<String, (Process, String)>,
    machine_forms: BTreeMap<String, String>,
    pub run: Run,
    pub literal: Configuration,
    /// The machine's names of the rules that it has used.
    pub rules: BTreeSet<String>,
}

impl Lockstep {
    pub fn start(source: &str, program: &Program, options: &StartOptions) -> Self {
        let literal = Configuration::start(program, options.proc.as_ref().unwrap());
        let run = start(source, options).unwrap();
        let (judgments, literal_forms, machine_forms, rules) = Default::default();
        let mut both = Lockstep { judgments, literal_forms, machine_forms, run, literal, rules };
        both.assert_alike();
        both
    }

    /// Takes the scheduler's next step, if there is one.
    pub fn step(&mut self) -> bool {
        let Some(step) = self.run.advance_traced(1).unwrap().pop() else { return false };
        let before = std::mem::take(&mut self.judgments);
        let fresh = constant(step.fresh.first().map_or("", String::as_str));
        let types = self.literal.types.len();
        self.literal.step(&provider(&step.consumed), &fresh);
        assert_eq!(self.literal.types.len() - types, step.fresh.len(), "fresh channels: {step:?}");
        self.assert_alike();
        self.assert_reported(&step, &before);
        self.rules.insert(step.rule);
        true
    }

    /// Sends a message that the machine offers, picked by `pick`, if input is due.
    pub fn send(&mut self, mut pick: impl FnMut(usize) -> usize) -> bool {
        let options = ObservationOptions { depth: Some(DEPTH), ..Default::default() };
        let nodes = self.run.observation(options).unwrap().into_iter().flat_map(|each| each.nodes);
        let sends = |node: Node| {
            let channel = node.id;
            let messages = node.inputs.into_iter().flatten();
            messages.map(move |message| Action::Send { channel: channel.unwrap(), message })
        };
        let mut offers: Vec<Action> = nodes.flat_map(sends).collect();
        if offers.is_empty() {
            return false;
        }
        let now = self.run.choose(offers.swap_remove(pick(offers.len()))).unwrap().steps;
        let step = self.run.trace(now - 1, now).unwrap().remove(0);
        let (channel, text) =
            arguments(step.produced.iter().find(|j| j.starts_with("msg(")).unwrap());
        assert!(self.literal.due_from_outside().contains(&channel), "not the world's: {step:?}");
        match (self.message(&channel, text), self.literal.types[&channel].head()) {
            (None, _) => self.literal.post(&channel, None),
            (Some((payload, rest)), a) => {
                if let (Payload::Channel(sent), Type::Pair(_, b, _)) = (&payload, a) {
                    self.literal.declare(sent, Type::clone(&b));
                }
                self.literal.send(&channel, payload, &rest);
            }
        }
        self.assert_alike();
        true
    }

    /// The step's two sides are what left the configuration and what entered it.
    fn assert_reported(&mut self, step: &Step, before: &BTreeSet<String>) {
        let after = self.judgments.clone();
        let whole = |text: &&String| !text.contains('…');
        let mut read = |texts: &[String]| -> BTreeSet<String> {
            let texts = texts.iter().filter(whole).filter(|text| !text.starts_with("type("));
            texts.map(|text| self.judgment(text)).collect()
        };
        let (consumed, produced) = (read(&step.consumed), read(&step.produced));
        assert!(consumed.is_subset(before) && produced.is_subset(&after), "{step:?}\n{after:?}");
        if step.consumed.iter().chain(&step.produced).all(|text| whole(&text)) {
            assert_eq!(&(before - &consumed) | &produced, after, "{step:?}");
        }
        let types = step.read.iter().chain(&step.produced).filter(|text| text.starts_with("type("));
        types.for_each(|text| self.assert_type(text));
    }

    fn assert_alike(&mut self) {
        self.literal.assert_invariants();
        self.judgments = self.literal_judgments();
        let facts = self.run.configuration(Window::default()).facts;
        let (types, others): (Vec<_>, Vec<_>) =
            facts.iter().partition(|f| f.kind == FactKind::Type);
        types.iter().rev().take(3).for_each(|fact| self.assert_type(&fact.text));
        let judgments = self.judgments.clone();
        assert_eq!(others.len(), judgments.len(), "{others:?} against {judgments:?}");
        for fact in others {
            // Of a process that is cut short, only the channel can be compared for now.
            let start = match fact.text.contains('…') {
                true => format!("proc {} ", arguments(&fact.text).0),
                false => self.judgment(&fact.text),
            };
            let is_it = |other: &String| {
                *other == start || (start.ends_with(' ') && other.starts_with(&start))
            };
            assert!(judgments.iter().any(is_it), "{start} is not among {judgments:#?}");
        }

        let offered = self.run.applicable(Window::default());
        let mut offered: Vec<String> =
            offered.iter().map(|each| provider(&each.consumed)).collect();
        let mut possible: Vec<String> = self.literal.applicable().map(|(c, _)| c.clone()).collect();
        offered.sort();
        possible.sort();
        assert_eq!(offered, possible, "who can step");
        assert_eq!(self.run.progress().status == Status::Finished, possible.is_empty());

        let options = ObservationOptions { depth: Some(DEPTH), ..Default::default() };
        let (observed, expected) =
            (self.run.observation(options).unwrap(), self.literal.observe(DEPTH));
        assert_eq!(observed.len(), expected.len());
        for ((seen, tree), (name, a)) in
            observed.iter().zip(expected).zip(self.literal.interface.channels())
        {
            assert_eq!(&constant(&seen.channel), name);
            assert_eq!(seen.text, Tree::of(seen, DEPTH).to_string());
            // The literal stepper does not know which channels a gap holds.
            match self.literal.processes.iter().any(|(_, process)| *process == Gap) {
                true => assert_eq!(seen.text.replace('⊥', "?"), tree.to_string().replace('⊥', "?")),
                false => assert_eq!(Tree::of(seen, DEPTH), tree),
            }
            assert!(tree.has_type(a), "{tree} is not of the type of {name}");
        }
    }

    fn assert_type(&self, text: &str) {
        if !text.contains('…') {
            let inside = &text["type(".len()..text.len() - 1];
            let (channel, a) =
                Parser::read(&self.literal.program, inside, Parser::typed).expect(text);
            assert_eq!(self.literal.types[&constant(&channel)], a, "{text}");
        }
    }

    fn literal_judgments(&mut self) -> BTreeSet<String> {
        let messages = self.literal.messages.iter();
        let mut judgments: BTreeSet<String> =
            messages.map(|(c, m)| format!("msg {c} {m:?}")).collect();
        for (c, p) in &self.literal.processes {
            if self.literal_forms.get(c).is_none_or(|(known, _)| known != p) {
                self.literal_forms.insert(c.clone(), (p.clone(), process_judgment(c, p.clone())));
            }
            judgments.insert(self.literal_forms[c].1.clone());
        }
        judgments
    }

    /// One of the machine's, in the same form.
    fn judgment(&mut self, text: &str) -> String {
        if !self.machine_forms.contains_key(text) {
            let (channel, rest) = arguments(text);
            let form = match text.starts_with("msg(") {
                true => format!("msg {channel} {:?}", self.message(&channel, rest)),
                false => process_judgment(&channel, self.process(rest)),
            };
            self.machine_forms.insert(text.to_owned(), form);
        }
        self.machine_forms[text].clone()
    }

    fn process(&self, text: &str) -> Process {
        let process = Parser::read(&self.literal.program, text, Parser::process).expect(text);
        let free = Vec::from_iter(process.free_channels());
        process.renamed(&free, &free.iter().map(|name| constant(name)).collect::<Vec<_>>())
    }

    fn message(&self, channel: &String, text: &str) -> Message {
        if text == "*" {
            return None;
        }
        let Send(a, payload, rest) = self.process(text) else { panic!("not a message: {text}") };
        let Forward(x, y) = *rest else { panic!("not a message: {text}") };
        assert!(a == *channel && (x == a || y == a), "{text} is not on {channel}");
        Some((payload, if x == a { y } else { x }))
    }
}

/// The channel of `proc(c, …)` or `msg(c, …)`, and the rest.
fn arguments(judgment: &str) -> (String, &str) {
    let (channel, rest) = judgment.split_once('(').unwrap().1.split_once(", ").unwrap();
    (constant(channel), rest.strip_suffix(')').unwrap_or(rest))
}

fn provider(consumed: &[String]) -> String {
    arguments(consumed.iter().find(|judgment| judgment.starts_with("proc(")).unwrap()).0
}

fn process_judgment(channel: &str, mut process: Process) -> String {
    canonize(&mut process, 0, &BTreeMap::new());
    format!("proc {channel} {}", process.text(&[]))
}

/// Numbers the binders by depth, applies each `fix` to its arguments, and drops the types of cuts
/// and calls, which are compared once they are the types of channels.
fn canonize(process: &mut Process, depth: usize, loops: &BTreeMap<String, String>) {
    let (bound, mut loops) = ([format!("%{depth}")], loops.clone());
    let rename = |p: &mut Process, old: &[String], new: &[String]| {
        *p = std::mem::replace(p, Process::spin()).renamed(old, new);
    };
    match process {
        Cut(x, annotation, left, right) => {
            let x = [std::mem::replace(x, bound[0].clone())];
            if !matches!(**left, Call(..)) {
                rename(left, &x, &bound);
            }
            rename(right, &x, &bound);
            *annotation = None;
        }
        Receive(_, Some(x), p) => rename(p, &[std::mem::replace(x, bound[0].clone())], &bound),
        Fix { name, parameters, body, arguments } => {
            rename(body, &std::mem::take(parameters), &std::mem::take(arguments));
            loops.insert(std::mem::replace(name, bound[0].clone()), bound[0].clone());
        }
        Call(_, types, _) => types.clear(),
        Variable(name, _) => *name = loops[name].clone(),
        Case(_, branches) => branches.sort_by(|a, b| a.0.cmp(&b.0)),
        _ => {}
    }
    process.parts_mut().into_iter().for_each(|part| canonize(part, depth + 1, &loops));
}
