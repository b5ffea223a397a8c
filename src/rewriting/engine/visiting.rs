//! The engine as a search uses it: put on any multiset, and asked what applies there.
//!
//! Nothing is freed here, so a multiset is a list of numbers, and equal facts have equal numbers
//! in all of them.

use super::Rewriter;
use super::matching::Overflow;
use super::moves::Moves;
use super::naming::Naming;
use crate::execution::{Engine, Handle, Limit};
use crate::rewriting::program::{Fate, Program};
use crate::rewriting::store::{Id, Symbol};

/// Distinct facts in order, with their copies. Those that no rule can change are left out.
pub type Contents = Vec<(Id, u32)>;

pub struct Visitor {
    pub(super) rewriter: Rewriter,
    pub(super) naming: Naming,
    pub(super) moves: Moves,
    pub(super) here: Contents,
    /// The facts that never change and that matching starts from, and then those of `here`.
    facts: Vec<Id>,
    fixed: usize,
    applicable: Vec<Handle>,
    pub work: u64,
    /// What making terms and comparing names count as, beside reading what is known.
    pub weight: u64,
}

/// Why it is not known what applies to a multiset.
pub enum Setback {
    /// Arithmetic went wrong, so a run stops here. Other multisets can still be visited.
    Fault(Limit),
    Limit(Limit),
}

/// Whether a question's pattern holds.
pub enum Reply {
    Holds(Vec<Id>),
    Fails,
    Unsure(Limit),
}

impl Visitor {
    /// From an engine that has matched nothing. Also gives the first multiset.
    pub fn new(mut rewriter: Rewriter) -> Result<(Self, Contents), Limit> {
        rewriter.flaw().map_or(Ok(()), Err)?;
        let (is_fixed, opens) = fixed_predicates(&rewriter.program);
        let facts = &mut rewriter.multiset.facts;
        let (fixed, rest): (Vec<Id>, Vec<Id>) =
            facts.present().partition(|&fact| is_fixed[facts.get(fact).0 as usize]);
        let first: Contents = rest.iter().map(|&fact| (fact, facts[fact].copies)).collect();
        rest.iter().for_each(|&fact| facts[fact].copies = 0);
        let openers: Vec<Id> =
            fixed.iter().copied().filter(|&fact| opens[facts.get(fact).0 as usize]).collect();
        let indexed = rewriter.index(&fixed);
        rewriter.within_limits(indexed, None)?;
        let mut visitor = Visitor {
            rewriter,
            naming: Naming::default(),
            moves: Moves::default(),
            here: Vec::new(),
            fixed: openers.len(),
            facts: openers,
            applicable: Vec::new(),
            work: 0,
            weight: 1,
        };
        fixed.into_iter().chain(rest).for_each(|fact| visitor.keep(fact));
        Ok((visitor, first))
    }

    pub fn rewriter(&self) -> &Rewriter {
        &self.rewriter
    }

    pub fn program(&self) -> &Program {
        &self.rewriter.program
    }

    pub fn here(&self) -> &Contents {
        &self.here
    }

    pub fn predicate(&self, fact: Id) -> Symbol {
        self.rewriter.multiset.facts.get(fact).0
    }

    /// The distinct instantiations that apply, spent or not.
    pub fn applicable(&self) -> &[Handle] {
        &self.applicable
    }

