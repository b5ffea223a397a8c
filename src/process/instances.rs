//! The definitions that are copies of declared ones: a generic process at some types, and a context
//! with a process in its hole. They are made when they are asked for.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::core::{DefinitionId, Jump, Term};
use super::program::{Definition, Kind, Program, Unresolved};
use super::types::{MAX_TYPE_NODES, Notation, Type};
use crate::source::{count, grouped};

const MAX_INSTANCES: usize = 50_000;
/// The most terms in all instances together.
const MAX_INSTANCE_TERMS: usize = 4_000_000;

/// How many bytes of each type argument a name has: of an instance that is only called, and of one
/// that is asked for, whose name must read back.
const CALLED_NAME_ROOM: usize = 400;
const ASKED_NAME_ROOM: usize = 1 << 20;

#[derive(Default)]
pub struct Instances {
    /// By the canonical forms of their arguments.
    made: FxHashMap<(DefinitionId, Vec<Type>), DefinitionId>,
    terms: usize,
    /// The definitions from which every call leads to an instance.
    linked: FxHashSet<DefinitionId>,
}

impl Program {
    /// A declared process at these types, one for each of its parameters. Nothing that it can reach
    /// calls a generic definition.
    pub fn instantiate(
        &mut self,
        process: DefinitionId,
        arguments: &[Type],
    ) -> Result<DefinitionId, Unresolved> {
        let (name, parameters) = (&self.definitions[process].name, self.parameters(process));
        if arguments.is_empty() && !parameters.is_empty() {
            let example = vec!["1"; parameters.len()].join(", ");
            return Err(Unresolved::Unknown(format!(
                "`{name}` is polymorphic; name an instance, as in `{name}[{example}]`"
            )));
        } else if arguments.len() != parameters.len() {
            let (wanted, given) = (count(parameters.len(), "type argument"), arguments.len());
            return Err(Unresolved::Unknown(format!(
                "`{name}` takes {wanted}, but is given {given}"
            )));
        }
        let mut instance = process;
        if !arguments.is_empty() {
            instance = self.instance(process, &arguments.into())?;
            if self.definitions[instance].name.contains('…') {
                self.definitions[instance].name =
                    self.instance_name(process, arguments, Notation::Ascii, ASKED_NAME_ROOM);
            }
        }
        self.link(instance)
    }

    /// The distinct type arguments of those of `definitions` that are instances.
    pub fn type_arguments(&self, definitions: &FxHashSet<DefinitionId>) -> Vec<Vec<Type>> {
        let made =
            self.instances.made.iter().filter(|(_, instance)| definitions.contains(instance));
        let mut made: Vec<_> = made.map(|((_, types), &instance)| (instance, types)).collect();
        made.sort_by_key(|&(instance, _)| instance);
        let mut seen = FxHashSet::default();
        made.into_iter()
            .map(|(_, types)| types.clone())
            .filter(|types| seen.insert(types.clone()))
            .collect()
    }

    /// Whether these do the same at every instance. Each instance of an `assume` may be different.
    pub fn is_parametric(&self, processes: &[DefinitionId]) -> bool {
        self.reached_from(processes).into_iter().map(|id| &self.definitions[id]).all(|each| {
            !matches!(each.kind, Kind::Assume) || !each.is_copy && each.parameters.is_empty()
        })
    }

    /// Turns each call of a generic definition that `root` can reach into one of an instance.
    fn link(&mut self, root: DefinitionId) -> Result<DefinitionId, Unresolved> {
        let (mut pending, mut seen) = (vec![root], FxHashSet::default());
        while let Some(definition) = pending.pop() {
            if self.instances.linked.contains(&definition) || !seen.insert(definition) {
                continue;
            }
            for id in self.definitions[definition].terms() {
                let Term::Jump { kind: Jump::Call(mut callee), arguments, .. } = self.core.term(id)
                else {
                    continue;
                };
                if let Some(types) = self.core.type_arguments.get(&id).cloned() {
                    callee = self.instance(callee, &types)?;
                    let (kind, body) = (Jump::Call(callee), self.definitions[callee].body());
                    self.core.set(id, Term::Jump { kind, body, arguments });
                    self.core.type_arguments.remove(&id);
                }
                pending.push(callee);
            }
        }
        self.instances.linked.extend(seen);
        Ok(root)
    }

