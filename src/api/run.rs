//! A run of either language behind one type.

use std::cell::RefCell;

use super::wire::{
    Action, Causes, Choice, Configuration, Conversation, ConversationOptions, Correspondence,
    Diagnostic, Diagram, DiagramOptions, Fairness, Instantiation, Language, Moved, Network,
    NetworkOptions, Observation, ObservationOptions, Overlap, Progress, StartOptions, Step, Window,
};
use super::{Error, convert, processes, rewriting, traces};
use crate::execution::{self, Debt, Engine, Status};
use crate::source::{Source, grouped};

/// The most steps that one call describes.
const MAX_DESCRIBED_STEPS: u64 = 1_000_000;

/// A run of a program, which can be stepped, rewound and steered. [`start`](crate::start) makes one.
///
/// ```
/// use overhear::wire::{Action, Language, StartOptions};
///
/// let coin = "rule heads: coin -> up  rule tails: coin -> down  init coin";
/// let options = StartOptions { language: Language::Mrs, ..Default::default() };
/// let mut run = overhear::start(coin, &options)?;
/// run.advance(1)?;
/// assert_eq!(run.trace(0, 1)?[0].rule, "heads");
///
/// // Go back, and choose in the scheduler's place.
/// run.seek(0)?;
/// let id = run.applicable(Default::default())[1].id;
/// run.choose(Action::Fire { id })?;
///
/// let mut replay = overhear::start(coin, &StartOptions { choices: run.choices(), ..options })?;
/// replay.advance(1)?;
/// assert_eq!(replay.trace(0, 1)?[0].rule, "tails");
/// # Ok::<(), overhear::Error>(())
/// ```
pub struct Run {
    pub(super) source: Source,
    pub(super) options: StartOptions,
    timeline: Timeline,
    warnings: Vec<Diagnostic>,
    casts: RefCell<processes::Casts>,
}

// A run has one, which is never copied.
#[allow(clippy::large_enum_variant)]
enum Timeline {
    Process(execution::Run<processes::Machine>),
    Rewriting(execution::Run<rewriting::Rewriter>),
}

/// Evaluates `$body` on the run, whichever its engine.
macro_rules! either {
    ($timeline:expr, $run:ident => $body:expr) => {
        match $timeline {
            Timeline::Process($run) => $body,
            Timeline::Rewriting($run) => $body,
        }
    };
}

impl Run {
    pub(super) fn start(source: Source, options: &StartOptions) -> Result<Run, Error> {
        if !options.choices.is_sorted_by_key(|choice| choice.step) {
            return Err(Error::Misuse("the choices are not in order of step".to_owned()));
        }
        let (mut timeline, warnings) = match options.language {
            Language::Sill => {
                let (run, warnings) = processes::start(&source, options)?;
                (Timeline::Process(run), convert::warnings(&source, warnings))
            }
            Language::Mrs => {
                let (run, warnings) = rewriting::start(&source, options)?;
                (Timeline::Rewriting(run), convert::warnings(&source, warnings))
            }
        };
        either!(&mut timeline, run => run.follow(convert::choices_in(&options.choices)?));
        Ok(Run { source, options: options.clone(), timeline, warnings, casts: RefCell::default() })
    }

    /// Those of the program, as checking gives them.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Takes up to `steps` steps. From an earlier step, it follows the timeline.
    pub fn advance(&mut self, steps: u64) -> Result<Progress, Error> {
        either!(&mut self.timeline, run => run.advance(steps, None)).map_err(Error::Misuse)?;
        Ok(self.progress())
    }

    /// As [`Run::advance`], giving the steps taken. The run need not be recorded.
    pub fn advance_traced(&mut self, steps: u64) -> Result<Vec<Step>, Error> {
        describable(steps)?;
        either!(&mut self.timeline, run => {
            let mut events = Vec::new();
            run.advance(steps, Some(&mut events)).map_err(Error::Misuse)?;
            Ok(events.into_iter().map(|event| convert::step(&self.source, event)).collect())
        })
    }

    /// Takes steps until one sends a message, but at most `steps`. A rewriting system takes one.
    pub fn advance_to_message(&mut self, steps: u64) -> Result<Progress, Error> {
        let Timeline::Process(run) = &mut self.timeline else { return self.advance(steps.min(1)) };
        processes::advance_to_message(run, steps).map_err(Error::Misuse)?;
        Ok(self.progress())
    }

