//! How the blocks of a file bear on each other: as preludes, as goals and as solutions.

use super::block::Block;
use super::code::Code;
use super::scan::blocks;

pub struct Notes {
    pub blocks: Vec<Block>,
    /// Of each block, whether some exercise takes it as its goals.
    is_goals: Vec<bool>,
}

/// The block at fault, and what it got wrong.
pub type Complaint = (usize, String);

impl Notes {
    pub fn read(markdown: &str) -> Notes {
        let blocks = blocks(markdown);
        let mut notes = Notes { is_goals: vec![false; blocks.len()], blocks };
        for index in 0..notes.blocks.len() {
            if let Ok(Some(goals)) = notes.goals_of(index) {
                notes.is_goals[goals] |= !notes.blocks[index].marks.is_ignored;
            }
        }
        notes
    }

    /// The blocks that are checked. Other elements than exercises only serve those that name them.
    pub fn checked(&self) -> impl Iterator<Item = usize> {
        (0..self.blocks.len()).filter(|&index| {
            let Block { marks, settings, is_element, .. } = &self.blocks[index];
            let is_exercise = settings.goals.is_some() || settings.solves.is_some();
            !marks.is_ignored && (!is_element || is_exercise)
        })
    }

    pub fn exercises(&self) -> impl Iterator<Item = usize> {
        let is_exercise = |index: usize| self.blocks[index].settings.goals.is_some();
        self.checked().filter(move |&index| is_exercise(index) && !self.is_secret(index))
    }

    pub fn is_goals(&self, index: usize) -> bool {
        self.is_goals[index]
    }

    /// It is goals or a solution, which a page never shows.
    pub fn is_secret(&self, index: usize) -> bool {
        self.is_goals[index] || self.blocks[index].settings.solves.is_some()
    }

    pub fn goals_of(&self, index: usize) -> Result<Option<usize>, Complaint> {
        let Some(id) = &self.blocks[index].settings.goals else { return Ok(None) };
        match self.named(index, id)? {
            goals if goals == index => Err((index, "a block cannot be its own goals".to_owned())),
            goals => Ok(Some(goals)),
        }
    }

    /// The exercises that a block solves. It names one, or their goals.
    pub fn solved_by(&self, index: usize) -> Result<Vec<usize>, Complaint> {
        let Some(id) = &self.blocks[index].settings.solves else { return Ok(Vec::new()) };
        let named = self.named(index, id)?;
        let is_meant = |&other: &usize| matches!(self.goals_of(other), Ok(Some(goals)) if named == other || named == goals);
        let exercises: Vec<usize> = self.exercises().filter(is_meant).collect();
        match exercises.is_empty() {
            true => Err((index, format!("`{id}` is neither an exercise nor the goals of one"))),
            false => Ok(exercises),
        }
    }

    /// The blocks that come before this one, each after its own preludes, and none twice.
    pub fn preludes(&self, index: usize) -> Result<Vec<usize>, Complaint> {
        let (mut seen, mut preludes) = (vec![false; self.blocks.len()], Vec::new());
        let mut pending = vec![(index, false)];
        while let Some((next, has_its_own)) = pending.pop() {
            if has_its_own {
                preludes.extend((next != index).then_some(next));
            } else if !std::mem::replace(&mut seen[next], true) {
                pending.push((next, true));
                pending.extend(self.taken_by(next)?.into_iter().rev().map(|each| (each, false)));
            }
        }
        Ok(preludes)
    }

    pub fn joined(&self, blocks: &[usize]) -> Code {
        let mut code = Code::default();
        blocks.iter().for_each(|&each| code.append(&self.blocks[each].code));
        code
    }

    fn taken_by(&self, index: usize) -> Result<Vec<usize>, Complaint> {
        let block = &self.blocks[index];
        let is_offered = |other: &Block| {
            other.marks.is_prelude
                && !other.marks.is_ignored
                && other.language() == block.language()
        };
        let takes_offers = !block.is_element && !block.marks.is_ignored;
        let mut taken: Vec<usize> =
            (0..index).filter(|&other| takes_offers && is_offered(&self.blocks[other])).collect();
        for id in &block.settings.prelude {
            taken.push(self.named(index, id)?);
        }
        if !self.is_secret(index) && taken.iter().any(|&other| self.is_secret(other)) {
            let message =
                "goals and solutions are secret, so they cannot be a prelude of this block";
            return Err((index, message.to_owned()));
        }
        Ok(taken)
    }

    fn named(&self, asker: usize, id: &str) -> Result<usize, Complaint> {
        let has_id = |&at: &usize| self.blocks[at].settings.id.as_deref() == Some(id);
        // As on the page, a block comes before an element that has the same id.
        let found =
            (0..self.blocks.len()).filter(has_id).min_by_key(|&at| self.blocks[at].is_element);
        let is_alike = |&found: &usize| {
            let block = &self.blocks[found];
            block.is_element || block.language() == self.blocks[asker].language()
        };
        let missing = || (asker, format!("no block of this language is named `{id}`"));
        found.filter(is_alike).ok_or_else(missing)
    }
}
