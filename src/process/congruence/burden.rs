//! Inputs that no typed context can send.
//!
//! A provider closes its channel only after finishing every channel that it holds. So once it
//! has been sent one that never closes, and has no way to send it on, it never closes either.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::pair::{Pair, Port, SIDES};
use crate::process::code::NONE;
use crate::process::demand::Evaluator;
use crate::process::types::Message;

/// After this many steps, a channel is taken to be able to close.
const PATIENCE: u64 = 50_000;

/// The outside world has just received the channel of `payload` on `port`.
pub fn note(evaluator: &mut Evaluator, pair: &mut Pair, port: u32, payload: u32) {
    let carrier = *pair.port(port);
    let [carrier_is_outlet, payload_is_outlet] = [port, payload].map(|port| {
        let Port { ty, outside_provides, .. } = *pair.port(port);
        evaluator.speakers(ty, outside_provides).outside_sends_channels
    });
    pair.ports[port as usize].has_no_outlet &= !payload_is_outlet;
    pair.ports[payload as usize].has_no_outlet &= !carrier_is_outlet;
    let is_stuck_with_it = pair.port(port).has_no_outlet && !carrier_is_outlet;
    let may_be_closed = carrier.outside_provides && evaluator.speakers(carrier.ty, true).outside;
    if is_stuck_with_it && may_be_closed && !carrier.is_burdened {
        let mut sides = SIDES.into_iter().filter(|&side| carrier.ends[side] != NONE);
        pair.ports[port as usize].is_burdened =
            sides.any(|side| !may_close(evaluator, pair, side, payload));
    }
}

/// Whether, on some input, `side` might close `port` or a continuation of it.
fn may_close(evaluator: &mut Evaluator, pair: &Pair, side: usize, port: u32) -> bool {
    let (program, deadline) = (evaluator.program, evaluator.spent + PATIENCE);
    let mut start = pair.narrowed(evaluator, port, true);
    start.forget(1 - side);
    let (mut pending, mut seen) = (VecDeque::from([start]), FxHashSet::default());
    while let Some(pair) = pending.pop_front() {
        let mut pair = pair.narrowed(evaluator, 0, true);
        if !seen.insert(pair.key(evaluator)) {
            continue;
        }
        let Some((port, labels)) = pair.way_on(evaluator, side, 0, deadline) else { return true };
        if port == 0
            && labels
                .iter()
                .any(|&label| program.types().message(pair.port(0).ty, label) == Message::Close)
        {
            return true;
        }
        for label in labels {
            let mut next = pair.copy(evaluator);
            next.forget(1 - side);
            next.pass(program, port, label, &mut Vec::new());
            pending.push_back(next);
        }
    }
    false
}
