//! Writes a play out as a typed context.
//!
//! Each agent does its part, and then hands every channel that it still has to the outside
//! world, which observes them. That is also how it stops halfway: the outside world is silent.

mod declarations;
mod fragment;
mod repeats;

use rustc_hash::FxHashSet;

use super::play::{Agent, Event, Play};
use crate::process::kernel::proof::PortId;
use crate::process::program::{Definition, Program};
use crate::process::types::{Message, Node, Polarity, Type};
use declarations::Declarations;
use fragment::{Fragment, Shape, indented};
use repeats::{Stretch, stretches};

/// What would nest deeper goes on in a process of its own, to stay within the checker's limit.
const DEEPEST_NESTING: usize = 64;
/// More channels are handed over in bundles of this many, for the same reason.
const BUNDLE: usize = 512;

/// A branch that neither process takes.
const UNREACHED: &str = "fix w. w";

struct Script<'a> {
    program: &'a Program,
    play: &'a Play,
    declarations: Declarations<'a>,
    /// Each port's name.
    names: Vec<String>,
    taken: FxHashSet<String>,
    /// The context's own used channels.
    free: Vec<(String, Type)>,
    /// Each port's provider, once it is written. Nothing where the channel stays free.
    providers: Vec<Option<Fragment>>,
    /// Each port's type when its agent is spawned.
    first_types: Vec<Type>,
}

/// A channel by name.
type Channel = (String, Type);

pub fn write(program: &Program, hole: &Definition, play: &Play, name: &str) -> String {
    let count = hole.signature.0.len();
    let mut script = Script::new(program, hole, play, name);
    // An agent is spawned by one with a lower index.
    let agents = play.agents();
    for port in (1..agents.len())
        .map(PortId::at)
        .rev()
        .filter(|&port| play.pair.ports[port].outside_provides)
    {
        script.providers[port] = script.provider(port, &agents[port]);
    }
    script.free.reverse();
    let call = format!("h({})", script.names[1..count].join(", "));
    let ((mut body, provided), start) = match agents[0].events.is_empty() {
        true => ((Fragment::default(), (script.names[0].clone(), script.first_types[0])), call),
        false => (script.client(&agents[0]), format!("{} <- {call};", script.names[0])),
    };
    body.prepend(start, Shape::Cut);
    (1..count).map(PortId::at).rev().for_each(|port| script.spawn(&mut body, port));

    let Script { mut declarations, names, free, first_types, .. } = script;
    let hole_uses = names[1..count].iter().zip(&first_types[1..]);
    let hole = declarations.signature(hole_uses, (&names[0], first_types[0]));
    let own =
        declarations.signature(free.iter().map(|(name, ty)| (name, ty)), (&provided.0, provided.1));
    let gap = if declarations.text.is_empty() { "" } else { "\n" };
    format!("context {name}[h{hole}]{own} =\n{}{gap}{}", indented(&body.text()), declarations.text)
}

impl<'a> Script<'a> {
    fn new(program: &'a Program, hole: &Definition, play: &'a Play, name: &'a str) -> Self {
        let mut first_types: Vec<Type> = play.pair.ports.iter().map(|port| port.ty).collect();
        play.events.iter().rev().for_each(|event| first_types[event.port] = event.ty);
        let names: Vec<String> = hole
            .signature
            .0
            .iter()
            .map(|channel| program.symbols[channel.name].to_owned())
            .collect();
        let mut script = Script {
            program,
            play,
            declarations: Declarations::new(program, name),
            taken: names.iter().cloned().collect(),
            names,
            free: Vec::new(),
            providers: first_types.iter().map(|_| None).collect(),
            first_types,
        };
        while script.names.len() < play.pair.ports.len() {
            let name = script.fresh("x");
            script.names.push(name);
        }
        script
    }

    fn fresh(&mut self, base: &str) -> String {
        let numbered =
            (self.taken.len().saturating_sub(16).max(2)..).map(|number| format!("{base}{number}"));
        let name = std::iter::once(base.to_owned())
            .chain(numbered)
            .find(|name| !self.taken.contains(name))
            .unwrap_or_default();
        self.taken.insert(name.clone());
        name
    }

