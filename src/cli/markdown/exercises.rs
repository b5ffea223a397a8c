//! An exercise is sound if its goals can be asked, its solution meets them, and its start does not.

use overhear::wire::{Checked, Diagnostic, LawVerdict, MarkOptions, Marking};
use overhear::{Error, OnProgress};

use super::code::Code;
use super::notes::Notes;
use crate::cli::places::Places;

/// Marks each exercise's start and its solutions. What `check` reports is not reported again.
pub fn check_exercises(markdown: &str, on_progress: OnProgress) -> Vec<Diagnostic> {
    let (notes, file, mut errors) = (Notes::read(markdown), Places::new(markdown), Vec::new());
    for exercise in notes.exercises() {
        for answer in [exercise].into_iter().chain(notes.solutions_of(exercise)) {
            let Some((_, Ok(marking))) = notes.mark(exercise, answer, None, on_progress) else {
                continue;
            };
            let remark = |message| notes.blocks[answer].remark(&file, message);
            if answer != exercise {
                errors.extend(shortfalls(&marking).into_iter().map(remark));
            } else if marking.laws.iter().all(|law| law.verdict == LawVerdict::Proved) {
                errors
                    .push(remark("this exercise starts out solved: it meets its goals".to_owned()));
            }
        }
    }
    errors
}

/// What can be told of the goals without a search.
pub fn check_goals(notes: &Notes, file: &Places, all: &mut Checked) {
    for exercise in notes.exercises() {
        let Ok(Some(goals)) = notes.goals_of(exercise) else { continue };
        let Some((code, marked)) = notes.mark(exercise, exercise, Some(1), &mut |_, _| false)
        else {
            continue;
        };
        let remark = |message| notes.blocks[goals].remark(file, message);
        match marked {
            Err(Error::Invalid(mut errors)) => {
                code.relocate(&mut errors, file);
                all.diagnostics.extend(errors);
            }
            Err(error) => all.diagnostics.push(remark(error.to_string())),
            Ok(Marking { misfit: Some(misfit), .. }) if notes.solutions_of(exercise).is_empty() => {
                // The reader may be meant to declare the process, and then nothing more can be told.
                let is_missing = misfit.ends_with("does not declare.");
                let findings = if is_missing { &mut all.warnings } else { &mut all.diagnostics };
                let message = "the goals do not fit their exercise, which has no solution here";
                findings.push(Diagnostic { hints: vec![misfit], ..remark(message.to_owned()) });
            }
            Ok(_) => {}
        }
    }
}

fn shortfalls(Marking { diagnostics, misfit, laws, .. }: &Marking) -> Vec<String> {
    if let Some(misfit) = misfit {
        return vec![format!("this solution does not fit its goals. {misfit}")];
    } else if let Some(error) = diagnostics.first() {
        return vec![format!("this solution does not pass: {}", error.message)];
    }
    let unmet = laws.iter().filter(|law| law.verdict != LawVerdict::Proved).map(|law| {
        let verdict = if law.verdict == LawVerdict::Refuted { "refuted" } else { "not proved" };
        let experiment = law.experiment.as_ref().map_or(String::new(), |text| format!(" {text}"));
        format!("with this solution, `{}` is {verdict}.{experiment} {}", law.name, law.explanation)
    });
    unmet.collect()
}

impl Notes {
    fn solutions_of(&self, exercise: usize) -> Vec<usize> {
        let solves =
            |&other: &usize| self.solved_by(other).is_ok_and(|all| all.contains(&exercise));
        self.checked().filter(solves).collect()
    }

    /// The goals' text, and how `answer` fares. `None` if either text cannot be put together.
    fn mark(
        &self,
        exercise: usize,
        answer: usize,
        budget: Option<u64>,
        on_progress: OnProgress,
    ) -> Option<(Code, Result<Marking, Error>)> {
        let (program, goals) = (self.attempt(exercise, answer).ok()??, self.goals(exercise).ok()??);
        let mut options = MarkOptions::default();
        (options.language, options.budget) = (program.language, budget);
        options.prelude_lines = program.code.text[..program.own.start].lines().count() as u32;
        let source = &program.code.text[..program.own.end];
        let marked = overhear::mark(source, &goals.text, options, on_progress);
        Some((goals, marked))
    }
}
