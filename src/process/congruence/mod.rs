//! Observational congruence, `P ≈ Q`: a proof, a context that tells them apart, or neither.
//!
//! `game` plays every outside world against both processes. A difference becomes a context in
//! `play` and `script`, and is believed only once `witness` has run it. `docs/congruence.md`
//! says why the answers are sound.

mod burden;
mod finishing;
mod frontier;
mod game;
mod lemmas;
mod pair;
mod play;
mod relation;
mod script;
mod share;
mod showing;
mod transitivity;
mod witness;

use super::demand::Evaluator;
use super::program::{Definition, Kind, Program};
use crate::execution::OnProgress;
use crate::source::{Source, Span};
use game::{Difference, Finding, Game};
use pair::{Pair, SIDES};
use play::Play;
pub use relation::Relation;
use transitivity::Partners;
pub use witness::Witness;

/// The most of the file's own contexts that are tried.
const MOST_OWN_CONTEXTS: usize = 64;

pub enum Verdict {
    Congruent(Relation, Premises),
    /// `own` names the file's context that the witness is a copy of.
    Distinguished {
        witness: Box<Witness>,
        own: Option<String>,
    },
    Unknown(Doubt),
}

/// What a relation rests on besides the rules, by the names of processes.
#[derive(Clone, Default)]
pub struct Premises {
    /// Each has been proved congruent to a forwarder, and stands as one.
    pub forwarders: Vec<String>,
    /// Both sides call these, which count as context.
    pub shared: Vec<String>,
    /// The relation proves these alike too, supposing that their recursive calls are.
    pub hypotheses: Vec<[String; 2]>,
}

pub enum Doubt {
    OutOfSteps,
    /// The configurations or the types have outgrown their limits.
    TooLarge,
    /// What they do depends on an `assume`.
    Assumed,
    /// Some inputs would tell them apart, but no typed context was found to send those.
    Unrealized,
    /// A context was written, but checking or running it passed a limit.
    Unconfirmed,
}

#[derive(Default)]
pub struct Effort {
    pub steps: u64,
    pub pairs: u32,
    pub contexts: u32,
    pub depth: u32,
    pub cancelled: bool,
}

struct Search<'a> {
    source: &'a Source,
    evaluator: Evaluator<'a>,
    processes: [&'a Definition; 2],
    budget: u64,
    /// Neither reaches an `assume`, so a witness can be run.
    is_runnable: bool,
    doubt: Option<Doubt>,
    premises: Premises,
    effort: Effort,
}

/// Compares two definitions with one interface, in about `budget` steps of work.
pub fn compare(
    source: &Source,
    mut program: Program,
    processes: [usize; 2],
    budget: u64,
    on_progress: OnProgress,
) -> (Verdict, Effort) {
    let assumptions = program.assumptions();
    let is_runnable = processes.iter().all(|&process| assumptions[process].is_none());
    let fits = |&context: &usize| {
        let (context_fits, runs) = (
            program.fits(&program.definitions[context], &program.definitions[processes[0]]),
            assumptions[context].is_none(),
        );
        is_runnable && runs && context_fits
    };
    let contexts: Vec<usize> =
        (0..assumptions.len()).filter(fits).take(MOST_OWN_CONTEXTS).collect();
    let plug = |context| {
        let [first, second] = processes.map(|process| program.plug(context, process).ok());
        Some((context, [first?, second?]))
    };
    let plugged: Vec<_> = contexts.into_iter().filter_map(plug).collect();
    let mut search = Search {
        source,
        evaluator: Evaluator::new(&program, 0, on_progress),
        processes: processes.map(|process| &program.definitions[process]),
        budget,
        is_runnable,
        doubt: None,
        premises: Premises::default(),
        effort: Effort::default(),
    };
    let verdict = search
        .own_contexts(&plugged)
        .unwrap_or_else(|| search.decide(&program.reached_from(&processes)));
    (
        verdict,
        Effort {
            steps: search.evaluator.spent,
            cancelled: search.evaluator.cancelled,
            ..search.effort
        },
    )
}

