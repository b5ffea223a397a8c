//! Reads instantiations and the multiset back, for people and for comparing traces.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Rewriter;
use super::equivalence::Match;
use super::matching::{bind, occurrences};
use crate::execution::{Handle, Instance, Judgment, mix};
use crate::rewriting::limits::{MAX_PRINTED_FACT, MAX_PRINTED_MULTISET};
use crate::rewriting::print::{Printer, SHORT};
use crate::rewriting::program::{Fate, Rule};
use crate::rewriting::store::{Draft, Id, NONE, Symbol, combine};

/// A fact of the multiset.
pub struct Listed {
    pub text: String,
    /// Unless it has no arguments.
    pub predicate: Option<String>,
    pub persistent: bool,
    pub copies: u32,
    /// The step that made its oldest copy.
    pub origin: u64,
}

impl Rewriter {
    /// The facts in byte order, and how many there are. `part` chooses some by that number.
    pub fn list(
        &self,
        whole: bool,
        part: impl FnOnce(usize) -> std::ops::Range<usize>,
    ) -> (Vec<Listed>, usize) {
        let (facts, draft) = (&self.multiset.facts, Draft::new(&self.multiset.terms));
        let printer = Printer { program: &self.program, terms: &draft };
        let mut budget = if whole { MAX_PRINTED_MULTISET } else { 0 };
        let print = |fact| {
            let text = printer.prefix(facts.get(fact), budget.clamp(SHORT, MAX_PRINTED_FACT));
            budget = budget.saturating_sub(text.len().saturating_sub(SHORT));
            (text, fact)
        };
        let mut texts: Vec<(String, Id)> = facts.present().map(print).collect();
        let (total, part) = (texts.len(), part(texts.len()));
        // Most texts differ in their first bytes, which are compared without a look at the heap.
        let mut order: Vec<(u128, u32)> =
            texts.iter().zip(0..).map(|(it, at)| (first_bytes(&it.0), at)).collect();
        let compare = |a: &(u128, u32), b: &(u128, u32)| {
            a.0.cmp(&b.0).then_with(|| texts[a.1 as usize].cmp(&texts[b.1 as usize]))
        };
        if part.end < total {
            order.select_nth_unstable_by(part.end, compare);
            order.truncate(part.end);
        }
        order.sort_unstable_by(compare);
        let chosen = order[part].iter().map(|&(_, at)| std::mem::take(&mut texts[at as usize]));
        let listed = chosen.map(|(text, fact)| Listed {
            text: if whole { text } else { printer.abridged(facts.get(fact)) },
            predicate: (facts.get(fact).1[0] != NONE)
                .then(|| self.program.predicates[facts.get(fact).0 as usize].name.to_string()),
            persistent: self.is_persistent(facts.get(fact).0),
            copies: facts[fact].copies,
            origin: facts.origins(fact).next().unwrap_or(0),
        });
        (listed.collect(), total)
    }

    pub fn text(&self, fact: Id) -> String {
        self.judgment(&Draft::new(&self.multiset.terms), self.multiset.facts.get(fact), false).text
    }

    pub fn copies(&self, fact: Id) -> u32 {
        self.multiset.facts[fact].copies
    }

    pub fn premises(&self, handle: Handle) -> &[Id] {
        &self.owed.get(handle).premises
    }

    /// Safe to ask of a handle whose debt has been paid.
    pub fn is_owed_and_applies(&self, handle: Handle) -> bool {
        self.owed.is_owed(handle) && self.multiset.applies(self.rule(handle), self.premises(handle))
    }

