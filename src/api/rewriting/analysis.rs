//! Words overlap and commutation: on a run's multiset, and from the start.

use crate::api::wire::{
    self, Answer, Conflict, Culprit, Finding, Overlap, SearchOptions, Shortage,
};
use crate::api::{Error, OnProgress, convert};
use crate::execution::{Debt, Engine, Run};
use crate::rewriting::Rewriter;
use crate::rewriting::analysis::{self, Analysis, Argument, Ending};
use crate::source::{Sort, Source, count, grouped, list};

/// About a second of work.
const DEFAULT_BUDGET: u64 = 30_000_000;
/// The most facts of Ω, and the most culprits, that are listed.
const MOST_LISTED: usize = 100;

pub fn overlap(source: &Source, run: &Run<Rewriter>) -> Overlap {
    let (debts, found) = measure(run);
    let rewriter = run.engine();
    let facts = found.shortages.iter().take(MOST_LISTED).map(|it| Shortage {
        fact: rewriter.text(it.fact),
        present: it.present,
        wanted: it.wanted,
    });
    let culprits = found.culprits.iter().take(MOST_LISTED).map(|(at, facts)| Culprit {
        instantiation: convert::instantiation(source, run, debts[*at]),
        facts: facts.iter().map(|&fact| rewriter.text(fact)).collect(),
    });
    Overlap {
        non_overlapping: found.culprits.is_empty(),
        commutes: found.victim.is_none(),
        facts: facts.collect(),
        culprits: culprits.collect(),
        partial: rewriter.is_incomplete(),
    }
}

/// The applicable debts, oldest first, and their overlap.
fn measure(run: &Run<Rewriter>) -> (Vec<Debt>, analysis::Overlap) {
    let mut debts: Vec<Debt> =
        run.agenda().debts().filter(|it| run.engine().applies(it.handle)).collect();
    debts.order();
    let handles: Vec<_> = debts.iter().map(|debt| debt.handle).collect();
    (debts, analysis::overlap(run.engine(), &handles))
}

pub fn analyze(
    source: &Source,
    options: SearchOptions,
    on_progress: OnProgress,
) -> Result<wire::Analysis, Error> {
    let budget = options.budget.unwrap_or(DEFAULT_BUDGET);
    let found =
        analysis::analyze(super::compile(source)?, budget, &mut |spent| on_progress(spent, budget));
    let finding = |run: &Option<Run<Rewriter>>, property: &Property| match run {
        Some(run) => refutation(source, run, property),
        None => Ok(unrefuted(&found, property)),
    };
    Ok(wire::Analysis {
        non_overlapping: finding(&found.overlapping, &NON_OVERLAPPING)?,
        interference_free: finding(&found.interfering, &INTERFERENCE_FREE)?,
        multisets: found.multisets,
        depth: found.depth,
        steps: found.work,
        budget,
        cancelled: matches!(found.ending, Ending::Cancelled),
    })
}

struct Property {
    /// What holds on a multiset that has it.
    holds: &'static str,
    /// Why it follows from an argument that the rules do not overlap, if it is not just that.
    corollary: Option<&'static str>,
    failure: fn(&Run<Rewriter>) -> Option<String>,
}

const NON_OVERLAPPING: Property = Property {
    holds: "each applicable instantiation gives back its part of the overlap",
    corollary: None,
    failure: |run| {
        let ((debts, found), rewriter) = (measure(run), run.engine());
        let (at, facts) = found.culprits.first()?;
        let facts: Vec<String> = facts.iter().map(|&fact| rewriter.text(fact)).collect();
        Some(format!(
            "the applicable instantiations want more of {} than there is, and one of rule `{}` does not give back its part",
            list(facts.iter().map(String::as_str), "and"),
            rewriter.describe(debts[*at].handle).rule
        ))
    },
};

const INTERFERENCE_FREE: Property = Property {
    holds: "the applicable instantiations can fire in every order",
    corollary: Some("The rules do not overlap, so they commute."),
    failure: |run| {
        let ((debts, found), rewriter) = (measure(run), run.engine());
        let (at, fact) = found.victim?;
        Some(format!(
            "an instantiation of rule `{}` applies, but if the others fire first it lacks `{}`",
            rewriter.describe(debts[at].handle).rule,
            rewriter.text(fact)
        ))
    },
};

fn refutation(source: &Source, run: &Run<Rewriter>, property: &Property) -> Result<Finding, Error> {
    let events = run.events(0, run.now()).map_err(Error::Refused)?;
    let when = match events.len() {
        0 => "At the start".to_owned(),
        steps => format!("After {}", count(steps, "step")),
    };
    let Some(failure) = (property.failure)(run) else {
        let explanation =
            format!("{when} there is a conflict, but a limit keeps a run from showing it.");
        return Ok(Finding { answer: Answer::Unknown, explanation, conflict: None });
    };
    let conflict = Conflict {
        trace: events.into_iter().map(|event| convert::step(source, event)).collect(),
        choices: run.choices().iter().map(convert::choice).collect(),
        overlap: overlap(source, run),
    };
    Ok(Finding {
        answer: Answer::No,
        explanation: format!("{when}, {failure}."),
        conflict: Some(conflict),
    })
}

fn unrefuted(found: &Analysis, Property { holds, corollary, .. }: &Property) -> Finding {
    let seen = count(found.multisets as usize, "multiset");
    let gave_up = |reason: &str| {
        let depth = count(found.depth as usize, "step");
        (
            Answer::Unknown,
            format!("No conflict was found in {seen}, up to {depth} from the start. {reason}."),
        )
    };
    let (answer, explanation) = match &found.ending {
        Ending::Complete => (
            Answer::Yes,
            format!("Up to fresh names, the system reaches {seen}, and everywhere {holds}."),
        ),
        Ending::Argued(argument) => {
            (Answer::Yes, corollary.unwrap_or(wording(*argument)).to_owned())
        }
        Ending::OutOfBudget => gave_up(&format!("The budget of {} ran out", grouped(found.work))),
        Ending::Cancelled => gave_up("The search was cancelled"),
        Ending::Refuted => gave_up("The search stopped at the first interference"),
        Ending::Limited(limit) => gave_up(&format!("The search reached a limit: {}", limit.0)),
    };
    Finding { answer, explanation, conflict: None }
}

fn wording(argument: Argument) -> &'static str {
    match argument {
        Argument::NothingIsConsumed => {
            "No rule that can fire consumes a fact without giving it back."
        }
        Argument::NoRivals => {
            "A fact that a rule consumes fits no other premise, and decides the rest of its match, \
             so no other instantiation can want it."
        }
    }
}
