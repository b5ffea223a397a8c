//! Observational congruence, `P ≈ Q`: a proof, a context that tells them apart, or neither.
//!
//! `game` plays every outside world against both processes. A difference becomes a context in
//! `play` and `script`, and is believed only once `witness` has run it. `docs/congruence.md`
//! says why the answers are sound.

mod burden;
mod finishing;
mod frontier;
mod game;
mod lemmas;
mod pair;
mod play;
mod relation;
mod script;
mod search;
mod share;
mod showing;
mod transitivity;
mod witness;

use super::core::DefinitionId;
use super::demand::Evaluator;
use super::demand::code::Code;
use super::program::Program;
use crate::execution::OnProgress;
use crate::source::Source;
pub use relation::Relation;
use search::Search;
pub use witness::Witness;

/// The most of the file's own contexts that are tried.
const MOST_OWN_CONTEXTS: usize = 64;

pub enum Verdict {
    Congruent(Relation, Premises),
    /// `own` names the file's context that the witness is a copy of.
    Distinguished {
        witness: Box<Witness>,
        own: Option<String>,
    },
    Unknown(Doubt),
}

/// What a relation rests on besides the rules, by the names of processes.
#[derive(Clone, Default)]
pub struct Premises {
    /// Each has been proved congruent to a forwarder, and stands as one.
    pub forwarders: Vec<String>,
    /// Both sides call these, which count as context.
    pub shared: Vec<String>,
    /// The relation proves these alike too, supposing that their recursive calls are.
    pub hypotheses: Vec<[String; 2]>,
}

pub enum Doubt {
    OutOfSteps,
    /// The configurations or the types have outgrown their limits.
    TooLarge,
    /// What they do depends on an `assume`.
    Assumed,
    /// Some inputs would tell them apart, but no typed context was found to send those.
    Unrealized,
    /// A context was written, but checking or running it passed a limit.
    Unconfirmed,
}

#[derive(Default)]
pub struct Effort {
    pub steps: u64,
    pub pairs: u32,
    pub contexts: u32,
    pub depth: u32,
    pub cancelled: bool,
}

/// Compares two definitions with one interface, in about `budget` steps of work.
pub fn compare(
    source: &Source,
    mut program: Program,
    processes: [DefinitionId; 2],
    budget: u64,
    on_progress: OnProgress,
) -> (Verdict, Effort) {
    let assumptions = program.assumptions();
    let is_runnable = processes.iter().all(|&process| assumptions[process].is_none());
    let fits = |&context: &DefinitionId| {
        let (context_fits, runs) = (
            program.fits(&program.definitions[context], &program.definitions[processes[0]]),
            assumptions[context].is_none(),
        );
        is_runnable && runs && context_fits
    };
    let contexts: Vec<_> =
        DefinitionId::range(assumptions.len()).filter(fits).take(MOST_OWN_CONTEXTS).collect();
    let plug = |context| {
        let [first, second] = processes.map(|process| program.plug(context, process).ok());
        Some((context, [first?, second?]))
    };
    let plugged: Vec<_> = contexts.into_iter().filter_map(plug).collect();
    let code = Code::new(&program);
    let mut search = Search {
        source,
        evaluator: Evaluator::new(&program, &code, 0, on_progress),
        processes: processes.map(|process| &program.definitions[process]),
        budget,
        is_runnable,
        premises: Premises::default(),
        effort: Effort::default(),
    };
    let verdict = search
        .own_contexts(&plugged)
        .unwrap_or_else(|| search.decide(&program.reached_from(&processes)));
    (
        verdict,
        Effort {
            steps: search.evaluator.spent,
            cancelled: search.evaluator.cancelled,
            ..search.effort
        },
    )
}
