//! `overhear prove --goals`: one program's verdicts with their evidence, or a table of many.

use std::io::{Result, Write};
use std::path::Path;

use overhear::wire::{Language, MarkOptions, MarkedGoal, Marking};

use super::arguments::{Document, Prove};
use super::input::{Input, by_extension};
use super::outcome::{Exit, Failure, Outcome, fail, unless_unread, wrong_call};
use super::progress::Meter;
use super::{class, diagnostics, prove, report};

pub fn command(arguments: &Prove, goals: &Path, out: &mut dyn Write) -> Outcome {
    let mut options = MarkOptions::default();
    let named = [goals, &arguments.files[0]].into_iter().find_map(by_extension);
    options.budget = arguments.budget;
    options.language = match arguments.language.or(named) {
        Some(Document::Program(language)) => language,
        Some(Document::Markdown) => {
            return Err(wrong_call(
                "--goals is for programs; `check` reads a Markdown file's exercises",
            ));
        }
        None => Language::Sill,
    };
    let paths = arguments.files.iter().map(|path| path.as_path()).chain([goals]);
    if paths.filter(|path| path.as_os_str() == "-").count() > 1 {
        return Err(wrong_call("only one file can come from standard input"));
    }
    let goals = Input::read(goals)?;
    if arguments.files.len() > 1 || arguments.table || arguments.csv {
        return class::command(arguments, &goals, options, out);
    }
    let (program, mut meter) = (Input::read(&arguments.files[0])?, Meter::new());
    let marking =
        overhear::mark(&program.text, &goals.text, options, &mut |at, of| meter.show(at, of));
    drop(meter);
    let marking = class::for_students(marking.map_err(|error| goals.blame(error))?);
    let Marking { diagnostics, misfit, laws, .. } = &marking;
    if !diagnostics.is_empty() {
        diagnostics::report(&program, diagnostics);
        return Err(Failure::Reported(Exit::BadProgram));
    } else if let Some(misfit) = misfit {
        return Err(fail(Exit::BadProgram, misfit));
    }
    unless_unread(if arguments.json { report::json(out, &marking) } else { print(out, laws) })?;
    Ok(prove::exit(laws.iter().map(|law| law.verdict)))
}

fn print(out: &mut dyn Write, laws: &[MarkedGoal]) -> Result<()> {
    for law in laws {
        writeln!(out, "{}: {}", law.name, prove::word(law.verdict))?;
    }
    for MarkedGoal { name, explanation, experiment, results, .. } in laws {
        let experiment = experiment.as_ref().map_or(String::new(), |text| format!("{text} "));
        writeln!(out, "\n── {name} ──\n\n{experiment}{explanation}")?;
        let width = results.iter().map(|result| result.of.len()).max().unwrap_or_default();
        results.iter().try_for_each(|it| writeln!(out, "  {:width$}  {}", it.of, it.says))?;
    }
    Ok(())
}