impl Search<'_> {
    /// A deadline that leaves a part of the budget for what comes next.
    fn share_of_budget(&self, parts: u64) -> u64 {
        self.budget.min(self.evaluator.spent.saturating_add(self.budget / parts))
    }

    fn own_contexts(&mut self, plugged: &[(usize, [usize; 2])]) -> Option<Verdict> {
        plugged.iter().find_map(|&(context, definitions)| {
            let deadline = self.share_of_budget(32 * plugged.len() as u64);
            self.effort.contexts += 1;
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
    fn decide(&mut self, reached: &[usize]) -> Verdict {
        let mut positions = Vec::new();
        let start = Pair::start(self.processes, &mut positions);
        let mut unfolded = start.clone();
        share::unfold_structure(&mut self.evaluator, &mut unfolded);
        let new_game = || Game::new(unfolded.clone(), positions.clone(), true);
        let mut game = new_game();
        let verdict = self
            .play(&mut game, &start, self.share_of_budget(64))
            .or_else(|| {
                let (allowance, deadline) = (self.budget / 256, self.share_of_budget(16));
                self.premises.forwarders =
                    lemmas::find_forwarders(&mut self.evaluator, reached, allowance, deadline);
                self.premises.forwarders.first()?;
                self.count(&std::mem::replace(&mut game, new_game()));
                self.doubt = None;
                self.play(&mut game, &start, self.share_of_budget(64))
            })
            .or_else(|| self.prove_sharing(&start, true))
            .or_else(|| self.prove_by_induction(&start, reached))
            .or_else(|| self.prove_sharing(&start, false))
            .or_else(|| {
                SIDES.into_iter().find_map(|side| self.prove_by_transitivity(new_game(), side))
            })
            .or_else(|| self.play(&mut game, &start, self.budget));
        self.count(&game);
        verdict.unwrap_or(Verdict::Unknown(self.doubt.take().unwrap_or(Doubt::OutOfSteps)))
    }

    /// Nothing if the steps run out, or there is a doubt that no further search can lift.
    fn play(&mut self, game: &mut Game, start: &Pair, deadline: u64) -> Option<Verdict> {
        while self.is_runnable || self.doubt.is_none() {
            let doubt = match game.search(&mut self.evaluator, deadline) {
                Finding::Exhausted if self.doubt.is_none() => {
                    let relation = std::mem::take(&mut game.relation);
                    return Some(Verdict::Congruent(relation, self.premises.clone()));
                }
                Finding::Exhausted | Finding::OutOfSteps => return None,
                Finding::OutOfMemory => return Some(Verdict::Unknown(Doubt::TooLarge)),
                Finding::Difference(difference) if self.is_runnable => {
                    match self.realize(game, start, &difference) {
                        Ok(witness) => return Some(Verdict::Distinguished { witness, own: None }),
                        Err(doubt) => doubt,
                    }
                }
                _ if self.is_runnable => Doubt::TooLarge,
                _ => Doubt::Assumed,
            };
            self.doubt = (!self.heed_burdens(game)).then_some(doubt);
        }
        None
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

    fn prove_by_induction(&mut self, start: &Pair, reached: &[usize]) -> Option<Verdict> {
        let program = self.evaluator.program;
        let mut game = Game::new(start.clone(), Vec::new(), true);
        game.hypotheses.push(self.processes.map(|process| process.code.start));
        self.evaluator.stops = lemmas::recursive(program, reached);
        let proved = self.prove(game);
        self.evaluator.stops.clear();
        let Game { relation, hypotheses, .. } = proved?;
        let names =
            |entries: [_; 2]| entries.map(|pc| program.definitions[program.owner(pc)].name.clone());
        let hypotheses = hypotheses.into_iter().map(names).collect();
        Some(Verdict::Congruent(relation, Premises { hypotheses, ..self.premises.clone() }))
    }

    fn prove_by_transitivity(&mut self, mut game: Game, leader: usize) -> Option<Verdict> {
        game.partners = Some(Partners::new(leader));
        Some(Verdict::Congruent(self.prove(game)?.relation, self.premises.clone()))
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
