//! A copy of `main` and all that it calls, changed in ways that keep its meaning or that need not.

use super::Generator;
use super::processes::Goal;
use super::types::PARAMETER;
use crate::reference::Process::*;
use crate::reference::{Context, Derivation, Payload, Process, Side, Signature, Type};

type Change = fn(&mut Generator, Process, &Context) -> Option<Process>;

impl Generator {
    /// Adds `main'`, congruent to `main` by three laws.
    pub fn add_lawful_copy(&mut self) {
        let copies = self.add_copy();
        (0..3).for_each(|_| self.change(&copies, Generator::law));
    }

    /// Adds `main'`, with one law and one change that may alter its meaning.
    pub fn add_mutant(&mut self) {
        let copies = self.add_copy();
        self.change(&copies, Generator::law);
        self.change(&copies, Generator::mutation);
    }

    /// Puts a gap for some part of the program.
    pub fn open_gap(&mut self) {
        self.change(&(0..self.program.definitions.len()), |_, _, _| Some(Gap));
    }

    fn add_copy(&mut self) -> std::ops::Range<usize> {
        fn prime(process: &mut Process) {
            if let Call(name, ..) = process {
                name.push('\'');
            }
            process.parts_mut().into_iter().for_each(prime);
        }
        let originals = self.program.definitions.clone();
        let count = originals.len();
        for mut copy in originals {
            copy.name.push('\'');
            prime(copy.body.as_mut().unwrap());
            self.program.definitions.push(copy);
        }
        count..2 * count
    }

    /// Tries random places until the change applies and leaves the program well typed.
    fn change(&mut self, copies: &std::ops::Range<usize>, change: Change) {
        loop {
            let before = (self.program.clone(), self.makers.clone(), self.droppers.clone());
            let index =
                if self.chance(50) { copies.start } else { self.random.usize(copies.clone()) };
            let definition = &self.program.definitions[index];
            let mut body = definition.body.clone().unwrap();
            let derivation = self.program.derivation(definition).unwrap();
            let (place, context) = self.place(&mut body, &derivation);
            if let Some(changed) = change(self, place.clone(), context).filter(|new| new != place) {
                *place = changed;
                self.program.definitions[index].body = Some(body);
                if self.program.is_well_typed() {
                    return;
                }
            }
            (self.program, self.makers, self.droppers) = before;
        }
    }

