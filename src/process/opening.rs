//! The names by which questions and proofs speak of processes.

use super::core::DefinitionId;
use super::program::{Program, Unresolved};

impl Program {
    /// As [`Program::resolve`], but a polymorphic process by its bare name stands for all of its
    /// instances: it is taken at type variables, of whose messages nothing is known.
    pub fn open(&mut self, name: &str) -> Result<DefinitionId, Unresolved> {
        if let Some(&known) = self.opened.get(name) {
            return Ok(known);
        }
        let process = match self.declared(name) {
            Ok(declared) => {
                let parameters = (0..).zip(self.parameters(declared));
                let variables: Vec<_> =
                    parameters.map(|(at, &name)| self.types().variable(at, name)).collect();
                self.instantiate(declared, &variables)?
            }
            Err(_) => self.resolve(name)?,
        };
        self.opened.insert(name.to_owned(), process);
        Ok(process)
    }

    pub fn is_generic(&self, name: &str) -> bool {
        self.declared(name).is_ok_and(|declared| !self.parameters(declared).is_empty())
    }

    /// A name that opens a definition, if it has one. An instance at other variables has none.
    pub fn title(&mut self, process: DefinitionId) -> Option<String> {
        let name = self.definitions[process].name.clone();
        let bare = self.definitions[process].bare_name().to_owned();
        [name, bare].into_iter().find(|name| self.open(name).is_ok_and(|found| found == process))
    }
}
