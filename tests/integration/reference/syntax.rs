//! Processes and programs: their terms, substitution, and their text.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::rc::Rc;

use super::types::bracketed;
use super::{Declared, Type};

#[derive(Clone, Debug, PartialEq)]
pub enum Process {
    /// From the used channel to the provided one.
    Forward(String, String),
    Cut(String, Option<Type>, Box<Process>, Box<Process>),
    Close(String),
    Wait(String, Box<Process>),
    Send(String, Payload, Box<Process>),
    /// Receives a channel under the given name, or else `unfold`.
    Receive(String, Option<String>, Box<Process>),
    Case(String, Vec<(String, Process)>),
    /// Once elaborated, it has its type arguments even if they were not written.
    Call(String, Vec<Type>, Vec<String>),
    Gap,
    /// In source, the lists of channels are empty. Once elaborated, the body is abstracted over
    /// `parameters`, the provided channel first, and applied to `arguments`; so is a variable.
    Fix {
        name: String,
        parameters: Vec<String>,
        body: Box<Process>,
        arguments: Vec<String>,
    },
    Variable(String, Vec<String>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Payload {
    Label(String),
    Channel(String),
    Unfold,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Signature {
    pub uses: Vec<(String, Type)>,
    pub provides: (String, Type),
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: String,
    pub parameters: Vec<String>,
    /// Of a context.
    pub hole: Option<(String, Signature)>,
    pub signature: Signature,
    /// An `assume` has none.
    pub body: Option<Process>,
}

#[derive(Clone, Default)]
pub struct Program {
    pub declared: Vec<Rc<Declared>>,
    /// Abbreviations to print with.
    pub types: Vec<(String, Type)>,
    /// The sides of a law are among them, as `NAME.left` and `NAME.right`.
    pub definitions: Vec<Definition>,
}

use Process::*;

impl Process {
    pub fn fix(name: &str, body: Process) -> Process {
        Fix { name: name.into(), parameters: vec![], body: body.into(), arguments: vec![] }
    }

    pub fn spin() -> Process {
        Process::fix("w", Variable("w".into(), vec![]))
    }

    pub fn parts(&self) -> Vec<&Process> {
        match self {
            Cut(_, _, left, right) => vec![left, right],
            Wait(_, p) | Send(_, _, p) | Receive(_, _, p) | Fix { body: p, .. } => vec![p],
            Case(_, branches) => branches.iter().map(|(_, p)| p).collect(),
            Forward(..) | Close(_) | Call(..) | Variable(..) | Gap => vec![],
        }
    }

    pub fn parts_mut(&mut self) -> Vec<&mut Process> {
        match self {
            Cut(_, _, left, right) => vec![left, right],
            Wait(_, p) | Send(_, _, p) | Receive(_, _, p) | Fix { body: p, .. } => vec![p],
            Case(_, branches) => branches.iter_mut().map(|(_, p)| p).collect(),
            Forward(..) | Close(_) | Call(..) | Variable(..) | Gap => vec![],
        }
    }

    /// Visits each free occurrence of a channel.
    fn occurrences(&mut self, bound: &mut Vec<String>, visit: &mut dyn FnMut(&mut String)) {
        let outer = bound.len();
        let (here, binder) = match self {
            Forward(a, b) | Send(a, Payload::Channel(b), _) => (vec![a, b], None),
            Close(a) | Wait(a, _) | Send(a, ..) | Case(a, _) => (vec![a], None),
            Receive(a, b, _) => (vec![a], b.clone()),
            // A call's arguments are read first.
            Cut(x, _, left, right) if matches!(**left, Call(..)) => {
                left.occurrences(bound, visit);
                bound.push(x.clone());
                right.occurrences(bound, visit);
                return bound.truncate(outer);
            }
            Cut(x, ..) => (vec![], Some(x.clone())),
            Gap => (vec![], None),
            Call(_, _, all) | Variable(_, all) | Fix { arguments: all, .. } => {
                (all.iter_mut().collect(), None)
            }
        };
        here.into_iter().filter(|name| !bound.contains(name)).for_each(&mut *visit);
        bound.extend(binder);
        if let Fix { parameters, .. } = self {
            bound.extend(parameters.iter().cloned());
        }
        self.parts_mut().into_iter().for_each(|part| part.occurrences(bound, visit));
        bound.truncate(outer);
    }

    pub fn free_channels(&self) -> BTreeSet<String> {
        let mut free = BTreeSet::new();
        self.clone().occurrences(&mut Vec::new(), &mut |name| free.extend([name.clone()]));
        free
    }

    /// `[new/old]self`, all at once. No binder may have one of the new names.
    pub fn renamed(mut self, old: &[String], new: &[String]) -> Process {
        let renaming: BTreeMap<&String, &String> = old.iter().zip(new).collect();
        self.occurrences(&mut Vec::new(), &mut |name| {
            *name = (*renaming.get(name).unwrap_or(&&*name)).clone()
        });
        self
    }

    /// Source text. `known` abbreviates types.
    pub fn text(&self, known: &[(String, Type)]) -> String {
        let text = |p: &Process| p.text(known);
        match self {
            Forward(a, b) if a < b => format!("{a} -> {b}"),
            Forward(a, b) => format!("{b} <- {a}"),
            Cut(x, annotation, left, right) => {
                let annotation = annotation.iter().map(|a| format!(": {}", a.text(0, known)));
                let bare = matches!(**left, Close(_) | Case(..) | Call(..) | Variable(..) | Gap);
                let left = if bare { text(left) } else { format!("({})", text(left)) };
                format!("{x}{} <- {left}; {}", annotation.collect::<String>(), text(right))
            }
            Close(a) => format!("close {a}"),
            Wait(a, p) => format!("wait {a}; {}", text(p)),
            Send(a, Payload::Label(label), p) => format!("{a}.{label}; {}", text(p)),
            Send(a, Payload::Channel(b), p) => format!("send {a} {b}; {}", text(p)),
            Send(a, Payload::Unfold, p) => format!("send {a} unfold; {}", text(p)),
            Receive(a, b, p) => {
                format!("{} <- recv {a}; {}", b.as_deref().unwrap_or("unfold"), text(p))
            }
            Case(a, branches) => {
                let branches = branches.iter().map(|(label, p)| format!("{label} => {}", text(p)));
                format!("case {a} {{ {} }}", branches.collect::<Vec<_>>().join(" | "))
            }
            Call(name, types, arguments) => {
                let types: Vec<String> = types.iter().map(|a| a.text(0, known)).collect();
                format!("{name}{}({})", bracketed(&types), arguments.join(", "))
            }
            Gap => "?".to_owned(),
            Fix { name, body, .. } => format!("fix {name}. {}", text(body)),
            Variable(name, _) => name.clone(),
        }
    }
}

impl Signature {
    /// The provided channel, then the used ones.
    pub fn channels(&self) -> impl Iterator<Item = &(String, Type)> {
        std::iter::once(&self.provides).chain(&self.uses)
    }

    pub fn names(&self) -> Vec<String> {
        self.channels().map(|(name, _)| name.clone()).collect()
    }

    pub fn map(&self, change: &dyn Fn(&Type) -> Type) -> Signature {
        let typed = |(name, a): &(String, Type)| (name.clone(), change(a));
        Signature { uses: self.uses.iter().map(typed).collect(), provides: typed(&self.provides) }
    }

    pub fn instance(&self, parameters: &[String], arguments: &[Type]) -> Signature {
        self.map(&|a| a.instance(parameters, arguments))
    }

    fn text(&self, known: &[(String, Type)]) -> String {
        let typed: Vec<String> =
            self.channels().map(|(name, a)| format!("{name}: {}", a.text(0, known))).collect();
        format!("({}) |- {}", typed[1..].join(", "), typed[0])
    }
}

impl Program {
    pub fn find(&self, name: &str) -> Option<&Definition> {
        self.definitions.iter().find(|definition| definition.name == name)
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let known = &self.types;
        for each in &self.declared {
            writeln!(f, "type {:?} = {:?}", each.itself(), each.body.get().unwrap())?;
        }
        for (index, (name, a)) in known.iter().enumerate() {
            writeln!(f, "type {name} = {}", a.text(0, &known[..index]))?;
        }
        for Definition { name, parameters, hole, signature, body } in &self.definitions {
            let signature = bracketed(parameters) + &signature.text(known);
            match (hole, body.as_ref().map(|body| body.text(known))) {
                (_, None) => writeln!(f, "assume {name}{signature}")?,
                (None, Some(body)) => writeln!(f, "proc {name}{signature} = {body}")?,
                (Some((hole, inner)), Some(body)) => {
                    writeln!(f, "context {name}[{hole}{}]{signature} = {body}", inner.text(known))?;
                }
            }
        }
        Ok(())
    }
}
