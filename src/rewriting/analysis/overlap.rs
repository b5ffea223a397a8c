//! Overlap and commutation on one multiset.

use rustc_hash::FxHashMap;

use crate::execution::Handle;
use crate::rewriting::Rewriter;
use crate::rewriting::store::Id;

pub struct Overlap {
    /// Ω, in the order in which its facts are first wanted.
    pub shortages: Vec<Shortage>,
    /// Those that do not give back their part of Ω, by place in the list of instantiations.
    /// Only the first are listed.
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

/// The most culprits that are listed.
const MOST_CULPRITS: usize = 100;

/// `applicable` are the distinct instantiations that apply. It keeps nothing for each of them,
/// since there may be millions.
pub fn overlap(rewriter: &Rewriter, applicable: &[Handle]) -> Overlap {
    let wants = || applicable.iter().flat_map(|&handle| rewriter.active(handle));
    let mut wanted: FxHashMap<Id, u64> = FxHashMap::default();
    wants().for_each(|fact| *wanted.entry(fact).or_default() += 1);
    let present = |fact| u64::from(rewriter.copies(fact));
    wanted.retain(|&fact, wanted| *wanted > present(fact));

    let uses = |user: usize| -> Vec<Use> {
        let handle = applicable[user];
        let mut short: Vec<Id> =
            rewriter.active(handle).filter(|it| wanted.contains_key(it)).collect();
        short.sort();
        let given = if short.is_empty() { Vec::new() } else { rewriter.known_conclusions(handle) };
        let using = |copies: &[Id]| {
            let (fact, taken) = (copies[0], copies.len() as u64);
            let lost = taken.saturating_sub(given.iter().filter(|&&it| it == fact).count() as u64);
            Use { user, fact, taken, lost }
        };
        short.chunk_by(|a, b| a == b).map(using).collect()
    };
    let users = 0..if wanted.is_empty() { 0 } else { applicable.len() };

    // F ∩ Ω ⊆ G, fact by fact.
    let breaks = |it: &&Use| it.taken.min(wanted[&it.fact] - present(it.fact)) > it.taken - it.lost;
    let (mut culprits, mut losses) = (Vec::new(), FxHashMap::<Id, u64>::default());
    for user in users.clone() {
        let uses = uses(user);
        uses.iter().for_each(|it| *losses.entry(it.fact).or_default() += it.lost);
        if culprits.len() < MOST_CULPRITS && uses.iter().any(|it| breaks(&it)) {
            culprits.push((user, uses.iter().filter(breaks).map(|it| it.fact).collect()));
        }
    }

    // The worst order for an instantiation puts all that lose its fact before it.
    let is_victim = |it: &Use| present(it.fact) < losses[&it.fact] - it.lost + it.taken;
    let victim = users.flat_map(uses).find(is_victim).map(|it| (it.user, it.fact));

    let shortage =
        |fact| Some(Shortage { fact, present: present(fact), wanted: wanted.remove(&fact)? });
    Overlap { shortages: wants().filter_map(shortage).collect(), culprits, victim }
}