    pub fn progress(&self) -> Progress {
        match &self.timeline {
            Timeline::Process(run) => Progress {
                gaps: processes::gaps(&self.source, run.engine()),
                awaits_input: matches!(run.status(), Status::Finished)
                    && run.engine().awaits_input(),
                ..convert::progress(run)
            },
            Timeline::Rewriting(run) => convert::progress(run),
        }
    }

    /// Goes to a step that the run has reached.
    pub fn seek(&mut self, step: u64) -> Result<Progress, Error> {
        either!(&mut self.timeline, run => run.seek(step)).map_err(Error::Misuse)?;
        Ok(self.progress())
    }

    /// Acts in the scheduler's place, and drops whatever lay ahead on the timeline.
    pub fn choose(&mut self, action: Action) -> Result<Progress, Error> {
        self.casts.get_mut().forget_after(either!(&self.timeline, run => run.now()));
        either!(&mut self.timeline, run => run.choose(convert::action_in(action)?))
            .map_err(Error::Misuse)?;
        Ok(self.progress())
    }

    /// The choices made so far, which `start` can replay.
    pub fn choices(&self) -> Vec<Choice> {
        either!(&self.timeline, run => run.choices().iter().map(convert::choice).collect())
    }

    /// The steps after step `from`, up to step `to` or the end of the timeline.
    pub fn trace(&self, from: u64, to: u64) -> Result<Vec<Step>, Error> {
        describable(to.min(either!(&self.timeline, run => run.length())).saturating_sub(from))?;
        either!(&self.timeline, run => {
            let events = run.events(from, to).map_err(Error::Misuse)?;
            Ok(events.into_iter().map(|event| convert::step(&self.source, event)).collect())
        })
    }

    pub fn applicable(&self, window: Window) -> Vec<Instantiation> {
        either!(&self.timeline, run => {
            let debts = run.agenda().debts().filter(|debt| run.engine().applies(debt.handle));
            oldest(&self.source, run, debts.collect(), unlisted(run, true, window).oldest, window)
        })
    }

    /// What is owed, and whether a run that has ended was fair.
    pub fn fairness(&self, window: Window) -> Fairness {
        either!(&self.timeline, run => fairness(&self.source, run, window))
    }

    pub fn configuration(&self, window: Window) -> Configuration {
        match &self.timeline {
            Timeline::Process(run) => processes::configuration(&self.source, run, window),
            Timeline::Rewriting(run) => rewriting::configuration(&self.source, run, window),
        }
    }

    /// The provided channel, then the used ones. A rewriting system has none.
    pub fn observation(&self, options: ObservationOptions) -> Result<Vec<Observation>, Error> {
        match &self.timeline {
            Timeline::Process(run) => processes::observation(&self.source, run, options),
            Timeline::Rewriting(_) => Ok(Vec::new()),
        }
    }

    /// The proof of the exact observation, if one is found within `budget`.
    pub fn proof(&self, budget: Option<u64>) -> Option<String> {
        match &self.timeline {
            Timeline::Process(run) => processes::exact_proof(&self.source, run, budget),
            Timeline::Rewriting(_) => None,
        }
    }

    pub fn network(&self, options: NetworkOptions) -> Network {
        match &self.timeline {
            Timeline::Process(run) => processes::network(&self.source, run, options),
            Timeline::Rewriting(_) => Network::default(),
        }
    }

    /// Some steps of a recorded run, as a conversation and in plain words.
    pub fn conversation(&self, options: ConversationOptions) -> Result<Conversation, Error> {
        let Timeline::Process(run) = &self.timeline else { return Ok(Conversation::default()) };
        processes::conversation(&self.source, run, &mut self.casts.borrow_mut(), options)
    }

    /// The tree so far on a conversation's channel, as its client sees it, in about `fold` nodes.
    pub fn overhear(&self, channel: u32, fold: u32) -> Result<Observation, Error> {
        let Timeline::Process(run) = &self.timeline else {
            return Err(Error::Misuse("a rewriting system has no channels".to_owned()));
        };
        processes::overhear(&self.source, run, &mut self.casts.borrow_mut(), channel, fold)
    }

    pub fn overlap(&self) -> Overlap {
        match &self.timeline {
            Timeline::Rewriting(run) => rewriting::overlap(&self.source, run),
            // Each instantiation has a process of its own, and each message has one reader.
            Timeline::Process(_) => Overlap {
                non_overlapping: true,
                commutes: true,
                facts: vec![],
                culprits: vec![],
                partial: false,
            },
        }
    }