    fn instance(
        &mut self,
        generic: DefinitionId,
        arguments: &Rc<[Type]>,
    ) -> Result<DefinitionId, Unresolved> {
        let key = (generic, arguments.iter().map(|&ty| self.types().canonical(ty)).collect());
        if let Some(&known) = self.instances.made.get(&key) {
            return Ok(known);
        }
        let mut copy = self.definitions[generic].clone();
        let too_many = |limit: usize, what: &str| {
            let (name, limit) = (&copy.name, grouped(limit as u64));
            Unresolved::Misfit(format!(
                "the instances of `{name}` pass the limit of {limit} {what}"
            ))
        };
        self.instances.terms += copy.terms().count();
        if self.instances.made.len() >= MAX_INSTANCES {
            return Err(too_many(MAX_INSTANCES, "instances of processes"));
        } else if self.instances.terms > MAX_INSTANCE_TERMS {
            return Err(too_many(MAX_INSTANCE_TERMS, "actions in instances"));
        }
        let types = self.types.get_mut();
        copy.extent = self.core.copy(copy.extent, &mut |ty| types.instance(ty, arguments));
        copy.signature.0.iter_mut().for_each(|each| each.ty = types.instance(each.ty, arguments));
        if types.is_exhausted() {
            return Err(too_many(MAX_TYPE_NODES, "nodes of types"));
        }
        let name = self.instance_name(generic, arguments, Notation::Ascii, CALLED_NAME_ROOM);
        let instance = self.add(Definition { name, parameters: Vec::new(), is_copy: true, ..copy });
        self.instances.made.insert(key, instance);
        Ok(instance)
    }

    pub(super) fn instance_name(
        &self,
        generic: DefinitionId,
        arguments: &[Type],
        notation: Notation,
        room: usize,
    ) -> String {
        let print = |&ty: &Type| self.types().print(ty, &self.symbols, notation, room);
        let arguments: Vec<String> = arguments.iter().map(print).collect();
        format!("{}[{}]", self.definitions[generic].name, arguments.join(", "))
    }

    pub fn fits(&self, context: &Definition, process: &Definition) -> bool {
        matches!(&context.kind, Kind::Context { hole } if process.parameters.is_empty()
            && self.interface(hole) == self.interface(&process.signature))
    }

    pub fn plug(
        &mut self,
        context: DefinitionId,
        process: DefinitionId,
    ) -> Result<DefinitionId, Unresolved> {
        let callee = process;
        let (context, process) = (&self.definitions[context], &self.definitions[process]);
        if let Kind::Context { hole } = &context.kind
            && !self.fits(context, process)
        {
            let [hole, signature] =
                [hole, &process.signature].map(|s| self.show_signature(s, Notation::Ascii));
            let (k, f) = (&context.name, &process.name);
            return Err(Unresolved::Misfit(format!(
                "`{f}` does not fit the hole of `{k}`: the hole is `{hole}`, and `{f}` is `{signature}`"
            )));
        }
        self.instances.terms += context.terms().count();
        if self.instances.terms > MAX_INSTANCE_TERMS {
            let (name, limit) = (&context.name, grouped(MAX_INSTANCE_TERMS as u64));
            return Err(Unresolved::Misfit(format!(
                "the copies of `{name}` pass the limit of {limit} actions in instances"
            )));
        }
        let plugged = Definition {
            name: format!("{}[{}]", context.name, process.name),
            kind: Kind::Plugged,
            extent: self.core.copy(context.extent.clone(), &mut |ty| ty),
            is_copy: true,
            ..context.clone()
        };
        for id in plugged.terms() {
            if let Term::Hole { arguments } = self.core.term(id) {
                let (kind, body) = (Jump::Call(callee), process.body());
                self.core.set(id, Term::Jump { kind, body, arguments });
            }
        }
        let plugged = self.add(plugged);
        self.link(plugged)
    }
}
