//! One claim by itself: by a finite relation, or else by an induction that may have lemmas of its own.

use super::generalize::Channel;
use super::outline::{Argument, Outline};
use super::trace::Trace;
use super::{Failure, Known, Prover};
use crate::process::congruence::game::{Finding, Game, Mode, Opening};
use crate::process::congruence::pair::Pair;
use crate::process::congruence::share::Watched;
use crate::process::demand::MAX_BYTES;
use crate::process::kernel::proof::{Move, Side};

/// How long a claim is played before it is taken to be true, and not finite.
const STEPS_TO_TEST: u64 = 40_000;

impl Prover<'_> {
    /// `nesting` is how many inductions may stand inside each other.
    pub fn attempt(&mut self, mut pair: Pair, nesting: u32) -> Result<Outline, Failure> {
        self.normalize(&mut pair, &mut Trace::default()).ok_or(Failure::Open)?;
        if let Some(outline) = self.test(&mut pair, STEPS_TO_TEST)? {
            return Ok(outline);
        }
        let key = (pair.key(&self.evaluator), pair.speaks);
        let Some(Known::Open { nesting: tried, .. }) = self.known.get_mut(&key) else {
            return Err(Failure::Open);
        };
        // This also keeps a claim from being a lemma of its own.
        if *tried >= nesting {
            return Err(Failure::Open);
        }
        let (before, scripts) = (std::mem::replace(tried, nesting), self.evaluator.scripts.count());
        let result = self.induct(pair.clone(), nesting);
        match (&result, self.known.get_mut(&key)) {
            (Ok(_), Some(Known::Open { nesting: tried, .. })) => *tried = before,
            (Err(Failure::Refuted), Some(known)) => *known = Known::Refuted,
            (Err(Failure::Open), _) if before == 0 => self.note_stuck(&pair),
            _ => {}
        }
        if result.is_err() {
            self.evaluator.scripts.truncate(scripts);
        }
        result
    }

    /// Plays a normal pair for a while. Nothing if that neither proves nor refutes it.
    pub fn test(&mut self, pair: &mut Pair, steps: u64) -> Result<Option<Outline>, Failure> {
        let (focus, key) = (*pair.port(pair.focus), (pair.key(&self.evaluator), pair.speaks));
        if self.is_out_of_time() || key.0.sides.iter().any(|side| side.has_unknown) {
            return Err(Failure::Open);
        } else if key.0.is_same() || self.is_speechless(focus.ty, !focus.outside_provides) {
            pair.end(
                &mut self.evaluator,
                Some(if key.0.is_same() { Move::Same } else { Move::Speechless }),
            );
            return Ok(Some(self.outline(pair, Argument::Same)));
        }
        let nesting = match self.known.get(&key) {
            Some(Known::Refuted) => return Err(Failure::Refuted),
            Some(&Known::Open { tested, .. }) if tested >= steps => return Ok(None),
            Some(&Known::Open { nesting, .. }) => nesting,
            None => 0,
        };
        let result = self.play(pair, Mode::Direct(None), steps);
        if !matches!(result, Ok(Some(_))) {
            self.bytes += key.0.bytes();
            self.known.insert(
                key,
                if result.is_ok() {
                    Known::Open { tested: steps, nesting }
                } else {
                    Known::Refuted
                },
            );
        }
        result
    }

    pub fn play(
        &mut self,
        pair: &mut Pair,
        mode: Mode,
        steps: u64,
    ) -> Result<Option<Outline>, Failure> {
        let (scripts, deadline) =
            (self.evaluator.scripts.count(), self.deadline.min(self.evaluator.budget.after(steps)));
        let opening = Opening {
            pair: pair.fork(&mut self.evaluator),
            watched: vec![Watched::Outer(pair.focus)],
        };
        let mut game = Game::new(&mut self.evaluator, opening, mode);
        game.relation.is_only_counted = true;
        let finding = game.search(&mut self.evaluator, deadline, MAX_BYTES / 4);
        if let Finding::Exhausted = finding {
            pair.end(&mut self.evaluator, Some(Move::Claim(game.script)));
            return Ok(Some(self.outline(pair, Argument::Finite(game.relation.size))));
        }
        self.evaluator.scripts.truncate(scripts);
        if matches!(finding, Finding::Difference(_) | Finding::Obstacle) {
            Err(Failure::Refuted)
        } else {
            Ok(None)
        }
    }

    /// Cuts these channels, and proves each of the pairs that this leaves.
    pub fn split(
        &mut self,
        mut pair: Pair,
        channels: Vec<Channel>,
        nesting: u32,
    ) -> Option<Vec<Outline>> {
        let mut parts = Vec::new();
        for Channel { ends, ways } in channels {
            let name = self
                .parameter_name(&pair.nets[Side::Left], ends[0])
                .unwrap_or(pair.port(pair.focus).name);
            pair.write(Move::CutAlong(ways, None));
            let (ports, mut journals) =
                (pair.part_channel(ends, name), pair.each(&mut self.evaluator, 3).into_iter());
            pair.journal = journals.next()?;
            parts.extend(
                ports
                    .into_iter()
                    .zip(journals)
                    .map(|root| pair.part(&mut self.evaluator, root, &Side::BOTH, false)),
            );
        }
        parts.insert(0, pair);
        // A cheap test of every part comes before the proof of any.
        let (mut outlines, mut open) = (Vec::new(), Vec::new());
        for mut part in parts {
            self.normalize(&mut part, &mut Trace::default())?;
            match self.test(&mut part, STEPS_TO_TEST).ok()? {
                Some(outline) => outlines.push(outline),
                None => open.push(part),
            }
        }
        for part in open {
            outlines.push(self.attempt(part, nesting).ok()?);
        }
        Some(outlines)
    }
}
