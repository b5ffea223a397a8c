//! The rules that go elsewhere: calls, (Hole), (Rec) and (Var).

use super::body::{Body, Loop};
use super::scope::{Channel, Loss};
use super::usage::FixRef;
use crate::process::core::{DefinitionId, Jump, Slot, Term, TermId};
use crate::process::program::{Kind, Signature};
use crate::process::syntax::ast::{BlockRef, Call, Name, Tail};
use crate::process::types::Type;
use crate::source::Span;

enum Callee {
    Hole,
    Process(DefinitionId),
}

impl Body<'_, '_> {
    /// (Rec). The held channels move to the first slots, so that the variable is like a call.
    pub fn fix(&mut self, name: Name) -> Term {
        let fix = self.usage.blocks[self.place.block].first_fix + self.place.fixes_passed;
        (self.place.innermost, self.place.idle) = (Some(fix), None);
        self.place.fixes_passed += 1;
        self.site().name = name.symbol;
        self.checker.work += self.frame.size();
        let (slots, used): (Vec<Slot>, Vec<Channel>) = self.frame.drain().into_iter().unzip();
        for &channel in &used {
            self.scope.hold(&mut self.frame, channel);
        }
        let (body, names) = (self.then(), used.iter().map(|channel| channel.name.symbol).collect());
        let channels = [self.frame.provided()].into_iter().chain(used).collect();
        self.loops.insert(fix, Loop { body, channels, names });
        self.jump(Jump::Fix, body, &slots)
    }

    pub fn call(&mut self, call: &Call) -> Option<Term> {
        let (callee, arguments) = (call.callee, call.channels());
        self.site().name = callee.symbol;
        if let Some(fix) = self.usage.blocks[self.place.block].variable {
            return self.variable(callee, fix);
        }
        let (target, declared) = self.callee(callee)?;
        let signature = self.signature_of(callee)?.clone();
        let variables = match target {
            Callee::Hole => Vec::new(),
            Callee::Process(id) => self.checker.program.parameters(id).to_vec(),
        };
        if ![0, variables.len()].contains(&call.types.len()) {
            let (wanted, given) = (variables.len(), call.types.len());
            self.report(self.checker.wrong_arity(callee, declared, "type argument", wanted, given));
            return None;
        } else if arguments.len() != signature.0.len() - 1 {
            self.report(self.wrong_call(callee, declared, &signature, arguments.len()));
            return None;
        }
        let (ours, errors_before) = (self.frame.provided(), self.checker.errors.len());
        let found = self.type_arguments(call, (&variables, &signature), ours.ty);
        let (signature, types) = self.signature_at((&variables, &signature), &found);
        let (provides, parameters) = (signature.0[0], &signature.0[1..]);
        // An earlier error may be why a type argument is not settled.
        let is_spoilt = ours.ty == Type::ERROR
            || arguments.iter().any(|&name| self.held_type(name) == Type::ERROR)
            || signature.0.iter().any(|parameter| parameter.ty == Type::ERROR);
        let mut slots = Vec::new();
        for (&argument, parameter) in arguments.iter().zip(parameters) {
            let Some((slot, channel)) = self.take(argument, Loss::Passed) else { continue };
            if !self.checker.program.types().agree(channel.ty, parameter.ty) {
                let wanted = format!("`{}` takes", self.checker.text(callee.symbol));
                let mismatch = self.mismatch(argument.span, channel, &wanted, parameter.ty);
                self.report(mismatch.related(parameter.span, "the parameter is declared here"));
            }
            slots.push(slot);
        }
        // A type argument that a wrong channel gave would make this wrong too.
        let is_consequence = !variables.is_empty() && self.checker.errors.len() > errors_before;
        if !is_consequence && !self.checker.program.types().agree(ours.ty, provides.ty) {
            let wanted = format!("`{}` provides", self.checker.text(callee.symbol));
            let mismatch = self.mismatch(callee.span, ours, &wanted, provides.ty);
            self.report(mismatch.related(provides.span, "as is declared here"));
        }
        if found.contains(&None) {
            if !is_spoilt && self.checker.errors.len() == errors_before {
                self.report(self.unsettled(call, &variables, &found, &found, None));
            }
            return None;
        }
        self.require_nothing_held();
        if !types.is_empty() {
            let id = self.term();
            self.checker.program.core.type_arguments.insert(id, types);
        }
        Some(match target {
            Callee::Hole => Term::Hole { arguments: self.checker.program.core.add_slots(&slots) },
            Callee::Process(id) => {
                self.jump(Jump::Call(id), self.checker.program.definitions[id].body(), &slots)
            }
        })
    }

