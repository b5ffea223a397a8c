//! The rounds of a proof by induction: with the laws that are given, and then with guessed ones.
//!
//! A guess is written as two processes and appended to the program, so the ordinary checker types it.

use rustc_hash::FxHashSet;

use super::outline::{self, Outline, Source};
use super::text::{LawText, Writer};
use super::{Effort, Failure, Prover};
use crate::process::check::{Checked, Probe, check};
use crate::process::congruence::{Premises, Question, Verdict};
use crate::process::core::DefinitionId;
use crate::process::demand::{Budget, Deadline};
use crate::process::program::Program;
use crate::source::Source as Text;

pub const DEEPEST_NESTING: u32 = 3;
const MOST_GIVEN: usize = 24;
/// How many stuck claims are guessed about, how many guesses are tested, and how many are kept.
const MOST_STUCK: usize = 6;
const MOST_GUESSES: usize = 300;
const MOST_LIKELY: usize = 12;

pub struct Task<'a> {
    pub source: &'a Text,
    pub question: &'a Question,
    /// Laws that have been proved.
    pub given: &'a [Question],
    pub budget: &'a Budget<'a>,
    /// The work that all rounds may take.
    pub allowance: u64,
}

/// The program with some guesses appended.
struct Round {
    program: Program,
    appended: String,
    goal: [DefinitionId; 2],
    guesses: Vec<(Question, [DefinitionId; 2], LawText)>,
    /// The goal's type parameters, as they are declared.
    parameters: String,
}

/// What a round that fails has found.
#[derive(Default)]
struct Impasse {
    guesses: Vec<LawText>,
    /// The law that would be of most help.
    wish: Option<String>,
}

