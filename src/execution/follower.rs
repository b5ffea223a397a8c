//! Takes steps that come from elsewhere, in a copy of a run, and writes down the choices that
//! make the run itself take them.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::pairing::{Alignment, Names, Offers, Outline, Wanted};
use super::state::State;
use super::{Action, Agenda, Choice, Debt, Engine, Input, Instance, Limit, Run};

pub struct Follower<E: Engine> {
    pub(super) state: State<E>,
    pub(super) names: Names,
    choices: Vec<Choice<E::Message>>,
    /// Debts are identified only when a search gets to them.
    unseen: VecDeque<Debt>,
    offers: Offers<Debt>,
    /// Who here has taken the steps of each actor there.
    actors: FxHashMap<u32, u32>,
}

impl<E: Engine> Follower<E> {
    /// Leaves `run` after step `step`.
    pub fn new(run: &Run<E>, step: u64) -> Result<Self, String> {
        let mut state = run.state_at(step)?;
        state.engine.detach();
        let choices = run.choices()[..state.chosen].to_vec();
        Ok(Follower::at(state, choices))
    }

    /// Goes on with a run that has no choices, in place of a copy.
    pub fn taking(run: Run<E>) -> Self {
        Follower::at(run.into_state(), Vec::new())
    }

    fn at(mut state: State<E>, choices: Vec<Choice<E::Message>>) -> Self {
        let listed = state.engine.list_all(&mut state.agenda);
        state.limit = state.limit.or(listed.err());
        let mut debts: Vec<Debt> = state.agenda.debts().collect();
        debts.sort();
        Follower {
            choices,
            state,
            names: Names::default(),
            unseen: debts.into(),
            offers: Offers::new(),
            actors: FxHashMap::default(),
        }
    }

    pub fn engine(&self) -> &E {
        &self.state.engine
    }

    pub fn agenda(&self) -> &Agenda {
        &self.state.agenda
    }

    /// All the choices from the start of the run.
    pub fn into_choices(self) -> Vec<Choice<E::Message>> {
        self.choices
    }

    pub fn limit(&self) -> Option<Limit> {
        self.state.limit.clone()
    }

    /// Fires the instantiation that is `step`, if that applies.
    pub fn fire(&mut self, step: &Instance) -> bool {
        let outline = Outline::new(step);
        let Some((debt, alignment)) = self.find(&Wanted::new(&outline, &self.names)) else {
            return false;
        };
        let State { engine, agenda, limit, .. } = &mut self.state;
        *limit = engine.refusal(debt.handle);
        if limit.is_some() {
            return false;
        }
        if !alignment.is_empty() {
            self.names.learn(
                &outline,
                &alignment,
                &Outline::new(&engine.describe(debt.handle)).fresh,
            );
        }
        self.actors.insert(step.actor, engine.actor(debt.handle));
        if !agenda.take_in_turn(debt, engine) {
            let action = Action::Fire { ticket: debt.ticket };
            self.choices.push(Choice { step: agenda.now(), action });
        }
        agenda.tick();
        self.unseen
            .extend(agenda.added_by(|agenda| *limit = engine.fire(debt.handle, agenda).err()));
        true
    }

    /// The wanted debt is usually among the oldest or the newest, so it looks from both ends.
    fn find(&mut self, wanted: &Wanted) -> Option<(Debt, Alignment)> {
        let engine = &self.state.engine;
        while self.state.limit.is_none() {
            if let Some(found) = self.offers.take(wanted, |debt| engine.applies(debt.handle)) {
                return Some(found);
            }
            for debt in [self.unseen.pop_front()?].into_iter().chain(self.unseen.pop_back()) {
                self.offers.add(debt, &Outline::new(&engine.identify(debt.handle)));
            }
        }
        None
    }

    /// Sends the message that `step` is, if its channel is open, whatever number that has here.
    pub(super) fn send(&mut self, step: &Instance, sent: &Input<E::Message>) -> bool {
        let State { engine, agenda, limit: None, .. } = &mut self.state else { return false };
        let outline = Outline::new(step);
        let wanted = Wanted::new(&outline, &self.names);
        let found = [sent.channel].into_iter().chain(engine.open_inputs()).find_map(|channel| {
            let input = Input { channel, message: sent.message.clone() };
            let offered = Outline::new(&engine.describe_input(&input).ok()?);
            let mut offers = Offers::new();
            offers.add(input, &offered);
            Some((offers.take(&wanted, |_| true)?, offered.fresh))
        });
        let Some(((input, alignment), fresh)) = found else { return false };
        self.names.learn(&outline, &alignment, &fresh);
        self.choices.push(Choice { step: agenda.now(), action: Action::Send(input.clone()) });
        agenda.tick();
        self.unseen.extend(agenda.added_by(|agenda| engine.receive(&input, agenda)));
        true
    }

    pub(super) fn starve(&mut self, actor: u32, starved: bool) {
        let is_known_here = self.state.agenda.starved_actors().contains(&actor) && !starved;
        let actor = *self.actors.get(&actor).filter(|_| !is_known_here).unwrap_or(&actor);
        self.state.agenda.starve(actor, starved);
        self.choices
            .push(Choice { step: self.state.now(), action: Action::Starve { actor, starved } });
    }
}