    /// Goes to a multiset, and matches the rules that `rules` allows: all, if it is empty.
    pub fn visit(&mut self, contents: &[(Id, u32)], rules: &[bool]) -> Result<(), Setback> {
        let Rewriter { multiset, owed, .. } = &mut self.rewriter;
        for handle in self.applicable.drain(..) {
            owed.get(handle).premises.iter().for_each(|&fact| multiset.facts[fact].claims -= 1);
            owed.paid(handle, false);
        }
        let mut staying = contents.iter().map(|&(fact, _)| fact).peekable();
        for &(fact, _) in &self.here {
            while staying.next_if(|&other| other < fact).is_some() {}
            if staying.peek() != Some(&fact) {
                multiset.facts[fact].copies = 0;
                multiset.indexes.remove(&mut multiset.facts[fact].entries);
            }
        }
        self.facts.truncate(self.fixed);
        for &(fact, copies) in contents {
            if std::mem::replace(&mut multiset.facts[fact].copies, copies) == 0 {
                self.facts.push(fact);
            }
        }
        let indexed = self.rewriter.index(&self.facts[self.fixed..]);
        self.facts.truncate(self.fixed);
        self.facts.extend(contents.iter().map(|&(fact, _)| fact));
        self.here.clear();
        self.here.extend_from_slice(contents);
        self.choose_unused_names();

        let rewriter = &mut self.rewriter;
        let allows = |rule: u32| rules.get(rule as usize) != Some(&false);
        let matched =
            indexed.and_then(|()| rewriter.propose_all(&self.facts, &allows)).and_then(|()| {
                let Rewriter { program, multiset, owed, .. } = rewriter;
                let owe =
                    |handle, _: &_, is_new: bool| self.applicable.extend(is_new.then_some(handle));
                owed.settle(program, multiset, true, owe)
            });
        self.work += self.facts.len() as u64 + rewriter.multiset.work;
        if matched.is_err() {
            self.applicable.clear();
            rewriter.owed.clear(&mut rewriter.multiset.facts);
        }
        if let Err(Overflow::Fault) = matched {
            return Err(Setback::Fault(rewriter.limit(matched.err(), None)));
        }
        rewriter.within_limits(matched, None).map_err(Setback::Limit)
    }

    /// `question` is the place of its pattern among the rules.
    pub fn ask(&mut self, question: u32) -> Reply {
        let reply = self.rewriter.ask_of(question, &self.facts);
        self.work += self.rewriter.multiset.work;
        reply
    }

    pub fn footprint(&self) -> usize {
        self.rewriter.footprint() + self.naming.footprint() + self.moves.footprint()
    }
}

impl Rewriter {
    /// Puts a question to the multiset of a run.
    pub fn ask(&mut self, question: u32) -> Reply {
        self.ask_of(question, &self.multiset.facts.present().collect::<Vec<Id>>())
    }

    fn ask_of(&mut self, question: u32, facts: &[Id]) -> Reply {
        let Rewriter { program, multiset, owed, .. } = self;
        (multiset.work, multiset.fault) = (0, None);
        let pattern = &program.rules[question as usize];
        let matched = match pattern.opening {
            None => multiset.check(program, question, &[], owed),
            Some(opening) => {
                facts.iter().try_for_each(|&fact| match multiset.facts.get(fact).0 == opening {
                    true => {
                        multiset.watch(program, fact, false, |join| join.rule == question, owed)
                    }
                    false => Ok(()),
                })
            }
        };
        match matched {
            Err(Overflow::Answered) => Reply::Holds(std::mem::take(&mut multiset.answer)),
            Ok(()) if multiset.fault.is_none() => Reply::Fails,
            _ => Reply::Unsure(self.limit(matched.err().or(Some(Overflow::Fault)), None)),
        }
    }
}

/// For each predicate: whether no rule changes its facts, and whether matching starts from them.
pub(super) fn fixed_predicates(program: &Program) -> (Vec<bool>, Vec<bool>) {
    let count = program.predicates.len();
    let (mut is_fixed, mut opens) = (vec![true; count], vec![false; count]);
    for rule in &program.rules {
        rule.opening.iter().for_each(|&predicate| opens[predicate as usize] = true);
        let taken =
            rule.premises.iter().filter(|it| it.fate == Fate::Consumed && !rule.is_question);
        let changed = taken.map(|premise| premise.predicate).chain(rule.made());
        changed.for_each(|predicate| is_fixed[predicate as usize] = false);
    }
    (is_fixed, opens)
}
