//! Takes recorded steps again, one at a time, for a reader that looks at the engine between them.

use super::state::State;
use super::{Action, Agenda, Choice, Engine, Handle, Input, Run};

/// What a step does.
pub enum Turn<'a, Message> {
    Fire(Handle),
    Input(&'a Input<Message>),
}

pub struct Replay<'a, E: Engine> {
    state: State<E>,
    choices: &'a [Choice<E::Message>],
}

impl<'a, E: Engine> Replay<'a, E> {
    /// Stands after step `step` of a recorded run.
    pub fn new(run: &'a Run<E>, step: u64) -> Result<Self, String> {
        Ok(Replay { state: run.state_at(step)?, choices: run.choices() })
    }

    pub fn now(&self) -> u64 {
        self.state.now()
    }

    pub fn engine(&self) -> &E {
        &self.state.engine
    }

    pub fn agenda(&self) -> &Agenda {
        &self.state.agenda
    }

    /// Starves and releases whatever the run did before its next step.
    pub fn settle(&mut self) -> Result<(), String> {
        self.state.play(self.now(), self.choices, None)
    }

    /// Takes a step that the run has taken, and gives what `before` made of it.
    pub fn step<T>(&mut self, before: impl FnOnce(&E, Turn<E::Message>) -> T) -> Result<T, String> {
        let state = &mut self.state;
        let missing = || "the run has not taken that step".to_owned();
        while let Some(Choice { step, action }) = self.choices.get(state.chosen)
            && *step <= state.now()
        {
            let turn = match action {
                Action::Starve { .. } => {
                    state.act(action, None)?;
                    continue;
                }
                Action::Send(input) => Turn::Input(input),
                Action::Fire { ticket } => {
                    state.engine.list_one(*ticket, &mut state.agenda);
                    let debt = state.agenda.find(*ticket, &state.engine);
                    Turn::Fire(debt.ok_or_else(missing)?.handle)
                }
            };
            let seen = before(&state.engine, turn);
            return state.act(action, None).map(|()| seen);
        }
        let debt = state.agenda.next(&state.engine).ok_or_else(missing)?;
        let seen = before(&state.engine, Turn::Fire(debt.handle));
        state.agenda.tick();
        state.limit = state.engine.fire(debt.handle, &mut state.agenda).err();
        Ok(seen)
    }
}
