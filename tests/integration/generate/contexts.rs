//! Random typed contexts for `main`.

use super::Generator;
use super::processes::Goal;
use crate::reference::Process::*;
use crate::reference::{Context, Definition, Payload, Process, Side, Signature, Type};

/// The free channel on which a partner tells what it hears.
const LOG: &str = "log";
const ENTRIES: [&str; 3] = ["close", "l", "r"];

impl Generator {
    /// Each of the hole's channels stays free or gets a random partner. Gives the context's name.
    pub fn add_context(&mut self) -> String {
        let inner = self.program.definitions[0].signature.clone();
        let mut body = Call("h".into(), vec![], inner.names().split_off(1));
        let mut outer = Signature { uses: Vec::new(), provides: inner.provides.clone() };
        if self.chance(80) {
            let (c, a) = inner.provides.clone();
            outer.provides = (LOG.to_owned(), log(Side::Provider));
            let client = Signature { uses: vec![(c.clone(), a.clone())], ..outer.clone() };
            let client = Call(self.partner(client), vec![], vec![c.clone()]);
            body = Cut(c, Some(a), body.into(), client.into());
        }
        for (channel, a) in inner.uses.clone() {
            if self.chance(10) {
                outer.uses.push((channel, a));
                continue;
            }
            let logs = Vec::from_iter(self.chance(60).then(|| format!("{channel}_{LOG}")));
            let uses = logs.iter().map(|_| (LOG.to_owned(), log(Side::Client))).collect();
            let partner = self.partner(Signature { uses, provides: (channel.clone(), a) });
            outer.uses.extend(logs.iter().map(|name| (name.clone(), log(Side::Client))));
            body = Cut(channel, None, Call(partner, vec![], logs).into(), body.into());
        }
        let (name, hole) = (self.unused_name("k"), Some(("h".to_owned(), inner)));
        let context = Definition {
            name: name.clone(),
            parameters: vec![],
            hole,
            signature: outer,
            body: Some(body),
        };
        self.program.definitions.push(context);
        name
    }

    fn partner(&mut self, signature: Signature) -> String {
        let (name, context) = (self.unused_name("partner"), Context::of(&signature));
        match self.chance(20) {
            true => self.define(name.clone(), signature, 8),
            false => self.declare(name.clone(), signature, |this| this.spy(context, 12)),
        }
        name
    }

    /// Follows the types of its channels, logs every message that it gets, and may stop anywhere.
    fn spy(&mut self, context: Context, fuel: u32) -> Process {
        let channels = context.signature().names().into_iter().filter(|name| name != LOG);
        let channel = self.random.choice(channels.collect::<Vec<_>>());
        let Some(c) = channel.filter(|_| fuel > 0 && self.chance(95)) else {
            return if self.chance(50) { Process::spin() } else { self.finish(Goal::new(context)) };
        };
        let (new, fuel) = (format!("s{fuel}"), fuel - 1);
        let heard = |this: &mut Self, entry: &str, next: Context, fuel| {
            let logs = next.get(LOG).is_some();
            let rest = this.spy(next, fuel);
            let entry = |rest| Send(LOG.into(), Payload::Label(entry.into()), Box::new(rest));
            if logs { Send(LOG.into(), Payload::Unfold, entry(rest).into()) } else { rest }
        };
        match context.get(&c).unwrap() {
            (Type::One, false) => {
                let next = context.without(&c, &Type::One).unwrap();
                Wait(c, heard(self, "l", next, fuel).into())
            }
            (Type::One, true) => self.finish(Goal::new(context)),
            (Type::Choice(_, options), false) => {
                let branch = |(l, a): (&String, _)| {
                    (l.clone(), heard(self, l, context.with(&c, a), fuel * 3 / 4))
                };
                Case(c.clone(), options.iter().map(branch).collect())
            }
            (Type::Choice(_, options), true) => match self.random.choice(options.iter()) {
                Some((l, a)) => {
                    let rest = self.spy(context.with(&c, a), fuel);
                    Send(c, Payload::Label(l.clone()), rest.into())
                }
                None => Process::spin(),
            },
            (Type::Pair(_, sent, rest), false) => {
                let rest = heard(self, "l", context.with(&c, &rest).with(&new, &sent), fuel);
                Receive(c, Some(new), rest.into())
            }
            (Type::Pair(_, sent, rest), true) => {
                let (name, provides) =
                    (self.unused_name("sent"), ("o".to_owned(), Type::clone(&sent)));
                self.define(name.clone(), Signature { uses: vec![], provides }, 3);
                let rest = self.spy(context.with(&c, &rest), fuel);
                let send = Send(c, Payload::Channel(new.clone()), rest.into());
                Cut(new, None, Call(name, vec![], vec![]).into(), send.into())
            }
            (recursive, sends) => {
                let next = context.with(&c, &recursive.unfolded().unwrap());
                match sends {
                    true => Send(c, Payload::Unfold, self.spy(next, fuel).into()),
                    false => Receive(c, None, heard(self, "l", next, fuel).into()),
                }
            }
        }
    }
}

fn log(writer: Side) -> Type {
    let entries = ENTRIES.into_iter().map(|label| (label.to_owned(), Type::Free(0))).collect();
    Type::rec(writer, 0, &Type::Choice(writer, std::rc::Rc::new(entries)))
}
