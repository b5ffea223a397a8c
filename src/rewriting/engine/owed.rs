//! The instantiations that are owed, each once, however many matches give it.
//!
//! Equivalent instantiations have the same premises, so a match with a premise that nothing
//! claims is new. That is the usual case, and only the others are looked up: instantiations are
//! not even hashed until some match needs them to be.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::equivalence::{Match, digest, equivalent};
use super::matching::{Multiset, Overflow};
use crate::execution::Handle;
use crate::rewriting::program::Program;
use crate::rewriting::store::{Facts, Id, NONE};

#[derive(Clone, Default)]
pub struct Owed {
    slots: Vec<Slot>,
    free: Vec<Handle>,
    /// The matches of the step being taken.
    proposed: Vec<Handle>,
    by_digest: FxHashMap<u64, SmallVec<[Handle; 2]>>,
    /// Among these are all that are owed and not in `by_digest`.
    unfiled: Vec<Handle>,
}

#[derive(Clone, Default)]
struct Slot {
    found: Match,
    is_owed: bool,
    is_in_unfiled: bool,
    digest: Option<u64>,
}

impl Owed {
    /// How many are owed or proposed.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.slots.len() - self.free.len()
    }

    pub fn is_owed(&self, handle: Handle) -> bool {
        self.slots[handle].is_owed
    }

    #[inline(always)]
    pub fn get(&self, handle: Handle) -> &Match {
        &self.slots[handle].found
    }

    /// Notes a match, and gives its premises to be filled in.
    #[inline(always)]
    pub fn propose(&mut self, rule: u32, premises: usize) -> &mut [Id] {
        let handle = self.free.pop().unwrap_or_else(|| self.add_slot());
        self.proposed.push(handle);
        let found = &mut self.slots[handle].found;
        found.rule = rule;
        if found.premises.len() != premises {
            found.premises.resize(premises, NONE);
        }
        &mut found.premises
    }

    #[cold]
    fn add_slot(&mut self) -> Handle {
        self.slots.push(Slot::default());
        Handle::at(self.slots.len() - 1)
    }

    /// Ends a debt whose claims have been released. One that applies `again` is proposed anew.
    #[inline(always)]
    pub fn paid(&mut self, handle: Handle, again: bool) {
        let slot = &mut self.slots[handle];
        slot.is_owed = false;
        if let Some(digest) = slot.digest.take() {
            self.unfile(handle, digest);
        }
        (if again { &mut self.proposed } else { &mut self.free }).push(handle);
    }

    /// Forgets all that is owed or proposed.
    pub fn clear(&mut self, facts: &mut Facts) {
        let owed = std::mem::take(self).slots.into_iter().filter(|slot| slot.is_owed);
        owed.flat_map(|slot| slot.found.premises).for_each(|fact| facts[fact].claims -= 1);
    }

    fn unfile(&mut self, handle: Handle, digest: u64) {
        let mut handles = self.by_digest.remove(&digest).unwrap_or_default();
        handles.retain(|other| *other != handle);
        if !handles.is_empty() {
            self.by_digest.insert(digest, handles);
        }
    }

    /// Owes the proposed matches: by rule, then by how long their premises have been present.
    /// `tell` hears of each, and whether it was not owed already. `is_whole` says that nothing was
    /// owed, and no match was proposed twice.
    #[inline(always)]
    pub fn settle(
        &mut self,
        program: &Program,
        multiset: &mut Multiset,
        is_whole: bool,
        mut tell: impl FnMut(Handle, &Match, bool),
    ) -> Result<(), Overflow> {
        if self.proposed.len() > 1 {
            self.sort(&multiset.facts);
        }
        for at in 0..self.proposed.len() {
            let handle = self.proposed[at];
            let Match { rule, premises } = self.get(handle);
            if premises.iter().all(|&fact| multiset.facts[fact].claims > 0)
                && !(is_whole && program.rules[*rule as usize].outline.is_none())
                && let Some(earlier) = self.look_up(program, multiset, handle)?
            {
                self.free.push(handle);
                tell(earlier, self.get(earlier), false);
                continue;
            }
            self.claim(handle, &mut multiset.facts);
            tell(handle, self.get(handle), true);
        }
        self.proposed.clear();
        Ok(())
    }

    #[inline(always)]
    fn claim(&mut self, handle: Handle, facts: &mut Facts) {
        let slot = &mut self.slots[handle];
        slot.found.premises.iter().for_each(|&fact| facts[fact].claims += 1);
        slot.is_owed = true;
        if !slot.is_in_unfiled {
            slot.is_in_unfiled = true;
            self.unfiled.push(handle);
        }
    }

    /// Owes a match that is known to be new.
    pub fn add(&mut self, found: Match, facts: &mut Facts) -> Handle {
        let handle = self.free.pop().unwrap_or_else(|| self.add_slot());
        self.slots[handle].found = found;
        self.claim(handle, facts);
        handle
    }

    pub fn proposals(&self) -> impl ExactSizeIterator<Item = &Match> {
        self.proposed.iter().map(|&handle| self.get(handle))
    }

    pub fn withdraw(&mut self, is_withdrawn: &dyn Fn(&Match) -> bool) {
        let Owed { proposed, free, slots, .. } = self;
        free.extend(proposed.extract_if(.., |handle| is_withdrawn(&slots[*handle].found)));
    }

    #[inline(never)]
    fn sort(&mut self, facts: &Facts) {
        let key = |handle: Handle| {
            let Match { rule, premises } = &self.slots[handle].found;
            (rule, premises.iter().map(|&fact| facts[fact].arrival))
        };
        self.proposed.sort_unstable_by(|&a, &b| {
            let (a, b) = (key(a), key(b));
            a.0.cmp(b.0).then_with(|| a.1.cmp(b.1))
        });
    }

    /// The owed instantiation that a proposed match is equivalent to. Without one, files it.
    #[inline(never)]
    fn look_up(
        &mut self,
        program: &Program,
        multiset: &mut Multiset,
        handle: Handle,
    ) -> Result<Option<Handle>, Overflow> {
        while let Some(other) = self.unfiled.pop() {
            let slot = &mut self.slots[other];
            slot.is_in_unfiled = false;
            if slot.is_owed && slot.digest.is_none() {
                let digest = digest(program, multiset, &slot.found);
                self.file(other, digest);
            }
        }
        let found = self.get(handle);
        let digest = digest(program, multiset, found);
        for &other in self.by_digest.get(&digest).into_iter().flatten() {
            if equivalent(program, multiset, self.get(other), found)? {
                return Ok(Some(other));
            }
        }
        self.file(handle, digest);
        Ok(None)
    }

    fn file(&mut self, handle: Handle, digest: u64) {
        self.slots[handle].digest = Some(digest);
        self.by_digest.entry(digest).or_default().push(handle);
    }

    pub fn footprint(&self) -> usize {
        size_of_val(&self.slots[..]) + self.by_digest.len() * size_of::<(u64, [usize; 2])>()
    }
}