    /// The state graph around the run, or the Petri net with its tokens.
    pub fn diagram(&self, options: DiagramOptions) -> Result<Diagram, Error> {
        match &self.timeline {
            Timeline::Rewriting(run) => rewriting::diagram(&self.source, run, options),
            Timeline::Process(_) => Err(Error::Misuse(
                "only a rewriting system has states and places to draw".to_owned(),
            )),
        }
    }

    pub(super) fn starved_actors(&self) -> Vec<u32> {
        either!(&self.timeline, run => run.agenda().starved_actors().to_vec())
    }

    /// Those of a rewriting system.
    pub(super) fn rule_names(&self) -> Vec<&str> {
        let Timeline::Rewriting(run) = &self.timeline else { return Vec::new() };
        run.engine().rule_names().collect()
    }

    /// The trace, cut down to one step and what caused it.
    pub fn causes(&self, step: u64) -> Result<Causes, Error> {
        either!(&self.timeline, run => {
            let (events, choices) = execution::causes(run, step).map_err(Error::Misuse)?;
            let trace = events.into_iter().map(|event| convert::step(&self.source, event)).collect();
            Ok(Causes { trace, choices: choices.iter().map(convert::choice).collect() })
        })
    }

    /// Makes step `from` step `to`, if the result is a trace.
    pub fn move_step(&mut self, from: u64, to: u64) -> Result<Moved, Error> {
        self.casts.get_mut().forget_after(0);
        let moved = either!(&mut self.timeline, run => traces::move_step(run, from, to))?;
        Ok(Moved { progress: self.progress(), ..moved })
    }

    /// The permutation between this run and another of the same program.
    pub fn relate(&self, other: &Run) -> Result<Correspondence, Error> {
        let same_program = self.source.text() == other.source.text();
        match (&self.timeline, &other.timeline) {
            (Timeline::Process(a), Timeline::Process(b))
                if same_program && processes::same_start(a, b) =>
            {
                traces::relate(a, b)
            }
            (Timeline::Rewriting(a), Timeline::Rewriting(b)) if same_program => {
                traces::relate(a, b)
            }
            _ => Err(Error::Misuse("only runs with the same start can be related".to_owned())),
        }
    }
}

fn describable(steps: u64) -> Result<(), Error> {
    if steps <= MAX_DESCRIBED_STEPS {
        return Ok(());
    }
    let limit = grouped(MAX_DESCRIBED_STEPS);
    Err(Error::Misuse(format!("one call describes at most {limit} steps; ask for a part")))
}

fn fairness(source: &Source, run: &execution::Run<impl Engine>, window: Window) -> Fairness {
    let debts: Vec<Debt> = run.agenda().debts().collect();
    let ended = matches!(run.status(), Status::Finished | Status::Saturated);
    let unlisted = unlisted(run, false, window);
    let total = debts.len() as u64 + unlisted.count;
    let applicable = debts.iter().filter(|debt| run.engine().applies(debt.handle)).count() as u64
        + unlisted.applicable;
    Fairness {
        total: total.try_into().unwrap_or(u32::MAX),
        applicable: applicable.try_into().unwrap_or(u32::MAX),
        exact_total: total,
        exact_applicable: applicable,
        fair: ended.then_some(total == 0),
        starved_actors: run.agenda().starved_actors().to_vec(),
        owed: oldest(source, run, debts, unlisted.oldest, window),
    }
}

fn unlisted(
    run: &execution::Run<impl Engine>,
    only_applicable: bool,
    window: Window,
) -> execution::Unlisted {
    run.engine().unlisted(only_applicable, convert::window(window, usize::MAX).end)
}

fn oldest(
    source: &Source,
    run: &execution::Run<impl Engine>,
    debts: Vec<Debt>,
    unlisted: Vec<u64>,
    window: Window,
) -> Vec<Instantiation> {
    let listed = debts.into_iter().map(|debt| (debt.ticket, Some(debt)));
    let mut all: Vec<_> = listed.chain(unlisted.into_iter().map(|ticket| (ticket, None))).collect();
    all.sort();
    let describe = |&(ticket, debt): &(u64, Option<Debt>)| match debt {
        Some(debt) => Some(convert::instantiation(source, run, debt)),
        None => Some(convert::described(
            source,
            run.agenda(),
            ticket,
            run.engine().describe_ticket(ticket)?,
        )),
    };
    all[convert::window(window, all.len())].iter().filter_map(describe).collect()
}
