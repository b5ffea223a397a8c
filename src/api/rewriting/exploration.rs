//! Words what exploring a system finds.

use super::{replayed, stopped};
use crate::api::wire::{
    Answer, Applies, Execution, Exploration, FairnessKind, Question, QuestionKind, Reply,
    SearchOptions, Starving,
};
use crate::api::{Error, OnProgress, convert};
use crate::rewriting::explore::{self, Evidence, Finding, Ground, LAPS};
use crate::rewriting::search::Stop;
use crate::rewriting::{self, compile_with_questions};
use crate::source::{Source, count};

/// In states: enough for thirteen philosophers and their questions.
const DEFAULT_BUDGET: u64 = 2_500_000;
const KINDS: [(FairnessKind, &str); 4] = [
    (FairnessKind::Any, "execution"),
    (FairnessKind::Weak, "weakly fair execution"),
    (FairnessKind::Strong, "strongly fair execution"),
    (FairnessKind::Paper, "execution that is fair in the paper's sense"),
];

pub fn explore(
    source: &Source,
    options: SearchOptions,
    on_progress: OnProgress,
) -> Result<Exploration, Error> {
    let (system, budget) = (super::checked(source)?, options.budget.unwrap_or(DEFAULT_BUDGET));
    let kinds: Vec<_> = system.questions.iter().map(|(kind, _)| *kind).collect();
    let mut cancelled = false;
    let mut report = |spent| {
        cancelled |= !on_progress(spent, budget);
        !cancelled
    };
    let found =
        explore::explore(compile_with_questions(source, &system), &kinds, budget, &mut report);
    let words = Words { source, budget, found: &found };
    let question = |((kind, pattern), answer): (&(_, rewriting::Rule), _)| {
        let kind = match kind {
            rewriting::QuestionKind::Reach => QuestionKind::Reach,
            rewriting::QuestionKind::Never => QuestionKind::Never,
            rewriting::QuestionKind::Eventually => QuestionKind::Eventually,
        };
        let (name, range) =
            (source.slice(pattern.name).to_owned(), convert::range(source, pattern.span));
        Ok(Question { kind, name, range, replies: words.replies(kind, answer)? })
    };
    let execution =
        |evidence: Option<&Evidence>| evidence.map(|it| words.execution(it, true)).transpose();
    Ok(Exploration {
        states: found.states.into(),
        dead_ends: found.dead_ends.into(),
        complete: found.stop.is_none(),
        depth: found.depth,
        explanation: words.extent(),
        dead_end: found.dead_end.as_ref().map(|it| words.execution(it, false)).transpose()?,
        fault: execution(found.fault.as_ref().and_then(|(_, way)| way.as_ref()))?,
        questions: system
            .questions
            .iter()
            .zip(&found.answers)
            .map(question)
            .collect::<Result<_, Error>>()?,
        fair_execution: words.fair_execution()?,
        steps: found.spent,
        budget,
        cancelled,
    })
}

struct Words<'a> {
    source: &'a Source,
    budget: u64,
    found: &'a explore::Exploration,
}

