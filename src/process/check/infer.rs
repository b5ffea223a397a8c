//! The type arguments of a call: those that are written, or those that its channels settle.

use std::rc::Rc;

use super::body::Body;
use crate::process::core::DefinitionId;
use crate::process::program::Signature;
use crate::process::symbols::Symbol;
use crate::process::syntax::ast::{Action, Call, Name, Tail, TypeRef};
use crate::process::types::Type;

impl Body<'_, '_> {
    /// A type that is written in the body. Its errors are reported once.
    pub fn written_type(&mut self, written: TypeRef) -> Type {
        if let Some(&known) = self.written_types.get(&written) {
            return known;
        }
        let ty = self.checker.elaborate(self.parts, written, self.type_parameters);
        self.written_types.insert(written, ty);
        ty
    }

    /// The type of a used channel, if it is held.
    pub fn held_type(&self, name: Name) -> Type {
        let slot = self.scope.used_slot(name.symbol, &self.frame);
        slot.and_then(|slot| self.frame.get(slot)).map_or(Type::ERROR, |channel| channel.ty)
    }

    /// One for each of `parameters`, if it is settled. `provided` is what the call must provide.
    pub fn type_arguments(
        &mut self,
        call: &Call,
        (parameters, signature): (&[Symbol], &Signature),
        provided: Type,
    ) -> Vec<Option<Type>> {
        if !call.types.is_empty() {
            let written = call.types.iter().map(|&ty| Some(self.written_type(ty)));
            return written.chain(std::iter::repeat(None)).take(parameters.len()).collect();
        }
        let given = call.channels().iter().map(|&name| self.held_type(name));
        self.infer(parameters.len(), signature, given, provided)
    }

    pub fn infer(
        &self,
        count: usize,
        signature: &Signature,
        used: impl Iterator<Item = Type>,
        provided: Type,
    ) -> Vec<Option<Type>> {
        if count == 0 {
            return Vec::new();
        }
        let used = signature.0[1..].iter().map(|parameter| parameter.ty).zip(used);
        let equations: Vec<_> = used.chain([(signature.0[0].ty, provided)]).collect();
        self.checker.program.types().infer(count, &equations)
    }

    /// `signature` at `arguments`. One that is not settled is a type that no channel has.
    pub fn signature_at(
        &self,
        (parameters, signature): (&[Symbol], &Signature),
        arguments: &[Option<Type>],
    ) -> (Signature, Rc<[Type]>) {
        let (mut types, mut signature) = (self.checker.program.types(), signature.clone());
        let named = arguments.iter().zip(parameters);
        let arguments =
            named.map(|(ty, &name)| ty.unwrap_or_else(|| types.unknown(name))).collect();
        signature.0.iter_mut().for_each(|each| each.ty = types.instance(each.ty, &arguments));
        (signature, arguments)
    }

    /// What `call` provides to a cut that has no type, whose channel is `binder`.
    pub fn inferred_cut(&mut self, binder: Name, call: &Call, callee: DefinitionId) -> Type {
        let definition = &self.checker.program.definitions[callee];
        let (parameters, signature) = (definition.parameters.clone(), definition.signature.clone());
        let arguments = self.type_arguments(call, (&parameters, &signature), Type::ERROR);
        if arguments.iter().all(Option::is_some) {
            let (Signature(channels), _) = self.signature_at((&parameters, &signature), &arguments);
            let mut given = call.channels().iter().zip(&channels[1..]);
            let types = self.checker.program.types();
            // What is inferred from a wrong channel would only make its client look wrong too.
            let fits = given.all(|(&name, wanted)| types.agree(self.held_type(name), wanted.ty));
            return if fits { channels[0].ty } else { Type::ERROR };
        }
        // If a channel should have settled it, the call says what is wrong with that channel.
        let shown = |each: &_| self.checker.program.types().parameters_in(*each);
        let used: Vec<Type> = signature.0[1..].iter().map(|each| each.ty).collect();
        let is_open = used.iter().flat_map(shown).all(|index| arguments[index].is_some());
        if is_open && call.types.is_empty() && call.channels().len() == used.len() {
            let wanted = self.type_wanted_of(binder);
            let guess = self.type_arguments(call, (&parameters, &signature), wanted);
            self.report(self.unsettled(call, &parameters, &arguments, &guess, Some(binder)));
        }
        Type::ERROR
    }

    /// The type at which the next call that takes `binder` wants it, if its other channels tell.
    fn type_wanted_of(&self, binder: Name) -> Type {
        let (block, ours) = (self.block(), self.frame.channels().next());
        let later = block.prefixes[self.place.index + 1..].iter().map(|each| match each.action {
            Action::Cut { left, .. } => Some((&self.parts.blocks[left].tail, Type::ERROR)),
            _ => None,
        });
        let tail = Some((&block.tail, ours.map_or(Type::ERROR, |(_, channel)| channel.ty)));
        let wanted = later.chain([tail]).map_while(|each| each).find_map(|(tail, provided)| {
            let call = match tail {
                Tail::Call(call) => call,
                Tail::Forward { used, .. } if used.symbol == binder.symbol => {
                    return Some(provided);
                }
                _ => return None,
            };
            let place = call.channels().iter().position(|name| name.symbol == binder.symbol)?;
            let callee = self.checker.processes.get(&call.callee.symbol)?.1?;
            let definition = &self.checker.program.definitions[callee];
            let (parameters, signature) = (&definition.parameters[..], &definition.signature);
            let given = call.channels().iter().map(|&name| match name.symbol == binder.symbol {
                true => Type::ERROR,
                false => self.held_type(name),
            });
            let arguments = self.infer(parameters.len(), signature, given, provided);
            arguments.iter().all(Option::is_some).then_some(())?;
            Some(self.signature_at((parameters, signature), &arguments).0.0.get(place + 1)?.ty)
        });
        wanted.unwrap_or(Type::ERROR)
    }
}