impl Task<'_> {
    /// Otherwise, a law that would help.
    pub fn prove(&self) -> Result<Verdict, Option<String>> {
        if self.given.is_empty() {
            return self.rounds();
        }
        // Laws that do not help can lead the search astray.
        let half = Task { allowance: self.allowance / 2, ..*self };
        half.rounds().or_else(|wish| Task { given: &[], ..half }.rounds().or(Err(wish)))
    }

    fn rounds(&self) -> Result<Verdict, Option<String>> {
        let end = self.budget.after(self.allowance);
        let Impasse { guesses, wish } =
            match self.round(Vec::new(), self.budget.after(self.allowance / 2)) {
                Ok(verdict) => return Ok(verdict),
                Err(impasse) => impasse,
            };
        match self.likely(guesses, end.min(self.budget.after(self.allowance / 4))) {
            Some(likely) if !likely.is_empty() => self.round(likely, end).or(Err(wish)),
            _ => Err(wish),
        }
    }

    /// A guess that is not well typed is left out.
    fn extend(&self, mut laws: Vec<LawText>) -> Option<Round> {
        let text = self.source.text();
        let mut stem = "guess".to_owned();
        while text.contains(&stem) {
            stem.push('_');
        }
        let mut parameters = String::new();
        for attempt in 0..3 {
            let declare = |(at, law): (usize, &LawText)| {
                let side = |side: usize| {
                    format!(
                        "proc {stem}{at}_{side}{parameters}{} = {}\n",
                        law.signature, law.sides[side]
                    )
                };
                side(0) + &side(1)
            };
            // The parameters are known only from a first look at the program.
            let lines: Vec<String> =
                laws.iter().enumerate().filter(|_| attempt > 0).map(declare).collect();
            let whole = Text::new(&format!("{text}\n{}", lines.concat())).ok()?;
            let cost = whole.text().len() as u64;
            (cost <= self.allowance / 4 && self.budget.draw(cost)).then_some(())?;
            let Checked { mut program, errors, .. } = check(&whole, Probe::default());
            if let Ok(generic) = program.declared(&self.question.names[0]) {
                let names: Vec<&str> = program
                    .parameters(generic)
                    .iter()
                    .map(|&name| &program.symbols[name])
                    .collect();
                parameters = if names.is_empty() {
                    String::new()
                } else {
                    format!("[{}]", names.join(", "))
                };
            }
            if errors.is_empty() && lines.len() == laws.len() {
                let goal = self.question.open(&mut program).ok()?;
                let open = |(at, law): (usize, LawText)| {
                    let question = Question {
                        names: [0, 1].map(|side| format!("{stem}{at}_{side}")),
                        is_symmetric: law.is_symmetric,
                    };
                    Some((question.clone(), question.open(&mut program).ok()?, law))
                };
                let guesses = laws.into_iter().enumerate().filter_map(open).collect();
                return Some(Round {
                    program,
                    appended: lines.concat(),
                    goal,
                    guesses,
                    parameters,
                });
            }
            let (mut end, mut lines) = (text.len() + 1, lines.iter());
            laws.retain(|_| {
                let start = std::mem::replace(&mut end, 0);
                end = start + lines.next().map_or(0, String::len);
                !errors.iter().any(|error| (start..end).contains(&(error.span.start as usize)))
            });
        }
        None
    }

    /// Those of the guesses that a short game does not refute.
    fn likely(&self, guesses: Vec<LawText>, deadline: Deadline) -> Option<Vec<LawText>> {
        guesses.first()?;
        let Round { program, goal, guesses, .. } = self.extend(guesses)?;
        let mut prover = Prover::new(&program, self.budget, goal, deadline);
        let passes = guesses.into_iter().filter_map(|(question, processes, law)| {
            // One that is finite says nothing that the goal's own cases would not find.
            let is_open =
                prover.prove(&question, processes, Effort::Nested(0)) == Err(Failure::Open);
            (is_open && !prover.is_out_of_time()).then_some(law)
        });
        Some(passes.take(MOST_LIKELY).collect())
    }

    /// The given laws, and their instances, of which a side calls only what the goal does.
    fn relevant(
        &self,
        program: &mut Program,
        goal: [DefinitionId; 2],
    ) -> Vec<(Question, [DefinitionId; 2])> {
        let reached: FxHashSet<DefinitionId> = program.reached_from(&goal).into_iter().collect();
        let (tuples, mut found) = (program.type_arguments(&reached), Vec::new());
        let is_parametric = program.is_parametric(&goal);
        for law in self.given {
            let arities =
                program.declared(&law.names[0]).map_or(0, |side| program.parameters(side).len());
            let plain = [Vec::new()];
            for types in if arities == 0 { &plain[..] } else { &tuples }
                .iter()
                .filter(|types| types.len() == arities)
            {
                let mut side = |name: &str| {
                    let side = if arities == 0 {
                        program.open(name)
                    } else {
                        program.declared(name).and_then(|side| program.instantiate(side, types))
                    };
                    side.ok().and_then(|side| Some((program.title(side)?, side)))
                };
                let (Some((left, first)), Some((right, second))) =
                    (side(&law.names[0]), side(&law.names[1]))
                else {
                    continue;
                };
                let is_within = |side| {
                    program.callees(side).next().is_some()
                        && program.callees(side).all(|callee| reached.contains(&callee))
                };
                let is_usable = program.is_parametric(&[first, second]) || !is_parametric;
                if is_usable && (is_within(first) || is_within(second)) {
                    found.push((Question { names: [left, right], ..law.clone() }, [first, second]));
                }
            }
        }
        found.split_off(found.len().saturating_sub(MOST_GIVEN))
    }

    fn round(&self, guesses: Vec<LawText>, deadline: Deadline) -> Result<Verdict, Impasse> {
        let mut round = self.extend(guesses).ok_or_else(Impasse::default)?;
        let given = self.relevant(&mut round.program, round.goal);
        let mut prover = Prover::new(&round.program, self.budget, round.goal, deadline);
        let mut try_for = |parts: u64, question, processes, effort| {
            prover.deadline = deadline.min(self.budget.after(self.allowance / parts));
            prover.prove(question, processes, effort).is_ok()
        };
        let mut names = Vec::new();
        for (law, processes) in &given {
            if try_for(4, law, *processes, Effort::Again) {
                names.push(Some(
                    law.names[0]
                        .rsplit_once('.')
                        .map_or(&*law.names[0], |(name, _)| name)
                        .to_owned(),
                ));
            }
        }
        let is_proved = round.guesses.iter().any(|(guess, processes, _)| {
            try_for(16, guess, *processes, Effort::Nested(DEEPEST_NESTING))
                && try_for(32, self.question, round.goal, Effort::Nested(2))
        });
        if is_proved || try_for(1, self.question, round.goal, Effort::Nested(DEEPEST_NESTING)) {
            names.resize(prover.theorems.len(), None);
            return Ok(conclude(prover, &round, &names));
        }
        prover.deadline = self.budget.after(self.allowance / 8);
        Err(impasse(prover, &round))
    }
}

