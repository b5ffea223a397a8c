//! The typing rules, read declaratively: a cut tries every split of its context.

use std::collections::{BTreeMap, BTreeSet};

use super::Process::*;
use super::{Declared, Definition, Payload, Process, Program, Side, Signature, Type};

/// Δ, and the provided channel.
#[derive(Clone, Debug)]
pub struct Context {
    pub uses: BTreeMap<String, Type>,
    pub provides: (String, Type),
}

/// One premise for each of the process's parts.
pub struct Derivation {
    pub context: Context,
    /// Of a call.
    pub type_arguments: Vec<Type>,
    pub premises: Vec<Derivation>,
}

/// Π: what can be called.
#[derive(Clone)]
struct Scope<'a> {
    program: &'a Program,
    hole: Option<&'a (String, Signature)>,
    loops: BTreeMap<String, Signature>,
}

impl Context {
    pub fn of(signature: &Signature) -> Context {
        Context {
            uses: signature.uses.iter().cloned().collect(),
            provides: signature.provides.clone(),
        }
    }

    pub fn signature(&self) -> Signature {
        Signature { uses: self.uses.clone().into_iter().collect(), provides: self.provides.clone() }
    }

    /// The channel's type, and whether this process is the one to send on it.
    pub fn get(&self, channel: &str) -> Option<(Type, bool)> {
        let (a, end) = match self.provides.0 == channel {
            true => (&self.provides.1, Side::Provider),
            false => (self.uses.get(channel)?, Side::Client),
        };
        Some((a.head(), a.sender() == end))
    }

    /// With `channel` at type `a`.
    pub fn with(&self, channel: &str, a: &Type) -> Context {
        let mut next = self.clone();
        match self.provides.0 == channel {
            true => next.provides.1 = a.clone(),
            false => drop(next.uses.insert(channel.to_owned(), a.clone())),
        }
        next
    }

    pub fn without(&self, channel: &str, a: &Type) -> Option<Context> {
        let mut next = self.clone();
        (next.uses.remove(channel)? == *a).then_some(next)
    }

    /// Whether `arguments` are exactly the used channels, at the types of `signature`.
    fn fits(&self, arguments: &[String], signature: &Signature) -> bool {
        let mut given = arguments.iter().zip(&signature.uses);
        let left = given.try_fold(self.clone(), |left, (name, (_, a))| left.without(name, a));
        left.is_some_and(|left| left.uses.is_empty())
            && arguments.len() == signature.uses.len()
            && self.provides.1 == signature.provides.1
    }
}

impl Program {
    pub fn is_well_typed(&self) -> bool {
        let distinct = |names: Vec<String>| BTreeSet::from_iter(&names).len() == names.len();
        let is_sound = |definition: &Definition| {
            let Definition { hole, signature, body, .. } = definition;
            distinct(signature.names())
                && body.iter().all(|body| {
                    hole.iter().all(|(h, inner)| distinct(inner.names()) && has_its_hole(body, h))
                        && keeps_binder_rule(body, signature.names().into_iter().collect())
                        && self.derivation(definition).is_some()
                })
        };
        let is_generic = self.definitions.iter().any(|each| !each.parameters.is_empty());
        distinct(self.definitions.iter().map(|each| each.name.clone()).collect())
            && distinct(self.declared.iter().map(|each| each.name.clone()).collect())
            && self.declared.iter().all(Declared::is_a_tree)
            && self.definitions.iter().all(is_sound)
            && (!is_generic || self.written_out().is_some())
    }

    pub fn derivation(&self, definition: &Definition) -> Option<Derivation> {
        let scope = Scope { program: self, hole: definition.hole.as_ref(), loops: BTreeMap::new() };
        scope.derive(Context::of(&definition.signature), definition.body.as_ref()?)
    }

    /// For a running process.
    pub fn derives(&self, context: Context, process: &Process) -> bool {
        Scope { program: self, hole: None, loops: BTreeMap::new() }
            .derive(context, process)
            .is_some()
    }
}

/// The call of the hole may be among what is still to be written.
fn has_its_hole(body: &Process, hole: &str) -> bool {
    fn has_gap(process: &Process) -> bool {
        *process == Gap || process.parts().into_iter().any(has_gap)
    }
    holes(body, hole) == 1 || holes(body, hole) == 0 && has_gap(body)
}

/// How often the hole is called. One under `fix` counts as many.
fn holes(process: &Process, hole: &str) -> usize {
    let inside: usize = process.parts().into_iter().map(|part| holes(part, hole)).sum();
    match process {
        Call(name, ..) => usize::from(name == hole),
        Fix { .. } => 2 * inside,
        _ => inside,
    }
}

fn keeps_binder_rule(process: &Process, mut visible: BTreeSet<String>) -> bool {
    match process {
        Cut(x, _, left, right) => {
            let mut after = &visible - &left.free_channels();
            let is_free =
                if matches!(**left, Call(..)) { !after.contains(x) } else { !visible.contains(x) };
            visible.insert(x.clone());
            after.insert(x.clone());
            return is_free && keeps_binder_rule(left, visible) && keeps_binder_rule(right, after);
        }
        Receive(_, Some(x), _) if !visible.insert(x.clone()) => return false,
        Wait(x, _) | Send(_, Payload::Channel(x), _) => drop(visible.remove(x)),
        _ => {}
    }
    process.parts().into_iter().all(|part| keeps_binder_rule(part, visible.clone()))
}

