//! Counts a system's multisets and dead ends, and answers its questions.
//!
//! One search goes through the whole system. If that is not soon done, each question gets searches
//! of its own, and the first then goes on with what is left of the budget.

mod census;
mod chart;
mod debts;
mod eventually;
mod evidence;
mod graph;
mod reach;
mod tails;

use census::Census;
pub use chart::{Chart, State, chart};
pub use evidence::{Applies, Evidence, LAPS};
use graph::Graph;
pub use reach::Ground;
use tails::{KINDS, Kind, Mark};

use super::compile::Compiled;
use super::engine::Reply;
use super::limits::MAX_EXPLORATION_BYTES;
use super::search::{SearchContext, Stop};
use super::syntax::QuestionKind;
use super::{Rewriter, analysis};
use crate::execution::{Limit, OnProgress};

/// The budget counts multisets, and one that takes more work than this counts as several.
const WORK_PER_STATE: u64 = 600;
/// Of the budget: what the first search has before the others, and what they have together.
const HEAD_START: u64 = 16;
const QUESTIONS_SHARE: u64 = 4;
/// Of the budget: what looking for a fair execution has when no question needs it.
const UNASKED_SHARE: u64 = 64;

/// Whether something exists: a trace to a pattern, or an execution without it.
#[derive(Clone)]
pub enum Finding {
    Found(Evidence),
    Impossible,
    Unknown(Stop),
}

pub enum Answer {
    Reach { finding: Finding, ground: Ground, is_shortest: bool },
    Eventually(Box<eventually::Findings>),
}

pub struct Exploration {
    pub states: u32,
    pub dead_ends: u32,
    pub depth: u32,
    /// Why the counts are not final.
    pub stop: Option<Stop>,
    pub dead_end: Option<Evidence>,
    /// The nearest fault in arithmetic, and the way to the multiset where it is met.
    pub fault: Option<(Limit, Option<Evidence>)>,
    pub answers: Vec<Answer>,
    /// One that is fair in the paper's sense. `is_argued_fair` says that the rules show there is one.
    pub fair_execution: Finding,
    pub is_argued_fair: bool,
    pub spent: u64,
}

/// `compiled` ends with the patterns of `questions`.
pub fn explore(
    compiled: Compiled,
    questions: &[QuestionKind],
    budget: u64,
    on_progress: OnProgress,
) -> Exploration {
    let program = &compiled.program;
    let first = (program.rules.len() - questions.len()) as u32;
    let can_fault =
        program.computes || program.rules.iter().any(|it| !it.is_question && !it.guards.is_empty());
    let is_argued_fair = !can_fault && analysis::argue(&compiled).is_some();
    let rewriter = Rewriter::new(compiled.program, compiled.terms, compiled.facts);
    let mut report = |work: u64| on_progress((work / WORK_PER_STATE).min(budget));
    let context = &mut match SearchContext::new(rewriter, MAX_EXPLORATION_BYTES, &mut report) {
        Ok(context) => context,
        Err(limit) => return unstarted(questions, Stop::Limited(limit)),
    };
    (context.least_work, context.visitor.weight) = (WORK_PER_STATE, 8);
    let work = budget.saturating_mul(WORK_PER_STATE);

    let mut census = Census::new(context, first, questions);
    context.allow(work / HEAD_START);
    census.go_on(context);
    let end = context.visitor.work.saturating_add(work / QUESTIONS_SHARE);
    let is_open = |census: &Census, question: u32| {
        questions[(question - first) as usize] != QuestionKind::Eventually
            && !census.search.is_complete()
            && census.reached(question).is_none()
    };
    let last = first + questions.len() as u32;
    let mut open = (first..last).filter(|&question| is_open(&census, question)).count() as u64;
    let mut answers: Vec<Option<Answer>> = Vec::new();
    for question in first..last {
        let reduced = is_open(&census, question).then(|| {
            let share = end.saturating_sub(context.visitor.work) / open;
            open -= 1;
            reach::search_reduced(context, question, share)
        });
        answers.push(reduced.flatten().map(|(finding, ground)| Answer::Reach {
            finding,
            ground,
            is_shortest: ground == Ground::Causes,
        }));
        if matches!(
            answers.last(),
            Some(Some(
                Answer::Reach { finding: Finding::Impossible, .. }
                    | Answer::Reach { is_shortest: true, .. }
            ))
        ) {
            census.stop_asking(question);
        }
    }
    let asks_fairness = questions.contains(&QuestionKind::Eventually);
    context.until =
        if asks_fairness { work - work / QUESTIONS_SHARE } else { work - work / UNASKED_SHARE };
    census.go_on(context);
    let spent = context.visitor.work;
    let stop = census.stop();

    let eventual =
        questions.iter().filter(|&&kind| kind == QuestionKind::Eventually).count() as u64;
    let left = if asks_fairness { work.saturating_sub(spent) } else { work / UNASKED_SHARE };
    let share = left / (eventual + 1);
    let answers =
        (first..).zip(questions).zip(answers).map(|((question, kind), reduced)| match kind {
            QuestionKind::Eventually => {
                Answer::Eventually(Box::new(census.executions(context, Some(question), share)))
            }
            QuestionKind::Reach | QuestionKind::Never => census.answer(context, question, reduced),
        });
    let answers: Vec<Answer> = answers.collect();
    let known = answers.iter().find_map(|answer| match answer {
        Answer::Eventually(findings) => Some(findings[Kind::Paper as usize].clone())
            .filter(|it| matches!(it, Finding::Found(_))),
        Answer::Reach { .. } => None,
    });
    let fair_execution = known.unwrap_or_else(|| {
        let [.., paper] = census.executions(context, None, share);
        paper
    });
    let Census { mut search, dead_ends, first_dead_end, .. } = census;
    Exploration {
        states: search.space.len(),
        dead_ends,
        depth: search.depth(),
        stop,
        dead_end: first_dead_end
            .and_then(|node| Evidence::dead_end(context, &mut search, node).ok()),
        fault: search
            .fault
            .clone()
            .map(|(node, fault)| (fault, Evidence::way(context, &mut search, node).ok())),
        answers,
        fair_execution,
        is_argued_fair,
        spent: (context.visitor.work / WORK_PER_STATE).min(budget),
    }
}

fn unstarted(questions: &[QuestionKind], stop: Stop) -> Exploration {
    let unknown = || Finding::Unknown(stop.clone());
    let answer = |kind: &QuestionKind| match kind {
        QuestionKind::Eventually => Answer::Eventually(Box::new(KINDS.map(|_| unknown()))),
        _ => Answer::Reach { finding: unknown(), ground: Ground::Whole, is_shortest: false },
    };
    Exploration {
        states: 0,
        dead_ends: 0,
        depth: 0,
        stop: Some(stop.clone()),
        dead_end: None,
        fault: None,
        answers: questions.iter().map(answer).collect(),
        fair_execution: unknown(),
        is_argued_fair: false,
        spent: 0,
    }
}

/// Asks of the visitor's multiset. `doubt` gets why the answer is not known.
fn mark(context: &mut SearchContext, question: u32, doubt: &mut Option<Limit>) -> Mark {
    match context.visitor.ask(question) {
        Reply::Holds(_) => Mark::Goal,
        Reply::Fails => Mark::Clear,
        Reply::Unsure(limit) => {
            doubt.get_or_insert(limit);
            Mark::Open
        }
    }
}

impl From<Result<Evidence, Limit>> for Finding {
    fn from(replayed: Result<Evidence, Limit>) -> Self {
        replayed.map_or_else(|limit| Finding::Unknown(Stop::Limited(limit)), Finding::Found)
    }
}
