//! Follows the table of strategies, and puts what one finds before the kernel.

use super::game::{Difference, Finding, Game, Mode, Opening};
use super::pair::Pair;
use super::play::Play;
use super::strategy::{STRATEGIES, Strategy, When};
use super::transitivity::Partners;
use super::{
    Doubt, Effort, Premises, Question, Verdict, induction, lemmas, script, share, witness,
};
use crate::process::core::{DefinitionId, Slot};
use crate::process::demand::{Deadline, Evaluator, MAX_BYTES, Pace};
use crate::process::kernel::proof::{Statement, Theorem};
use crate::process::program::{Definition, Kind};
use crate::source::{Source, Span};

/// One process may take this part of the budget to be proved a forwarder.
const PARTS_FOR_A_FORWARDER: u64 = 256;
/// The main game leaves at least this part of the memory to the others.
const PARTS_OF_MEMORY_KEPT: usize = 4;

pub struct Search<'a> {
    pub source: &'a Source,
    pub evaluator: Evaluator<'a>,
    pub question: &'a Question,
    pub given: &'a [Question],
    pub processes: [DefinitionId; 2],
    /// The program's contexts that fit, each with the two definitions that plugging it gives.
    pub plugged: Vec<(DefinitionId, [DefinitionId; 2])>,
    /// Each process that they reach and that has the interface of a forwarder, with its name.
    pub copiers: Vec<(DefinitionId, String)>,
    /// Why no witness can be run, if none can.
    pub unrunnable: Option<Doubt>,
    /// One of them reaches a gap, so nothing is proved of them.
    pub has_gap: bool,
    pub effort: Effort,
}

/// A game in which a difference counts.
struct Trial {
    game: Game,
    /// Why it can no longer end in a proof.
    doubt: Option<Doubt>,
}

impl<'a> Search<'a> {
    pub fn decide(&mut self) -> Verdict {
        self.effort.contexts += self.plugged.len() as u32;
        let (mut main, mut has_restarted) = (self.trial(), false);
        let verdict = STRATEGIES.into_iter().find_map(|(strategy, parts, when)| {
            let (deadline, budget) = (self.evaluator.budget.share(parts), self.evaluator.budget);
            let is_due = match when {
                When::Always => true,
                When::Restarted => has_restarted,
                When::Steady => !main.game.is_growing(),
            };
            let is_late = budget.is_past(if let Strategy::Lemmas = strategy {
                Deadline::OVERDRAFT
            } else {
                deadline
            });
            if !is_due || is_late || self.has_gap && !strategy.refutes() {
                return None;
            }
            let (scripts, room) =
                (self.evaluator.scripts.count(), MAX_BYTES.saturating_sub(main.game.bytes()));
            let verdict = match strategy {
                Strategy::Main => {
                    return self.play(
                        &mut main,
                        deadline,
                        MAX_BYTES - MAX_BYTES / PARTS_OF_MEMORY_KEPT,
                    );
                }
                Strategy::FindForwarders => {
                    has_restarted = self.find_forwarders(deadline, room);
                    if has_restarted {
                        let earlier = std::mem::replace(&mut main, self.trial());
                        self.count(&earlier.game);
                    }
                    return None;
                }
                Strategy::OwnContexts(pace) => {
                    self.at(pace, |search| search.own_contexts(parts, room))
                }
                Strategy::ShareCalls { only_closed } => {
                    self.share_calls(only_closed, deadline, room)
                }
                Strategy::Lemmas => self.by_lemmas(budget.total() / parts),
                Strategy::InductionOnCalls => self.induction_on_calls(deadline, room),
                Strategy::Eager(pace) => self.at(pace, |search| {
                    let mut trial = search.trial();
                    let verdict = search.play(&mut trial, deadline, room);
                    search.count(&trial.game);
                    verdict
                }),
                Strategy::Transitivity { leader } => self.at(Pace::SHORT_QUEUES, |search| {
                    let opening = search.unfolded();
                    search.prove(
                        opening,
                        Mode::Transitive(Partners::new(leader)),
                        Vec::new(),
                        deadline,
                        room,
                    )
                }),
            };
            self.evaluator.scripts.truncate(scripts);
            verdict
        });
        self.count(&main.game);
        self.effort.is_growing = main.game.is_growing();
        let doubt = self.has_gap.then_some(Doubt::Gap).or(main.doubt);
        verdict.unwrap_or(Verdict::Unknown(doubt.unwrap_or(Doubt::OutOfSteps)))
    }

