//! Seeded programs: well-typed ones, copies that mean the same, mutants, and contexts.

mod contexts;
mod endings;
mod generic;
mod laws;
mod mutate;
mod processes;
mod types;

use fastrand::Rng;

pub use mutate::{mutate_bytes, mutate_tokens};

use crate::reference::{Program, Signature, Type};

pub struct Generator {
    pub random: Rng,
    pub program: Program,
    /// The types that signatures and cuts mostly draw on, so that they often meet.
    palette: Vec<Type>,
    /// The processes that provide a type from nothing, and that use one up.
    makers: Vec<(Type, String)>,
    droppers: Vec<(Type, String)>,
    /// The types at which generic processes are called.
    arguments: Vec<Type>,
}

impl Generator {
    /// A program whose first process is `main`. With an odd seed, it has types that name themselves
    /// and polymorphic processes.
    pub fn new(seed: u64) -> Generator {
        let mut random = Rng::with_seed(seed);
        let declared = if seed % 2 == 1 { types::recursive(&mut random) } else { Vec::new() };
        let palette: Vec<Type> =
            (0..3).map(|_| types::session(&mut random, 3, 0, &declared)).collect();
        let types = palette.iter().enumerate().map(|(i, a)| (format!("t{i}"), a.clone())).collect();
        let program = Program { declared, types, definitions: Vec::new() };
        let mut this = Generator {
            random,
            program,
            palette,
            makers: vec![],
            droppers: vec![],
            arguments: vec![],
        };
        let uses = ["a", "b"].into_iter().take(this.random.usize(..3));
        let uses = uses.map(|name| (name.to_owned(), this.session())).collect();
        let signature = Signature { uses, provides: ("c".to_owned(), this.session()) };
        let fuel = this.random.u32(4..14);
        this.define("main".to_owned(), signature, fuel);
        this
    }

    fn session(&mut self) -> Type {
        match self.chance(80) {
            true => self.random.choice(&self.palette).unwrap().clone(),
            false => types::session(&mut self.random, 1, 0, &self.program.declared),
        }
    }

    fn has_names(&self) -> bool {
        !self.program.declared.is_empty()
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    fn unused_name(&self, stem: &str) -> String {
        format!("{stem}{}", self.program.definitions.len())
    }
}