    /// A port as it is when the play ends.
    fn last(&self, port: PortId) -> Channel {
        (self.names[port].clone(), self.play.pair.port(port).ty)
    }

    /// Puts the cut for a port's provider in front of `body`, unless its channel stays free.
    fn spawn(&mut self, body: &mut Fragment, port: PortId) {
        let (name, ty) = (self.names[port].clone(), self.first_types[port]);
        match self.providers[port].take() {
            Some(provider) => self.cut(body, (name, ty), provider),
            None => drop(body.uses.insert(name, ty)),
        }
    }

    fn cut(&mut self, body: &mut Fragment, (name, ty): Channel, left: Fragment) {
        body.uses.remove(&name);
        body.prepend_cut(&format!("{name}: {}", self.declarations.show(ty)), left);
    }

    /// It ends by closing, or leaves the rest to a free channel and sends it all that it holds.
    fn provider(&mut self, port: PortId, agent: &Agent) -> Option<Fragment> {
        if agent.events.is_empty() && agent.holds.is_empty() && !agent.closes {
            self.free.push(self.last(port));
            return None;
        }
        // What follows a repetition on its own channel is spawned, under another name.
        let stretches = stretches(&agent.events, &self.program.types());
        let is_own = |stretch: &&Stretch| stretch.times > 1 && stretch.events[0].port == port;
        let mut earlier_names = Vec::new();
        for _ in stretches.iter().filter(is_own) {
            let later = self.fresh("later");
            earlier_names.push(std::mem::replace(&mut self.names[port], later));
        }
        let (mut provided, mut body) = (self.last(port), Fragment::default());
        if agent.closes {
            body.prepend(format!("close {}", provided.0), Shape::Plain);
        } else {
            let rest = self.fresh("rest");
            body.prepend(format!("{rest} -> {}", provided.0), Shape::Plain);
            let ty =
                self.hand_over(&mut body, (&rest, provided.1), Polarity::Negative, &agent.holds);
            body.uses.insert(rest.clone(), ty);
            self.free.push((rest, ty));
        }
        for stretch in stretches.iter().rev() {
            if is_own(&stretch) {
                self.names[port] = earlier_names.pop().unwrap_or_default();
                let (later, ty) = provided;
                let (rounds, mut call) = (
                    self.repeated(stretch, (&later, &self.names[port].clone())),
                    Fragment::default(),
                );
                call.prepend(format!("{rounds}({later})"), Shape::Plain);
                self.cut(&mut call, (later, ty), body);
                (body, provided) = (call, (self.names[port].clone(), ty));
            } else {
                self.prepend(&mut body, stretch, Some(port));
            }
            if stretch.events[0].port == port {
                provided.1 = stretch.events[0].ty;
            }
            body = self.shallow(body, &provided);
        }
        Some(body)
    }

    /// It ends by providing the channels that it holds. Also gives the channel that it provides.
    fn client(&mut self, agent: &Agent) -> (Fragment, Channel) {
        let (out, mut body) = (self.fresh("out"), Fragment::default());
        let ty = match agent.holds.split_last() {
            Some((&last, others)) => {
                let (name, ty) = self.last(last);
                body.prepend(format!("{name} -> {out}"), Shape::Plain);
                body.uses.insert(name, ty);
                self.hand_over(&mut body, (&out, ty), Polarity::Positive, others)
            }
            None => {
                body.prepend(format!("close {out}"), Shape::Plain);
                self.program.types().make(Node::One)
            }
        };
        let (provided, stretches) = ((out, ty), stretches(&agent.events, &self.program.types()));
        for stretch in stretches.iter().rev() {
            self.prepend(&mut body, stretch, None);
            body = self.shallow(body, &provided);
        }
        (body, provided)
    }

    fn shallow(&mut self, body: Fragment, (name, ty): &Channel) -> Fragment {
        if body.depth < DEEPEST_NESTING { body } else { self.declarations.part(body, (name, *ty)) }
    }

