//! Observational congruence, `P ≈ Q`: a proof, a context that tells them apart, or neither.
//!
//! Nothing here is trusted. It writes proofs, and a verdict needs one that the kernel has accepted.
//!
//! ```text
//! strategy → search → game ─ no claim is left ──────────────────────────→ kernel
//!                        └── a difference → play → script → witness ─────→ kernel, showing
//! ```
//!
//! | word | meaning | in |
//! |---|---|---|
//! | pair | two configurations that face one outside world, through *ports* | `pair`, `port`, `next` |
//! | focus | the one port that a pair is about | `pair` |
//! | claim | that a pair agrees on its focus, whatever input comes | `frontier` |
//! | game | reduces claims to claims, until none is new; those made are the *relation* | `game`, `relation` |
//! | burden | a channel that no context can finish, so that its holder never closes | `burden`, `finishing` |
//! | play | the messages that lead to a difference, which `script` writes as a context | `play` |
//!
//! `share`, `induction` and `transitivity` make a relation finite where the configurations are not.
//! Where none is, `lemmas` looks for a proof by induction.

mod bodies;
mod burden;
mod experiment;
mod finishing;
mod frontier;
mod game;
mod induction;
mod lemmas;
mod next;
mod pair;
mod play;
mod port;
mod relation;
mod script;
mod search;
mod share;
mod showing;
mod strategy;
mod transitivity;
mod witness;

use super::core::DefinitionId;
use super::demand::{Budget, Evaluator};
use super::kernel::proof::Statement;
use super::kernel::{Accepted, Refusal};
use super::program::{Kind, Program, Unresolved};
use crate::source::Source;
pub use bodies::simple_bodies;
pub use relation::{Edge, Relation};
use search::Search;
pub use witness::Witness;

/// The most of the file's own contexts that are tried.
const MOST_OWN_CONTEXTS: usize = 64;
/// The most processes that are tried as forwarders.
const MOST_COPIERS: usize = 1024;

/// Two processes with one interface, by the names that open them.
#[derive(Clone)]
pub struct Question {
    pub names: [String; 2],
    /// It asks `P ≈ Q`, and not only `P ⊑ Q`.
    pub is_symmetric: bool,
}

pub enum Verdict {
    Proved {
        relation: Relation,
        premises: Premises,
        proof: Accepted,
        /// Declarations that the proof speaks of beside the program's.
        appended: String,
    },
    /// `own` names the file's context that the witness is a copy of.
    Distinguished {
        witness: Box<Witness>,
        own: Option<String>,
    },
    Unknown(Doubt),
}

/// What a relation rests on besides the rules, by the names of processes.
#[derive(Default)]
pub struct Premises {
    /// Each has been proved congruent to a forwarder, and stands as one.
    pub forwarders: Vec<String>,
    /// Both sides call these, which count as context.
    pub shared: Vec<String>,
    /// The relation proves these alike too, supposing that their recursive calls are.
    pub hypotheses: Vec<[String; 2]>,
    /// The lemmas that were found for it, as laws.
    pub lemmas: Vec<String>,
    /// The earlier laws that it uses.
    pub given: Vec<String>,
}

/// Why the verdict is `unknown`.
#[derive(Clone)]
pub enum Doubt {
    OutOfSteps,
    /// The configurations or the types have outgrown their limits.
    TooLarge,
    /// What they do depends on an `assume`.
    Assumed,
    /// They may differ at some instance.
    Generic,
    /// One of them reaches a gap.
    Gap,
    /// Some inputs would tell them apart, but no typed context was found to send those.
    Unrealized,
    /// A context was written, but checking or running it passed a limit.
    Unconfirmed,
    /// The kernel has refused what the search found, which is a bug in one of them.
    Refused(Refusal),
}

#[derive(Default)]
pub struct Effort {
    pub pairs: u32,
    pub contexts: u32,
    pub depth: u32,
    /// The configurations kept growing, so a larger budget is unlikely to help.
    pub is_growing: bool,
    /// A law that would help, and that was neither proved nor refuted.
    pub stuck: Option<String>,
}

impl Question {
    fn speaks(&self) -> [bool; 2] {
        [true, self.is_symmetric]
    }

    fn statement(&self) -> Statement {
        let names = self.names.clone();
        if self.is_symmetric { Statement::Congruent(names) } else { Statement::Below(names) }
    }

    fn open(&self, program: &mut Program) -> Result<[DefinitionId; 2], Unresolved> {
        Ok([program.open(&self.names[0])?, program.open(&self.names[1])?])
    }
}

impl Verdict {
    fn is_bug(&self) -> bool {
        matches!(self, Verdict::Unknown(Doubt::Refused(_)))
    }
}

impl From<Refusal> for Doubt {
    fn from(refusal: Refusal) -> Doubt {
        match refusal {
            Refusal::Stopped => Doubt::OutOfSteps,
            Refusal::TooLarge => Doubt::TooLarge,
            Refusal::Wrong { .. } | Refusal::Missing(_) => Doubt::Refused(refusal),
        }
    }
}

/// `given` are laws that have been proved.
pub fn compare(
    source: &Source,
    program: &mut Program,
    question: &Question,
    given: &[Question],
    budget: &Budget,
) -> Result<(Verdict, Effort), Unresolved> {
    let processes = question.open(program)?;
    let assumptions = program.assumptions();
    let unrunnable = if processes.iter().any(|&process| assumptions[process].is_some()) {
        Some(Doubt::Assumed)
    } else {
        question.names.iter().any(|name| program.is_generic(name)).then_some(Doubt::Generic)
    };
    let has_gap = program.reaches_gap(&processes);
    let fits = |&context: &DefinitionId| {
        let fits = program.fits(&program.definitions[context], &program.definitions[processes[0]]);
        unrunnable.is_none() && fits && assumptions[context].is_none()
    };
    let contexts: Vec<_> =
        DefinitionId::range(assumptions.len()).filter(fits).take(MOST_OWN_CONTEXTS).collect();
    let plug = |context| {
        let [first, second] = processes.map(|process| program.plug(context, process).ok());
        Some((context, [first?, second?]))
    };
    let plugged = contexts.into_iter().filter_map(plug).collect();
    let mut copiers = program.reached_from(&processes);
    copiers.retain(|&id| {
        let definition = &program.definitions[id];
        let has_shape = matches!(program.interface(&definition.signature)[..], [provided, used] if provided == used);
        has_shape && !matches!(definition.kind, Kind::Assume)
    });
    let copiers = copiers
        .into_iter()
        .rev()
        .take(MOST_COPIERS)
        .filter_map(|id| Some((id, program.title(id)?)))
        .collect();
    let (evaluator, effort) = (Evaluator::new(program, budget), Effort::default());
    let mut search = Search {
        source,
        evaluator,
        question,
        given,
        processes,
        plugged,
        copiers,
        unrunnable,
        has_gap,
        effort,
    };
    Ok((search.decide(), search.effort))
}
