//! Words overlap and commutation: on a run's multiset, and from the start.

use crate::api::wire::{
    self, Answer, Conflict, Culprit, Finding, Overlap, SearchOptions, Shortage,
};
use crate::api::{Error, OnProgress, convert};
use crate::execution::{Agenda, Debt, Engine, Run};
use crate::rewriting::Rewriter;
use crate::rewriting::analysis::{self, Analysis, Argument, Ending, Way};
use crate::rewriting::search::Stop;
use crate::source::{Source, count, list};

/// About a second of work.
const DEFAULT_BUDGET: u64 = 30_000_000;
/// The most facts of Ω, and the most culprits, that are listed.
const MOST_LISTED: usize = 100;

pub fn overlap(source: &Source, run: &Run<Rewriter>) -> Overlap {
    if run.engine().unlisted(true, 0).applicable == 0 {
        return wire_overlap(source, run, &measure(run));
    }
    let listed = listed(run.engine().clone(), run.agenda().clone());
    wire_overlap(source, &listed, &measure(&listed))
}

/// A run in which all that applies is listed, as far as the limit allows.
pub fn listed(mut rewriter: Rewriter, mut agenda: Agenda) -> Run<Rewriter> {
    let limit = rewriter.list_debts(true, &mut agenda).err();
    Run::new(rewriter, agenda, limit, false)
}

fn wire_overlap(source: &Source, run: &Run<Rewriter>, (debts, found): &Measured) -> Overlap {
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
type Measured = (Vec<Debt>, analysis::Overlap);

fn measure(run: &Run<Rewriter>) -> Measured {
    let mut debts: Vec<Debt> =
        run.agenda().debts().filter(|it| run.engine().applies(it.handle)).collect();
    debts.sort();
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
    // Both conflicts are often in one multiset, which may have millions of instantiations.
    let mut shown: Option<(&Way, _, _, Measured)> = None;
    let mut finding = |at: usize, property: &Property| {
        let Some(way) = &found.conflicts[at] else {
            return Ok(unrefuted(&found, budget, property));
        };
        let (_, run, trace, measured) = match shown.take().filter(|it| it.0 == way) {
            Some(known) => shown.insert(known),
            None => {
                let (run, trace) = super::replayed(source, &way.choices, way.steps)?;
                let (rewriter, agenda) = run.into_parts();
                let run = listed(rewriter, agenda);
                let measured = measure(&run);
                shown.insert((way, run, trace, measured))
            }
        };
        Ok::<_, Error>(refutation(source, way, (run, trace, measured), property))
    };
    Ok(wire::Analysis {
        non_overlapping: finding(0, &NON_OVERLAPPING)?,
        interference_free: finding(1, &INTERFERENCE_FREE)?,
        multisets: found.multisets,
        depth: found.depth,
        steps: found.work,
        budget,
        cancelled: matches!(found.ending, Ending::Stopped(Stop::Cancelled)),
    })
}

struct Property {
    /// What holds on a multiset that has it.
    holds: &'static str,
    /// Why it follows from an argument that the rules do not overlap, if it is not just that.
    corollary: Option<&'static str>,
    failure: fn(&Rewriter, &Measured) -> Option<String>,
}

const NON_OVERLAPPING: Property = Property {
    holds: "each applicable instantiation gives back its part of the overlap",
    corollary: None,
    failure: |rewriter, (debts, found)| {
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
    failure: |rewriter, (debts, found)| {
        let (at, fact) = found.victim?;
        Some(format!(
            "an instantiation of rule `{}` applies, but if the others fire first it lacks `{}`",
            rewriter.describe(debts[at].handle).rule,
            rewriter.text(fact)
        ))
    },
};

fn refutation(
    source: &Source,
    way: &Way,
    (run, trace, measured): (&Run<Rewriter>, &[wire::Step], &Measured),
    property: &Property,
) -> Finding {
    let when = match trace.len() {
        0 => "At the start".to_owned(),
        steps => format!("After {}", count(steps, "step")),
    };
    let Some(failure) = (property.failure)(run.engine(), measured) else {
        let explanation =
            format!("{when} there is a conflict, but a limit keeps a run from showing it.");
        return Finding { answer: Answer::Unknown, explanation, conflict: None };
    };
    let conflict = Conflict {
        trace: trace.to_vec(),
        choices: way.choices.iter().map(convert::choice).collect(),
        overlap: wire_overlap(source, run, measured),
    };
    let caveat = if way.is_shortest { "" } else { " A shorter trace may exist." };
    let explanation = format!("{when}, {failure}.{caveat}");
    Finding { answer: Answer::No, explanation, conflict: Some(conflict) }
}

fn unrefuted(
    found: &Analysis,
    budget: u64,
    Property { holds, corollary, .. }: &Property,
) -> Finding {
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
        Ending::Hastened => (
            Answer::Yes,
            format!(
                "With every persistent fact derived at once, which can only add conflicts, the system reaches {seen}, and everywhere {holds}."
            ),
        ),
        Ending::Refuted => gave_up("The search stopped at the first interference"),
        Ending::Stopped(stop) => gave_up(&super::stopped(stop, budget)),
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
