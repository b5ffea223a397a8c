//! A context counts as a witness only after the ordinary checker has accepted it, and the
//! ordinary machine has run it on both processes as far as a difference that is certain.

use std::rc::Rc;

use super::game::{Finding, Game};
use super::pair::Pair;
use super::showing::{Goal, Path, WitnessRun};
use crate::execution::Agenda;
use crate::process::check::{Checked, Probe, check};
use crate::process::core::DefinitionId;
use crate::process::demand::Evaluator;
use crate::process::demand::code::Code;
use crate::process::machine::Machine;
use crate::process::program::Program;
use crate::source::Source;

pub struct Witness {
    pub source: String,
    pub context: String,
    /// The channel on which the runs differ.
    pub channel: u32,
    pub runs: [WitnessRun; 2],
}

/// Looks for a difference between two definitions under a silent outside world.
pub fn silent_game(program: &Program, definitions: [DefinitionId; 2]) -> Game {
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
    let (spent, forwarders, pace) = (outer.spent, outer.forwarders.clone(), outer.pace);
    let mut report = |spent| {
        outer.spent = spent;
        !outer.is_past(u64::MAX)
    };
    let code = Code::new(&program);
    let mut evaluator = Evaluator::new(&program, &code, spent, &mut report);
    (evaluator.forwarders, evaluator.pace) = (forwarders, pace);
    let mut game = silent_game(&program, definitions);
    let finding = game.search(&mut evaluator, spent.saturating_add(allowance));
    outer.spent = evaluator.spent;
    let Finding::Difference(difference) = finding else { return None };
    let path = Path::to(difference.position, &game.positions);

    // The side that is not known to speak has been proved silent, or to send something else.
    let speaks = |side: usize| side == difference.speaker || difference.both_speak;
    let [first, second] = [0, 1].map(|side| {
        let goal = Goal { path: &path, speaks: speaks(side), allowance };
        let start = |agenda: &mut Agenda| {
            Machine::new(program.clone(), definitions[side], Some(path.depth()), agenda)
        };
        goal.reach(start, outer)
    });
    let runs = [first?, second?];
    let [a, b] = runs
        .each_ref()
        .map(|run| run.trees[path.root].0.get(run.difference as usize).map(|node| node.kind));
    (a? != b?).then(|| Witness {
        source: appended,
        context: context.to_owned(),
        channel: path.root.index() as u32,
        runs,
    })
}
