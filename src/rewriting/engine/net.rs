//! A system without variables, as the Petri net that it is.

use rustc_hash::FxHashMap;

use super::Rewriter;
use crate::rewriting::print::Printer;
use crate::rewriting::program::{Fate, Premise, Test};
use crate::rewriting::store::{Draft, Id, NONE, Symbol, UNDEFINED};

#[derive(Default)]
pub struct Net {
    pub places: Vec<Place>,
    /// One for each rule.
    pub transitions: Vec<Transition>,
}

pub struct Place {
    pub text: String,
    pub tokens: u32,
}

/// Places by their index, each once for each token.
pub struct Transition {
    pub name: String,
    pub takes: Vec<usize>,
    pub gives: Vec<usize>,
}

impl Rewriter {
    pub fn is_net(&self) -> bool {
        self.program.rules.iter().all(|rule| rule.is_closed)
    }

    /// Places come as the rules mention them, and then those of the multiset that no rule does.
    pub fn net(&self) -> Net {
        let (program, facts) = (&*self.program, &self.multiset.facts);
        let (mut draft, mut registers) =
            (Draft::new(&self.multiset.terms), vec![NONE; program.registers]);
        let (mut known, mut order) = (FxHashMap::default(), Vec::new());
        let mut place = |fact: (Symbol, [Id; 2])| {
            *known.entry(fact).or_insert_with(|| {
                order.push(fact);
                order.len() - 1
            })
        };
        let mut net = Net::default();
        for rule in &program.rules {
            let takes: Vec<usize> = rule.premises.iter().map(|it| place(closed(it))).collect();
            let read = rule.premises.iter().zip(&takes).filter(|it| it.0.fate == Fate::Read);
            let mut gives: Vec<usize> = read.map(|(_, &place)| place).collect();
            let read = gives.len();
            rule.right.build(&mut registers, &mut draft, |_, _| UNDEFINED);
            for conclusion in &rule.right.conclusions {
                let at = place((conclusion.predicate, conclusion.args(&registers)));
                gives.extend((!gives[..read].contains(&at)).then_some(at));
            }
            net.transitions.push(Transition { name: rule.name.to_string(), takes, gives });
        }
        for fact in facts.present() {
            place(facts.get(fact));
        }
        let printer = Printer { program, terms: &draft };
        let tokens =
            |(predicate, args)| facts.find(predicate, args).map_or(0, |it| facts[it].copies);
        net.places = order
            .into_iter()
            .map(|it| Place { text: printer.abridged(it), tokens: tokens(it) })
            .collect();
        net
    }

    /// How many distinct facts there are.
    pub fn size(&self) -> usize {
        self.multiset.facts.present().count()
    }
}

fn closed(premise: &Premise) -> (Symbol, [Id; 2]) {
    let mut args = [NONE; 2];
    for test in &premise.tests {
        if let Test::Is { at, term } = *test {
            args[at as usize] = term;
        }
    }
    (premise.predicate, args)
}
