//! Types with parameters: their instances, and the arguments that make them equal to given types.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::substitute::Substitution;
use super::{Node, Type, Types};
use crate::process::symbols::Symbol;

/// The index of the parameters that stand for what could not be inferred.
pub const UNKNOWN: u32 = u32::MAX;

#[derive(Default)]
pub struct Generic {
    instances: FxHashMap<(Type, Rc<[Type]>), Type>,
    matches: FxHashMap<(Type, Type), Rc<[Binding]>>,
}

#[derive(Clone, Copy)]
struct Binding {
    parameter: usize,
    ty: Type,
    /// It is an argument that an abbreviation ignores, so any other type would do as well.
    is_ignored: bool,
}

impl Types {
    /// `ty` with closed `arguments` for its parameters.
    pub fn instance(&mut self, ty: Type, arguments: &Rc<[Type]>) -> Type {
        if arguments.is_empty() || !self.entry(ty).has_parameters {
            return ty;
        }
        let key = (ty, arguments.clone());
        if let Some(&known) = self.generic.instances.get(&key) {
            return known;
        }
        let instance = self.substitute(ty, Substitution::Parameters(arguments));
        self.generic.instances.insert(key, instance);
        instance
    }

    /// Stands in a message for a parameter that could not be inferred. No channel has this type.
    pub fn unknown(&mut self, name: Symbol) -> Type {
        self.variable(UNKNOWN, name)
    }

    /// The only arguments that could make each pattern equal to its type, where these show any.
    /// Whether they do is still to be checked.
    pub fn infer(&mut self, count: usize, equations: &[(Type, Type)]) -> Vec<Option<Type>> {
        let found: Vec<_> = equations.iter().map(|&equation| self.bindings(equation)).collect();
        let mut arguments = vec![None; count];
        for is_ignored in [false, true] {
            for binding in found.iter().flat_map(|all| &**all) {
                if binding.is_ignored == is_ignored {
                    arguments[binding.parameter].get_or_insert(binding.ty);
                }
            }
        }
        arguments
    }

    /// Walks both trees in step, and gives what stands opposite each parameter of the first.
    fn bindings(&mut self, equation: (Type, Type)) -> Rc<[Binding]> {
        if let Some(known) = self.generic.matches.get(&equation) {
            return known.clone();
        }
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = VecDeque::from([(equation.0, equation.1, false)]);
        while let Some((pattern, ty, is_ignored)) = pending.pop_front()
            && !self.is_exhausted()
        {
            let is_open = self.entry(pattern).has_parameters && ty != Type::ERROR;
            if !is_open || !seen.insert((pattern, ty, is_ignored)) {
                continue;
            }
            let before = pending.len();
            match (&self.entry(pattern).node, &self.entry(ty).node) {
                (Node::Abbreviation(a, patterns), Node::Abbreviation(b, given)) if a == b => {
                    let all = patterns.iter().zip(&**given).zip(&self.abbreviations[a].uses);
                    pending.extend(all.map(|((&p, &t), &used)| (p, t, is_ignored || !used)));
                }
                _ => match self.head(pattern) {
                    // An argument cannot mention a `rec` that is around it.
                    Node::Parameter(index, _) => {
                        let forms = [ty, self.canonical(ty)].into_iter();
                        let closed = forms.filter(|&form| self.entry(form).free == 0).take(1);
                        let parameter = index as usize;
                        found.extend(closed.map(|ty| Binding { parameter, ty, is_ignored }));
                    }
                    node => {
                        let other = self.head(ty);
                        if node.has_connective_of(&other) {
                            let pairs = node.children().zip(other.children());
                            pending.extend(pairs.map(|(p, t)| (p, t, is_ignored)));
                        }
                    }
                },
            }
            self.visited += pending.len() - before;
        }
        let found: Rc<[Binding]> = found.into();
        self.generic.matches.insert(equation, found.clone());
        found
    }

    /// The index of the parameter that `ty` is.
    pub fn as_parameter(&self, ty: Type) -> Option<usize> {
        let Node::Parameter(index, _) = self.entry(self.canonical(ty)).node else { return None };
        Some(index as usize)
    }

    /// The indices of the parameters that show in the tree of `ty`.
    pub fn parameters_in(&self, ty: Type) -> FxHashSet<usize> {
        let (mut found, mut seen) = (FxHashSet::default(), FxHashSet::default());
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            if !self.entry(self.canonical(ty)).has_parameters || !seen.insert(ty) {
                continue;
            }
            match &self.spelt(ty).node {
                Node::Parameter(index, _) => drop(found.insert(*index as usize)),
                Node::Abbreviation(name, arguments) => {
                    let all = arguments.iter().zip(&self.abbreviations[name].uses);
                    pending.extend(all.filter(|(_, used)| **used).map(|(&argument, _)| argument));
                }
                node => pending.extend(node.children()),
            }
        }
        found
    }
}
