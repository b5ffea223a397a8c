//! Finds the stretches of an agent's events that say one thing many times.

use crate::process::congruence::play::Event;
use crate::process::types::Types;

const LONGEST_ROUND: usize = 64;
/// A shorter stretch is easier to read in full.
const FEWEST_ROUNDS: usize = 16;

/// `events`, `times` over.
pub struct Stretch<'a> {
    pub events: &'a [Event],
    pub times: usize,
}

/// A round that is repeated keeps to one channel, and sends no other.
pub fn stretches<'a>(mut events: &'a [Event], types: &Types) -> Vec<Stretch<'a>> {
    let mut stretches = Vec::new();
    while let Some(first) = events.first() {
        let is_alike = |(a, b): &(&Event, &Event)| {
            [a, b].iter().all(|event| event.port == first.port && event.payload.is_none())
                && a.label == b.label
                && types.agree(a.ty, b.ty)
        };
        let rounds = |length: usize| {
            let matching = events.iter().zip(&events[length..]).take_while(is_alike).count();
            (length, 1 + matching / length)
        };
        let (length, times) = (1..=LONGEST_ROUND.min(events.len() / FEWEST_ROUNDS))
            .map(rounds)
            .find(|&(_, times)| times >= FEWEST_ROUNDS)
            .unwrap_or((1, 1));
        stretches.push(Stretch { events: &events[..length], times });
        events = &events[length * times..];
    }
    stretches
}
