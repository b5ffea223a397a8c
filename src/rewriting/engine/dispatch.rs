//! Where there are many rules: finds the few patterns and joins that a fact could be for.

use smallvec::{SmallVec, smallvec};

use super::matching::{Multiset, Overflow};
use super::owed::Owed;
use crate::rewriting::program::{Gate, Join, Place, Predicate, Program, Watcher};
use crate::rewriting::store::{INTEGER, Id};

/// For each crowded watcher, its joins whose gate may hold a fact. One whose gate is found empty
/// leaves the list.
#[derive(Clone)]
pub struct OpenGates {
    lists: Vec<Vec<u32>>,
    is_listed: Vec<Vec<bool>>,
}

impl OpenGates {
    pub fn new(program: &Program) -> Self {
        let mut is_listed = vec![Vec::new(); program.crowds];
        program.gates.iter().flatten().for_each(|gate| is_listed[gate.crowd as usize].push(false));
        OpenGates { lists: vec![Vec::new(); program.crowds], is_listed }
    }

    pub fn open(&mut self, gates: &[Gate]) {
        for &Gate { crowd, join } in gates {
            if !std::mem::replace(&mut self.is_listed[crowd as usize][join as usize], true) {
                self.lists[crowd as usize].push(join);
            }
        }
    }
}

impl Multiset {
    #[inline(never)]
    pub(super) fn join_gated(
        &mut self,
        program: &Program,
        watcher: &Watcher,
        fact: Id,
        wanted: &dyn Fn(&Join) -> bool,
        owed: &mut Owed,
    ) -> Result<(), Overflow> {
        let (crowd, mut at) = (watcher.crowd as usize, 0);
        while let Some(&listed) = self.open_gates.lists[crowd].get(at) {
            let (join, gate) = &watcher.gated[listed as usize];
            if self.indexes.count(*gate) == 0 {
                self.open_gates.lists[crowd].swap_remove(at);
                self.open_gates.is_listed[crowd][listed as usize] = false;
                continue;
            }
            if wanted(join) {
                self.join(program, join, fact, owed)?;
            }
            at += 1;
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn show_sifted(
        &mut self,
        program: &Program,
        fact: Id,
        is_new: bool,
        wanted: &dyn Fn(&Join) -> bool,
        owed: &mut Owed,
    ) -> Result<(), Overflow> {
        let (predicate, args) = self.facts.get(fact);
        for watcher in
            self.sift(&program.predicates[predicate as usize], args).into_iter().flatten()
        {
            self.show(program, watcher, (fact, args), is_new, wanted, owed)?;
        }
        Ok(())
    }

    /// The watchers that a predicate's sieves let through.
    #[inline(never)]
    pub(super) fn sift<'a>(
        &self,
        predicate: &'a Predicate,
        args: [Id; 2],
    ) -> SmallVec<[&'a [Watcher]; 4]> {
        let (mut found, mut pending): (_, SmallVec<[u32; 4]>) = (SmallVec::new(), smallvec![0]);
        while let Some(sieve) = pending.pop() {
            let sieve = &predicate.sieves[sieve as usize];
            found.push(&sieve.watchers[..]);
            for switch in &sieve.switches {
                pending.extend(
                    self.at(switch.place, args).and_then(|it| switch.cases.get(&it).copied()),
                );
            }
        }
        found
    }

    fn at(&self, Place { path, is_whole }: Place, mut args: [Id; 2]) -> Option<u32> {
        for depth in (1..path.ilog2()).rev() {
            let (symbol, inner) = self.terms.get(args[(path >> depth) as usize & 1]);
            args = (symbol != INTEGER).then_some(inner)?;
        }
        let term = args[path as usize & 1];
        Some(if is_whole { term } else { self.terms.get(term).0 })
    }
}
