//! A run and its timeline.
//!
//! A run is determined by its start and the choices made for it, so recording keeps no steps:
//! only those choices, and checkpoints from which any step is replayed.

use std::cell::RefCell;
use std::collections::VecDeque;

use super::state::State;
use super::{Action, Agenda, Choice, Engine, Event, Limit, Status};
use crate::source::grouped;

/// The most steps that a recorded run takes.
pub const MAX_RECORDED_STEPS: u64 = 10_000_000;

const MIN_CHECKPOINT_GAP: u64 = 8192;
/// Past this, every other checkpoint is dropped.
const MAX_CHECKPOINT_BYTES: usize = 256 << 20;

/// A long replay leaves a bookmark this many steps before its end. A conversation, which has
/// checkpoints of its own, starts to read about so far back.
const LEAD_IN: u64 = 3 * MIN_CHECKPOINT_GAP;
/// Past this, the oldest bookmarks are dropped.
const MAX_BOOKMARK_BYTES: usize = 96 << 20;

pub struct Run<E: Engine> {
    state: State<E>,
    choices: Vec<Choice<E::Message>>,
    /// In order of step, from step 0. Empty when the run is not recorded.
    checkpoints: Vec<State<E>>,
    next_checkpoint: u64,
    /// Oldest first. They fill the wide gaps between large checkpoints, in a run that someone reads.
    bookmarks: RefCell<VecDeque<State<E>>>,
    /// The furthest step reached.
    length: u64,
}

impl<E: Engine> Run<E> {
    /// `agenda` holds what is applicable at the start, and `limit` any that finding it reached.
    pub fn new(engine: E, agenda: Agenda, limit: Option<Limit>, record: bool) -> Self {
        let state = State { engine, agenda, limit, chosen: 0, identifies: false };
        let mut run = Run {
            state,
            choices: Vec::new(),
            checkpoints: Vec::new(),
            next_checkpoint: u64::MAX,
            bookmarks: RefCell::default(),
            length: 0,
        };
        if record {
            run.checkpoint();
        }
        run
    }

    /// Sets the choices, in order of step, that a run which has not started will follow.
    pub fn follow(&mut self, choices: Vec<Choice<E::Message>>) {
        self.choices = choices;
    }

    pub fn into_parts(self) -> (E, Agenda) {
        (self.state.engine, self.state.agenda)
    }

    pub(super) fn into_state(self) -> State<E> {
        self.state
    }

    pub fn engine(&self) -> &E {
        &self.state.engine
    }

    pub fn agenda(&self) -> &Agenda {
        &self.state.agenda
    }

    pub fn choices(&self) -> &[Choice<E::Message>] {
        &self.choices
    }

