//! A run as the flags describe it, for every command that makes one.

use std::sync::Once;

use overhear::Run;
use overhear::wire::{Action, Choice, Language, Observation, ObservationOptions, StartOptions};

use super::arguments::{Schedule, Subject};
use super::input::Input;
use super::outcome::{Exit, Outcome, tell, wrong_call};
use super::progress::Meter;
use super::{diagnostics, report};

/// How many steps are taken between two looks at the clock.
const SLICE: u64 = 1 << 16;

/// What a run must remember: its steps, and its observation to some depth.
pub struct Keep {
    pub steps: bool,
    pub depth: Option<u32>,
}

pub struct Session<'a> {
    pub input: &'a Input,
    pub run: Run,
}

impl<'a> Session<'a> {
    pub fn start(
        input: &'a Input,
        language: Language,
        subject: &Subject,
        schedule: &Schedule,
        keep: Keep,
    ) -> Outcome<Self> {
        if subject.proc.is_some() && language == Language::Mrs {
            return Err(wrong_call("--proc is for processes: a rewriting system starts at `init`"));
        }
        let mut fire = schedule.fire.clone();
        fire.sort_unstable();
        if let Some(pair) = fire.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(wrong_call(format!("--fire names step {} twice", pair[0].0)));
        }
        let choice = |(step, id)| Choice { step: step - 1, action: Action::Fire { id } };
        let options = StartOptions {
            language,
            proc: subject.proc.clone(),
            scheduler: schedule.scheduler,
            seed: schedule.seed,
            record: Some(keep.steps),
            depth: keep.depth,
            choices: fire.into_iter().map(choice).collect(),
        };
        let run = overhear::start(&input.text, &options).map_err(|error| input.blame(error))?;
        // A command that makes two runs makes both of one program.
        static WARNED: Once = Once::new();
        WARNED.call_once(|| diagnostics::warn(input, run.warnings()));
        Ok(Session { input, run })
    }

    /// Goes on to step `last`, or as far as there are steps.
    pub fn advance(&mut self, last: u64) -> Outcome<()> {
        let mut meter = Meter::new();
        let mut progress = self.run.progress();
        while progress.can_advance && progress.steps < last {
            let slice = SLICE.min(last - progress.steps);
            progress = self.run.advance(slice).map_err(|error| self.input.blame(error))?;
            meter.show(progress.steps, last);
        }
        Ok(())
    }

    /// The observation, if every channel's is found whole.
    pub fn exact(
        &self,
        depth: Option<u32>,
        budget: Option<u64>,
    ) -> Outcome<Option<Vec<Observation>>> {
        let options = ObservationOptions { depth, exact: true, budget, ..Default::default() };
        let channels = self.run.observation(options).map_err(|error| self.input.blame(error))?;
        if let Some(refusal) = channels.iter().find_map(|channel| channel.refusal.as_ref()) {
            tell("note", refusal);
        }
        Ok(channels.iter().all(|channel| channel.exact).then_some(channels))
    }

    /// Names the gaps and the limit that the run has reached, and a `--fire` that it never came to.
    pub fn exit(&self) -> Exit {
        for gap in self.run.progress().gaps {
            let place = format!("{}:{}:{}", self.input.name, gap.line, gap.column);
            tell(
                "note",
                format!("the run reached the gap at {place}: {}", report::sequent(&gap.judgment)),
            );
        }
        let reached = self.run.progress().length;
        if let Some(choice) = self.run.choices().iter().find(|choice| choice.step >= reached) {
            tell(
                "note",
                format!("the run did not reach step {}, which --fire names", choice.step + 1),
            );
        }
        self.run.progress().limit.map_or(Exit::Done, |limit| {
            tell("limit", limit);
            Exit::Limited
        })
    }
}
