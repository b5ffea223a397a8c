//! Each block as the checker gets it.

use std::ops::Range;

use overhear::wire::Language;

use super::code::Code;
use super::notes::{Complaint, Notes};

pub struct Program {
    pub language: Language,
    /// The preludes, the block, and any types that its goals give it.
    pub code: Code,
    /// The block's own bytes in `code`.
    pub own: Range<usize>,
    /// Then an exercise's text follows it, which gives its names a meaning but may clash with them.
    pub is_goals: bool,
}

/// For an editor, in the order of the file.
pub fn programs(markdown: &str) -> Vec<Program> {
    let notes = Notes::read(markdown);
    let program = |index| match notes.is_goals(index) {
        true => notes.goals_before_exercise(index),
        false => notes.program(index).ok().flatten(),
    };
    notes.checked().filter_map(program).collect()
}

impl Notes {
    /// `None` for goals, and where some of the text is in a file that only the page can find.
    pub fn program(&self, index: usize) -> Result<Option<Program>, Complaint> {
        let exercise = self.solved_by(index)?.first().copied().unwrap_or(index);
        self.attempt(exercise, index)
    }

    /// The text of `answer` in the place of that of `exercise`.
    pub fn attempt(&self, exercise: usize, answer: usize) -> Result<Option<Program>, Complaint> {
        let mut blocks = self.preludes(exercise)?;
        blocks.push(answer);
        let goals = self.goals(exercise)?;
        let lacks_goals = goals.is_none() && self.blocks[exercise].settings.goals.is_some();
        if self.is_goals(answer) || lacks_goals || self.any_in_a_file(&blocks) {
            return Ok(None);
        }
        let mut code = self.joined(&blocks);
        let own = code.text.len() - self.blocks[answer].code.text.len()..code.text.len();
        let language = self.blocks[exercise].language();
        if let Some(goals) = goals.filter(|_| language == Language::Sill) {
            code.push_str(&overhear::given_types(&code.text, &goals.text));
        }
        Ok(Some(Program { language, code, own, is_goals: false }))
    }

    /// An exercise's goals, after those of their preludes that it does not have itself.
    pub fn goals(&self, exercise: usize) -> Result<Option<Code>, Complaint> {
        let Some(goals) = self.goals_of(exercise)? else { return Ok(None) };
        let (mut blocks, shared) = (self.preludes(goals)?, self.preludes(exercise)?);
        blocks.retain(|block| *block != exercise && !shared.contains(block));
        blocks.push(goals);
        Ok((!self.any_in_a_file(&blocks)).then(|| self.joined(&blocks)))
    }

    fn goals_before_exercise(&self, goals: usize) -> Option<Program> {
        let exercise = self.exercises().find(|&it| self.goals_of(it) == Ok(Some(goals)))?;
        let mut code = self.joined(&self.preludes(exercise).ok()?);
        code.append(&self.goals(exercise).ok()??);
        let own = code.text.len() - self.blocks[goals].code.text.len()..code.text.len();
        code.append(&self.blocks[exercise].code);
        Some(Program { language: self.blocks[exercise].language(), code, own, is_goals: true })
    }

    fn any_in_a_file(&self, blocks: &[usize]) -> bool {
        blocks.iter().any(|&each| self.blocks[each].settings.src.is_some())
    }
}
