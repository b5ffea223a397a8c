//! Has an ordinary run take the steps that a search found. Only what it has taken is reported.

use std::convert::Infallible;

use rustc_hash::FxHashSet;

use super::{Edge, Node, Search, SearchContext, Stop};
use crate::execution::{Choice, Follower, Handle, Instance, Limit, Policy};
use crate::rewriting::Rewriter;
use crate::rewriting::store::Id;

pub struct Replay {
    pub follower: Follower<Rewriter>,
}

/// A step that is taken only if a later one needs it.
struct Planned {
    instance: Instance,
    premises: Vec<Id>,
    /// Of an eager step, the facts that it was the first to make.
    first_to_make: Option<Vec<Id>>,
}

impl Replay {
    pub fn new(context: &SearchContext) -> Self {
        Replay { follower: Follower::taking(context.unstarted.clone().start(Policy::Fair, false)) }
    }

    /// The search's own way to `node`. Of the eager steps, it takes those which the others need,
    /// or which make the facts that `wanted` names once the visitor is there.
    pub fn to(
        context: &mut SearchContext,
        search: &mut Search,
        node: Node,
        wanted: &dyn Fn(&mut SearchContext) -> Vec<Id>,
    ) -> Result<Self, Limit> {
        let (mut replay, mut plan) = (Replay::new(context), Vec::new());
        let path = search.space.path(node);
        for (at, &node) in path.iter().enumerate() {
            let mut on_eager = |context: &mut SearchContext, handle, made: &[(Id, u32)]| {
                plan.push(planned(context, handle, Some(made.iter().map(|it| it.0).collect())));
            };
            revisit(context, search, node, &mut on_eager)?;
            let Some(&next) = path.get(at + 1) else { break };
            let next = search.space.get(next);
            let handles = context.visitor.applicable().to_vec();
            let handle = handles.into_iter().find(|&handle| {
                let by = context.visitor.move_of(handle);
                search.follow(context, by).is_ok() && search.next == next
            });
            let step = planned(context, handle.ok_or_else(lost)?, None);
            match search.reduction.eager.is_empty() {
                true => replay.fire(&step.instance)?,
                false => plan.push(step),
            }
        }
        let mut needed: FxHashSet<Id> = wanted(context).into_iter().collect();
        plan.reverse();
        plan.retain(|step| {
            let is_needed = step
                .first_to_make
                .as_ref()
                .is_none_or(|made| made.iter().any(|it| needed.contains(it)));
            needed.extend(step.premises.iter().filter(|_| is_needed));
            is_needed
        });
        plan.iter().rev().try_for_each(|step| replay.fire(&step.instance))?;
        Ok(replay)
    }

    /// Follows edges of a search that merges nothing, and gives the node that they lead to.
    pub fn walk(
        &mut self,
        context: &mut SearchContext,
        search: &mut Search,
        mut node: Node,
        edges: &[Edge],
    ) -> Result<Node, Limit> {
        for edge in edges {
            revisit(context, search, node, &mut |_, _, _| {})?;
            let visitor = &mut context.visitor;
            let handle = visitor
                .applicable()
                .to_vec()
                .into_iter()
                .find(|&it| visitor.move_of(it) == edge.by);
            self.fire(&visitor.identify(handle.ok_or_else(lost)?))?;
            node = edge.to;
        }
        Ok(node)
    }

    /// Fires what is owed at `node` and is as good as spent.
    pub fn spend_idle(
        &mut self,
        context: &mut SearchContext,
        search: &mut Search,
        node: Node,
    ) -> Result<(), Limit> {
        revisit(context, search, node, &mut |_, _, _| {})?;
        for handle in context.visitor.applicable().to_vec() {
            let by = context.visitor.move_of(handle);
            if context.visitor.rule_of(by).once
                && search.follow(context, by).is_ok()
                && search.next == search.here
            {
                self.follower.fire(&context.visitor.identify(handle));
            }
        }
        Ok(())
    }

    fn fire(&mut self, instance: &Instance) -> Result<(), Limit> {
        if self.follower.fire(instance) {
            Ok(())
        } else {
            Err(self.follower.limit().unwrap_or_else(lost))
        }
    }

    /// The choices that make a run take these steps, and how many steps they are.
    pub fn finish(self) -> (Vec<Choice<Infallible>>, u64) {
        let steps = self.follower.agenda().now();
        (self.follower.into_choices(), steps)
    }
}

/// Showing what has been found is outside the budget, and goes on after cancelling.
fn revisit(
    context: &mut SearchContext,
    search: &mut Search,
    node: Node,
    on_eager: super::OnEager,
) -> Result<(), Limit> {
    context.unmetered(|context| search.go_to(context, node, on_eager)).map_err(|stop| match stop {
        Stop::Limited(limit) => limit,
        _ => lost(),
    })
}

fn planned(context: &mut SearchContext, handle: Handle, first_to_make: Option<Vec<Id>>) -> Planned {
    let id = context.visitor.move_of(handle);
    let premises = context.visitor.parts(id).1.to_vec();
    Planned { instance: context.visitor.identify(handle), premises, first_to_make }
}

pub fn lost() -> Limit {
    Limit("an ordinary run could not take the steps that the search found".into())
}
