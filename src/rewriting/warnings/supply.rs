//! Which premises nothing can ever match, as far as the symbols in the text show.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::rewriting::syntax::{Fact, Node, Rule, System, is_capitalised};
use crate::source::Source;

/// The most symbols compared. After that, everything is taken to match.
const MOST_COMPARISONS: u64 = 5_000_000;

/// A fact that `init` or a rule makes.
pub type Made<'a> = (Option<&'a Rule>, &'a Fact);

/// Where a premise cannot be a fact that is made.
#[derive(Clone, Copy)]
pub struct Clash {
    pub wanted: Node,
    /// None for a variable, where nothing writes the wanted symbol at all.
    pub found: Option<Node>,
}

pub struct Supply<'a> {
    source: &'a Source,
    system: &'a System,
    pub made: FxHashMap<&'a str, Vec<Made<'a>>>,
    /// For each symbol in a fact that is made: the one rule that writes it, if there is only one.
    writers: FxHashMap<(&'a str, u32), Option<u32>>,
    comparisons: u64,
}

impl<'a> Supply<'a> {
    pub fn new(source: &'a Source, system: &'a System) -> Self {
        let (made, writers) = Default::default();
        let mut supply = Supply { source, system, made, writers, comparisons: 0 };
        let in_rules =
            system.rules.iter().flat_map(|rule| rule.right.iter().map(move |it| (Some(rule), it)));
        for (rule, fact) in system.init.iter().map(|fact| (None, fact)).chain(in_rules) {
            supply.made.entry(source.slice(fact.name)).or_default().push((rule, fact));
            let writer = rule.map(|rule| rule.span.start);
            for node in system.nodes(fact) {
                let name = source.slice(node.name);
                if !is_numeral(name) {
                    let known = supply.writers.entry((name, node.arity)).or_insert(writer);
                    *known = known.filter(|_| *known == writer);
                }
            }
        }
        supply
    }

    /// The premises that no fact matches, of `init` or of a rule that could fire.
    pub fn unmet(&mut self) -> Vec<(&'a Rule, &'a Fact)> {
        let rules: Vec<&Rule> = self.system.rules_and_patterns().collect();
        let mut missing: Vec<usize> = rules.iter().map(|rule| rule.left.len()).collect();
        let mut waiting: FxHashMap<&str, Vec<(usize, &Fact)>> = FxHashMap::default();
        for (at, rule) in rules.iter().enumerate() {
            rule.left.iter().for_each(|it| {
                waiting.entry(self.source.slice(it.name)).or_default().push((at, it))
            });
        }
        let conclusions = |rule: &'a Rule| rule.right.iter().map(move |fact| (Some(rule), fact));
        let axioms =
            rules.iter().filter(|rule| rule.left.is_empty()).flat_map(|rule| conclusions(rule));
        let mut pending: Vec<Made> =
            self.system.init.iter().map(|it| (None, it)).chain(axioms).collect();
        while let Some(made) = pending.pop() {
            let Some(premises) = waiting.get_mut(self.source.slice(made.1.name)) else { continue };
            premises.retain(|&(at, premise)| {
                let is_met = self.clash((rules[at], premise), made).is_none();
                missing[at] -= usize::from(is_met);
                pending.extend(conclusions(rules[at]).take_while(|_| is_met && missing[at] == 0));
                !is_met
            });
        }
        let unmet: FxHashSet<u32> =
            waiting.values().flatten().map(|(_, it)| it.name.start).collect();
        let premises =
            rules.into_iter().flat_map(|rule| rule.left.iter().map(move |it| (rule, it)));
        premises.filter(|(_, premise)| unmet.contains(&premise.name.start)).collect()
    }

    pub fn clash(&mut self, (rule, premise): (&Rule, &Fact), (maker, fact): Made) -> Option<Clash> {
        let (mut wanted, mut found) = (self.system.nodes(premise), self.system.nodes(fact));
        let binders = maker.map_or(0, |it| it.forall.len() + it.exists.len()) + rule.forall.len();
        self.comparisons += ((1 + binders) * (1 + wanted.len() + found.len())) as u64;
        if self.comparisons > MOST_COMPARISONS {
            return None;
        }
        // From the end, each symbol comes before its arguments.
        while let (Some(&want), Some(&have)) = (wanted.last(), found.last()) {
            let (name, other) = (self.source.slice(want.name), self.source.slice(have.name));
            let is_fresh = have.arity == 0
                && maker
                    .is_some_and(|it| it.exists.iter().any(|&it| self.source.slice(it) == other));
            let is_open = !is_fresh && maker.is_some_and(|maker| self.is_variable(maker, have));
            if self.is_variable(rule, want) || have.operator.is_some() && is_numeral(name) {
                take_term(&mut wanted);
                take_term(&mut found);
            } else if is_open {
                let is_unwritten = |node: &&Node| {
                    let name = self.source.slice(node.name);
                    let writer = self.writers.get(&(name, node.arity));
                    !self.is_variable(rule, **node)
                        && !is_numeral(name)
                        && writer.is_none_or(|it| *it == Some(rule.span.start))
                };
                if let Some(&wanted) = take_term(&mut wanted).iter().rfind(is_unwritten) {
                    return Some(Clash { wanted, found: None });
                }
                take_term(&mut found);
            } else if !is_fresh && want.arity == have.arity && is_same_symbol(name, other) {
                (wanted, found) = (&wanted[..wanted.len() - 1], &found[..found.len() - 1]);
            } else {
                return Some(Clash { wanted: want, found: Some(have) });
            }
        }
        None
    }

    pub fn is_variable(&self, rule: &Rule, node: Node) -> bool {
        let name = self.source.slice(node.name);
        node.arity == 0
            && (is_capitalised(name) || rule.forall.iter().any(|&it| self.source.slice(it) == name))
    }
}

pub fn is_numeral(name: &str) -> bool {
    name.trim_start_matches('-').starts_with(|it: char| it.is_ascii_digit())
}

/// A negative numeral is an integer however it is written.
fn is_same_symbol(a: &str, b: &str) -> bool {
    a == b || [a, b].iter().any(|it| it.starts_with('-')) && a.parse::<i64>() == b.parse::<i64>()
}

/// Takes the last term off.
fn take_term<'n>(nodes: &mut &'n [Node]) -> &'n [Node] {
    let (mut start, mut wanted) = (nodes.len(), 1);
    while wanted > 0 {
        start -= 1;
        wanted = wanted - 1 + nodes[start].arity;
    }
    let term;
    (*nodes, term) = nodes.split_at(start);
    term
}