    /// The ephemeral premises of an instantiation.
    pub fn active(&self, handle: Handle) -> impl Iterator<Item = Id> + '_ {
        let premises = self.rule(handle).premises.iter().zip(&self.owed.get(handle).premises);
        premises.filter(|(premise, _)| premise.fate != Fate::Read).map(|(_, &fact)| fact)
    }

    /// The conclusions of an instantiation that are, or lately were, in the multiset.
    pub fn known_conclusions(&self, handle: Handle) -> Vec<Id> {
        let conclusions =
            self.conclusions(self.owed.get(handle), &mut Draft::new(&self.multiset.terms));
        conclusions
            .iter()
            .filter_map(|&(predicate, args)| self.multiset.facts.find(predicate, args))
            .collect()
    }

    pub(super) fn judgments(&self) -> Vec<(Judgment, u64)> {
        let (facts, draft) = (&self.multiset.facts, Draft::new(&self.multiset.terms));
        let count =
            |fact| (self.judgment(&draft, facts.get(fact), true), facts[fact].copies.into());
        facts.present().map(count).collect()
    }

    /// Shapes and names take a walk through the terms, so they are left out unless `identified`.
    pub(super) fn instance(&self, found: &Match, identified: bool) -> Instance {
        let (facts, rule) = (&self.multiset.facts, &self.program.rules[found.rule as usize]);
        let mut draft = Draft::new(&self.multiset.terms);
        let conclusions = self.conclusions(found, &mut draft);
        let mut seen = FxHashSet::default();
        let mut is_listed = |fact: (Symbol, _)| !self.is_persistent(fact.0) || seen.insert(fact);
        let premises =
            found.premises.iter().enumerate().filter(|(_, fact)| is_listed(facts.get(**fact)));
        let premises = premises.map(|(at, &fact)| {
            let copy = occurrences(&found.premises[..at], fact) as usize;
            let origin = facts.origins(fact).nth(copy).unwrap_or(0);
            Judgment { origin, ..self.judgment(&draft, facts.get(fact), identified) }
        });
        let premises = premises.collect();
        let conclusions = conclusions.into_iter().filter(|&fact| is_listed(fact));
        let fresh = rule.fresh.iter().zip(self.fresh + 1..);
        Instance {
            rule: rule.name.to_string(),
            span: Some(rule.span),
            actor: found.rule,
            premises,
            conclusions: conclusions.map(|fact| self.judgment(&draft, fact, identified)).collect(),
            fresh: fresh
                .map(|(&name, place)| {
                    (place, format!("{}#{place}", self.program.atoms[name as usize]))
                })
                .collect(),
        }
    }

    pub(super) fn rule(&self, handle: Handle) -> &Rule {
        &self.program.rules[self.owed.get(handle).rule as usize]
    }

    pub(super) fn is_persistent(&self, predicate: Symbol) -> bool {
        self.program.predicates[predicate as usize].persistent
    }

    fn conclusions(&self, found: &Match, draft: &mut Draft) -> Vec<(Symbol, [Id; 2])> {
        let (rule, premises) = (&self.program.rules[found.rule as usize], &found.premises);
        let mut registers = vec![NONE; rule.right.base as usize + rule.right.terms.len()];
        bind(rule, premises, &self.multiset.facts, &self.multiset.terms, &mut registers);
        rule.right.build(&mut registers, draft, |draft, place| {
            draft.add_fresh(rule.fresh[place as usize], self.fresh + u64::from(place) + 1)
        });
        rule.right.conclusions.iter().map(|it| (it.predicate, it.args(&registers))).collect()
    }

    fn judgment(&self, draft: &Draft, fact: (Symbol, [Id; 2]), identified: bool) -> Judgment {
        let text = Printer { program: &self.program, terms: draft }.abridged(fact);
        let (shape, names) = if identified { identity(draft, fact) } else { (0, Vec::new()) };
        Judgment {
            text,
            brief: None,
            persistent: self.is_persistent(fact.0),
            origin: 0,
            shape,
            names,
        }
    }
}

fn first_bytes(text: &str) -> u128 {
    let (mut bytes, length) = ([0; 16], text.len().min(16));
    bytes[..length].copy_from_slice(&text.as_bytes()[..length]);
    u128::from_be_bytes(bytes)
}

fn identity(draft: &Draft, (predicate, args): (Symbol, [Id; 2])) -> (u64, Vec<u64>) {
    let (fresh, holders) = draft.around_fresh(args);
    let mut hashes: FxHashMap<Id, u64> =
        fresh.iter().zip(0..).map(|(&it, n)| (it, mix(0, n))).collect();
    let hash = |hashes: &FxHashMap<Id, u64>, symbol, args: [Id; 2]| {
        combine(
            symbol,
            args.map(|arg| hashes.get(&arg).copied().unwrap_or_else(|| draft.hash(arg))),
        )
    };
    for term in holders {
        let (symbol, args) = draft.get(term);
        hashes.insert(term, hash(&hashes, symbol, args));
    }
    (hash(&hashes, predicate, args), fresh.iter().filter_map(|&name| draft.place(name)).collect())
}
