//! Whether a context can finish a channel that it has been sent, and how.
//!
//! To finish a channel is to bring it to its close message, having finished every channel that
//! is sent out on the way, by its provider or to a provider below. Those no longer share a channel
//! with the rest, so each is a task of its own. The context chooses the inputs, so this is the
//! least solution of an and-or graph over configurations, which are the left sides of pairs.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::frontier::FIRST_FUEL;
use super::next::Next;
use super::pair::{Pair, PairKey};
use crate::index::index;
use crate::process::demand::{Deadline, Evaluator, MAX_BYTES, Pace};
use crate::process::kernel::proof::{Move, PortId, Side};
use crate::process::types::Label;

/// One search may take this part of a comparison's budget, and of its memory.
const PARTS_OF_BUDGET: u64 = 32;
const PARTS_OF_MEMORY: usize = 4;
const LEAST_STEPS: u64 = 50_000;

index! {
    pub struct TaskId;
    struct StepId;
}

pub enum Finishing {
    Possible(Plan),
    /// With every configuration that was found to be so.
    Impossible(Vec<PairKey>),
    Unknown,
}

/// What to do in each configuration that it comes to.
pub struct Plan {
    /// The first task's ports, in the order of its key.
    pub ports: Vec<PortId>,
    steps: Vec<Step>,
    /// For each configuration that can be finished, its first step.
    chosen: Vec<Option<StepId>>,
}

/// A message, and what is left to do after it. A port goes by its place in the key, and the
/// channel in the message comes after the others.
pub struct Step {
    pub port: usize,
    pub label: Label,
    /// Each with the places here of its own ports.
    pub tasks: Vec<(TaskId, Vec<usize>)>,
    from: TaskId,
    /// How many of the tasks are not yet known to be possible.
    open: usize,
}

impl Plan {
    pub fn step(&self, task: TaskId) -> Option<&Step> {
        Some(&self.steps[self.chosen[task]?])
    }
}

#[derive(Default)]
struct Graph {
    numbers: FxHashMap<PairKey, TaskId>,
    /// Tasks whose steps are not known yet, each with its ports and the work that it may take.
    pending: VecDeque<(TaskId, Pair, Vec<PortId>, u64)>,
    steps: Vec<Step>,
    chosen: Vec<Option<StepId>>,
    /// For each task, the steps that wait for it.
    waiting: Vec<Vec<StepId>>,
    bytes: usize,
}

pub fn deadline(evaluator: &Evaluator) -> Deadline {
    evaluator.budget.after(LEAST_STEPS.max(evaluator.budget.total() / PARTS_OF_BUDGET))
}

/// Can the focus of `pair` be finished?
pub fn search(evaluator: &mut Evaluator, pair: Pair, deadline: Deadline) -> Finishing {
    let (mut graph, mut is_complete, scripts) = (Graph::default(), true, evaluator.scripts.bytes());
    let (start, ports) = graph.add_task(evaluator, pair, deadline);
    while graph.chosen[start].is_none() {
        let Some((task, mut pair, ports, fuel)) = graph.pending.pop_front() else {
            let endless =
                graph.numbers.into_iter().filter(|&(_, task)| graph.chosen[task].is_none());
            return if is_complete {
                Finishing::Impossible(endless.map(|(key, _)| key).collect())
            } else {
                Finishing::Unknown
            };
        };
        let bytes = graph.bytes
            + (graph.pending.len() + 1) * pair.bytes()
            + evaluator.scripts.bytes().saturating_sub(scripts);
        if evaluator.budget.is_past(deadline) || bytes > MAX_BYTES / PARTS_OF_MEMORY {
            return Finishing::Unknown;
        }
        match next_port(evaluator, &mut pair, deadline.min(evaluator.budget.after(fuel))) {
            Ok(port) => graph.add_steps(evaluator, (task, pair, &ports), port, deadline),
            Err(Next::Unfinished) => {
                graph.pending.push_back((task, pair, ports, fuel.saturating_mul(2)))
            }
            Err(next) => is_complete &= next == Next::Never,
        }
    }
    Finishing::Possible(Plan { ports, steps: graph.steps, chosen: graph.chosen })
}

/// Every port must close in the end, so any on which a message can pass will do. The choice keeps
/// the queues short.
pub fn next_port(
    evaluator: &mut Evaluator,
    pair: &mut Pair,
    deadline: Deadline,
) -> Result<PortId, Next> {
    if let Some(spoken) = pair.ports.iter().find(|port| pair.output(Side::Left, port.id).is_some())
    {
        return Ok(spoken.id);
    }
    match pair.next(evaluator, Side::Left, pair.focus, deadline) {
        Next::Speaks(_) => Ok(pair.focus),
        Next::Ahead(port) => Ok(port),
        Next::Listens => Ok(pair.most_held_up(evaluator, &[Side::Left]).unwrap_or(pair.focus)),
        Next::Wants(port) => Ok(pair.most_held_up(evaluator, &[Side::Left]).unwrap_or(port)),
        stopped => Err(stopped),
    }
}