impl Words<'_> {
    fn extent(&self) -> String {
        let (states, depth) =
            (count(self.found.states as usize, "state"), count(self.found.depth as usize, "step"));
        let Some(stop) = &self.found.stop else {
            return format!(
                "Up to fresh names, the system reaches {states}, the furthest after {depth}."
            );
        };
        let fault = self.found.fault.as_ref().filter(|_| !matches!(stop, Stop::Limited(_)));
        let fault = fault.map_or(String::new(), |(fault, _)| format!(" On the way, {}.", fault.0));
        format!(
            "The search found {states}, and looked {depth} deep. {}.{fault}",
            stopped(stop, self.budget)
        )
    }

    fn replies(&self, kind: QuestionKind, answer: &explore::Answer) -> Result<Vec<Reply>, Error> {
        let (finding, ground, is_shortest) = match answer {
            explore::Answer::Reach { finding, ground, is_shortest } => {
                (finding, *ground, *is_shortest)
            }
            explore::Answer::Eventually(findings) => {
                return findings
                    .iter()
                    .zip(KINDS)
                    .map(|(it, kind)| self.eventually(it, kind))
                    .collect();
            }
        };
        let explanation = match finding {
            Finding::Found(Evidence { stem: 0, .. }) => {
                "The pattern holds at the start.".to_owned()
            }
            Finding::Found(Evidence { stem, .. }) if is_shortest => {
                format!("The pattern holds after {}, and no sooner.", count(*stem as usize, "step"))
            }
            Finding::Found(Evidence { stem, .. }) => format!(
                "The pattern holds after {}. A shorter trace may exist, since the search took harmless persistent steps all at once.",
                count(*stem as usize, "step")
            ),
            Finding::Impossible => impossible(ground, self.found.states),
            Finding::Unknown(stop) => format!(
                "The pattern held in no state that was seen. {}.",
                stopped(stop, self.budget)
            ),
        };
        Ok(vec![self.reply(
            None,
            finding,
            kind == QuestionKind::Reach,
            explanation,
            is_shortest,
        )?])
    }

    fn eventually(
        &self,
        finding: &Finding,
        (kind, noun): (FairnessKind, &str),
    ) -> Result<Reply, Error> {
        let is_vacuous =
            kind == FairnessKind::Paper && matches!(self.found.fair_execution, Finding::Impossible);
        let explanation = match finding {
            Finding::Found(evidence) => {
                format!("The pattern never holds in this {noun}, which {}.", course(evidence))
            }
            Finding::Impossible if is_vacuous => {
                "This holds only because no execution is fair in the paper's sense.".to_owned()
            }
            Finding::Impossible => format!("Every {noun} passes through the pattern."),
            Finding::Unknown(stop) => format!(
                "No {noun} was found that avoids the pattern. {}.",
                stopped(stop, self.budget)
            ),
        };
        self.reply(Some(kind), finding, false, explanation, false)
    }

    fn fair_execution(&self) -> Result<Reply, Error> {
        let (finding, fairness) = (&self.found.fair_execution, Some(FairnessKind::Paper));
        let explanation = match finding {
            Finding::Found(evidence) => {
                format!("Nothing stays owed in an execution that {}.", course(evidence))
            }
            Finding::Impossible => {
                "In every execution, something that once applied stays owed for ever.".to_owned()
            }
            Finding::Unknown(_) if self.found.is_argued_fair => {
                let explanation =
                    "The rules do not overlap, so the fair scheduler pays every debt.".to_owned();
                return Ok(Reply { fairness, answer: Answer::Yes, explanation, evidence: None });
            }
            Finding::Unknown(Stop::OutOfBudget) => {
                "None was found within its share of the budget.".to_owned()
            }
            Finding::Unknown(stop) => format!("None was found. {}.", stopped(stop, self.budget)),
        };
        self.reply(fairness, finding, true, explanation, false)
    }

    /// `affirms` says that the answer is `yes` when something is found.
    fn reply(
        &self,
        fairness: Option<FairnessKind>,
        finding: &Finding,
        affirms: bool,
        explanation: String,
        shortest: bool,
    ) -> Result<Reply, Error> {
        let answer = |is_found| if is_found == affirms { Answer::Yes } else { Answer::No };
        let (answer, evidence) = match finding {
            Finding::Found(evidence) => (answer(true), Some(self.execution(evidence, shortest)?)),
            Finding::Impossible => (answer(false), None),
            Finding::Unknown(_) => (Answer::Unknown, None),
        };
        Ok(Reply { fairness, answer, explanation, evidence })
    }

    fn execution(&self, evidence: &Evidence, shortest: bool) -> Result<Execution, Error> {
        let Evidence { choices, stem, lap, matched, starving } = evidence;
        let starving = starving.iter().map(|(debt, instance, applies)| Starving {
            rule: instance.rule.clone(),
            premises: instance.premises.iter().map(|premise| premise.text.clone()).collect(),
            since: debt.since,
            applies: match applies {
                explore::Applies::Always => Applies::Always,
                explore::Applies::Sometimes => Applies::Sometimes,
                explore::Applies::Never => Applies::Never,
            },
        });
        Ok(Execution {
            trace: replayed(self.source, choices, (stem + lap).min(MOST_LISTED_STEPS))?.1,
            steps: stem + lap,
            loop_from: (*lap > 0).then_some(*stem),
            choices: choices.iter().map(convert::choice).collect(),
            playable: stem + LAPS * lap,
            shortest,
            matched: matched.clone(),
            starving: starving.collect(),
        })
    }
}

const MOST_LISTED_STEPS: u64 = 10_000;

fn course(&Evidence { stem, lap, .. }: &Evidence) -> String {
    let [before, round] = [stem, lap].map(|steps| count(steps as usize, "step"));
    match (stem, lap) {
        (0, 0) => "takes no step".to_owned(),
        (_, 0) => format!("stops after {before}"),
        (0, _) => format!("repeats {round} for ever"),
        _ => format!("takes {before}, and then repeats {round} for ever"),
    }
}

fn impossible(ground: Ground, states: u32) -> String {
    let reduced = "The pattern holds in no state of the rules that could help it";
    match ground {
        Ground::Whole => format!(
            "The pattern holds in no state: the system has {}.",
            count(states as usize, "state")
        ),
        Ground::Causes => format!("{reduced}."),
        Ground::Hastened => {
            format!("{reduced}, even with every persistent fact that they can derive.")
        }
        Ground::Counted => format!("{reduced}, even if what has many copies has endlessly many."),
    }
}
