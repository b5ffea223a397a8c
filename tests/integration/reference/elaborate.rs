//! Writes into a program what typing has found.

use std::collections::BTreeMap;

use super::Process::*;
use super::{Derivation, Process, Program};

impl Program {
    /// With the type of each cut and the type arguments of each call written down.
    pub fn elaborated(&self) -> Program {
        self.rewritten(&mut write_types)
    }

    /// Elaborated, and with the channels of each `fix` and variable too.
    pub fn with_channels_of_loops(&self) -> Program {
        self.rewritten(&mut |body, derivation| {
            write_types(body, derivation);
            write_loops(body, derivation, &BTreeMap::new());
        })
    }

    fn rewritten(&self, rewrite: &mut dyn FnMut(&mut Process, &Derivation)) -> Program {
        let mut program = self.clone();
        for (definition, original) in program.definitions.iter_mut().zip(&self.definitions) {
            if let Some(body) = &mut definition.body {
                rewrite(body, &self.derivation(original).unwrap());
            }
        }
        program
    }
}

fn write_types(process: &mut Process, derivation: &Derivation) {
    match process {
        Cut(_, a, ..) => *a = Some(derivation.premises[0].context.provides.1.clone()),
        Call(_, types, _) => types.clone_from(&derivation.type_arguments),
        _ => {}
    }
    for (part, premise) in process.parts_mut().into_iter().zip(&derivation.premises) {
        write_types(part, premise);
    }
}

fn write_loops(
    process: &mut Process,
    derivation: &Derivation,
    loops: &BTreeMap<String, Vec<String>>,
) {
    let mut loops = loops.clone();
    match process {
        Fix { name, parameters, arguments, .. } => {
            *parameters = derivation.context.signature().names();
            arguments.clone_from(parameters);
            loops.insert(name.clone(), parameters.clone());
        }
        Variable(name, arguments) => {
            arguments.clone_from(&loops[name]);
            arguments[0] = derivation.context.provides.0.clone();
        }
        _ => {}
    }
    for (part, premise) in process.parts_mut().into_iter().zip(&derivation.premises) {
        write_loops(part, premise, &loops);
    }
}