    pub fn now(&self) -> u64 {
        self.state.now()
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    pub fn is_recorded(&self) -> bool {
        !self.checkpoints.is_empty()
    }

    pub fn status(&self) -> Status {
        match self.state.status() {
            Status::Stopped if self.is_full() => Status::Limited(recording_limit()),
            status => status,
        }
    }

    /// Whether `advance` would take a step.
    pub fn can_advance(&self) -> bool {
        let chosen = self.choices.get(self.state.chosen).is_some_and(|c| c.step <= self.now());
        let scheduled = self.state.agenda.any_schedulable(&self.state.engine);
        self.state.limit.is_none() && !self.is_full() && (chosen || scheduled)
    }

    fn is_full(&self) -> bool {
        self.is_recorded() && self.now() >= MAX_RECORDED_STEPS
    }

    /// Takes up to `steps` steps, and describes them into `events`. Fails at a choice that was
    /// given to [`Run::follow`] and does not fit the run; the choices from it on are dropped.
    pub fn advance(
        &mut self,
        steps: u64,
        mut events: Option<&mut Vec<Event<E::Message>>>,
    ) -> Result<(), String> {
        let most = if self.is_recorded() { MAX_RECORDED_STEPS } else { u64::MAX };
        let target = self.now().saturating_add(steps).min(most);
        loop {
            let stop = target.min(self.next_checkpoint);
            let played = self.state.play(stop, &self.choices, events.as_deref_mut());
            self.arrive();
            if played.is_err() {
                self.choices.truncate(self.state.chosen);
            }
            if played.is_err() || self.now() < stop || stop == target {
                return played;
            }
        }
    }

    /// Acts in place of the scheduler. Whatever lay ahead on the timeline is dropped.
    pub fn choose(&mut self, action: Action<E::Message>) -> Result<(), String> {
        if self.is_full() {
            return Err(recording_limit().0.into());
        }
        self.state.allows(&action)?;
        self.branch();
        self.choices.push(Choice { step: self.now(), action: action.clone() });
        self.state.act(&action, None)?;
        self.arrive();
        Ok(())
    }

    /// Replaces the timeline after step `step` with `steps` steps that follow `choices`.
    pub(super) fn rewrite(
        &mut self,
        step: u64,
        choices: Vec<Choice<E::Message>>,
        steps: u64,
    ) -> Result<(), String> {
        let now = self.now();
        self.seek(step)?;
        self.branch();
        self.choices = choices;
        self.advance(steps, None)?;
        self.seek(now.min(self.length))
    }

    /// Makes the current step the last one.
    fn branch(&mut self) {
        let now = self.now();
        self.choices.truncate(self.state.chosen);
        self.bookmarks.get_mut().retain(|bookmark| bookmark.now() < now);
        if now < self.length {
            self.length = now;
            self.checkpoints.retain(|checkpoint| checkpoint.now() <= now);
            self.next_checkpoint = self.next_checkpoint.min(now + MIN_CHECKPOINT_GAP);
            self.state.engine.forget_after(now);
        }
    }

    pub fn seek(&mut self, step: u64) -> Result<(), String> {
        self.checkpoint_before(step)?;
        if (self.now()..=self.now() + MIN_CHECKPOINT_GAP).contains(&step) {
            return self.state.play(step, &self.choices, None);
        }
        self.state = self.state_at(step)?;
        Ok(())
    }

    /// The steps after step `from`, up to and including step `to` or the last.
    pub fn events(&self, from: u64, to: u64) -> Result<Vec<Event<E::Message>>, String> {
        let to = to.min(self.length);
        let mut events = Vec::new();
        self.state_at(from.min(to))?.play(to, &self.choices, Some(&mut events))?;
        Ok(events)
    }

    pub(super) fn state_at(&self, step: u64) -> Result<State<E>, String> {
        let (checkpoint, mut bookmarks) =
            (self.checkpoint_before(step)?, self.bookmarks.borrow_mut());
        let later = bookmarks.iter().chain([&self.state]).filter(|state| state.now() <= step);
        let mut state = later
            .fold(checkpoint, |best, state| if state.now() > best.now() { state } else { best })
            .clone();
        if step - state.now() > 2 * LEAD_IN {
            state.play(step - LEAD_IN, &self.choices, None)?;
            // The old ones go first, so that their memory serves the new.
            let room = MAX_BOOKMARK_BYTES.saturating_sub(state.footprint());
            while bookmarks.iter().map(State::footprint).sum::<usize>() > room {
                bookmarks.pop_front();
            }
            bookmarks.push_back(state.clone());
        }
        state.play(step, &self.choices, None)?;
        Ok(state)
    }

    fn checkpoint_before(&self, step: u64) -> Result<&State<E>, String> {
        if step > self.length {
            return Err(format!(
                "there is no step {step}: the run has reached step {}",
                self.length
            ));
        }
        let before = self.checkpoints.partition_point(|checkpoint| checkpoint.now() <= step);
        self.checkpoints[..before].last().ok_or_else(|| "this run is not recorded".to_owned())
    }

    fn arrive(&mut self) {
        self.length = self.length.max(self.now());
        if self.now() >= self.next_checkpoint {
            self.checkpoint();
        }
    }

    fn checkpoint(&mut self) {
        let gap = (self.state.footprint() / E::CHECKPOINT_BYTES_PER_STEP) as u64;
        self.next_checkpoint = self.now() + gap.max(MIN_CHECKPOINT_GAP);
        if self.checkpoints.iter().map(State::footprint).sum::<usize>() > MAX_CHECKPOINT_BYTES {
            let mut keep = false;
            self.checkpoints.retain(|_| {
                keep = !keep;
                keep
            });
        }
        self.checkpoints.push(self.state.clone());
    }
}

fn recording_limit() -> Limit {
    Limit(format!("recording stops at its limit of {} steps", grouped(MAX_RECORDED_STEPS)).into())
}
