//! Makes processes polymorphic, and calls them.

use super::Generator;
use super::types::{at, is_generic, parameter};
use crate::reference::Process::Call;
use crate::reference::{Process, Signature, Type};

impl Signature {
    pub(super) fn is_generic(&self) -> bool {
        self.channels().any(|(_, a)| is_generic(a))
    }

    pub(super) fn at(&self, argument: &Type) -> Signature {
        self.map(&|a| at(a, argument))
    }
}

impl Generator {
    /// Now and then puts the parameter for a type in `signature`. Gives what it stands for.
    pub(super) fn generalize(&mut self, signature: &mut Signature) -> Type {
        fn inside(a: &Type) -> Vec<Type> {
            let parts = if matches!(a, Type::Rec(..)) { Vec::new() } else { a.parts(&Type::One) };
            parts.iter().flat_map(inside).chain(parts.clone()).collect()
        }
        fn hide(a: &Type, hidden: &Type) -> Type {
            if a == hidden { parameter() } else { a.map(&|part| hide(part, hidden)) }
        }
        if !self.has_names() || signature.is_generic() || self.chance(20) {
            return parameter();
        }
        let mut candidates: Vec<Type> = signature.channels().flat_map(|(_, a)| inside(a)).collect();
        candidates.push(signature.provides.1.clone());
        let hidden = self.random.choice(candidates).unwrap();
        *signature = signature.map(&|a| hide(a, &hidden));
        self.arguments.push(hidden.clone());
        hidden
    }

    /// A type argument for a call where `held` is held.
    pub(super) fn argument(&mut self, held: &Signature) -> Type {
        match held.is_generic() {
            true => parameter(),
            false => self.random.choice(&self.arguments).cloned().unwrap_or(Type::One),
        }
    }

    /// A call of a process, at the caller's own parameter if it is generic.
    pub(super) fn call(&mut self, name: &str, channels: Vec<String>) -> Process {
        self.call_at(name, parameter(), channels)
    }

    pub(super) fn call_at(&mut self, name: &str, argument: Type, channels: Vec<String>) -> Process {
        let signature = &self.program.find(name).unwrap().signature;
        let (is_plain, is_settled) =
            (!signature.is_generic(), signature.uses.iter().any(|(_, a)| is_generic(a)));
        let is_left_out = is_plain || is_settled && self.chance(70);
        Call(name.to_owned(), if is_left_out { Vec::new() } else { vec![argument] }, channels)
    }
}
