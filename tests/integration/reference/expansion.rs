//! Which recursion is allowed, found by expanding it and seeing whether that comes to an end.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::Process::*;
use super::{Declared, Definition, Process, Program, Type};

// No test program comes near these, unless it goes on for ever.
const LONGEST_TYPE: usize = 1000;
const MOST_EXPANSIONS: usize = 100;
const DEEPEST_TYPE: i32 = 20;
const MOST_BINDERS: usize = 20;

/// Stands for every bound variable, since it does not matter here which is which.
const VARIABLE: Type = Type::Free(LONGEST_TYPE);

fn is_huge(text: &str) -> bool {
    let mut depth = 0;
    let is_too_deep = |c| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        depth > DEEPEST_TYPE
    };
    text.len() > LONGEST_TYPE || text.chars().any(is_too_deep)
}

impl Declared {
    /// It has finitely many instances, a connective on every cycle, and a `rec` on none.
    pub fn is_a_tree(self: &Rc<Self>) -> bool {
        let (mut pending, mut seen) = (vec![self.itself()], BTreeSet::new());
        while let Some(a) = pending.pop() {
            let text = format!("{a:?}");
            if matches!(a, Type::Named(..)) && is_huge(&text) {
                return false;
            } else if seen.insert(text) {
                pending.extend(a.parts(&VARIABLE).into_iter().chain(a.expanded()));
            }
        }
        let (mut pending, mut seen) = (vec![(self.itself(), 0)], BTreeSet::new());
        while let Some((a, binders)) = pending.pop() {
            let mut expansions = std::iter::successors(Some(a.clone()), Type::expanded);
            if binders > MOST_BINDERS || expansions.nth(MOST_EXPANSIONS).is_some() {
                return false;
            } else if seen.insert((format!("{a:?}"), binders)) {
                let binders = binders + usize::from(matches!(a.head(), Type::Rec(..)));
                pending.extend(a.head().parts(&VARIABLE).into_iter().map(|a| (a, binders)));
            }
        }
        true
    }
}

impl Program {
    /// The processes without type parameters, and a copy of a generic one for each instance that
    /// they need. Nothing if some recursion needs endlessly many.
    pub fn written_out(&self) -> Option<Program> {
        let elaborated = self.elaborated();
        let instances_from = |roots: Vec<&Definition>| {
            let own =
                |each: &Definition| each.parameters.iter().cloned().map(Type::Parameter).collect();
            let mut wanted: Vec<(String, Vec<Type>)> =
                roots.into_iter().map(|each| (each.name.clone(), own(each))).collect();
            let mut copies = Vec::new();
            while let Some((name, types)) = wanted.get(copies.len()).cloned() {
                (!is_huge(&format!("{types:?}"))).then_some(())?;
                let mut copy = elaborated.find(&name).unwrap().instance(&types);
                copy.name =
                    if types.is_empty() { name } else { format!("{name}_{}", copies.len()) };
                copy.body.iter_mut().for_each(|body| call_copies(body, &mut wanted));
                copies.push(copy);
                let instances =
                    wanted.iter().filter(|(other, _)| *other == wanted[copies.len() - 1].0);
                (instances.count() < MOST_EXPANSIONS).then_some(())?;
            }
            Some(copies)
        };
        let (plain, generic) = elaborated.definitions.iter().partition(|d| d.parameters.is_empty());
        instances_from(generic)?;
        Some(Program { definitions: instances_from(plain)?, ..self.clone() })
    }
}

fn call_copies(process: &mut Process, wanted: &mut Vec<(String, Vec<Type>)>) {
    match process {
        Call(name, types, _) if !types.is_empty() => {
            let instance = (name.clone(), std::mem::take(types));
            let index = wanted.iter().position(|other| *other == instance).unwrap_or(wanted.len());
            wanted.extend((index == wanted.len()).then_some(instance));
            *name = format!("{name}_{index}");
        }
        _ => process.parts_mut().into_iter().for_each(|part| call_copies(part, wanted)),
    }
}

impl Definition {
    pub fn instance(&self, arguments: &[Type]) -> Definition {
        fn retype(process: &mut Process, change: &dyn Fn(&mut Type)) {
            match process {
                Cut(_, Some(a), ..) => change(a),
                Call(_, types, _) => types.iter_mut().for_each(change),
                _ => {}
            }
            process.parts_mut().into_iter().for_each(|part| retype(part, change));
        }
        let mut copy = Definition { parameters: Vec::new(), ..self.clone() };
        copy.signature = self.signature.instance(&self.parameters, arguments);
        let change = |a: &mut Type| *a = a.instance(&self.parameters, arguments);
        copy.body.iter_mut().for_each(|body| retype(body, &change));
        copy
    }

    /// Those that are `written`, or else those that make its channels' types the `given` ones.
    pub fn type_arguments(&self, written: &[Type], given: &[Option<&Type>]) -> Option<Vec<Type>> {
        if !written.is_empty() || self.parameters.is_empty() {
            return (written.len() == self.parameters.len()).then(|| written.to_vec());
        }
        let mut found = Vec::new();
        for ((_, pattern), a) in self.signature.channels().zip(given) {
            let mut bind = |pattern: &Type, a: &Type| {
                found.push((pattern.clone(), a.clone()));
                !a.has_free_variable()
            };
            a.is_none_or(|a| pattern.agrees(a, &mut bind)).then_some(())?;
        }
        let argument =
            |name: &String| found.iter().find(|(p, _)| *p == Type::Parameter(name.clone()));
        self.parameters.iter().map(|name| Some(argument(name)?.1.clone())).collect()
    }
}

impl Type {
    fn has_free_variable(&self) -> bool {
        matches!(self, Type::Free(_)) || self.parts(&Type::One).iter().any(Type::has_free_variable)
    }
}