    fn processes(&self) -> [&'a Definition; 2] {
        self.processes.map(|process| &self.evaluator.program.definitions[process])
    }

    fn start(&mut self) -> Pair {
        let processes = self.processes();
        Pair::start(&mut self.evaluator, processes, self.question.speaks())
    }

    fn unfolded(&mut self) -> Opening {
        let mut pair = self.start();
        share::unfold_structure(&self.evaluator, &mut pair);
        Opening::of(pair)
    }

    fn trial(&mut self) -> Trial {
        let opening = self.unfolded();
        Trial { game: Game::new(&mut self.evaluator, opening, Mode::Direct(None)), doubt: None }
    }

    fn at<T>(&mut self, pace: Pace, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.evaluator.pace, pace);
        let result = work(self);
        self.evaluator.pace = before;
        result
    }

    fn own_contexts(&mut self, parts: u64, room: usize) -> Option<Verdict> {
        self.plugged.clone().into_iter().find_map(|(context, definitions)| {
            let deadline = self.evaluator.budget.share(parts * self.plugged.len() as u64);
            let mut game =
                witness::silent_game(&mut self.evaluator, definitions, self.question.speaks());
            let Finding::Difference(_) = game.search(&mut self.evaluator, deadline, room) else {
                return None;
            };
            let Definition { span, name_span, name: own, .. } =
                &self.evaluator.program.definitions[context];
            let (name, rest) =
                (self.witness_name(), self.source.slice(Span { start: name_span.end, ..*span }));
            match self.confirm(&format!("context {name}{rest}"), &name) {
                Verdict::Distinguished { witness, .. } => {
                    Some(Verdict::Distinguished { witness, own: Some(own.clone()) })
                }
                verdict => verdict.is_bug().then_some(verdict),
            }
        })
    }

    /// Nothing if the steps run out, or there is a doubt that no further search can lift.
    fn play(
        &mut self,
        Trial { game, doubt }: &mut Trial,
        deadline: Deadline,
        room: usize,
    ) -> Option<Verdict> {
        while self.unrunnable.is_none() || doubt.is_none() {
            let reason = match game.search(&mut self.evaluator, deadline, room) {
                Finding::Exhausted if doubt.is_none() && !self.has_gap => {
                    return Some(self.conclude(game, Vec::new()));
                }
                Finding::Exhausted | Finding::OutOfSteps => break,
                Finding::OutOfMemory => {
                    *doubt = Some(Doubt::TooLarge);
                    break;
                }
                Finding::Difference(difference) if self.unrunnable.is_none() => {
                    match self.realize(game, &difference) {
                        Verdict::Unknown(doubt) if !matches!(doubt, Doubt::Refused(_)) => doubt,
                        verdict => return Some(verdict),
                    }
                }
                _ => self.unrunnable.clone().unwrap_or(Doubt::TooLarge),
            };
            *doubt = (!self.heed_burdens(game)).then_some(reason);
        }
        None
    }

    /// Starts a game again, if burdens may rule out the inputs that led to its last finding.
    fn heed_burdens(&mut self, game: &mut Game) -> bool {
        let Some(heeding) = game.heeding_burdens(&mut self.evaluator) else { return false };
        self.count(&std::mem::replace(game, heeding));
        true
    }

    /// A process that is congruent to a forwarder can stand as one, so that copycats do not pile up.
    fn find_forwarders(&mut self, deadline: Deadline, room: usize) -> bool {
        let evaluator = &mut self.evaluator;
        let (program, budget) = (evaluator.program, evaluator.budget);
        for (id, name) in self.copiers.iter().take_while(|_| !budget.is_past(deadline)) {
            let definition = &program.definitions[*id];
            let (scripts, mut pair) =
                (evaluator.scripts.count(), Pair::start(evaluator, [definition; 2], [true; 2]));
            pair.nets[1]
                .node_ids()
                .next_back()
                .and_then(|process| pair.nets[1].forward(process, Slot::at(1)));
            let mut game = Game::new(evaluator, Opening::of(pair), Mode::Direct(None));
            if let Finding::Exhausted =
                game.search(evaluator, budget.share(PARTS_FOR_A_FORWARDER), room)
            {
                let statement = Statement::Forwards(name.clone());
                evaluator.lemmas.push(Theorem { statement, scripts: vec![game.script] });
                evaluator.add_forwarders([*id]);
            } else {
                evaluator.scripts.truncate(scripts);
            }
        }
        !evaluator.lemmas.is_empty()
    }

    fn share_calls(
        &mut self,
        only_closed: bool,
        deadline: Deadline,
        room: usize,
    ) -> Option<Verdict> {
        let mut opening = Opening::of(self.start());
        let (shared, watched) =
            share::common_calls(&self.evaluator, &mut opening.pair, only_closed);
        shared.first()?;
        opening.watched.extend(watched);
        self.prove(opening, Mode::Direct(None), shared, deadline, room)
    }

    fn induction_on_calls(&mut self, deadline: Deadline, room: usize) -> Option<Verdict> {
        let (program, processes) = (self.evaluator.program, self.processes);
        self.evaluator.stops = induction::recursive(program, &program.reached_from(&processes));
        let opening = Opening::of(self.start());
        let verdict =
            self.prove(opening, Mode::Induction(vec![processes], None), Vec::new(), deadline, room);
        self.evaluator.stops.clear();
        verdict
    }

    fn by_lemmas(&mut self, allowance: u64) -> Option<Verdict> {
        let (source, question, given, budget) =
            (self.source, self.question, self.given, self.evaluator.budget);
        let task = lemmas::Task { source, question, given, budget, allowance };
        budget.aside(|| task.prove()).map_err(|wish| self.effort.stuck = wish).ok()
    }

    /// Plays a game in which a difference shows nothing.
    fn prove(
        &mut self,
        opening: Opening,
        mode: Mode,
        shared: Vec<DefinitionId>,
        deadline: Deadline,
        room: usize,
    ) -> Option<Verdict> {
        let mut game = Game::new(&mut self.evaluator, opening, mode);
        let mut finding = game.search(&mut self.evaluator, deadline, room);
        if matches!(finding, Finding::Difference(_) | Finding::Obstacle)
            && self.heed_burdens(&mut game)
        {
            finding = game.search(&mut self.evaluator, deadline, room);
        }
        self.count(&game);
        matches!(finding, Finding::Exhausted).then(|| self.conclude(&mut game, shared))
    }

    /// The verdict on a game that has no claim left.
    fn conclude(&mut self, game: &mut Game, shared: Vec<DefinitionId>) -> Verdict {
        let name = |id: DefinitionId| self.evaluator.program.definitions[id].name.clone();
        let hypotheses =
            if let Mode::Induction(hypotheses, _) = &game.mode { &hypotheses[..] } else { &[] };
        let premises = Premises {
            forwarders: self
                .evaluator
                .lemmas
                .iter()
                .filter_map(witness::forwarder)
                .map(str::to_owned)
                .collect(),
            shared: shared.into_iter().map(name).collect(),
            hypotheses: hypotheses.iter().map(|pair| pair.map(name)).collect(),
            ..Premises::default()
        };
        let theorem = Theorem { statement: self.question.statement(), scripts: vec![game.script] };
        match self.evaluator.submit(theorem) {
            Ok(proof) => Verdict::Proved {
                relation: std::mem::take(&mut game.relation),
                premises,
                proof,
                appended: String::new(),
            },
            Err(refusal) => Verdict::Unknown(refusal.into()),
        }
    }

    fn count(&mut self, game: &Game) {
        self.effort.pairs += game.pairs();
        self.effort.contexts += game.contexts();
        self.effort.depth = self.effort.depth.max(game.depth);
    }

    fn realize(&mut self, game: &Game, difference: &Difference) -> Verdict {
        let (scripts, start, inputs) =
            (self.evaluator.scripts.count(), self.start(), game.inputs_to(difference));
        let play = Play::replay(
            &mut self.evaluator,
            start,
            difference.speaker,
            (&inputs, &game.positions),
        );
        let play = play.complete(&mut self.evaluator);
        self.evaluator.scripts.truncate(scripts);
        let (Some(play), name) = (play, self.witness_name()) else {
            return Verdict::Unknown(Doubt::Unrealized);
        };
        let (program, hole) = (self.evaluator.program, self.processes()[0]);
        let mut verdict = self.confirm(&script::write(program, hole, &play, &name), &name);
        if let Verdict::Distinguished { witness, .. } = &mut verdict {
            witness.experiment = super::experiment::describe(program, hole, &play);
        }
        verdict
    }

    fn confirm(&mut self, declaration: &str, name: &str) -> Verdict {
        match witness::confirm(&mut self.evaluator, self.source, (declaration, name), self.question)
        {
            Ok(witness) => Verdict::Distinguished { witness: Box::new(witness), own: None },
            Err(doubt) => Verdict::Unknown(doubt),
        }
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
