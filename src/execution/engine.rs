//! What a language must offer to be scheduled, recorded and permuted.

use super::{Agenda, Handle};
use crate::source::Span;

pub trait Engine: Clone {
    /// What the outside world can send.
    type Message: Clone;

    /// The memory that checkpoints may take for each recorded step.
    const CHECKPOINT_BYTES_PER_STEP: usize;

    /// Whether an owed instantiation is applicable now.
    fn applies(&self, handle: Handle) -> bool;

    /// Why an applicable instantiation cannot be taken, which ends the run before that step.
    #[inline(always)]
    fn refusal(&mut self, _handle: Handle) -> Option<Limit> {
        None
    }

    /// Applies an applicable instantiation as step [`Agenda::now`], and tells the agenda what
    /// that makes applicable. The step is taken even when it reaches a limit.
    fn fire(&mut self, handle: Handle, agenda: &mut Agenda) -> Result<(), Limit>;

    /// An owed instantiation, with the fresh names that it would take if it fired next.
    fn describe(&self, handle: Handle) -> Instance;

    /// As [`Engine::describe`], which may leave out the shapes and names that this must give.
    fn identify(&self, handle: Handle) -> Instance {
        self.describe(handle)
    }

    /// Under the fair scheduler, an engine may keep debts that the agenda has not heard of, as long
    /// as it lists each before its turn. This gives the `most` oldest, or of those that apply.
    fn unlisted(&self, _only_applicable: bool, _most: usize) -> Unlisted {
        Unlisted::default()
    }

    /// An unlisted debt, since when it is owed, and whether it applies.
    fn describe_ticket(&self, _ticket: u64) -> Option<(Instance, u64, bool)> {
        None
    }

    /// Lists the debt with this ticket, if it is unlisted.
    fn list_one(&mut self, _ticket: u64, _agenda: &mut Agenda) {}

    /// Lists every debt, from now on.
    fn list_all(&mut self, _agenda: &mut Agenda) -> Result<(), Limit> {
        Ok(())
    }

    /// Where a judgment can have several copies: each one that is present, identified, and how many.
    fn census(&self) -> Vec<(Judgment, u64)> {
        Vec::new()
    }

    /// Who would take the step: a process, or a rule. Starving holds back all of an actor's steps.
    fn actor(&self, handle: Handle) -> u32;

    /// Roughly how many bytes a clone takes.
    fn footprint(&self) -> usize;

    /// Whether some spent instantiation applies.
    fn is_saturated(&self) -> bool {
        false
    }

    /// The step that sending `input` would be, or why the outside world cannot send it.
    fn describe_input(&self, input: &Input<Self::Message>) -> Result<Instance, String>;

    /// Takes an input that [`Engine::describe_input`] accepts, as step [`Agenda::now`].
    fn receive(&mut self, _input: &Input<Self::Message>, _agenda: &mut Agenda) {}

    /// The channels on which the outside world may send now.
    fn open_inputs(&self) -> Vec<u32> {
        Vec::new()
    }

    /// This clone leaves the run's timeline: it must record nothing that other clones read.
    fn detach(&mut self) {}

    /// The run branches after step `now`: drop what clones have recorded of later steps.
    fn forget_after(&mut self, _now: u64) {}
}

#[derive(Default)]
pub struct Unlisted {
    pub count: u64,
    pub applicable: u64,
    /// Tickets, in no particular order, among which are the oldest.
    pub oldest: Vec<u64>,
}

/// Says which stated limit a run has reached.
#[derive(Clone, Debug)]
pub struct Limit(pub Box<str>);

/// An instantiation of a rule, as the paper writes it.
#[derive(Clone, Debug, Default)]
pub struct Instance {
    pub rule: String,
    pub span: Option<Span>,
    pub actor: u32,
    /// Persistent premises are among these, and are not repeated among the conclusions.
    pub premises: Vec<Judgment>,
    pub conclusions: Vec<Judgment>,
    /// Each fresh constant's place among the run's, and how it prints.
    pub fresh: Vec<(u64, String)>,
}

#[derive(Clone, Debug, Default)]
pub struct Judgment {
    /// For display; cut short with `…` when it is long.
    pub text: String,
    /// For a step on one line, in a language that has a short form. Nothing leaves it out.
    pub brief: Option<String>,
    pub persistent: bool,
    /// Of a premise: the step that produced it, or 0.
    pub origin: u64,
    /// With `names`, the whole judgment: a hash of it in which each fresh constant is replaced
    /// by its index in `names`.
    pub shape: u64,
    /// The fresh constants in it, by their places among the run's.
    pub names: Vec<u64>,
}

/// A message from the outside world.
#[derive(Clone, Debug, PartialEq)]
pub struct Input<Message> {
    /// The channel, as an observation numbers it.
    pub channel: u32,
    pub message: Message,
}
