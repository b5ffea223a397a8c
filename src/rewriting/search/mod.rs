//! A breadth-first walk through the multisets that a system reaches, so that the first with some
//! property has a shortest trace. Analysis, questions and pictures all rest on it.

mod context;
mod reduction;
mod replay;
mod space;

pub use context::{SearchContext, Stop};
pub use reduction::Reduction;
pub use replay::{Replay, lost};
pub use space::{Node, Space};

use super::engine::{Contents, MoveId, Setback};
use super::store::Id;
use crate::execution::{Handle, Limit};

/// What any step counts as, beside the facts that it handles.
const STEP_WORK: u64 = 8;
/// The most facts that eager rules may add to one multiset.
const MOST_EAGER_FACTS: usize = 10_000;

#[derive(Clone, Copy)]
pub struct Edge {
    pub to: Node,
    pub by: MoveId,
}

pub struct Search {
    pub space: Space,
    pub reduction: Reduction,
    /// How many nodes have been entered and left.
    pub done: u32,
    /// The first fault in arithmetic. Past one, not all is known.
    pub fault: Option<(Node, Limit)>,
    /// Whether all that applies to the present node is known.
    pub is_whole: bool,
    /// Memory that the caller holds for this search.
    pub extra_bytes: usize,
    here: Contents,
    next: Contents,
    entered_at: u64,
}

/// Hears of an eager step, and of the facts that it is the first to make.
type OnEager<'a> = &'a mut dyn FnMut(&mut SearchContext, Handle, &[(Id, u32)]);

impl Search {
    pub fn new(context: &mut SearchContext, merges: bool, reduction: Reduction) -> Self {
        let mut first = context.first.clone();
        reduction.shrink(&mut first, &context.visitor);
        let mut space = Space::new(merges);
        space.add(&first, 0, &mut context.visitor);
        let (here, next) = (Vec::new(), Vec::new());
        Search {
            space,
            reduction,
            done: 0,
            fault: None,
            is_whole: true,
            extra_bytes: 0,
            here,
            next,
            entered_at: 0,
        }
    }

    /// Whether every multiset has been seen.
    pub fn is_complete(&self) -> bool {
        self.done == self.space.len() && self.fault.is_none()
    }

    /// How many steps from the start the last node that was left lies.
    pub fn depth(&self) -> u32 {
        self.space.path(self.done.saturating_sub(1)).len() as u32 - 1
    }

    /// Puts the visitor on the next node, if there is one. After a stop, it can be tried again.
    pub fn enter(&mut self, context: &mut SearchContext) -> Result<Option<Node>, Stop> {
        if self.done == self.space.len() {
            return Ok(None);
        }
        self.spend(context, 0)?;
        self.entered_at = context.visitor.work;
        self.go_to(context, self.done, &mut |_, _, _| {})?;
        Ok(Some(self.done))
    }

    fn spend(&self, context: &mut SearchContext, work: u64) -> Result<(), Stop> {
        context.spend(work, &|| self.space.footprint() + self.extra_bytes)
    }

    fn go_to(
        &mut self,
        context: &mut SearchContext,
        node: Node,
        on_eager: OnEager,
    ) -> Result<(), Stop> {
        self.space.read(node, &mut self.here);
        let most = self.here.len() + MOST_EAGER_FACTS;
        self.is_whole = true;
        loop {
            match context.visitor.visit(&self.here, &self.reduction.rules) {
                Ok(()) => {}
                Err(Setback::Fault(fault)) => self.note(node, fault),
                Err(Setback::Limit(limit)) => return Err(Stop::Limited(limit)),
            }
            if self.reduction.eager.is_empty() || !self.hasten(context, node, most, on_eager)? {
                return Ok(());
            }
        }
    }

    fn note(&mut self, node: Node, fault: Limit) {
        self.is_whole = false;
        self.fault.get_or_insert((node, fault));
    }

    /// Fires the eager instantiations that apply, and says whether that added anything.
    fn hasten(
        &mut self,
        context: &mut SearchContext,
        node: Node,
        most: usize,
        on_eager: OnEager,
    ) -> Result<bool, Stop> {
        let (known, mut added) = (self.here.len(), rustc_hash::FxHashSet::default());
        for at in 0..context.visitor.applicable().len() {
            let handle = context.visitor.applicable()[at];
            let id = context.visitor.move_of(handle);
            if !self.reduction.eager[context.visitor.parts(id).0] {
                continue;
            }
            self.spend(context, STEP_WORK)?;
            if let Err(fault) = context.visitor.apply(id, &[], &mut self.next) {
                self.note(node, fault);
                continue;
            }
            self.reduction.shrink(&mut self.next, &context.visitor);
            self.next
                .retain(|it| context.visitor.rewriter().copies(it.0) == 0 && added.insert(it.0));
            if !self.next.is_empty() {
                on_eager(context, handle, &self.next);
                self.here.extend_from_slice(&self.next);
            }
            if self.here.len() > most {
                return Err(Stop::OutOfBudget);
            }
        }
        self.here.sort();
        Ok(self.here.len() > known)
    }

    /// Adds what follows from the node that was entered, and leaves it. An instantiation that fires
    /// once and changes nothing makes no edge: it is as good as spent.
    pub fn expand(
        &mut self,
        context: &mut SearchContext,
        edges: &mut Vec<Edge>,
    ) -> Result<(), Stop> {
        edges.clear();
        for at in 0..context.visitor.applicable().len() {
            self.spend(context, STEP_WORK)?;
            let by = context.visitor.move_of(context.visitor.applicable()[at]);
            if self.reduction.eager.get(context.visitor.parts(by).0) == Some(&true) {
                continue;
            }
            if let Err(fault) = self.follow(context, by) {
                self.note(self.done, fault);
            } else if self.next != self.here {
                edges.push(Edge {
                    to: self.space.add(&self.next, self.done, &mut context.visitor),
                    by,
                });
            } else if !context.visitor.rule_of(by).once {
                edges.push(Edge { to: self.done, by });
            }
        }
        self.leave(context);
        Ok(())
    }

    fn follow(&mut self, context: &mut SearchContext, by: MoveId) -> Result<(), Limit> {
        context.visitor.apply(by, &self.here, &mut self.next)?;
        self.reduction.shrink(&mut self.next, &context.visitor);
        Ok(())
    }

    /// Leaves the node that was entered.
    pub fn leave(&mut self, context: &mut SearchContext) {
        context.visitor.work = context.visitor.work.max(self.entered_at + context.least_work);
        self.done += 1;
    }
}
