//! One moment of a run, and how it moves on: by the scheduler, or by a choice made for it.

use super::{Agenda, Debt, Engine, Input, Instance, Limit};

/// What the user did once `step` steps had been taken.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice<Message> {
    pub step: u64,
    pub action: Action<Message>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action<Message> {
    Fire { ticket: u64 },
    Send(Input<Message>),
    Starve { actor: u32, starved: bool },
}

/// A step that was taken.
#[derive(Clone, Debug)]
pub struct Event<Message> {
    pub step: u64,
    pub instance: Instance,
    pub cause: Cause<Message>,
}

#[derive(Clone, Debug)]
pub enum Cause<Message> {
    Scheduler(Debt),
    Hand(Debt),
    Outside(Input<Message>),
}

#[derive(Clone, Debug)]
pub enum Status {
    /// Something is applicable.
    Stopped,
    Finished,
    Saturated,
    Limited(Limit),
}

#[derive(Clone)]
pub struct State<E> {
    pub engine: E,
    pub agenda: Agenda,
    pub limit: Option<Limit>,
    /// How many of the run's choices are behind us.
    pub chosen: usize,
    /// Whether events must say which judgments theirs are, and not only how they read.
    pub identifies: bool,
}

impl<E: Engine> State<E> {
    pub fn now(&self) -> u64 {
        self.agenda.now()
    }

    pub fn footprint(&self) -> usize {
        self.engine.footprint() + self.agenda.footprint()
    }

    pub fn status(&self) -> Status {
        match &self.limit {
            Some(limit) => Status::Limited(limit.clone()),
            None if self.agenda.any_applicable(&self.engine) => Status::Stopped,
            None if self.engine.is_saturated() => Status::Saturated,
            None => Status::Finished,
        }
    }

    /// Goes on to step `target`, or as far as there are steps, following `choices`.
    pub fn play(
        &mut self,
        target: u64,
        choices: &[Choice<E::Message>],
        mut events: Option<&mut Vec<Event<E::Message>>>,
    ) -> Result<(), String> {
        while self.limit.is_none() {
            let choice = choices.get(self.chosen);
            if let Some(Choice { step, action }) = choice
                && *step <= self.now()
                && (self.now() < target || matches!(action, Action::Starve { .. }))
            {
                self.act(action, events.as_deref_mut())?;
                continue;
            }
            let (before, until) = (self.now(), choice.map_or(target, |c| c.step.min(target)));
            match events.as_deref_mut() {
                Some(events) => self.schedule_described(until, events),
                None => {
                    self.agenda.set_horizon(until);
                    self.schedule(until);
                    self.agenda.set_horizon(0);
                }
            }
            if self.now() == before {
                break;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn schedule(&mut self, until: u64) {
        while self.now() < until {
            let Some(debt) = self.agenda.next(&self.engine) else { return };
            if self.is_refused(debt) {
                return;
            }
            self.agenda.tick();
            if let Err(limit) = self.engine.fire(debt.handle, &mut self.agenda) {
                self.limit = Some(limit);
                return;
            }
        }
    }

    #[inline(always)]
    fn is_refused(&mut self, debt: Debt) -> bool {
        let Some(limit) = self.engine.refusal(debt.handle) else { return false };
        self.agenda.restore(debt);
        self.limit = Some(limit);
        true
    }

    fn schedule_described(&mut self, until: u64, events: &mut Vec<Event<E::Message>>) {
        while self.now() < until && self.limit.is_none() {
            let Some(debt) = self.agenda.next(&self.engine) else { return };
            self.pay(debt, Cause::Scheduler(debt), Some(events));
        }
    }

    #[inline(never)]
    fn pay(
        &mut self,
        debt: Debt,
        cause: Cause<E::Message>,
        events: Option<&mut Vec<Event<E::Message>>>,
    ) {
        if self.is_refused(debt) {
            return;
        }
        self.agenda.tick();
        if let Some(events) = events {
            let describe = if self.identifies { E::identify } else { E::describe };
            let instance = describe(&self.engine, debt.handle);
            events.push(Event { step: self.now(), instance, cause });
        }
        self.limit = self.engine.fire(debt.handle, &mut self.agenda).err();
    }

    /// Why `action` cannot be taken now, if it cannot.
    pub fn allows(&self, action: &Action<E::Message>) -> Result<(), String> {
        match (&self.limit, action) {
            (Some(Limit(limit)), _) => Err(format!("the run cannot go on: {limit}")),
            (_, Action::Fire { ticket })
                if matches!(self.engine.describe_ticket(*ticket), Some((.., true))) =>
            {
                Ok(())
            }
            (_, Action::Fire { ticket }) => self.payable(*ticket).map(drop),
            (_, Action::Send(input)) => self.engine.describe_input(input).map(drop),
            (_, Action::Starve { .. }) => Ok(()),
        }
    }

    fn payable(&self, ticket: u64) -> Result<Debt, String> {
        let debt = self.agenda.find(ticket, &self.engine);
        debt.ok_or_else(|| {
            format!("instantiation {ticket} is not applicable after step {}", self.now())
        })
    }

    pub fn act(
        &mut self,
        action: &Action<E::Message>,
        events: Option<&mut Vec<Event<E::Message>>>,
    ) -> Result<(), String> {
        match action {
            Action::Fire { ticket } => {
                self.engine.list_one(*ticket, &mut self.agenda);
                let debt = self.payable(*ticket)?;
                self.agenda.take(debt);
                self.pay(debt, Cause::Hand(debt), events);
            }
            Action::Send(input) => {
                let instance = self.engine.describe_input(input)?;
                self.agenda.tick();
                self.engine.receive(input, &mut self.agenda);
                if let Some(events) = events {
                    events.push(Event {
                        step: self.now(),
                        instance,
                        cause: Cause::Outside(input.clone()),
                    });
                }
            }
            Action::Starve { actor, starved } => self.agenda.starve(*actor, *starved),
        }
        self.chosen += 1;
        Ok(())
    }
}
