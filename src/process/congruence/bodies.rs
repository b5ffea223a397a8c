//! Simple bodies for an `assume`, written from its types, with which to try a claim about it.
//!
//! A body may first listen on one channel, then says a little, and falls silent where it cannot
//! close. None is trusted to be well typed: the program that it fills is checked.

use crate::process::program::{Definition, Program};
use crate::process::types::{Label, Node, Notation, Type};

const SILENCE: &str = "fix w. w";
/// The most actions on one way through a body, which also bounds the recursion here.
const LONGEST: usize = 8;
/// The most actions in a body.
const LARGEST: usize = 48;
const MOST_CHANNELS_HEARD: usize = 3;
const TYPE_ROOM: usize = 4000;

type Channel = (String, Type);

/// Where a body has got to.
#[derive(Clone)]
struct State {
    provided: Channel,
    used: Vec<Channel>,
    /// The used channel whose next label it waits for.
    listening: Option<usize>,
    /// Its digits choose the labels to send.
    answer: usize,
    /// The label that it hears changes its answer.
    heeds: bool,
    length: usize,
}

struct Writer<'a> {
    program: &'a Program,
    taken: Vec<String>,
    actions: usize,
}

/// The simplest come first.
pub fn simple_bodies(program: &Program, assumed: &Definition) -> Vec<String> {
    let named =
        assumed.signature.0.iter().map(|each| (program.symbols[each.name].to_owned(), each.ty));
    let channels: Vec<Channel> = named.collect();
    let (provided, used) = (&channels[0], &channels[1..]);
    let heard = (0..used.len().min(MOST_CHANNELS_HEARD)).map(Some);
    let manners = heard.flat_map(|listening| [(listening, true), (listening, false)]);
    let mut bodies = Vec::new();
    for (listening, heeds) in [(None, false)].into_iter().chain(manners) {
        for answer in 0..if listening.is_some() { 2 } else { 3 } {
            let taken = channels.iter().map(|(name, _)| name.clone()).collect();
            let (provided, used) = (provided.clone(), used.to_vec());
            let state = State { provided, used, listening, answer, heeds, length: 0 };
            let body = Writer { program, taken, actions: 0 }.process(state);
            if !bodies.contains(&body) {
                bodies.push(body);
            }
        }
    }
    if let [(name, ty)] = used
        && program.types().agree(*ty, provided.1)
    {
        bodies.push(format!("{name} -> {}", provided.0));
    }
    bodies.push(SILENCE.to_owned());
    bodies.dedup();
    bodies
}

impl State {
    /// The channel on which it acts next.
    fn channel(&mut self) -> &mut Channel {
        self.listening.map_or(&mut self.provided, |at| &mut self.used[at])
    }
}

impl Writer<'_> {
    fn process(&mut self, mut state: State) -> String {
        (self.actions, state.length) = (self.actions + 1, state.length + 1);
        if self.actions > LARGEST || state.length > LONGEST {
            return SILENCE.to_owned();
        }
        let (name, ty) = state.channel().clone();
        let head = self.program.types().head(ty);
        let sends = self.program.types().is_sent_from(ty, state.listening.is_none());
        let action = match head {
            Node::Choice(..) => return self.choice(state, sends),
            Node::Recursive(..) => {
                state.channel().1 = self.program.types().unfold(ty);
                if sends { format!("send {name} unfold") } else { format!("unfold <- recv {name}") }
            }
            Node::Pair(_, payload, rest) => {
                state.channel().1 = rest;
                if sends {
                    self.send(&mut state, payload)
                } else {
                    self.receive(&mut state, payload)
                }
            }
            Node::One => match state.listening.take() {
                Some(at) => format!("wait {}", state.used.remove(at).0),
                None => return self.end(&state, &format!("close {name}"), None),
            },
            Node::Error | Node::Bound(_) | Node::Parameter(..) | Node::Abbreviation(..) => {
                if state.listening.take().is_some() {
                    return self.process(state);
                }
                return self.find(&state, ty).map_or(SILENCE.to_owned(), |at| {
                    self.end(&state, &format!("{} -> {name}", state.used[at].0), Some(at))
                });
            }
        };
        format!("{action}; {}", self.process(state))
    }

    fn choice(&mut self, mut state: State, sends: bool) -> String {
        let (program, (name, ty)) = (self.program, state.channel().clone());
        let labels = program.types().alternatives(ty);
        let pass = |state: &mut State, label: Label| {
            state.channel().1 = program.types().after(ty, label).0.unwrap_or(ty);
            program.message_word(program.types().message(ty, label))
        };
        if !sends {
            let branch = |(place, &label): (usize, &Label)| {
                let mut state = state.clone();
                let word = pass(&mut state, label);
                if state.listening.take().is_none() || state.heeds {
                    state.answer ^= place;
                }
                format!("{word} => {}", self.process(state))
            };
            let branches: Vec<String> = labels.iter().enumerate().map(branch).collect();
            return format!("case {name} {{ {} }}", branches.join(" | "));
        }
        let Some(place) = state.answer.checked_rem(labels.len()) else { return SILENCE.to_owned() };
        let word = pass(&mut state, labels[place]);
        state.answer -= place.max(1).min(state.answer);
        format!("{name}.{word}; {}", self.process(state))
    }

    /// Sends a channel that it holds, if one fits, and else a new one.
    fn send(&mut self, state: &mut State, ty: Type) -> String {
        let on = state.channel().0.clone();
        if let Some(at) = self.find(state, ty) {
            state.listening = state.listening.map(|heard| heard - usize::from(heard > at));
            return format!("send {on} {}", state.used.remove(at).0);
        }
        let name = self.fresh();
        let provided = (name.clone(), ty);
        let provider =
            self.process(State { provided, used: Vec::new(), listening: None, ..*state });
        let ty = self.program.types().print(ty, &self.program.symbols, Notation::Ascii, TYPE_ROOM);
        format!("{name}: {ty} <- ({provider}); send {on} {name}")
    }

    fn receive(&mut self, state: &mut State, ty: Type) -> String {
        let (name, on) = (self.fresh(), state.channel().0.clone());
        if state.heeds || (state.listening.is_none() && state.answer > 0) {
            (state.listening, state.heeds) = (Some(state.used.len()), true);
        }
        state.used.push((name.clone(), ty));
        format!("{name} <- recv {on}")
    }

    /// `last`, once every used channel but `kept` has been waited for, if they all can be.
    fn end(&self, state: &State, last: &str, kept: Option<usize>) -> String {
        let others = state.used.iter().enumerate().filter(|&(at, _)| Some(at) != kept);
        let wait = |(_, (name, ty)): (usize, &Channel)| {
            (self.program.types().head(*ty) == Node::One).then(|| format!("wait {name}; "))
        };
        others
            .map(wait)
            .collect::<Option<String>>()
            .map_or(SILENCE.to_owned(), |waits| waits + last)
    }

    fn find(&self, state: &State, ty: Type) -> Option<usize> {
        let fits = |&at: &usize| self.program.types().agree(state.used[at].1, ty);
        (0..state.used.len()).filter(|&at| Some(at) != state.listening).find(fits)
    }

    fn fresh(&mut self) -> String {
        let mut names = (1..).map(|number| format!("y{number}"));
        let name = names.find(|name| !self.taken.contains(name)).unwrap_or_default();
        self.taken.push(name.clone());
        name
    }
}