    /// Sends `ports` on `carrier` before `body`. Given its type after that, gives its type before.
    fn hand_over(
        &mut self,
        body: &mut Fragment,
        carrier: (&str, Type),
        polarity: Polarity,
        ports: &[PortId],
    ) -> Type {
        if ports.len() <= BUNDLE {
            let channels = ports.iter().map(|&port| self.last(port)).collect();
            return self.send_all(body, carrier, polarity, channels);
        }
        let (mut channels, mut bundles) = (Vec::new(), Vec::new());
        for ports in ports.chunks(BUNDLE) {
            let (name, mut bundle) = (self.fresh("bundle"), Fragment::default());
            bundle.prepend(format!("close {name}"), Shape::Plain);
            let one = self.program.types().make(Node::One);
            let ty = self.hand_over(&mut bundle, (&name, one), Polarity::Positive, ports);
            channels.push((name, ty));
            bundles.push(bundle);
        }
        let ty = self.send_all(body, carrier, polarity, channels.clone());
        channels
            .into_iter()
            .zip(bundles)
            .for_each(|(channel, bundle)| self.cut(body, channel, bundle));
        ty
    }

    fn send_all(
        &self,
        body: &mut Fragment,
        (carrier, last): (&str, Type),
        polarity: Polarity,
        channels: Vec<Channel>,
    ) -> Type {
        channels.into_iter().rfold(last, |rest, (name, ty)| {
            body.prepend(format!("send {carrier} {name};"), Shape::Plain);
            body.uses.insert(name, ty);
            self.program.types().make(Node::Pair(polarity, ty, rest))
        })
    }

    /// Puts a stretch in front of the body of the agent that provides `own`.
    fn prepend(&mut self, body: &mut Fragment, stretch: &Stretch, own: Option<PortId>) {
        let event = &stretch.events[0];
        let on = self.names[event.port].clone();
        if stretch.times > 1 {
            let later = self.fresh("later");
            let rounds = self.repeated(stretch, (&on, &later));
            body.prepend(format!("{on} <- {rounds}({on});"), Shape::Plain);
        } else {
            self.prepend_event(body, event);
        }
        match event.payload {
            Some(sent) if event.is_input => self.spawn(body, sent),
            Some(received) => drop(body.uses.remove(&self.names[received])),
            None => {}
        }
        if Some(event.port) != own {
            body.uses.insert(on, event.ty);
        }
    }

    /// Declares a process that goes through a stretch, and then forwards `used` to `provided`.
    fn repeated(&mut self, stretch: &Stretch, (used, provided): (&str, &str)) -> String {
        let (ty, mut round) = (stretch.events[0].ty, Fragment::default());
        round.prepend(format!("{used} -> {provided}"), Shape::Plain);
        round.uses.insert(used.to_owned(), ty);
        stretch.events.iter().rev().for_each(|event| self.prepend_event(&mut round, event));
        self.declarations.repeated(&round, (provided, ty), stretch.times)
    }

    fn prepend_event(&self, body: &mut Fragment, event: &Event) {
        let (on, word) = (&self.names[event.port], self.program.message_word(event.message));
        let payload = event.payload.map_or("", |port| &self.names[port]);
        let statement = match (event.message, event.is_input) {
            (Message::Close, _) => format!("wait {on};"),
            (Message::Unfold, true) => format!("send {on} unfold;"),
            (Message::Unfold, false) => format!("unfold <- recv {on};"),
            (Message::Channel, true) => format!("send {on} {payload};"),
            (Message::Channel, false) => format!("{payload} <- recv {on};"),
            (Message::Label(_), true) => format!("{on}.{word};"),
            (Message::Label(_), false) => {
                let mut types = self.program.types();
                let others =
                    types.alternatives(event.ty).into_iter().filter(|&label| label != event.label);
                let unreached = |label| {
                    let word = self.program.message_word(types.message(event.ty, label));
                    format!("{word} => {UNREACHED} | ")
                };
                let others: String = others.map(unreached).collect();
                return body.prepend(format!("case {on} {{ {others}{word} =>"), Shape::Case);
            }
        };
        body.prepend(statement, Shape::Plain);
    }
}
