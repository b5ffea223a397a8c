//! A context counts as a witness only after the ordinary checker has accepted it, the kernel has
//! checked what each process shows in it, and the ordinary machine has run it that far.

use std::rc::Rc;

use super::game::{Difference, Finding, Game, Mode, Opening};
use super::pair::Pair;
use super::showing::{Goal, Path, WitnessRun};
use super::{Doubt, Question};
use crate::execution::Agenda;
use crate::process::check::{Checked, Probe, check};
use crate::process::core::DefinitionId;
use crate::process::demand::{Evaluator, MAX_BYTES};
use crate::process::kernel::proof::{Move, Side, Statement, Theorem};
use crate::process::kernel::{Accepted, word};
use crate::process::machine::Machine;
use crate::source::Source;

pub struct Witness {
    pub source: String,
    pub context: String,
    /// What it does, as a clause. Nothing for a copy of one of the program's contexts.
    pub experiment: String,
    /// The channel on which the runs differ.
    pub channel: u32,
    pub runs: [WitnessRun; 2],
    /// Of the program with `source` appended.
    pub proof: Accepted,
}

/// Looks for a difference between two definitions under a silent outside world.
pub fn silent_game(
    evaluator: &mut Evaluator,
    definitions: [DefinitionId; 2],
    speaks: [bool; 2],
) -> Game {
    let pair =
        Pair::start(evaluator, definitions.map(|id| &evaluator.program.definitions[id]), speaks);
    Game::new(evaluator, Opening::of(pair), Mode::Silent)
}

/// Checks and runs `declaration`, which declares `context`, on the two processes.
pub fn confirm(
    outer: &mut Evaluator,
    source: &Source,
    (declaration, context): (&str, &str),
    question: &Question,
) -> Result<Witness, Doubt> {
    let (appended, budget) = (format!("\n{declaration}\n"), outer.budget);
    let whole = Source::new(&(source.text().to_owned() + &appended)).or(Err(Doubt::Unconfirmed))?;
    budget.spend((whole.text().len() as u64).min(budget.total() / 4));
    let Checked { mut program, errors, .. } = check(&whole, Probe::default());
    let mut resolve = |name: &str| {
        program.open(name).ok().filter(|_| errors.is_empty()).ok_or(Doubt::Unconfirmed)
    };
    let names = question.names.clone();
    let [first, second] = names.each_ref().map(|process| resolve(&format!("{context}[{process}]")));
    let forwarders =
        outer.lemmas.iter().filter_map(forwarder).map(resolve).collect::<Result<Vec<_>, _>>()?;
    let (definitions, program) = ([first?, second?], Rc::new(program));

    // The lemmas still hold of the longer program, and their scripts are lent to its proof.
    let (mut evaluator, scripts) = (Evaluator::new(&program, budget), outer.scripts.count());
    (evaluator.lemmas, evaluator.pace) = (outer.lemmas.clone(), outer.pace);
    evaluator.add_forwarders(forwarders);
    evaluator.scripts = std::mem::take(&mut outer.scripts);
    let mut game = silent_game(&mut evaluator, definitions, question.speaks());
    let proved = match game.search(&mut evaluator, budget.after(budget.total()), MAX_BYTES) {
        Finding::Difference(difference) => {
            prove(&mut evaluator, &game, difference, definitions[0], (context, names))
        }
        _ => Err(Doubt::Unconfirmed),
    };
    drop(game);
    outer.scripts = evaluator.scripts;
    outer.scripts.truncate(scripts);
    let (path, speaks, proof) = proved?;

    let run = |side: Side| {
        let start = |agenda: &mut Agenda| {
            Machine::new(program.clone(), definitions[side], Some(path.depth()), agenda)
        };
        Goal { path: &path, speaks: speaks[side], budget }.reach(start).ok_or(Doubt::Unconfirmed)
    };
    let runs = [run(Side::Left)?, run(Side::Right)?];
    let [a, b] = runs
        .each_ref()
        .map(|run| run.trees[path.root].0.get(run.difference as usize).map(|node| node.kind));
    a.zip(b).filter(|(a, b)| a != b).ok_or(Doubt::Unconfirmed)?;
    Ok(Witness {
        source: appended,
        context: context.to_owned(),
        experiment: String::new(),
        channel: path.root.index() as u32,
        runs,
        proof,
    })
}

/// The place of a difference, whether each side sends there, and the kernel's word on both.
fn prove(
    evaluator: &mut Evaluator,
    game: &Game,
    difference: Difference,
    plugged: DefinitionId,
    (context, processes): (&str, [String; 2]),
) -> Result<(Path, [bool; 2], Accepted), Doubt> {
    let (program, path) = (
        evaluator.program,
        Path::to(difference.position.ok_or(Doubt::Unconfirmed)?, &game.positions),
    );
    let (mut ty, mut way) = (program.definitions[plugged].signature.0[path.root].ty, Vec::new());
    for &(label, is_payload) in &path.messages {
        way.push((word(program, ty, label), is_payload));
        let (rest, payload) = program.types().after(ty, label);
        ty = if is_payload { payload } else { rest }.ok_or(Doubt::Unconfirmed)?;
    }
    let scripts = Side::BOTH.map(|side| {
        let mut journal = evaluator.scripts.begin();
        journal.moves = evaluator.scripts.way(game.script, difference.script, side);
        evaluator
            .scripts
            .end(&mut journal, difference.labels[side].map(|_| Move::Output(difference.port)));
        journal.script
    });
    let ends = difference.labels.map(|label| label.map(|label| word(program, ty, label)));
    let statement = Statement::Apart {
        context: context.to_owned(),
        processes,
        channel: path.root.index(),
        way,
        ends,
    };
    let proof = evaluator.submit(Theorem { statement, scripts: scripts.to_vec() })?;
    Ok((path, difference.labels.map(|label| label.is_some()), proof))
}

/// The process that a lemma says is a forwarder.
pub fn forwarder(lemma: &Theorem) -> Option<&str> {
    if let Statement::Forwards(name) = &lemma.statement { Some(name) } else { None }
}
