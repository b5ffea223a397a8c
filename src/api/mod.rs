//! Plain data in, plain data out: the one door for the command line and for JavaScript.

mod convert;
mod error;
mod export;
mod goals;
pub mod marks;
#[cfg(not(embed))]
mod outline;
mod picture;
mod processes;
mod rewriting;
mod run;
mod traces;
pub mod wire;

pub use error::Error;
pub use export::{export_derivation, export_scene};
pub use goals::{given_types, mark};
pub use picture::draw_trees;
pub use run::Run;

use crate::source::Source;
use wire::{Analysis, CheckOptions, Checked, Comparison, Language, SearchOptions, StartOptions};

/// Hears the steps spent and the budget, now and then. Answering `false` cancels the search.
pub type OnProgress<'a> = &'a mut dyn FnMut(u64, u64) -> bool;

/// Checks a program. A bad one gives diagnostics.
///
/// ```
/// let checked = overhear::check("proc main |- c: 1 = close d", &Default::default());
/// let error = &checked.diagnostics[0];
/// assert_eq!((error.line, error.column), (1, 27));
/// ```
pub fn check(source: &str, options: &CheckOptions) -> Checked {
    let source = match read(source) {
        Ok(source) => source,
        Err(diagnostics) => return Checked { diagnostics, ..Default::default() },
    };
    let mut checked = match options.language {
        Language::Sill => processes::check(&source, options),
        Language::Mrs => rewriting::check(&source, options),
    };
    #[cfg(not(embed))]
    checked.outline.extend(outline::outline(&source, options.language));
    if let (Some(cursor), Some(at)) = (&mut checked.cursor, options.at) {
        // An invisible character just after the cursor would put the start beyond it.
        cursor.complete_from = cursor.complete_from.min(at);
    }
    checked
}

/// Starts a run, at step 0.
///
/// ```
/// use overhear::wire::{Language, StartOptions};
///
/// let options = StartOptions { language: Language::Mrs, ..Default::default() };
/// let mut run = overhear::start("rule boil: water -> tea  init water", &options)?;
/// run.advance(10)?;
/// assert_eq!(run.configuration(Default::default()).facts[0].text, "tea");
/// # Ok::<(), overhear::Error>(())
/// ```
pub fn start(source: &str, options: &StartOptions) -> Result<Run, Error> {
    Run::start(read(source).map_err(Error::Invalid)?, options)
}

/// Decides, within a budget, whether two processes are observationally congruent.
///
/// ```
/// use overhear::wire::Verdict;
///
/// let source = "
///     type ticks = +{tick: ticks}
///     proc slow |- c: ticks = c.tick; slow()
///     proc fast |- c: ticks = c.tick; c.tick; fast()";
/// let comparison = overhear::compare(source, "slow", "fast", Default::default(), &mut |_, _| true)?;
/// assert_eq!(comparison.verdict, Verdict::Congruent);
/// # Ok::<(), overhear::Error>(())
/// ```
pub fn compare(
    source: &str,
    first: &str,
    second: &str,
    options: SearchOptions,
    on_progress: OnProgress,
) -> Result<Comparison, Error> {
    processes::compare(
        &read(source).map_err(Error::Invalid)?,
        [first, second],
        options,
        on_progress,
    )
}

/// Proves or refutes the laws of a program, in order, each within a budget.
///
/// ```
/// use overhear::wire::LawVerdict;
///
/// let source = "law same |- o: +{yes: 1, no: 1} = o.yes; close o  ~  o.no; close o";
/// let proving = overhear::prove(source, &Default::default(), &mut |_, _| true)?;
/// assert_eq!(proving.laws[0].verdict, LawVerdict::Refuted);
/// assert!(proving.laws[0].witness.is_some());
/// # Ok::<(), overhear::Error>(())
/// ```
pub fn prove(
    source: &str,
    options: &wire::ProveOptions,
    on_progress: OnProgress,
) -> Result<wire::Proving, Error> {
    processes::prove(&read(source).map_err(Error::Invalid)?, options, on_progress)
}

/// Checks a proof against a program. A proof that does not hold there is no error, but an answer.
///
/// ```
/// let source = "proc main |- c: +{yes: 1, no: 1} = c.yes; close c";
/// let proof = overhear::start(source, &Default::default())?.proof(None).unwrap();
/// let verify = |source| overhear::verify(source, &proof, Default::default(), &mut |_, _| true);
/// assert!(verify(source)?.holds);
/// assert!(!verify("proc main |- c: +{yes: 1, no: 1} = c.no; close c")?.holds);
/// # Ok::<(), overhear::Error>(())
/// ```
pub fn verify(
    source: &str,
    proof: &str,
    options: SearchOptions,
    on_progress: OnProgress,
) -> Result<wire::Verification, Error> {
    processes::verify(&read(source).map_err(Error::Invalid)?, proof, options, on_progress)
}

/// Decides, within a budget, whether a rewriting system is non-overlapping and interference-free.
///
/// ```
/// use overhear::wire::Answer;
///
/// let source = "rule heads: coin -> up  rule tails: coin -> down  init coin";
/// let analysis = overhear::analyze(source, Default::default(), &mut |_, _| true)?;
/// assert_eq!(analysis.non_overlapping.answer, Answer::No);
/// # Ok::<(), overhear::Error>(())
/// ```
pub fn analyze(
    source: &str,
    options: SearchOptions,
    on_progress: OnProgress,
) -> Result<Analysis, Error> {
    rewriting::analyze(&read(source).map_err(Error::Invalid)?, options, on_progress)
}

/// Counts, within a budget, the states of a rewriting system, and answers its questions.
///
/// ```
/// use overhear::wire::Answer;
///
/// let source = "rule heads: coin -> up  rule tails: coin -> down  init coin  never both: up, down";
/// let found = overhear::explore(source, Default::default(), &mut |_, _| true)?;
/// assert_eq!((found.states, found.dead_ends), (3, 2));
/// assert_eq!(found.questions[0].replies[0].answer, Answer::Yes);
/// # Ok::<(), overhear::Error>(())
/// ```
pub fn explore(
    source: &str,
    options: SearchOptions,
    on_progress: OnProgress,
) -> Result<wire::Exploration, Error> {
    rewriting::explore(&read(source).map_err(Error::Invalid)?, options, on_progress)
}

fn read(source: &str) -> Result<Source, Vec<wire::Diagnostic>> {
    Source::new(source).map_err(|too_long| convert::diagnostics(&Source::empty(), vec![too_long]))
}
