//! Moves one step of a trace earlier or later. The steps are taken again in their new order, so
//! whether the result is a trace is decided by the engine itself.

use super::pairing::{Names, item};
use super::{Action, Cause, Engine, Event, Follower, Judgment, Run};
use crate::source::grouped;

/// The furthest that a step moves at once.
const MAX_DISTANCE: u64 = 10_000;
/// The most steps that are kept after the ones that change places.
const MAX_KEPT_STEPS: u64 = 10_000;
/// A step that is chosen is looked for among all that is owed, so fewer are kept when that is a lot.
const MAX_KEPT_TIMES_OWED: u64 = 200_000_000;

pub enum Moved {
    /// The timeline is the permuted trace, less this many steps at its end.
    Done {
        dropped: u64,
    },
    Forbidden(Obstacle),
}

/// In the new order, `step` would lack `fact`. Steps have their old numbers.
pub struct Obstacle {
    pub step: u64,
    pub fact: String,
    /// The step that makes the fact too late, or takes it too soon.
    pub other: Option<u64>,
    pub is_taken: bool,
}

pub fn move_step<E: Engine>(run: &mut Run<E>, from: u64, to: u64) -> Result<Moved, String> {
    let length = run.length();
    if let Some(step) = [from, to].into_iter().find(|step| !(1..=length).contains(step)) {
        return Err(format!("there is no step {step}: the run has reached step {length}"));
    }
    let (start, distance) = (from.min(to) - 1, from.abs_diff(to));
    if distance > MAX_DISTANCE {
        return Err(format!("a step moves at most {} places at once", grouped(MAX_DISTANCE)));
    }
    let mut original = run.state_at(start)?;
    if distance == 0 {
        return Ok(Moved::Done { dropped: 0 });
    }
    let kept = MAX_KEPT_STEPS.min(MAX_KEPT_TIMES_OWED / (original.agenda.owed() as u64 + 1));
    let end = length.min(from.max(to) + kept);
    let mut starvings = run.choices()[original.chosen..].iter().peekable();
    let mut events = Vec::new();
    original.identifies = true;
    original.play(end, run.choices(), Some(&mut events))?;
    drop(original);
    let window = &mut events[..=distance as usize];
    if from < to {
        window.rotate_left(1)
    } else {
        window.rotate_right(1)
    }

    let mut follower = Follower::new(run, start)?;
    follower.names.withhold(events.iter().flat_map(|it| &it.instance.fresh).map(|(name, _)| *name));
    for (at, Event { instance, cause, .. }) in events.iter().enumerate() {
        let is_taken = match cause {
            Cause::Outside(input) => follower.send(instance, input),
            Cause::Scheduler(_) | Cause::Hand(_) => follower.fire(instance),
        };
        if !is_taken {
            return match follower.limit() {
                Some(limit) => Err(format!("in the new order, {}", limit.0)),
                None => Ok(Moved::Forbidden(obstacle(&follower, &events, at))),
            };
        }
        while let Some(choice) = starvings.next_if(|choice| choice.step <= follower.state.now()) {
            if let Action::Starve { actor, starved } = choice.action {
                follower.starve(actor, starved);
            }
        }
    }
    run.rewrite(start, follower.into_choices(), end - start)?;
    Ok(Moved::Done { dropped: length - end })
}

/// Why `events[at]` cannot follow those before it.
fn obstacle<E: Engine>(
    follower: &Follower<E>,
    events: &[Event<E::Message>],
    at: usize,
) -> Obstacle {
    let Event { step, instance, .. } = &events[at];
    let count = |list: &[Judgment], judgment: &Judgment| {
        list.iter().filter(|it| it.shape == judgment.shape && it.names == judgment.names).count()
    };
    let gain = |event: &Event<E::Message>, judgment: &Judgment| {
        let taken = if judgment.persistent { 0 } else { count(&event.instance.premises, judgment) };
        count(&event.instance.conclusions, judgment) as isize - taken as isize
    };
    let census = follower.state.engine.census();
    let is_lacking = |premise: &&Judgment| {
        let here = follower.names.rename(&item(premise));
        let present =
            census.iter().find(|(it, _)| it.shape == here.shape && it.names == here.names);
        present.map_or(0, |(_, copies)| *copies) < count(&instance.premises, premise) as u64
    };
    let blame = |premise: &Judgment| {
        let late = events[at..].iter().find(|it| it.step < *step && gain(it, premise) > 0);
        let early = || events[..at].iter().find(|it| it.step > *step && gain(it, premise) < 0);
        let other = late.or_else(early)?;
        let (other, is_taken) = (Some(other.step), late.is_none());
        Some(Obstacle { step: *step, fact: premise.text.clone(), other, is_taken })
    };
    instance.premises.iter().filter(is_lacking).find_map(blame).unwrap_or_else(|| {
        // Input has no premise: it waits for the step that makes its channel.
        let message = instance.conclusions.first().cloned().unwrap_or_default();
        let makes = |event: &&Event<E::Message>| {
            let mut fresh = event.instance.fresh.iter().map(|(name, _)| name);
            fresh.any(|name| {
                message.names.contains(name) && follower.names.get(*name) == Names::ABSENT
            })
        };
        let other = events[at + 1..].iter().find(makes).map(|event| event.step);
        Obstacle { step: *step, fact: message.text, other, is_taken: false }
    })
}