    fn is_hole(&self, callee: Name) -> bool {
        self.hole.is_some_and(|(hole, _)| hole.symbol == callee.symbol)
    }

    /// What a call goes to, and where that was declared.
    fn callee(&mut self, callee: Name) -> Option<(Callee, Span)> {
        if let Some((hole, first_call)) = self.hole.filter(|_| self.is_hole(callee)) {
            self.checker.probe.link(callee.span, hole.span);
            self.hole = Some((hole, first_call.or(Some(callee.span))));
            if let Some(first) = first_call {
                self.report(self.hole_twice(callee, first));
            } else if let Some(fix) = self.place.innermost {
                self.report(self.hole_under_fix(callee, self.usage.fixes[fix].name.span));
            }
            return Some((Callee::Hole, hole.span));
        }
        let Some(&(declared, index)) = self.checker.processes.get(&callee.symbol) else {
            self.report(self.unknown_process(callee));
            return None;
        };
        self.checker.probe.link(callee.span, declared);
        let definition = &self.checker.program.definitions[index?];
        if matches!(definition.kind, Kind::Context { .. }) {
            self.report(self.calls_context(callee, declared));
            return None;
        }
        Some((Callee::Process(index?), declared))
    }

    fn signature_of(&self, callee: Name) -> Option<&Signature> {
        let definitions = &self.checker.program.definitions;
        match &definitions[self.definition].kind {
            Kind::Context { hole } if self.is_hole(callee) => Some(hole),
            _ => {
                let definition = &definitions[self.checker.processes.get(&callee.symbol)?.1?];
                (!matches!(definition.kind, Kind::Context { .. })).then_some(&definition.signature)
            }
        }
    }

    /// The type of `binder`, which `call` provides as all of `block`.
    pub fn provided_by(&mut self, binder: Name, call: &Call, block: BlockRef) -> Type {
        if let Some(fix) = self.usage.blocks[block].variable {
            return self.loops[&fix].channels[0].ty;
        }
        match self.checker.processes.get(&call.callee.symbol) {
            Some(&(_, Some(callee)))
                if !self.is_hole(call.callee)
                    && !self.checker.program.parameters(callee).is_empty() =>
            {
                self.inferred_cut(binder, call, callee)
            }
            _ => self.signature_of(call.callee).map_or(Type::ERROR, |signature| signature.0[0].ty),
        }
    }

    /// (Var): a call whose arguments are the names that were held at the `fix`.
    fn variable(&mut self, variable: Name, fix: FixRef) -> Option<Term> {
        let binder = self.usage.fixes[fix].name.span;
        self.checker.probe.link(variable.span, binder);
        let (body, wanted) = (self.loops[&fix].body, self.loops[&fix].channels.clone());
        self.checker.work += wanted.len();
        let mut slots = Vec::new();
        for (position, then) in wanted.iter().enumerate() {
            let now = match self.scope.used_slot(then.name.symbol, &self.frame) {
                _ if position == 0 => self.frame.provided(),
                Some(slot) if self.frame.is_filled(slot) => {
                    slots.push(slot);
                    self.frame.remove(slot)
                }
                _ => {
                    if then.ty != Type::ERROR && !self.frame.tainted {
                        self.report(self.recursion_lacks(variable, binder, *then));
                    }
                    return None;
                }
            };
            if !self.checker.program.types().agree(now.ty, then.ty) {
                self.report(self.recursion_retypes(variable, binder, now, then.ty));
            }
        }
        self.require_nothing_held();
        Some(self.jump(Jump::Variable, body, &slots))
    }

    fn jump(&mut self, kind: Jump, body: TermId, slots: &[Slot]) -> Term {
        Term::Jump { kind, body, arguments: self.checker.program.core.add_slots(slots) }
    }

    pub fn require_hole(&mut self) {
        // Its call may be in what is unreadable, or still to be written.
        let is_open = self.parts.blocks.iter().any(|b| matches!(b.tail, Tail::Error | Tail::Gap));
        if let Some((hole, None)) = self.hole.filter(|_| !is_open) {
            self.report(self.hole_missing(hole));
        }
    }
}
