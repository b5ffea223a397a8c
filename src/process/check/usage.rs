//! What the text of a process says about its channels before any typing: which names are `fix`
//! variables, and which sides of its cuts can absorb a channel that they never write.
//!
//! Whether a process absorbs a channel depends on which of the enclosing `fix`es hold that
//! channel, since their variables then take it. Those are always the innermost few, so one answer
//! for each number of outer `fix`es that do not hold it covers every channel at once.

use smallvec::{SmallVec, smallvec};

use crate::process::MAX_NESTING;
use crate::process::core::TermId;
use crate::process::syntax::ast::{Action, BlockRef, Call, Name, Parts, Tail};
use crate::source::Span;

/// Numbers the `fix`es of one declaration.
pub type FixRef = usize;

pub struct Usage {
    pub blocks: Vec<BlockUsage>,
    pub fixes: Vec<Fix>,
    /// Each place where a `fix` variable stands, in order.
    pub variables: Vec<(u32, FixRef)>,
}

#[derive(Clone)]
pub struct BlockUsage {
    pub first_term: TermId,
    /// Its own `fix`es are numbered from here on.
    pub first_fix: FixRef,
    /// The innermost `fix` around its tail.
    pub innermost: Option<FixRef>,
    /// The `fix` whose variable its tail is.
    pub variable: Option<FixRef>,
    /// Of the left side of a cut: it can absorb a channel, and the right side cannot.
    pub must_absorb: bool,
}

pub struct Fix {
    pub name: Name,
    pub outer: Option<FixRef>,
    /// How many `fix`es are around it.
    level: usize,
    /// The places of its variable, in order.
    pub uses: Vec<u32>,
}

impl Usage {
    /// Fails at a `fix` that is nested too deep.
    pub fn of(parts: &Parts, entry: TermId) -> Result<Usage, Span> {
        let blank = BlockUsage {
            first_term: entry,
            first_fix: 0,
            innermost: None,
            variable: None,
            must_absorb: false,
        };
        let blocks = vec![blank; parts.blocks.len()];
        let mut usage = Usage { blocks, fixes: Vec::new(), variables: Vec::new() };
        usage.resolve_variables(parts, entry)?;
        usage.variables.sort();
        for &(place, fix) in &usage.variables {
            usage.fixes[fix].uses.push(place);
        }
        usage.find_absorbers(parts);
        Ok(usage)
    }

    /// `fix` and those around it, innermost first.
    pub fn enclosing(&self, fix: Option<FixRef>) -> impl Iterator<Item = FixRef> + '_ {
        std::iter::successors(fix, |&fix| self.fixes[fix].outer)
    }

    fn depth(&self, innermost: Option<FixRef>) -> usize {
        innermost.map_or(0, |fix| self.fixes[fix].level + 1)
    }

    /// Outer blocks come later in `parts`, so this goes backwards.
    fn resolve_variables(&mut self, parts: &Parts, mut term: TermId) -> Result<(), Span> {
        for (index, block) in parts.blocks.iter().enumerate().rev() {
            let (first_fix, mut innermost) = (self.fixes.len(), self.blocks[index].innermost);
            for prefix in &block.prefixes {
                match prefix.action {
                    Action::Cut { left, .. } => self.blocks[left].innermost = innermost,
                    Action::Fix(_) if self.depth(innermost) == MAX_NESTING => {
                        return Err(prefix.span);
                    }
                    Action::Fix(name) => {
                        let level = self.depth(innermost);
                        self.fixes.push(Fix { name, outer: innermost, level, uses: Vec::new() });
                        innermost = Some(self.fixes.len() - 1);
                    }
                    _ => {}
                }
            }
            let mut variable = None;
            match &block.tail {
                Tail::Case { branches, .. } => {
                    branches
                        .iter()
                        .for_each(|&(_, branch)| self.blocks[branch].innermost = innermost);
                }
                Tail::Call(call @ Call { callee, .. }) if call.is_bare() => {
                    variable = self
                        .enclosing(innermost)
                        .find(|&fix| self.fixes[fix].name.symbol == callee.symbol);
                    self.variables.extend(variable.map(|fix| (callee.span.start, fix)));
                }
                _ => {}
            }
            self.blocks[index] =
                BlockUsage { first_term: term, first_fix, innermost, variable, must_absorb: false };
            term = TermId::at(term.index() + block.prefixes.len() + 1);
        }
        Ok(())
    }

    fn find_absorbers(&mut self, parts: &Parts) {
        let mut summaries: Vec<Summary> = Vec::with_capacity(parts.blocks.len());
        for (index, block) in parts.blocks.iter().enumerate() {
            let mut summary = self.summarize_tail(index, &block.tail, &mut summaries);
            for prefix in block.prefixes.iter().rev() {
                match prefix.action {
                    Action::Fix(_) => summary.leave_fix(),
                    Action::Cut { left, .. } => {
                        let left_summary = std::mem::take(&mut summaries[left]);
                        self.blocks[left].must_absorb =
                            left_summary.absorbs() && !summary.absorbs();
                        summary.cut(&left_summary);
                    }
                    _ => {}
                }
            }
            summaries.push(summary);
        }
    }

    fn summarize_tail(&self, block: BlockRef, tail: &Tail, summaries: &mut [Summary]) -> Summary {
        let BlockUsage { innermost, variable, .. } = self.blocks[block];
        let absorbs = matches!(tail, Tail::Case { .. } | Tail::Gap | Tail::Error);
        let mut levels: SmallVec<[Level; 8]> =
            smallvec![Level { absorbs, is_free: false }; self.depth(innermost) + 1];
        if let Some(fix) = variable {
            let level = self.fixes[fix].level;
            levels[..=level].iter_mut().for_each(|each| each.absorbs = true);
            levels[level].is_free = true;
        }
        if let Tail::Case { branches, .. } = tail {
            for &(_, branch) in branches {
                for (all, one) in levels.iter_mut().zip(std::mem::take(&mut summaries[branch]).0) {
                    *all = Level {
                        absorbs: all.absorbs && one.absorbs,
                        is_free: all.is_free || one.is_free,
                    };
                }
            }
        }
        Summary(levels)
    }
}

/// An entry for each enclosing `fix`, outermost first, and one more.
#[derive(Default)]
struct Summary(SmallVec<[Level; 8]>);

#[derive(Clone, Copy)]
struct Level {
    /// The process absorbs a channel that the `fix`es from this level inwards hold.
    absorbs: bool,
    /// The variable of the `fix` at this level occurs in the process.
    is_free: bool,
}

impl Summary {
    /// Whether it absorbs a channel that none of its free variables takes.
    fn absorbs(&self) -> bool {
        self.0.last().is_some_and(|level| level.absorbs)
    }

    fn leave_fix(&mut self) {
        self.0.pop();
        if let Some(level) = self.0.last_mut() {
            level.is_free = false;
        }
    }

    /// Turns the summary of a cut's right side into the cut's.
    fn cut(&mut self, left: &Summary) {
        let (mut left_takes, mut right_takes) = (false, false);
        for (right, left) in self.0.iter_mut().zip(&left.0).rev() {
            left_takes |= left.is_free;
            right_takes |= right.is_free;
            right.absorbs = left.absorbs && !right_takes || right.absorbs && !left_takes;
            right.is_free |= left.is_free;
        }
    }
}
