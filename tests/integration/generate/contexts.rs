//! Random typed contexts for `main`.

use super::Generator;
use super::processes::Goal;
use crate::reference::Process::*;
use crate::reference::{Context, Definition, Side, Signature, Type};

impl Generator {
    /// Each of the hole's channels stays free or gets a random partner, which reports on a free
    /// channel as it goes. Gives the context's name.
    pub fn add_context(&mut self) -> String {
        let inner = self.program.definitions[0].signature.clone();
        let mut body = Call("h".into(), inner.names().split_off(1));
        let mut outer = Signature { uses: Vec::new(), provides: inner.provides.clone() };
        if self.chance(75) {
            let ((c, a), report) =
                (inner.provides.clone(), ("out".to_owned(), log(Side::Provider)));
            let client = Signature { uses: vec![(c.clone(), a.clone())], provides: report.clone() };
            let client = self.process(Goal::new(Context::of(&client)), 10);
            (body, outer.provides) = (Cut(c, Some(a), body.into(), client.into()), report);
        }
        for (channel, a) in inner.uses.clone() {
            if self.chance(20) {
                outer.uses.push((channel, a));
                continue;
            }
            let report = Vec::from_iter(
                self.chance(50).then(|| (format!("{channel}_log"), log(Side::Client))),
            );
            let partner = Signature { uses: report.clone(), provides: (channel.clone(), a) };
            let (name, arguments) = (self.unused_name("partner"), partner.names().split_off(1));
            self.define(name.clone(), partner, 8);
            outer.uses.extend(report);
            body = Cut(channel, None, Call(name, arguments).into(), body.into());
        }
        let (name, hole) = (self.unused_name("k"), Some(("h".to_owned(), inner)));
        self.program.definitions.push(Definition {
            name: name.clone(),
            hole,
            signature: outer,
            body: Some(body),
        });
        name
    }
}

fn log(writer: Side) -> Type {
    let entries = [("l", Type::Free(0)), ("r", Type::Free(0)), ("close", Type::One)];
    let entries = entries.into_iter().map(|(label, a)| (label.to_owned(), a)).collect();
    Type::rec(writer, 0, &Type::Choice(writer, std::rc::Rc::new(entries)))
}
