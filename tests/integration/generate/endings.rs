//! How a generated process ends: it uses up what it holds, and loops, calls, forwards or closes.

use super::Generator;
use super::processes::Goal;
use crate::reference::Process::*;
use crate::reference::{Context, Definition, Process, Signature, Type};

impl Generator {
    pub(super) fn finish(&mut self, goal: Goal) -> Process {
        let Signature { uses, provides: (c, a) } = goal.context.signature();
        if goal.guarded
            && self.chance(60)
            && let Some(process) = self.loop_back(&goal)
        {
            return process;
        }
        match goal.held(&a, &[]) {
            Some(b) if self.chance(80) => {
                self.drop_all_but(goal, std::slice::from_ref(&b), Forward(b.clone(), c))
            }
            _ if !uses.is_empty() && self.chance(3) => Process::spin(),
            _ if a == Type::One => self.drop_all_but(goal, &[], Close(c)),
            _ => {
                let call = self.make(&a);
                self.drop_all_but(goal, &[], call)
            }
        }
    }

    /// Returns to a `fix`, binding its names anew where need be, or calls a definition.
    pub(super) fn loop_back(&mut self, goal: &Goal) -> Option<Process> {
        let offered = &goal.context.provides.1;
        let is_there = |name: &String, a: &Type| goal.context.uses.get(name) == Some(a);
        let reachable = |held: &Context| {
            let usable =
                |name| goal.context.uses.contains_key(name) || !goal.visible.contains(name);
            held.provides.1 == *offered && held.uses.keys().all(usable)
        };
        let (mut process, mut kept, mut missing);
        if let Some((name, held)) = goal.loops.iter().rfind(|(_, held)| reachable(held)) {
            process = Variable(name.clone(), vec![]);
            missing = held.signature().uses;
            kept = missing
                .extract_if(.., |(name, a)| is_there(name, a))
                .map(|(name, _)| name)
                .collect();
        } else {
            let argument = self.argument(&goal.context.signature());
            let fits = |each: &&Definition| {
                each.signature.at(&argument).provides.1 == *offered
                    && each.name.starts_with(['f', 'm'])
                    && each.hole.is_none()
            };
            let callee = self
                .random
                .choice(self.program.definitions.iter().filter(fits).collect::<Vec<_>>())?;
            let (callee, signature) = (callee.name.clone(), callee.signature.at(&argument));
            let (mut arguments, mut scope) = (Vec::new(), goal.clone());
            (kept, missing) = (Vec::new(), Vec::new());
            for (_, a) in &signature.uses {
                let held = goal.held(a, &kept);
                let name = held.clone().unwrap_or(scope.unused());
                scope.visible.insert(name.clone());
                match held {
                    Some(_) => kept.push(name.clone()),
                    None => missing.push((name.clone(), a.clone())),
                }
                arguments.push(name);
            }
            process = self.call_at(&callee, argument, arguments);
        }
        for (name, a) in missing {
            process = Cut(name, None, self.make(&a).into(), process.into());
        }
        Some(self.drop_all_but(goal.clone(), &kept, process))
    }

    fn drop_all_but(&mut self, goal: Goal, kept: &[String], mut process: Process) -> Process {
        for (name, a) in goal.context.uses.into_iter().filter(|(name, _)| !kept.contains(name)) {
            process = Wait(name.clone(), process.into());
            if a != Type::One {
                let dropper = self.dropper(&a);
                process =
                    Cut(name.clone(), None, self.call(&dropper, vec![name]).into(), process.into());
            }
        }
        process
    }

    fn make(&mut self, a: &Type) -> Process {
        if let Some((_, name)) = self.makers.iter().find(|(b, _)| a == b) {
            return self.call(&name.clone(), vec![]);
        }
        let name = self.unused_name("give");
        self.makers.push((a.clone(), name.clone()));
        self.helper(&name, "o", Signature { uses: vec![], provides: ("o".into(), a.clone()) });
        self.call(&name, vec![])
    }

    fn dropper(&mut self, a: &Type) -> String {
        if let Some((_, name)) = self.droppers.iter().find(|(b, _)| a == b) {
            return name.clone();
        }
        let (name, uses) = (self.unused_name("drop"), vec![("i".into(), a.clone())]);
        self.droppers.push((a.clone(), name.clone()));
        self.helper(&name, "i", Signature { uses, provides: ("o".into(), Type::One) });
        name
    }

    /// One action on `channel`. The types that follow have helpers of their own.
    fn helper(&mut self, name: &str, channel: &str, signature: Signature) {
        let goal = Goal::new(Context::of(&signature));
        self.declare(name.to_owned(), signature, |this| match goal.context.get(channel) {
            Some((Type::One, true)) => Close(channel.to_owned()),
            _ => this.act(&goal, &channel.to_owned(), 0).unwrap_or(Process::spin()),
        });
    }
}
