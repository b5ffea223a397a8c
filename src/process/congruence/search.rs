//! The ways of proving or refuting a pair, and the share of the budget that each gets.

use super::game::{Difference, Finding, Game};
use super::pair::Pair;
use super::play::Play;
use super::transitivity::Partners;
use super::{Doubt, Effort, Premises, Verdict, Witness, lemmas, script, share, witness};
use crate::process::core::DefinitionId;
use crate::process::demand::{Evaluator, Pace};
use crate::process::program::{Definition, Kind};
use crate::source::{Source, Span};

pub struct Search<'a> {
    pub source: &'a Source,
    pub evaluator: Evaluator<'a>,
    pub processes: [&'a Definition; 2],
    pub budget: u64,
    /// Neither reaches an `assume`, so a witness can be run.
    pub is_runnable: bool,
    pub premises: Premises,
    pub effort: Effort,
}

/// A game in which a difference counts.
struct Trial {
    game: Game,
    /// Why it can no longer end in a proof.
    doubt: Option<Doubt>,
}

impl Search<'_> {
    /// A deadline that leaves a part of the budget for what comes next.
    fn share_of_budget(&self, parts: u64) -> u64 {
        self.budget.min(self.evaluator.spent.saturating_add(self.budget / parts))
    }

    fn at<T>(&mut self, pace: Pace, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.evaluator.pace, pace);
        let result = work(self);
        self.evaluator.pace = before;
        result
    }

    /// Tries the program's contexts, each with the two definitions that plugging it gives.
    pub fn own_contexts(
        &mut self,
        plugged: &[(DefinitionId, [DefinitionId; 2])],
    ) -> Option<Verdict> {
        self.effort.contexts += plugged.len() as u32;
        [Pace::Lazy, Pace::SHORT_QUEUES]
            .into_iter()
            .find_map(|pace| self.at(pace, |search| search.first_telling(plugged)))
    }

    fn first_telling(&mut self, plugged: &[(DefinitionId, [DefinitionId; 2])]) -> Option<Verdict> {
        plugged.iter().find_map(|&(context, definitions)| {
            let deadline = self.share_of_budget(32 * plugged.len() as u64);
            let mut game = witness::silent_game(self.evaluator.program, definitions);
            let Finding::Difference(_) = game.search(&mut self.evaluator, deadline) else {
                return None;
            };
            let Definition { span, name_span, name: own, .. } =
                &self.evaluator.program.definitions[context];
            let (name, rest) =
                (self.witness_name(), self.source.slice(Span { start: name_span.end, ..*span }));
            let witness = self.confirm(&format!("context {name}{rest}"), &name)?;
            Some(Verdict::Distinguished { witness, own: Some(own.clone()) })
        })
    }

    /// Most pairs are settled at once. For the others, proofs that look at less are tried before
    /// the search gets the rest of the budget. `reached` is all that the two can call.
    pub fn decide(&mut self, reached: &[DefinitionId]) -> Verdict {
        let mut positions = Vec::new();
        let start = Pair::start(self.processes, &mut positions);
        let mut unfolded = start.clone();
        share::unfold_structure(&mut self.evaluator, &mut unfolded);
        let new_game = || Game::new(unfolded.clone(), positions.clone(), true);
        let new_trial = || Trial { game: new_game(), doubt: None };
        let mut trial = new_trial();
        let verdict = self
            .play(&mut trial, &start, self.share_of_budget(64))
            .or_else(|| {
                let (allowance, deadline) = (self.budget / 256, self.share_of_budget(16));
                self.premises.forwarders =
                    lemmas::find_forwarders(&mut self.evaluator, reached, allowance, deadline);
                self.premises.forwarders.first()?;
                self.count(&std::mem::replace(&mut trial, new_trial()).game);
                self.play(&mut trial, &start, self.share_of_budget(64))
            })
            .or_else(|| self.prove_sharing(&start, true))
            .or_else(|| self.prove_by_induction(&start, reached))
            .or_else(|| self.prove_sharing(&start, false))
            .or_else(|| self.persist(&mut trial, &start, &new_game));
        self.count(&trial.game);
        verdict.unwrap_or(Verdict::Unknown(trial.doubt.unwrap_or(Doubt::OutOfSteps)))
    }

    /// The trial gets the rest of the budget, but if its configurations keep growing, the ways
    /// to stop that come first.
    fn persist(
        &mut self,
        trial: &mut Trial,
        start: &Pair,
        new_game: &dyn Fn() -> Game,
    ) -> Option<Verdict> {
        let remedies = |search: &mut Self| {
            search
                .play_at(new_game(), start, Pace::SHORT_QUEUES, 8)
                .or_else(|| search.prove_by_transitivity(new_game(), 0))
                .or_else(|| search.prove_by_transitivity(new_game(), 1))
                .or_else(|| search.play_at(new_game(), start, Pace::LONG_QUEUES, 16))
        };
        for parts in [16, 4] {
            if !trial.game.is_growing()
                && let Some(verdict) = self.play(trial, start, self.share_of_budget(parts))
            {
                return Some(verdict);
            }
        }
        match trial.game.is_growing() {
            true => remedies(self).or_else(|| self.play(trial, start, self.budget)),
            false => self.play(trial, start, self.budget).or_else(|| remedies(self)),
        }
    }

    /// Nothing if the steps run out, or there is a doubt that no further search can lift.
    fn play(
        &mut self,
        Trial { game, doubt }: &mut Trial,
        start: &Pair,
        deadline: u64,
    ) -> Option<Verdict> {
        while self.is_runnable || doubt.is_none() {
            let reason = match game.search(&mut self.evaluator, deadline) {
                Finding::Exhausted if doubt.is_none() => {
                    let relation = std::mem::take(&mut game.relation);
                    return Some(Verdict::Congruent(relation, self.premises.clone()));
                }
                Finding::Exhausted | Finding::OutOfSteps => break,
                Finding::OutOfMemory => {
                    *doubt = Some(Doubt::TooLarge);
                    break;
                }
                Finding::Difference(difference) if self.is_runnable => {
                    match self.realize(game, start, &difference) {
                        Ok(witness) => return Some(Verdict::Distinguished { witness, own: None }),
                        Err(doubt) => doubt,
                    }
                }
                _ if self.is_runnable => Doubt::TooLarge,
                _ => Doubt::Assumed,
            };
            *doubt = (!self.heed_burdens(game)).then_some(reason);
        }
        None
    }

    fn play_at(&mut self, game: Game, start: &Pair, pace: Pace, parts: u64) -> Option<Verdict> {
        let mut trial = Trial { game, doubt: None };
        let verdict =
            self.at(pace, |search| search.play(&mut trial, start, search.share_of_budget(parts)));
        self.count(&trial.game);
        verdict
    }

    /// Starts a game again, if burdens may rule out the inputs that led to its last finding.
    fn heed_burdens(&mut self, game: &mut Game) -> bool {
        let Some(heeding) = game.heeding_burdens(self.budget) else { return false };
        self.count(&std::mem::replace(game, heeding));
        true
    }

    fn prove_sharing(&mut self, start: &Pair, only_closed: bool) -> Option<Verdict> {
        let mut pair = start.clone();
        let shared = share::common_calls(&mut self.evaluator, &mut pair, only_closed);
        shared.first()?;
        let game = self.prove(Game::new(pair, Vec::new(), true))?;
        Some(Verdict::Congruent(game.relation, Premises { shared, ..self.premises.clone() }))
    }

    fn prove_by_induction(&mut self, start: &Pair, reached: &[DefinitionId]) -> Option<Verdict> {
        let program = self.evaluator.program;
        let mut game = Game::new(start.clone(), Vec::new(), true);
        game.hypotheses.push(self.processes.map(|process| process.entry()));
        self.evaluator.stops = lemmas::recursive(program, reached);
        let proved = self.prove(game);
        self.evaluator.stops.clear();
        let Game { relation, hypotheses, .. } = proved?;
        let names = |entries: [_; 2]| {
            entries.map(|pc| program.definitions[program.owner_at(pc)].name.clone())
        };
        let hypotheses = hypotheses.into_iter().map(names).collect();
        Some(Verdict::Congruent(relation, Premises { hypotheses, ..self.premises.clone() }))
    }

    /// The argument for it counts inputs, and so does not cover `assume`d processes.
    fn prove_by_transitivity(&mut self, mut game: Game, leader: usize) -> Option<Verdict> {
        self.is_runnable.then_some(())?;
        game.partners = Some(Partners::new(leader));
        let proved = self.at(Pace::SHORT_QUEUES, |search| search.prove(game))?;
        Some(Verdict::Congruent(proved.relation, self.premises.clone()))
    }

    /// Plays a game in which a difference shows nothing, and gives it back if none is found.
    fn prove(&mut self, mut game: Game) -> Option<Game> {
        let deadline = self.share_of_budget(16);
        let mut finding = game.search(&mut self.evaluator, deadline);
        if matches!(finding, Finding::Difference(_) | Finding::Obstacle)
            && self.heed_burdens(&mut game)
        {
            finding = game.search(&mut self.evaluator, deadline);
        }
        self.count(&game);
        matches!(finding, Finding::Exhausted).then_some(game)
    }

    fn count(&mut self, game: &Game) {
        self.effort.pairs += game.pairs();
        self.effort.contexts += game.contexts();
        self.effort.depth = self.effort.depth.max(game.depth);
    }

    fn realize(
        &mut self,
        game: &Game,
        start: &Pair,
        difference: &Difference,
    ) -> Result<Box<Witness>, Doubt> {
        let (inputs, deadline) =
            (game.inputs_to(difference), self.evaluator.spent.saturating_add(self.budget));
        let play = Play::replay(
            &mut self.evaluator,
            start.clone(),
            difference.speaker,
            (&inputs, &game.positions),
            deadline,
        );
        let (play, name) = (
            play.complete(&mut self.evaluator, self.budget).ok_or(Doubt::Unrealized)?,
            self.witness_name(),
        );
        self.confirm(&script::write(self.evaluator.program, self.processes[0], &play, &name), &name)
            .ok_or(Doubt::Unconfirmed)
    }

    fn confirm(&mut self, declaration: &str, name: &str) -> Option<Box<Witness>> {
        let processes = self.processes.map(|process| process.name.as_str());
        witness::confirm(
            &mut self.evaluator,
            self.source,
            (declaration, name),
            processes,
            self.budget,
        )
        .map(Box::new)
    }

    fn witness_name(&self) -> String {
        let declared =
            self.evaluator.program.definitions.iter().filter(|d| !matches!(d.kind, Kind::Plugged));
        let mut name = "witness".to_owned();
        while declared.clone().any(|definition| definition.name == name) {
            name.push('\'');
        }
        name
    }
}