/// `given` names each of the prover's theorems that is a law of the program. The last is the goal.
fn conclude(mut prover: Prover, round: &Round, given: &[Option<String>]) -> Verdict {
    let theorems = std::mem::take(&mut prover.theorems);
    let mut is_used = vec![false; theorems.len()];
    for at in (0..theorems.len()).rev() {
        is_used[at] |= at + 1 == theorems.len();
        let outlines = theorems[at].1.iter().filter(|_| is_used[at]).flat_map(Outline::all);
        for source in Vec::from_iter(outlines.flat_map(Outline::sources)) {
            if let Source::Theorem(earlier) = *source {
                is_used[earlier] = true;
            }
        }
    }
    let used = || (0..theorems.len()).filter(|&at| is_used[at]);
    // Each lemma comes before those that rest on it.
    let (mut lemmas, mut roots): (Vec<&LawText>, Vec<&Outline>) = (Vec::new(), Vec::new());
    for at in used().filter(|&at| given[at].is_none()) {
        let outlines = &theorems[at].1;
        let inner =
            outlines.iter().flat_map(|root| root.all().into_iter().rev()).flat_map(Outline::lemmas);
        for law in inner
            .chain(outlines.first().filter(|_| at + 1 < theorems.len()))
            .filter_map(|lemma| lemma.law.as_ref())
        {
            lemmas.extend(Some(law).filter(|law| !lemmas.contains(law)));
        }
        roots.splice(0..0, outlines);
    }
    let name = |law: &LawText| {
        Some(unused_name(&round.program, lemmas.iter().position(|&other| other == law)? + 1))
    };
    let cite = |lemma: Result<usize, &LawText>| match lemma {
        Ok(at) => given[at].clone().or_else(|| name(theorems[at].1.first()?.law.as_ref()?)),
        Err(law) => name(law),
    };
    let premises = Premises {
        lemmas: lemmas
            .iter()
            .filter_map(|law| Some(law.named(&name(law)?, &round.parameters)))
            .collect(),
        given: used().filter_map(|at| given[at].clone()).collect(),
        ..Premises::default()
    };
    let mut needed: Vec<_> = used().map(|at| theorems[at].0.clone()).collect();
    let goal = needed.pop().expect("the goal is used");
    prover.evaluator.lemmas = needed;
    match prover.evaluator.submit(goal) {
        Ok(proof) => Verdict::Proved {
            relation: outline::relation(&roots, &cite),
            premises,
            proof,
            appended: round.appended.clone(),
        },
        Err(refusal) => Verdict::Unknown(refusal.into()),
    }
}

fn unused_name(program: &Program, number: usize) -> String {
    let mut name = format!("lemma{number}");
    while program.laws.iter().any(|law| law.name == name) {
        name.push('\'');
    }
    name
}

fn impasse(mut prover: Prover, round: &Round) -> Impasse {
    let mut stuck = std::mem::take(&mut prover.stuck);
    stuck.sort_by_key(|pair| pair.size());
    let mut guesses: Vec<_> =
        stuck.iter().take(MOST_STUCK).flat_map(|pair| prover.conjectures(pair)).collect();
    guesses.sort_by_key(|(calls, law)| (*calls, law.sides[0].len() + law.sides[1].len()));
    let mut seen = FxHashSet::default();
    let guesses = guesses.into_iter().map(|(_, law)| law).filter(|law| seen.insert(law.clone()));
    // The goal's own claims have the ports that it started with.
    let ports = round.program.definitions[round.goal[0]].signature.0.len();
    let general =
        stuck.iter().filter(|pair| pair.ports.iter().any(|port| port.id.index() >= ports));
    let wish = general.filter_map(|pair| Writer::new(&round.program, pair)?.law()).next();
    let wish = wish.map(|law| law.named(&unused_name(&round.program, 1), &round.parameters));
    Impasse { guesses: guesses.take(MOST_GUESSES).collect(), wish }
}
