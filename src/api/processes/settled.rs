//! That some theorems give a law its verdict. `verify` trusts this as it does the kernel.

use serde::{Deserialize, Serialize};

use crate::process::kernel::proof::{Statement, Theorem};
use crate::process::program::{Law, Program, Relation};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settled {
    pub law: String,
    pub holds: bool,
}

pub fn sides(program: &Program, law: &Law) -> [String; 2] {
    law.sides.map(|side| program.definitions[side].name.clone())
}

impl Settled {
    /// The verdict in words, or why it does not follow. The theorems may be of a program that
    /// `has_bodies` for its `assume`s, and then they can only refute.
    pub fn check(
        &self,
        program: &Program,
        theorems: &[Theorem],
        has_bodies: bool,
    ) -> Result<String, String> {
        let Settled { law: name, holds } = self;
        let law = program.laws.iter().find(|law| law.name == *name);
        let law = law.ok_or_else(|| format!("there is no law `{name}`"))?;
        let (sides, is_directed) = (sides(program, law), law.relation == Relation::Below);
        let are_related = *holds != (law.relation == Relation::Apart);
        let settles = |theorem: &Theorem| match &theorem.statement {
            Statement::Congruent(names) => are_related && !has_bodies && *names == sides,
            Statement::Below(names) => are_related && !has_bodies && is_directed && *names == sides,
            Statement::Apart { processes, ends, .. } => {
                let [left, right] = [0, 1].map(|side| processes[side].strip_prefix(&sides[side]));
                let is_instance = left == right
                    && left.is_some_and(|types| types.is_empty() || types.starts_with('['));
                let leans_on_bodies = has_bodies && *holds;
                !are_related
                    && !leans_on_bodies
                    && is_instance
                    && (!is_directed || ends[0].is_some())
            }
            Statement::Forwards(_) | Statement::Shows { .. } => false,
        };
        let (verb, verdict) = if *holds { ("prove", "proved") } else { ("refute", "refuted") };
        match theorems.iter().any(settles) {
            true => Ok(format!("so the law {name} is {verdict}")),
            false => Err(format!("its theorems do not {verb} the law `{name}`")),
        }
    }
}
