//! Builds a process from its judgment, by choosing typing rules at random.

use std::collections::BTreeSet;

use super::Generator;
use super::types::PARAMETER;
use crate::reference::Process::*;
use crate::reference::{Context, Definition, Payload, Process, Signature, Type};

/// The judgment to meet, and what is in scope there.
#[derive(Clone)]
pub struct Goal {
    pub context: Context,
    pub visible: BTreeSet<String>,
    pub loops: Vec<(String, Context)>,
    /// It has communicated since the last `fix` or definition, so a loop would not just spin.
    pub guarded: bool,
}

impl Goal {
    pub fn new(context: Context) -> Goal {
        let visible = context.signature().names().into_iter().collect();
        Goal { context, visible, loops: Vec::new(), guarded: false }
    }

    fn with(&self, channel: &str, a: &Type) -> Goal {
        let visible = self.visible.iter().cloned().chain([channel.to_owned()]).collect();
        Goal { context: self.context.with(channel, a), visible, ..self.clone() }
    }

    fn without(&self, channel: &str) -> Goal {
        let mut goal = self.clone();
        goal.context.uses.remove(channel);
        goal.visible.remove(channel);
        goal
    }

    /// Names are reused as soon as the rule on binders allows.
    pub fn unused(&self) -> String {
        let letters = ["a", "b", "x", "y", "z"].map(str::to_owned).into_iter();
        let mut names = letters.chain((0..).map(|number| format!("x{number}")));
        names.find(|name| !self.visible.contains(name)).unwrap()
    }

    pub fn held(&self, a: &Type, except: &[String]) -> Option<String> {
        let mut held = self.context.uses.iter();
        held.find(|(name, b)| a == *b && !except.contains(name)).map(|(name, _)| name.clone())
    }
}

type Rest<'a> = &'a mut dyn FnMut(&mut Generator, Goal) -> Process;

impl Generator {
    pub(super) fn define(&mut self, name: String, signature: Signature, fuel: u32) {
        let goal = Goal::new(Context::of(&signature));
        self.declare(name, signature, |this| this.process(goal, fuel));
    }

    /// The body can call its own definition.
    pub(super) fn declare(
        &mut self,
        name: String,
        signature: Signature,
        body: impl FnOnce(&mut Self) -> Process,
    ) {
        let index = self.program.definitions.len();
        let parameters = Vec::from_iter(signature.is_generic().then(|| PARAMETER.to_owned()));
        self.program.definitions.push(Definition {
            name,
            parameters,
            hole: None,
            signature,
            body: None,
        });
        self.program.definitions[index].body = Some(body(self));
    }

    pub(super) fn process(&mut self, goal: Goal, fuel: u32) -> Process {
        let Some(fuel) = fuel.checked_sub(1) else { return self.finish(goal) };
        if goal.guarded
            && self.chance(25)
            && let Some(process) = self.loop_back(&goal)
        {
            return process;
        }
        let signature = goal.context.signature();
        match self.random.u32(..100) {
            0..16 if signature.uses.len() < 4 => {
                let (a, name) = (self.session(), goal.unused());
                self.cut(goal, name, &a, &[], fuel / 2, &mut |this, goal| this.process(goal, fuel))
            }
            16..28 => {
                let name = ["p", "q"][self.random.usize(..2)];
                let mut goal = Goal { guarded: false, ..goal };
                goal.loops.retain(|(other, _)| other != name);
                goal.loops.push((name.to_owned(), goal.context.clone()));
                Process::fix(name, self.process(goal, fuel))
            }
            roll @ 28..45 if roll < 35 || roll > 35 && self.has_names() => {
                let (name, mut signature) = (self.unused_name("f"), signature);
                self.random.shuffle(&mut signature.uses);
                let arguments = signature.names().split_off(1);
                let argument = self.generalize(&mut signature);
                self.define(name.clone(), signature, fuel);
                self.call_at(&name, argument, arguments)
            }
            35 => Process::spin(),
            _ => {
                let mut channels = signature.names();
                self.random.shuffle(&mut channels);
                let action = channels.iter().find_map(|channel| self.act(&goal, channel, fuel));
                action.unwrap_or_else(|| self.finish(goal))
            }
        }
    }

    /// Does what the channel's type asks, if that can be done.
    pub(super) fn act(&mut self, goal: &Goal, channel: &String, fuel: u32) -> Option<Process> {
        let (goal, c) = (Goal { guarded: true, ..goal.clone() }, channel.clone());
        Some(match goal.context.get(channel)? {
            (Type::One, false) => Wait(c, self.process(goal.without(channel), fuel).into()),
            (Type::Choice(_, options), true) => {
                let (label, a) = self.random.choice(options.iter())?;
                Send(
                    c,
                    Payload::Label(label.clone()),
                    self.process(goal.with(channel, a), fuel).into(),
                )
            }
            (Type::Choice(_, options), false) => {
                let fuel = if options.len() > 1 { fuel * 2 / 3 } else { fuel };
                let branch =
                    |(l, a): (&String, _)| (l.clone(), self.process(goal.with(channel, a), fuel));
                let mut branches: Vec<_> = options.iter().map(branch).collect();
                self.random.shuffle(&mut branches);
                Case(c, branches)
            }
            (Type::Pair(_, sent, rest), true) => {
                let held = goal.held(&sent, std::slice::from_ref(channel));
                let b = held.clone().unwrap_or(goal.unused());
                let mut send = |this: &mut Self, goal: Goal| {
                    let rest = this.process(goal.without(&b).with(channel, &rest), fuel);
                    Send(c.clone(), Payload::Channel(b.clone()), rest.into())
                };
                match held {
                    Some(_) => send(self, goal),
                    None => self.cut(
                        goal,
                        b.clone(),
                        &sent,
                        std::slice::from_ref(channel),
                        fuel / 2,
                        &mut send,
                    ),
                }
            }
            (Type::Pair(_, sent, rest), false) => {
                let b = goal.unused();
                let rest = self.process(goal.with(channel, &rest).with(&b, &sent), fuel);
                Receive(c, Some(b), rest.into())
            }
            (recursive, sends) => {
                let rest = self.process(goal.with(channel, &recursive.unfolded()?), fuel).into();
                if sends { Send(c, Payload::Unfold, rest) } else { Receive(c, None, rest) }
            }
        })
    }

    /// Provides `x` from some of what is held, but not from `kept`.
    fn cut(
        &mut self,
        goal: Goal,
        x: String,
        a: &Type,
        kept: &[String],
        fuel: u32,
        rest: Rest,
    ) -> Process {
        let (mut first, mut second) = (goal.clone(), goal.clone());
        first.context.uses.retain(|name, _| !kept.contains(name) && self.random.u32(..3) == 0);
        first.context.provides = (x.clone(), a.clone());
        first.visible.insert(x.clone());
        second.context.uses.retain(|name, _| !first.context.uses.contains_key(name));
        let left = self.process(first, fuel);
        second.visible = &second.visible - &left.free_channels();
        let inferred = matches!(left, Call(..) | Variable(..)) && self.chance(70);
        let right = rest(self, second.with(&x, a));
        Cut(x, (!inferred).then(|| a.clone()), left.into(), right.into())
    }
}
