//! Exercises: a reader's program, held to goals that it cannot see.

use super::wire::{Language, LawVerdict, MarkOptions, MarkedGoal, Marking};
use super::{Error, OnProgress, processes, read, rewriting};
use crate::process::goals::Goals;

/// Holds a program to an exercise's goals, each within a budget.
///
/// Whatever is wrong with the program is part of the answer. An error is the goals' own, and its
/// places are in `goals`.
///
/// ```
/// use overhear::wire::LawVerdict;
///
/// let goals = "type bit = +{b0: 1, b1: 1}
///              law says_one |- o: bit = answer() ~ o.b1; close o";
/// let program = "proc answer |- o: bit = o.b0; close o";
/// let marking = overhear::mark(program, goals, Default::default(), &mut |_, _| true)?;
/// assert_eq!(marking.laws[0].verdict, LawVerdict::Refuted);
/// # Ok::<(), overhear::Error>(())
/// ```
pub fn mark(
    source: &str,
    goals: &str,
    options: MarkOptions,
    on_progress: OnProgress,
) -> Result<Marking, Error> {
    let goals = read(goals).map_err(Error::Invalid)?;
    let (source, too_long) = match read(source) {
        Ok(source) => (source, None),
        Err(diagnostics) => (crate::source::Source::empty(), Some(diagnostics)),
    };
    let marking = match options.language {
        Language::Sill => processes::mark(&source, &goals, options, on_progress)?,
        Language::Mrs => rewriting::mark(&source, &goals, options.budget, on_progress)?,
    };
    let names = || marking.laws.iter().map(|law| law.name.clone()).collect();
    Ok(too_long.map(|errors| Marking::of_errors(names(), errors)).unwrap_or(marking))
}

/// The types that goals give a program, as text to append to it before it is checked or run.
///
/// ```
/// let program = "proc answer |- o: bit = o.b0; close o";
/// let whole = program.to_owned() + &overhear::given_types(program, "type bit = +{b0: 1, b1: 1}");
/// assert!(overhear::check(&whole, &Default::default()).diagnostics.is_empty());
/// ```
pub fn given_types(source: &str, goals: &str) -> String {
    match (read(source), read(goals)) {
        (Ok(source), Ok(goals)) => Goals::beside(&goals, &source).types(),
        _ => String::new(),
    }
}

impl Marking {
    pub(super) fn of(laws: Vec<MarkedGoal>) -> Marking {
        Marking { diagnostics: Vec::new(), misfit: None, laws }
    }

    pub(super) fn of_errors(
        names: Vec<String>,
        diagnostics: Vec<super::wire::Diagnostic>,
    ) -> Marking {
        Marking { diagnostics, ..Marking::unasked(names, "The program has errors.") }
    }

    pub(super) fn of_misfit(names: Vec<String>, misfit: String) -> Marking {
        Marking {
            misfit: Some(misfit),
            ..Marking::unasked(names, "The program does not fit the goals.")
        }
    }

    fn unasked(names: Vec<String>, why: &str) -> Marking {
        let unknown = |name| MarkedGoal::new(name, LawVerdict::Unknown, why);
        Marking::of(names.into_iter().map(unknown).collect())
    }
}

impl MarkedGoal {
    pub(super) fn new(name: String, verdict: LawVerdict, explanation: &str) -> MarkedGoal {
        let explanation = explanation.to_owned();
        MarkedGoal {
            name,
            verdict,
            explanation,
            experiment: None,
            results: Vec::new(),
            watch: None,
        }
    }
}