    fn place<'a>(
        &mut self,
        process: &'a mut Process,
        at: &'a Derivation,
    ) -> (&'a mut Process, &'a Context) {
        if at.premises.is_empty() || self.chance(20) {
            return (process, &at.context);
        }
        let part = self.random.usize(..at.premises.len());
        self.place(process.parts_mut().swap_remove(part), &at.premises[part])
    }

    fn law(&mut self, p: Process, context: &Context) -> Option<Process> {
        let Signature { uses, provides: (c, offered) } = context.signature();
        let new = format!("n{}", self.random.u16(..));
        let provided_as_new =
            p.clone().renamed(std::slice::from_ref(&c), std::slice::from_ref(&new));
        Some(match (self.random.u32(..12), p) {
            // Forwarding is the identity of cut, and so is its expansion, on either side.
            (0, _) => {
                Cut(new.clone(), Some(offered), provided_as_new.into(), Forward(new, c).into())
            }
            (1, _) => {
                let copy = self.copy(&offered, &new);
                Cut(new, Some(offered), provided_as_new.into(), copy.into())
            }
            (2 | 3, p) => {
                let (a, its_type) = self.random.choice(uses)?;
                Cut(a.clone(), None, self.copy(&its_type, &a).into(), p.into())
            }
            // Internal steps are not observed.
            (4, p) => Cut(
                new.clone(),
                Some(Type::One),
                Close(new.clone()).into(),
                Wait(new, p.into()).into(),
            ),
            (5, p) => {
                let (name, signature) = (self.unused_name("part"), context.signature());
                let arguments = signature.names().split_off(1);
                (signature.is_generic() || !p.text(&[]).contains(PARAMETER)).then_some(())?;
                self.declare(name.clone(), signature, |_| p);
                self.call(&name, arguments)
            }
            (_, Forward(a, _)) => self.copy(&offered, &a),
            // Cut is associative.
            (_, Cut(x, a, first, rest)) => {
                let Cut(y, _, second, third) = *rest else { return None };
                let Call(callee, ..) = &*second else { return None };
                let callee = self.program.find(callee).filter(|each| each.parameters.is_empty())?;
                let b = callee.signature.provides.1.clone();
                Cut(y, Some(b), Cut(x, a, first, second).into(), third)
            }
            // Neighbouring sends on two channels commute, and so do neighbouring receives.
            (_, p) if sends(&p)? == sends(p.parts()[0])? => swap_prefixes(p)?,
            _ => return None,
        })
    }

    fn mutation(&mut self, p: Process, context: &Context) -> Option<Process> {
        match self.random.u32(..10) {
            0 => Some(Process::spin()),
            1..4 => Some(self.process(Goal::new(context.clone()), 2)),
            4..7 => (sends(&p)? != sends(p.parts()[0])?).then(|| swap_prefixes(p))?,
            _ => {
                let Send(a, Payload::Label(_), rest) = p else { return None };
                Some(Send(a, Payload::Label(self.random.choice(["l", "r"])?.into()), rest))
            }
        }
    }

    fn copy(&mut self, a: &Type, channel: &str) -> Process {
        let copycat = self.copycat(a);
        self.call(&copycat, vec![channel.to_owned()])
    }

    /// The identity at a type, written out message by message.
    fn copycat(&mut self, a: &Type) -> String {
        let (i, o) = ("i".to_owned(), "o".to_owned());
        let signature =
            Signature { uses: vec![(i.clone(), a.clone())], provides: (o.clone(), a.clone()) };
        let mut known = self.program.definitions.iter();
        if let Some(found) =
            known.find(|each| each.name.starts_with("id") && each.signature == signature)
        {
            return found.name.clone();
        }
        let name = self.unused_name("id");
        let (from, to) = if a.sender() == Side::Provider { (i.clone(), o) } else { (o, i.clone()) };
        self.declare(name.clone(), signature, |this| {
            let mut copy = |a: &Type, of: &str| Box::new(this.copy(a, of));
            match &a.head() {
                Type::Parameter(_) => Forward(from, to),
                Type::Pair(_, sent, rest) => {
                    let send = Send(to, Payload::Channel("x".into()), copy(rest, &i));
                    Receive(
                        from,
                        Some("x".into()),
                        Cut("x".into(), None, copy(sent, "x"), send.into()).into(),
                    )
                }
                Type::Choice(_, options) => {
                    let echo = |(l, a): (&String, _)| {
                        (l.clone(), Send(to.clone(), Payload::Label(l.clone()), copy(a, &i)))
                    };
                    Case(from, options.iter().map(echo).collect())
                }
                Type::Rec(..) => Receive(
                    from,
                    None,
                    Send(to, Payload::Unfold, copy(&a.unfolded().unwrap(), &i)).into(),
                ),
                _ => Wait(from, Close(to).into()),
            }
        });
        name
    }
}

/// Of a prefix: whether it sends.
fn sends(process: &Process) -> Option<bool> {
    match process {
        Send(..) => Some(true),
        Wait(..) | Receive(..) => Some(false),
        _ => None,
    }
}

/// Exchanges two prefixes that have no channel in common.
fn swap_prefixes(mut first: Process) -> Option<Process> {
    let detach = |p: &mut Process| std::mem::replace(p.parts_mut().remove(0), Process::spin());
    let mut second = detach(&mut first);
    let rest = detach(&mut second);
    let names = |p: &Process| match p {
        Receive(a, Some(b), _) => [a.clone(), b.clone()].into(),
        _ => p.free_channels(),
    };
    names(&first).is_disjoint(&names(&second)).then(|| {
        *first.parts_mut()[0] = rest;
        *second.parts_mut()[0] = first;
        second
    })
}
