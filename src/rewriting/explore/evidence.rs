//! What an ordinary run has shown: a way to a multiset, to a dead end, or round a loop.

use std::convert::Infallible;

use super::tails::Kind;
use crate::execution::{Choice, Debt, Engine, Instance, Limit};
use crate::rewriting::engine::Reply;
use crate::rewriting::search::{Edge, Node, Replay, Search, SearchContext, lost};
use crate::rewriting::store::Id;

/// How often a loop is replayed. A debt that outlives the last two laps is never paid.
pub const LAPS: u64 = 4;
/// The most starving instantiations that are listed.
const MOST_STARVING: usize = 100;

#[derive(Clone)]
pub struct Evidence {
    /// With all the laps of a loop.
    pub choices: Vec<Choice<Infallible>>,
    /// The steps before the loop, and those in it.
    pub stem: u64,
    pub lap: u64,
    /// The facts that a pattern matches at the end.
    pub matched: Vec<String>,
    pub starving: Vec<(Debt, Instance, Applies)>,
}

/// How often an instantiation that is never paid applies in the loop.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Applies {
    Always,
    Sometimes,
    Never,
}

impl Evidence {
    fn of(replay: Replay) -> Self {
        let (choices, stem) = replay.finish();
        Evidence { choices, stem, lap: 0, matched: Vec::new(), starving: Vec::new() }
    }

    pub fn way(
        context: &mut SearchContext,
        search: &mut Search,
        node: Node,
    ) -> Result<Self, Limit> {
        Ok(Evidence::of(Replay::to(context, search, node, &|_| Vec::new())?))
    }

    pub fn reaching(
        context: &mut SearchContext,
        search: &mut Search,
        node: Node,
        question: u32,
    ) -> Result<Self, Limit> {
        let wanted = |context: &mut SearchContext| -> Vec<Id> {
            if let Reply::Holds(facts) = context.visitor.ask(question) { facts } else { Vec::new() }
        };
        let replay = Replay::to(context, search, node, &wanted)?;
        let mut engine = replay.follower.engine().clone();
        let Reply::Holds(facts) = engine.ask(question) else {
            return Err(replay.follower.limit().unwrap_or_else(lost));
        };
        let matched = facts.iter().map(|&fact| engine.text(fact)).collect();
        Ok(Evidence { matched, ..Evidence::of(replay) })
    }

    pub fn dead_end(
        context: &mut SearchContext,
        search: &mut Search,
        node: Node,
    ) -> Result<Self, Limit> {
        let replay = Replay::to(context, search, node, &|_| Vec::new())?;
        Evidence::ending(context, search, replay, (node, &[]), Kind::Any)
    }

    /// An execution of this kind: `stem`, and then `round` for ever, or nothing more.
    pub fn execution(
        context: &mut SearchContext,
        search: &mut Search,
        [stem, round]: [&[Edge]; 2],
        kind: Kind,
    ) -> Result<Self, Limit> {
        let mut replay = Replay::new(context);
        let home = replay.walk(context, search, 0, stem)?;
        Evidence::ending(context, search, replay, (home, round), kind)
    }

    /// Reads from the run's own debts who starves, and fails unless that is fair in the sense claimed.
    fn ending(
        context: &mut SearchContext,
        search: &mut Search,
        mut replay: Replay,
        (home, round): (Node, &[Edge]),
        kind: Kind,
    ) -> Result<Self, Limit> {
        replay.spend_idle(context, search, home)?;
        let stem = replay.follower.agenda().now();
        for _ in 1..LAPS {
            replay.walk(context, search, home, round)?;
        }
        let lap = round.len() as u64;
        let old =
            replay.follower.agenda().debts().filter(|debt| debt.since <= stem + (LAPS - 2) * lap);
        let mut debts: Vec<(Debt, u64)> = old.map(|debt| (debt, 0)).collect();
        let mut node = home;
        for edge in round {
            // A debt that is paid meanwhile may have its handle reused, but is dropped below.
            let engine = replay.follower.engine();
            debts.iter_mut().for_each(|(debt, steps)| {
                *steps += u64::from(engine.is_owed_and_applies(debt.handle))
            });
            node = replay.walk(context, search, node, &[*edge])?;
        }
        let (engine, agenda) = (replay.follower.engine(), replay.follower.agenda());
        let mut unpaid: Vec<Debt> = agenda.debts().collect();
        unpaid.sort();
        let is_dead = || unpaid.iter().all(|debt| !engine.applies(debt.handle));
        if replay.follower.limit().is_some() || lap == 0 && !is_dead() {
            return Err(replay.follower.limit().unwrap_or_else(lost));
        }
        let how_often = |steps| match steps {
            0 => Applies::Never,
            _ if steps == lap => Applies::Always,
            _ => Applies::Sometimes,
        };
        let starving = debts.into_iter().filter(|(debt, _)| unpaid.binary_search(debt).is_ok());
        let mut starving: Vec<_> = starving.map(|(debt, steps)| (how_often(steps), debt)).collect();
        starving.sort();
        let is_fair = starving.first().is_none_or(|&(worst, _)| match kind {
            Kind::Any => true,
            Kind::Weak => worst > Applies::Always,
            Kind::Strong => worst > Applies::Sometimes,
            Kind::Paper => false,
        });
        if !is_fair {
            return Err(Limit(
                "the one loop that was tried gives up a fresh name while a debt needs it".into(),
            ));
        }
        let describe =
            |&(applies, debt): &(Applies, Debt)| (debt, engine.describe(debt.handle), applies);
        let starving = starving.iter().take(MOST_STARVING).map(describe).collect();
        Ok(Evidence { stem, lap, starving, ..Evidence::of(replay) })
    }
}
