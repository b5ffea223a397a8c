//! Keeps a step's cost apart from the number of rules: sieves choose among a predicate's many
//! patterns, and gates among a pattern's many joins.

use rustc_hash::{FxHashMap, FxHashSet};

use super::rule::tally;
use crate::rewriting::program::{
    Gate, Join, Place, Predicate, Program, Sieve, Switch, Test, Watcher,
};

/// Up to this many patterns or joins are simply all tried.
const FEW: usize = 8;
/// The most switches in one sieve, and the most sieves that a pattern is behind.
const MOST_SWITCHES: usize = 8;

/// Gives each join of a crowded watcher a gate: the one of its indexes that the fewest joins use.
pub fn gate(program: &mut Program, mut watchers: Vec<&mut Watcher>) {
    watchers.retain(|watcher| watcher.joins.len() > FEW);
    let joins = watchers.iter().flat_map(|watcher| &watcher.joins);
    let users = tally(joins.flat_map(|join| &join.probes).map(|probe| probe.index));
    for watcher in watchers {
        program.gates.resize(program.indexes, Vec::new());
        watcher.crowd = program.crowds as u32;
        program.crowds += 1;
        for join in std::mem::take(&mut watcher.joins) {
            let rarest = join.probes.iter().map(|probe| probe.index).min_by_key(|it| users[it]);
            match rarest.filter(|index| users[index] as usize <= FEW) {
                Some(index) => {
                    let gate = Gate { crowd: watcher.crowd, join: watcher.gated.len() as u32 };
                    program.gates[index as usize].push(gate);
                    watcher.gated.push((join, index));
                }
                None => watcher.joins.push(join),
            }
        }
    }
}

/// Puts a predicate's watchers behind sieves, if they are many.
pub fn attach(predicate: &mut Predicate) {
    let watchers = &mut predicate.watchers;
    watchers.retain(|it| !(it.indexes.is_empty() && it.joins.is_empty() && it.gated.is_empty()));
    let is_relay = |join: &Join| join.relay.is_some();
    predicate.is_relayed = watchers.iter().flat_map(|it| &it.joins).any(is_relay)
        && watchers.iter().all(|it| it.gated.is_empty());
    if watchers.len() <= FEW {
        return;
    }
    let all: Vec<_> = watchers.drain(..).map(|watcher| (fixed(&watcher.tests), watcher)).collect();
    predicate.sieves.push(Sieve::default());
    let mut pending = vec![(0, 0, all)];
    while let Some((sieve, depth, mut rest)) = pending.pop() {
        while rest.len() > FEW
            && depth < MOST_SWITCHES
            && predicate.sieves[sieve].switches.len() < MOST_SWITCHES
        {
            let distinct: FxHashSet<_> = rest.iter().flat_map(|(fixed, _)| fixed).collect();
            let variety = tally(distinct.into_iter().map(|(place, _)| *place));
            let best = variety.into_iter().map(|(place, count)| (count, place)).max();
            let Some((2.., place)) = best else { break };
            let mut cases = FxHashMap::default();
            let first = pending.len();
            for (fixed, watcher) in std::mem::take(&mut rest) {
                let Some(&(_, value)) = fixed.iter().find(|it| it.0 == place) else {
                    rest.push((fixed, watcher));
                    continue;
                };
                let case = *cases.entry(value).or_insert_with(|| {
                    pending.push((predicate.sieves.len(), depth + 1, Vec::new()));
                    predicate.sieves.push(Sieve::default());
                    predicate.sieves.len() as u32 - 1
                });
                let at = first + case as usize - pending[first].0;
                pending[at].2.push((fixed, watcher));
            }
            predicate.sieves[sieve].switches.push(Switch { place, cases });
        }
        predicate.sieves[sieve].watchers = rest.into_iter().map(|(_, watcher)| watcher).collect();
    }
}

/// The terms and symbols that a pattern fixes, as deep as a path reaches.
fn fixed(tests: &[Test]) -> Vec<(Place, u32)> {
    let mut paths = vec![Some(0b10u128), Some(0b11)];
    let mut fixed = Vec::new();
    for test in tests {
        let (at, is_whole, value) = match *test {
            Test::Is { at, term } => (at, true, term),
            Test::Open { at, symbol, .. } => {
                let below = paths[at as usize].and_then(|path| path.checked_mul(2));
                paths.extend([below, below.map(|path| path + 1)]);
                (at, false, symbol)
            }
            Test::Same { .. } => continue,
        };
        fixed.extend(paths[at as usize].map(|path| (Place { path, is_whole }, value)));
    }
    fixed
}
