//! A run's whole observation, and its proof.

use super::{Machine, proof};
use crate::execution::{Action, Run};
use crate::process::kernel::{Accepted, Refusal};
use crate::process::observation::{Tree, exact};
use crate::source::Source;

const DEFAULT_BUDGET: u64 = 20_000_000;

/// Every channel's whole tree if they are found, or else why the kernel has refused them, if it has.
pub fn whole_trees(
    run: &Run<Machine>,
    budget: Option<u64>,
) -> Result<(Vec<Tree>, Accepted), Option<String>> {
    // They are the trees for a silent outside world, which this run's may not be.
    if run.choices().iter().any(|choice| matches!(choice.action, Action::Send(_))) {
        return Err(None);
    }
    let machine = run.engine();
    match exact(machine.program(), machine.definition(), budget.unwrap_or(DEFAULT_BUDGET)) {
        Some(Ok(found)) => Ok(found),
        None | Some(Err(Refusal::Stopped | Refusal::TooLarge)) => Err(None),
        Some(Err(refusal)) => Err(Some(proof::bug(&refusal))),
    }
}

pub fn exact_proof(source: &Source, run: &Run<Machine>, budget: Option<u64>) -> Option<String> {
    let (_, accepted) = whole_trees(run, budget).ok()?;
    Some(proof::write(source, [(String::new(), accepted)]))
}