impl Scope<'_> {
    fn derive(&self, context: Context, process: &Process) -> Option<Derivation> {
        let axiom = |holds: bool| holds.then(Vec::new);
        let then = |next: Context, p: &Process| Some(vec![self.derive(next, p)?]);
        let (provided, offered) = &context.provides;
        let mut type_arguments = Vec::new();
        let premises = match process {
            Gap => axiom(true),
            Forward(a, b) => axiom(b == provided && context.without(a, offered)?.uses.is_empty()),
            Close(a) => axiom(a == provided && *offered == Type::One && context.uses.is_empty()),
            Wait(a, p) => then(context.without(a, &Type::One)?, p),
            Send(a, payload, p) => match (context.get(a)?, payload) {
                ((Type::Choice(_, options), true), Payload::Label(label)) => {
                    then(context.with(a, options.get(label)?), p)
                }
                ((Type::Pair(_, sent, rest), true), Payload::Channel(b)) if a != b => {
                    then(context.without(b, &sent)?.with(a, &rest), p)
                }
                ((recursive, true), Payload::Unfold) => {
                    then(context.with(a, &recursive.unfolded()?), p)
                }
                _ => None,
            },
            Receive(a, binder, p) => match (context.get(a)?, binder) {
                ((Type::Pair(_, sent, rest), false), Some(b)) if context.get(b).is_none() => {
                    then(context.with(a, &rest).with(b, &sent), p)
                }
                ((recursive, false), None) => then(context.with(a, &recursive.unfolded()?), p),
                _ => None,
            },
            Case(a, branches) => {
                let (Type::Choice(_, options), false) = context.get(a)? else { return None };
                let mut labels: Vec<&String> = branches.iter().map(|(label, _)| label).collect();
                labels.sort();
                labels.into_iter().eq(options.keys()).then_some(())?;
                branches.iter().map(|(l, p)| self.derive(context.with(a, &options[l]), p)).collect()
            }
            Call(_, _, arguments) => {
                let (signature, types) = self.callee(process, &context, Some(offered))?;
                type_arguments = types;
                axiom(context.fits(arguments, &signature))
            }
            Variable(name, arguments) => {
                let signature = self.loops.get(name)?;
                let by_name = [vec![provided.clone()], signature.names().split_off(1)].concat();
                let arguments = if arguments.is_empty() { &by_name } else { arguments };
                axiom(arguments[0] == *provided && context.fits(&arguments[1..], signature))
            }
            Fix { name, parameters, body, arguments } => {
                let signature = abstracted(&context, parameters, arguments)?;
                let (inner, mut scope) = (Context::of(&signature), self.clone());
                scope.loops.insert(name.clone(), signature);
                Some(vec![scope.derive(inner, body)?])
            }
            Cut(x, annotation, left, right) => {
                let a = &annotation
                    .clone()
                    .or_else(|| Some(self.callee(left, &context, None)?.0.provides.1))?;
                (0..1u32 << context.uses.len()).find_map(|split| {
                    let (mut first, mut second) = (BTreeMap::new(), context.clone());
                    for (_, name) in
                        context.uses.keys().enumerate().filter(|(i, _)| split >> i & 1 == 1)
                    {
                        first.extend(second.uses.remove_entry(name));
                    }
                    second.get(x).is_none().then_some(())?;
                    let first = Context { uses: first, provides: (x.clone(), a.clone()) };
                    Some(vec![self.derive(first, left)?, self.derive(second.with(x, a), right)?])
                })
            }
        }?;
        Some(Derivation { context, type_arguments, premises })
    }

    /// Its signature at its type arguments, and those.
    fn callee(
        &self,
        process: &Process,
        context: &Context,
        provided: Option<&Type>,
    ) -> Option<(Signature, Vec<Type>)> {
        match (process, self.hole) {
            (Variable(name, _), _) => Some((self.loops.get(name)?.clone(), Vec::new())),
            (Call(name, types, _), Some((hole, signature))) if name == hole => {
                types.is_empty().then(|| (signature.clone(), Vec::new()))
            }
            (Call(name, written, channels), _) => {
                let callee = self.program.find(name).filter(|found| found.hole.is_none())?;
                let used = channels.iter().map(|channel| context.uses.get(channel));
                let given: Vec<_> = [provided].into_iter().chain(used).collect();
                let types = callee.type_arguments(written, &given)?;
                Some((callee.signature.instance(&callee.parameters, &types), types))
            }
            _ => None,
        }
    }
}

/// The signature of a `fix`: in source, whatever is held there.
fn abstracted(context: &Context, parameters: &[String], arguments: &[String]) -> Option<Signature> {
    if parameters.is_empty() {
        return Some(context.signature());
    }
    let typed = parameters.iter().zip(arguments).map(|(p, a)| Some((p.clone(), context.get(a)?.0)));
    let mut uses: Vec<(String, Type)> = typed.collect::<Option<_>>()?;
    let signature = Signature { provides: uses.remove(0), uses };
    (arguments[0] == context.provides.0 && context.fits(&arguments[1..], &signature))
        .then_some(signature)
}
