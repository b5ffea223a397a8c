//! Cuts a trace down to one step and the steps that it rests on, which are a trace by themselves.

use super::{Cause, Choice, Engine, Event, Follower, MAX_RELATED_STEPS, Run};
use crate::source::grouped;

/// The steps, with their old numbers, and the choices that make a run take only those.
pub type Slice<Message> = (Vec<Event<Message>>, Vec<Choice<Message>>);

pub fn causes<E: Engine>(run: &Run<E>, step: u64) -> Result<Slice<E::Message>, String> {
    if !(1..=run.length()).contains(&step) {
        return Err(format!("there is no step {step}: the run has reached step {}", run.length()));
    }
    if step > MAX_RELATED_STEPS {
        return Err(format!(
            "causes are followed for the first {} steps",
            grouped(MAX_RELATED_STEPS)
        ));
    }
    let (mut state, mut events) = (run.state_at(0)?, Vec::new());
    state.identifies = true;
    state.play(step, run.choices(), Some(&mut events))?;
    drop(state);

    let mut is_needed = vec![false; events.len() + 1];
    is_needed[events.len()] = true;
    for (at, Event { instance, cause, .. }) in events.iter().enumerate().rev() {
        // Input has no premise, and waits for a channel that any earlier step may have readied.
        if is_needed[at + 1] && matches!(cause, Cause::Outside(_)) {
            is_needed[..=at].fill(true);
            break;
        }
        for premise in
            instance.premises.iter().take_while(|_| is_needed[at + 1]).collect::<Vec<_>>()
        {
            is_needed[premise.origin as usize] = true;
        }
    }
    events.retain(|event| is_needed[event.step as usize]);

    let mut follower = Follower::new(run, 0)?;
    for Event { step, instance, cause } in &events {
        let is_taken = match cause {
            Cause::Outside(input) => follower.send(instance, input),
            Cause::Scheduler(_) | Cause::Hand(_) => follower.fire(instance),
        };
        if !is_taken {
            let reason =
                follower.limit().map_or("it needs more than its premises".into(), |it| it.0);
            return Err(format!("step {step} cannot be taken after its causes alone: {reason}"));
        }
    }
    Ok((events, follower.into_choices()))
}
