//! Overlap and commutation on one multiset.

use rustc_hash::FxHashMap;

use crate::execution::Handle;
use crate::rewriting::Rewriter;
use crate::rewriting::store::Id;
use crate::source::Sort;

pub struct Overlap {
    /// Ω, in the order in which its facts are first wanted.
    pub shortages: Vec<Shortage>,
    /// Those that do not give back their part of Ω, by place in the list of instantiations.
    pub culprits: Vec<(usize, Vec<Id>)>,
    /// Where the instantiations do not commute: one that the others can disable, and what it
    /// would then lack.
    pub victim: Option<(usize, Id)>,
}

pub struct Shortage {
    pub fact: Id,
    pub present: u64,
    pub wanted: u64,
}

/// How many copies of a fact of Ω one instantiation takes, and how many of those it loses.
struct Use {
    user: usize,
    fact: Id,
    taken: u64,
    lost: u64,
}

/// `applicable` are the distinct instantiations that apply.
pub fn overlap(rewriter: &Rewriter, applicable: &[Handle]) -> Overlap {
    let wants = || applicable.iter().flat_map(|&handle| rewriter.active(handle));
    let mut wanted: FxHashMap<Id, u64> = FxHashMap::default();
    wants().for_each(|fact| *wanted.entry(fact).or_default() += 1);
    let present = |fact| u64::from(rewriter.copies(fact));
    wanted.retain(|&fact, wanted| *wanted > present(fact));

    let mut uses = Vec::new();
    for (user, &handle) in applicable.iter().enumerate() {
        let mut short: Vec<Id> =
            rewriter.active(handle).filter(|it| wanted.contains_key(it)).collect();
        if short.is_empty() {
            continue;
        }
        short.order();
        let given = rewriter.known_conclusions(handle);
        for copies in short.chunk_by(|a, b| a == b) {
            let (fact, taken) = (copies[0], copies.len() as u64);
            let lost = taken.saturating_sub(given.iter().filter(|&&it| it == fact).count() as u64);
            uses.push(Use { user, fact, taken, lost });
        }
    }

    // F ∩ Ω ⊆ G, fact by fact.
    let breaks = |it: &&Use| it.taken.min(wanted[&it.fact] - present(it.fact)) > it.taken - it.lost;
    let broken: Vec<&Use> = uses.iter().filter(breaks).collect();
    let culprit = |uses: &[&Use]| (uses[0].user, uses.iter().map(|it| it.fact).collect());
    let culprits = broken.chunk_by(|a, b| a.user == b.user).map(culprit).collect();

    // The worst order for an instantiation puts all that lose its fact before it.
    let mut losses: FxHashMap<Id, u64> = FxHashMap::default();
    uses.iter().for_each(|it| *losses.entry(it.fact).or_default() += it.lost);
    let victim = uses.iter().find(|it| present(it.fact) < losses[&it.fact] - it.lost + it.taken);

    let shortage =
        |fact| Some(Shortage { fact, present: present(fact), wanted: wanted.remove(&fact)? });
    Overlap {
        shortages: wants().filter_map(shortage).collect(),
        culprits,
        victim: victim.map(|it| (it.user, it.fact)),
    }
}
