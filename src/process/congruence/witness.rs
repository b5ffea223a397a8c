//! A context counts as a witness only after the ordinary checker has accepted it, and the
//! ordinary machine has run it on both processes as far as a difference that is certain.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::game::{Finding, Game};
use super::pair::{Pair, Position, PositionRef};
use crate::execution::{Agenda, Policy, Run, Status};
use crate::process::check::{Checked, Probe, check};
use crate::process::demand::Evaluator;
use crate::process::machine::Machine;
use crate::process::observation::{Kind, Observer, Tree};
use crate::process::program::Program;
use crate::source::Source;

/// Each run takes at least this many steps, so that a short one finishes.
const FEWEST_STEPS: u64 = 1000;
/// How many messages are shown past the depth of the difference.
const EXTRA_DEPTH: u32 = 12;
/// A larger tree is folded.
const TREE_SIZE: usize = 300;

pub struct Witness {
    pub source: String,
    pub context: String,
    /// The channel on which the runs differ.
    pub channel: u32,
    pub runs: [WitnessRun; 2],
}

pub struct WitnessRun {
    pub machine: Machine,
    pub steps: u64,
    pub trees: Vec<Tree>,
    /// The node that differs, in the tree of the witness's channel.
    pub difference: u32,
}

/// Where a difference lies: a root, and at each message whether it is in the channel sent.
struct Path {
    root: u32,
    payloads: Vec<bool>,
}

/// Looks for a difference between two definitions under a silent outside world.
pub fn silent_game(program: &Program, definitions: [usize; 2]) -> Game {
    let mut positions = Vec::new();
    let pair = Pair::start(definitions.map(|index| &program.definitions[index]), &mut positions);
    Game::new(pair, positions, false)
}

/// Checks and runs `declaration`, which declares `context`, on the two processes. It gives up
/// after `allowance` steps in any one part.
pub fn confirm(
    outer: &mut Evaluator,
    source: &Source,
    (declaration, context): (&str, &str),
    processes: [&str; 2],
    allowance: u64,
) -> Option<Witness> {
    let appended = format!("\n{declaration}\n");
    let whole = Source::new(&(source.text().to_owned() + &appended)).ok()?;
    outer.spent += whole.text().len() as u64;
    let Checked { mut program, errors, .. } = check(&whole, Probe::default());
    let [first, second] = processes.map(|process| {
        errors.is_empty().then(|| program.resolve(&format!("{context}[{process}]")).ok())?
    });
    let (definitions, program) = ([first?, second?], Rc::new(program));

    // The program's own code is where it was, so what is known of it still holds.
    let (spent, forwarders) = (outer.spent, outer.forwarders.clone());
    let mut report = |spent| {
        outer.spent = spent;
        !outer.is_past(u64::MAX)
    };
    let mut evaluator = Evaluator::new(&program, spent, &mut report);
    evaluator.forwarders = forwarders;
    let mut game = silent_game(&program, definitions);
    let finding = game.search(&mut evaluator, spent.saturating_add(allowance));
    outer.spent = evaluator.spent;
    let Finding::Difference(difference) = finding else { return None };
    let path = Path::to(difference.position, &game.positions);

    // The side that is not known to speak has been proved silent, or to send something else.
    let speaks = |side: usize| side == difference.speaker || difference.both_speak;
    let [first, second] = [0, 1].map(|side| {
        let run = run(program.clone(), definitions[side], &path, speaks(side), allowance, outer)?;
        Some(show(&run, &path, speaks(side)))
    });
    let runs = [first?, second?];
    let [a, b] = runs.each_ref().map(|run| {
        run.trees[path.root as usize].0.get(run.difference as usize).map(|node| node.kind)
    });
    (a? != b?).then(|| Witness {
        source: appended,
        context: context.to_owned(),
        channel: path.root,
        runs,
    })
}

impl Path {
    fn to(mut position: PositionRef, positions: &[Position]) -> Path {
        let mut payloads = Vec::new();
        loop {
            match positions[position as usize] {
                Position::Root(root) => {
                    payloads.reverse();
                    return Path { root, payloads };
                }
                Position::Below { parent, is_payload, .. } => {
                    payloads.push(is_payload);
                    position = parent;
                }
            }
        }
    }

    /// The log's entry at the end of the path, and each before it that sends a channel on it.
    fn entries(&self, machine: &Machine) -> Option<(u32, FxHashSet<u32>)> {
        let (mut index, mut turns) = (self.root, FxHashSet::default());
        for &is_payload in &self.payloads {
            let entry = machine.log().entry(index);
            entry.label()?;
            turns.extend(is_payload.then_some(index));
            index = if is_payload { entry.payload } else { entry.rest };
        }
        turns.insert(index);
        Some((index, turns))
    }

    fn depth(&self) -> u32 {
        self.payloads.len() as u32 + EXTRA_DEPTH
    }
}

/// A fair run that has reached the end of `path`, and the message there if it `speaks`.
fn run(
    program: Rc<Program>,
    definition: usize,
    path: &Path,
    speaks: bool,
    allowance: u64,
    evaluator: &mut Evaluator,
) -> Option<Run<Machine>> {
    let mut agenda = Agenda::new(Policy::Fair);
    let machine = Machine::new(program, definition, Some(path.depth()), &mut agenda);
    let mut run = Run::new(machine, agenda, None, false);
    loop {
        let before = run.now();
        run.advance(FEWEST_STEPS.max(before / 4), None).ok()?;
        evaluator.spent += run.now() - before;
        let machine = run.engine();
        if path
            .entries(machine)
            .is_some_and(|(end, _)| !speaks || machine.log().entry(end).label().is_some())
        {
            return Some(run);
        }
        if run.now() > allowance || !run.can_advance() || evaluator.is_past(u64::MAX) {
            return None;
        }
    }
}

fn show(run: &Run<Machine>, path: &Path, speaks: bool) -> WitnessRun {
    let machine = run.engine();
    let observer = Observer { machine, is_over: matches!(run.status(), Status::Finished) };
    let (end, turns) = path.entries(machine).unwrap_or_default();
    let tree = |root| {
        let is_small = (machine.log().length() as usize) < TREE_SIZE;
        let mut tree = if is_small {
            observer.tree(root, path.depth())
        } else {
            observer.folded(root, path.depth(), TREE_SIZE, &turns)
        };
        for node in &mut tree.0 {
            // The places are those of the program with the witness appended.
            node.sender = None;
            if node.entry == Some(end) && node.kind == Kind::Pending && !speaks {
                node.kind = Kind::Silent;
            }
        }
        tree
    };
    let trees: Vec<Tree> = (0..machine.definition().signature.0.len() as u32).map(tree).collect();
    let difference = trees[path.root as usize].0.iter().position(|node| node.entry == Some(end));
    WitnessRun {
        machine: machine.clone(),
        steps: run.now(),
        trees,
        difference: difference.map_or(u32::MAX, |at| at as u32),
    }
}
