//! Writes a play out as a typed context.
//!
//! Each agent does its part, and then hands every channel that it still has to the outside
//! world, which observes them. That is also how it stops halfway: the outside world is silent.

use rustc_hash::FxHashSet;

use super::play::{Agent, Event, Play};
use crate::process::program::{Definition, Program};
use crate::process::types::{Message, Node, Notation, Polarity, Type};

/// A type that takes more than this to write is cut short, and the context then fails to check.
const TYPE_ROOM: usize = 100_000;
const LINE_WIDTH: usize = 72;
const DEEPEST_INDENT: usize = 8;

/// A branch that neither process takes.
const UNREACHED: &str = "fix w. w";

struct Script<'a> {
    program: &'a Program,
    play: &'a Play,
    /// Each port's name.
    names: Vec<String>,
    taken: FxHashSet<String>,
    /// The context's own used channels.
    free: Vec<(String, Type)>,
    /// The cut that spawns each agent, once it is written. Empty where the channel stays free.
    cuts: Vec<String>,
    /// Each port's type when its agent is spawned.
    first_types: Vec<Type>,
}

pub fn write(program: &Program, hole: &Definition, play: &Play, name: &str) -> String {
    let channels = &hole.signature.0;
    let mut first_types: Vec<Type> = play.pair.ports.iter().map(|port| port.ty).collect();
    play.events.iter().rev().for_each(|event| first_types[event.port as usize] = event.ty);
    let names: Vec<String> =
        channels.iter().map(|channel| program.symbols[channel.name].to_owned()).collect();
    let (taken, cuts) = (names.iter().cloned().collect(), vec![String::new(); first_types.len()]);
    let mut script = Script { program, play, names, taken, free: Vec::new(), cuts, first_types };
    while script.names.len() < play.pair.ports.len() {
        let name = script.fresh("x");
        script.names.push(name);
    }
    // An agent is spawned by one with a lower index.
    let agents = play.agents();
    for port in (1..agents.len()).rev().filter(|&port| play.pair.ports[port].outside_provides) {
        script.provider(port, &agents[port]);
    }
    script.free.reverse();
    let mut lines: Vec<String> =
        script.cuts[..channels.len()].iter().filter(|cut| !cut.is_empty()).cloned().collect();
    let call = format!("h({})", script.names[1..channels.len()].join(", "));
    let (provided, ty) = match agents[0].events.is_empty() {
        true => {
            lines.push(call);
            (script.names[0].clone(), channels[0].ty)
        }
        false => {
            let (out, ty, ending) = script.hand_up(&agents[0].holds);
            lines.extend([
                format!("{} <- {call};", script.names[0]),
                script.body(&agents[0].events, &ending),
            ]);
            (out, ty)
        }
    };
    let typing = |name: &str, ty| format!("{name}: {}", script.show(ty));
    let signature = |uses: Vec<String>, provides| match uses.is_empty() {
        true => format!(" |- {provides}"),
        false => format!("({}) |- {provides}", uses.join(", ")),
    };
    let hole_uses =
        script.names.iter().zip(channels).skip(1).map(|(name, channel)| typing(name, channel.ty));
    let hole = signature(hole_uses.collect(), typing(&script.names[0], channels[0].ty));
    let own = signature(
        script.free.iter().map(|(name, ty)| typing(name, *ty)).collect(),
        typing(&provided, ty),
    );
    format!("context {name}[h{hole}]{own} =\n{}", indented(&lines.join("\n")))
}

impl Script<'_> {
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

    fn show(&self, ty: Type) -> String {
        self.program.types().print(ty, &self.program.symbols, Notation::Ascii, TYPE_ROOM)
    }

    fn provider(&mut self, port: usize, agent: &Agent) {
        let (name, ty) = (self.names[port].clone(), self.first_types[port]);
        if agent.events.is_empty() && agent.holds.is_empty() && !agent.closes {
            return self.free.push((name, ty));
        }
        let ending =
            if agent.closes { format!("close {name}") } else { self.hand_down(port, &agent.holds) };
        let body = self.body(&agent.events, &ending);
        let body = if body.contains('\n') { format!("\n{}", indented(&body)) } else { body };
        self.cuts[port] = format!("{name}: {} <- ({body});", self.show(ty));
    }

    /// The type that sends `ports` in turn and goes on as `last`, and the process that sends
    /// them on `carrier`.
    fn sending(
        &self,
        carrier: &str,
        polarity: Polarity,
        ports: &[u32],
        last: Type,
    ) -> (Type, String) {
        let pair = |rest, port: &u32| {
            self.program.types().make(Node::Pair(polarity, self.play.pair.port(*port).ty, rest))
        };
        let sends =
            ports.iter().map(|&port| format!("send {carrier} {}; ", self.names[port as usize]));
        (ports.iter().rfold(last, pair), sends.collect())
    }

    /// A provider leaves the rest to a free channel, and sends it the channels that it holds.
    fn hand_down(&mut self, port: usize, holds: &[u32]) -> String {
        let rest = self.fresh("rest");
        let (ty, sends) =
            self.sending(&rest, Polarity::Negative, holds, self.play.pair.ports[port].ty);
        let ending = format!("{sends}{rest} -> {}", self.names[port]);
        self.free.push((rest, ty));
        ending
    }

    /// The client provides the channels that it holds. Gives its channel, type and ending.
    fn hand_up(&mut self, holds: &[u32]) -> (String, Type, String) {
        let out = self.fresh("out");
        let Some((&last, others)) = holds.split_last() else {
            return (out.clone(), self.program.types().make(Node::One), format!("close {out}"));
        };
        let (ty, sends) =
            self.sending(&out, Polarity::Positive, others, self.play.pair.port(last).ty);
        let ending = format!("{sends}{} -> {out}", self.names[last as usize]);
        (out, ty, ending)
    }

    fn body(&mut self, events: &[Event], ending: &str) -> String {
        let (mut text, mut open_cases) = (String::new(), 0);
        let mut add = |statement: &str, depth: usize, starts_line: bool| {
            let line = text.rsplit('\n').next().map_or(0, str::len);
            let indent = "  ".repeat(depth.min(DEEPEST_INDENT));
            let breaks = starts_line || line + statement.len() > LINE_WIDTH;
            text += &if text.is_empty() {
                String::new()
            } else if breaks {
                format!("\n{indent}")
            } else {
                " ".to_owned()
            };
            text += &statement.replace('\n', &format!("\n{indent}"));
        };
        for event in events {
            if let Some(sent) =
                event.payload.filter(|&sent| event.is_input && !self.cuts[sent as usize].is_empty())
            {
                add(&std::mem::take(&mut self.cuts[sent as usize]), open_cases, true);
            }
            let is_case = !event.is_input && matches!(event.message, Message::Label(_));
            add(&self.statement(event), open_cases, is_case);
            open_cases += usize::from(is_case);
        }
        add(ending, open_cases, false);
        text + &" }".repeat(open_cases)
    }

    /// A `case` is left open, in the branch that the play takes.
    fn statement(&self, event: &Event) -> String {
        let (on, word) =
            (&self.names[event.port as usize], self.program.message_word(event.message));
        let payload = event.payload.map_or("", |port| &self.names[port as usize]);
        match (event.message, event.is_input) {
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
                    format!(
                        "{} => {UNREACHED} | ",
                        self.program.message_word(types.message(event.ty, label))
                    )
                };
                format!("case {on} {{ {}{word} =>", others.map(unreached).collect::<String>())
            }
        }
    }
}

fn indented(text: &str) -> String {
    format!("  {}", text.replace('\n', "\n  "))
}