/// Each message that can pass on a port, the pair after it, and the ports left to finish there.
pub fn messages(
    evaluator: &mut Evaluator,
    mut pair: Pair,
    port: PortId,
) -> Vec<(Label, Pair, Vec<PortId>)> {
    let mut messages = Vec::new();
    if let Some(label) = pair.output(Side::Left, port) {
        let sent = pair.pass(evaluator.program, port, label);
        pair.write(Move::Output(port));
        messages.push((label, pair, Vec::from_iter(sent)));
    } else {
        let cases = pair.cases(evaluator, port).into_iter();
        messages.extend(cases.map(|case| (case.label, case.pair, Vec::new())));
        pair.end(evaluator, None);
    }
    for (_, pair, foci) in &mut messages {
        evaluator.drain_queues(&mut pair.nets[Side::Left]);
        foci.extend(pair.nets[Side::Left].port(pair.focus).map(|_| pair.focus));
    }
    messages
}

/// The part of `pair` that is behind `focus`, which goes on with the pair's script.
pub fn task(evaluator: &mut Evaluator, pair: &mut Pair, focus: PortId) -> Pair {
    pair.write(Move::Focus(focus));
    pair.part(evaluator, (focus, pair.journal.clone()), &[Side::Left], false)
}

pub fn normalize(
    evaluator: &mut Evaluator,
    pair: &mut Pair,
    deadline: Deadline,
) -> (PairKey, Vec<PortId>) {
    if evaluator.pace != Pace::Lazy {
        evaluator.settle(&mut pair.nets[Side::Left], pair.focus, deadline);
        pair.narrow(evaluator, false);
    }
    pair.key_of(evaluator, &[Side::Left])
}

pub fn can_end(evaluator: &Evaluator, pair: &Pair) -> bool {
    pair.ports.iter().all(|port| evaluator.program.types().can_end(port.ty))
}

impl Graph {
    fn add_task(
        &mut self,
        evaluator: &mut Evaluator,
        mut pair: Pair,
        deadline: Deadline,
    ) -> (TaskId, Vec<PortId>) {
        let ((key, ports), fresh) =
            (normalize(evaluator, &mut pair, deadline), TaskId::at(self.chosen.len()));
        let bytes = key.bytes();
        let task = *self.numbers.entry(key).or_insert(fresh);
        self.bytes += size_of::<Step>() + size_of_val(&ports[..]);
        if task == fresh {
            self.bytes += bytes;
            self.chosen.push(None);
            self.waiting.push(Vec::new());
            if can_end(evaluator, &pair) {
                self.pending.push_back((task, pair, ports.clone(), FIRST_FUEL));
            }
        }
        (task, ports)
    }

    fn add_steps(
        &mut self,
        evaluator: &mut Evaluator,
        (from, pair, ports): (TaskId, Pair, &[PortId]),
        port: PortId,
        deadline: Deadline,
    ) {
        let places: FxHashMap<PortId, usize> = ports.iter().copied().zip(0..).collect();
        let place = |port| places.get(&port).copied().unwrap_or(ports.len());
        for (label, mut after, foci) in messages(evaluator, pair, port) {
            let add = |focus| {
                let part = task(evaluator, &mut after, focus);
                let (task, ports) = self.add_task(evaluator, part, deadline);
                (task, ports.into_iter().map(place).collect())
            };
            let tasks = foci.into_iter().map(add).collect();
            self.add_step(Step { port: place(port), label, tasks, from, open: 0 });
        }
    }

    fn add_step(&mut self, mut step: Step) {
        let id = StepId::at(self.steps.len());
        for &(task, _) in step.tasks.iter().filter(|&&(task, _)| self.chosen[task].is_none()) {
            self.waiting[task].push(id);
            step.open += 1;
        }
        let mut possible = VecDeque::from_iter((step.open == 0).then_some(id));
        self.steps.push(step);
        while let Some(id) = possible.pop_front() {
            let from = self.steps[id].from;
            self.chosen[from].get_or_insert(id);
            for waiting in std::mem::take(&mut self.waiting[from]) {
                self.steps[waiting].open -= 1;
                possible.extend((self.steps[waiting].open == 0).then_some(waiting));
            }
        }
    }
}
