//! Whether a context can finish a channel that it has been sent, and how.
//!
//! To finish a channel is to bring it to its close message, having finished every channel that
//! is sent out on the way, by its provider or to a provider below. Those no longer share a channel
//! with the rest, so each is a problem of its own. The context chooses the inputs, so this is the
//! least solution of an and-or graph over configurations.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::frontier::FIRST_FUEL;
use super::pair::{Next, Pair, PairKey};
use crate::process::demand::{Evaluator, Pace};

/// One search may take this part of a comparison's budget.
const PARTS_OF_BUDGET: u64 = 32;
const LEAST_STEPS: u64 = 50_000;
const MAX_BYTES: usize = 128 << 20;

pub enum Finishing {
    Possible(Plan),
    Impossible,
    Unknown,
}

/// What to do in each configuration that it comes to. The first is that at the start.
pub struct Plan {
    pub start: Task,
    steps: Vec<Step>,
    /// For each configuration that can be finished, its first step.
    chosen: Vec<Option<usize>>,
}

/// A configuration to finish.
pub struct Task {
    pub number: u32,
    /// For each of its ports, the `position` of that port where the task arose.
    pub ports: Vec<u32>,
}

/// A message, and what is left to do after it. A port's position is its index, and the channel in
/// the message comes after the others.
pub struct Step {
    pub port: u32,
    pub label: u32,
    pub tasks: Vec<Task>,
    from: u32,
    /// How many of the tasks are not yet known to be possible.
    open: usize,
}

impl Plan {
    pub fn step(&self, task: u32) -> Option<&Step> {
        Some(&self.steps[self.chosen[task as usize]?])
    }
}

struct Graph {
    side: usize,
    deadline: u64,
    numbers: FxHashMap<PairKey, u32>,
    /// Configurations whose steps are not known yet, each with the work that it may take.
    pending: VecDeque<(u32, Pair, u64)>,
    steps: Vec<Step>,
    chosen: Vec<Option<usize>>,
    /// For each configuration, the steps that wait for it.
    waiting: Vec<Vec<usize>>,
    bytes: usize,
}

pub fn deadline(evaluator: &Evaluator, budget: u64) -> u64 {
    evaluator.spent.saturating_add(LEAST_STEPS.max(budget / PARTS_OF_BUDGET))
}

/// Can port 0 of `pair`, which has only `side`, be finished?
pub fn search(evaluator: &mut Evaluator, pair: Pair, side: usize, deadline: u64) -> Finishing {
    let mut graph = Graph {
        side,
        deadline,
        numbers: FxHashMap::default(),
        pending: VecDeque::new(),
        steps: Vec::new(),
        chosen: Vec::new(),
        waiting: Vec::new(),
        bytes: 0,
    };
    let (start, mut is_complete) = (graph.task(evaluator, &pair, 0), true);
    while graph.chosen[0].is_none() {
        let Some((number, mut pair, fuel)) = graph.pending.pop_front() else {
            return if is_complete { Finishing::Impossible } else { Finishing::Unknown };
        };
        if evaluator.is_past(deadline) || graph.bytes > MAX_BYTES {
            return Finishing::Unknown;
        }
        let deadline = deadline.min(evaluator.spent.saturating_add(fuel));
        match next_port(evaluator, &mut pair, side, deadline) {
            Ok(port) => graph.add_steps(evaluator, number, &pair, port),
            Err(Next::Unfinished) => {
                graph.pending.push_back((number, pair, fuel.saturating_mul(2)))
            }
            Err(next) => is_complete &= next == Next::Never,
        }
    }
    Finishing::Possible(Plan { start, steps: graph.steps, chosen: graph.chosen })
}

/// Every port must close in the end, so any on which a message can pass will do. The choice keeps
/// the queues short.
fn next_port(
    evaluator: &mut Evaluator,
    pair: &mut Pair,
    side: usize,
    deadline: u64,
) -> Result<u32, Next> {
    let spoken = (0..pair.ports.len() as u32).find(|&port| pair.output(side, port).is_some());
    if let Some(port) = spoken {
        return Ok(port);
    }
    match pair.next(evaluator, side, 0, deadline) {
        Next::Speaks(_) => Ok(0),
        Next::Ahead(port) => Ok(port),
        Next::Listens => Ok(pair.jam(evaluator, &[side]).unwrap_or(0)),
        Next::Wants(port) => Ok(pair.jam(evaluator, &[side]).unwrap_or(port)),
        stopped => Err(stopped),
    }
}

impl Graph {
    fn task(&mut self, evaluator: &mut Evaluator, pair: &Pair, focus: u32) -> Task {
        let mut pair = pair.one_side(evaluator, self.side, focus);
        if let Pace::Eager { .. } = evaluator.pace {
            pair.settle(evaluator, &mut 0, true, self.deadline);
            pair = pair.one_side(evaluator, self.side, 0);
        }
        let (key, fresh) = (pair.key(evaluator), self.chosen.len() as u32);
        let (bytes, ports) = (key.bytes(), pair.ports.iter().map(|port| port.position).collect());
        let number = *self.numbers.entry(key).or_insert(fresh);
        self.bytes += size_of::<Step>() + size_of::<Task>();
        if number == fresh {
            self.bytes += 4 * bytes;
            self.chosen.push(None);
            self.waiting.push(Vec::new());
            if pair.ports.iter().all(|port| evaluator.program.types().can_end(port.ty)) {
                self.pending.push_back((number, pair, FIRST_FUEL));
            }
        }
        Task { number, ports }
    }

    fn add_steps(&mut self, evaluator: &mut Evaluator, from: u32, pair: &Pair, port: u32) {
        let program = evaluator.program;
        let output = pair.output(self.side, port);
        let ty = pair.port(port).ty;
        for label in output.map_or_else(|| program.types().alternatives_at(ty), |label| vec![label])
        {
            let mut next = pair.copy(evaluator);
            let sent =
                next.pass(program, port, label, &mut Vec::new()).filter(|_| output.is_some());
            next.number_ports();
            evaluator.drain_queues(&mut next.nets[self.side]);
            let goes_on = port != 0 || program.types().after_at(ty, label).0.is_some();
            let foci = [sent, goes_on.then_some(0)].into_iter().flatten();
            let tasks = foci.map(|focus| self.task(evaluator, &next, focus)).collect();
            self.add(Step { port, label, tasks, from, open: 0 });
        }
    }

    fn add(&mut self, mut step: Step) {
        let index = self.steps.len();
        for task in step.tasks.iter().filter(|task| self.chosen[task.number as usize].is_none()) {
            self.waiting[task.number as usize].push(index);
            step.open += 1;
        }
        let mut possible = VecDeque::from_iter((step.open == 0).then_some(index));
        self.steps.push(step);
        while let Some(index) = possible.pop_front() {
            let from = self.steps[index].from as usize;
            self.chosen[from].get_or_insert(index);
            for waiting in std::mem::take(&mut self.waiting[from]) {
                self.steps[waiting].open -= 1;
                possible.extend((self.steps[waiting].open == 0).then_some(waiting));
            }
        }
    }
}
