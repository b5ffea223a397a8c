//! `overhear compare`: the verdict, then the witness, the relation, or what was tried.

use std::io::{ErrorKind, Result, Write};
use std::path::absolute;

use overhear::wire::{Comparison, Language, SearchOptions, Verdict};

use super::arguments::Compare;
use super::diagnostics;
use super::evidence::Evidence;
use super::outcome::{Exit, Outcome, tell, wrong_call};
use super::progress::Meter;
use super::report;

pub fn command(arguments: &Compare, out: &mut dyn Write) -> Outcome {
    let Compare { search, first, second, .. } = arguments;
    let (input, language) = search.program.read(Language::Sill)?;
    if language == Language::Mrs {
        return Err(wrong_call("compare is for processes; `relate` compares two rewriting runs"));
    }
    if arguments.witness.as_ref().is_some_and(|path| path.as_os_str() == "-") {
        return Err(wrong_call(
            "--witness needs a file; the witness is on standard output already",
        ));
    }
    if let (Some(witness), Some(proof)) = (&arguments.witness, &arguments.proof)
        && absolute(witness).ok() == absolute(proof).ok()
    {
        return Err(wrong_call("--witness and --proof name one file"));
    }
    diagnostics::check_and_warn(&input, language);
    let mut meter = Meter::new();
    let options = SearchOptions { budget: search.budget };
    let comparison = overhear::compare(&input.text, first, second, options, &mut move |at, of| {
        meter.show(at, of)
    });
    let comparison = comparison.map_err(|error| input.blame(error))?;
    let printed =
        if search.json { report::json(out, &comparison) } else { print(out, &comparison) };
    // The verdict and the witness stand even if nobody reads all of the evidence.
    printed
        .or_else(|error| if error.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })?;
    if let Some(path) = &arguments.witness {
        // FILE may end in a comment without a line break.
        let source = comparison.witness.as_ref().map(|each| format!("\n{}\n", each.source.trim()));
        input.write_evidence("witness", path, source.as_deref())?;
        if comparison.witness.as_ref().is_some_and(|each| !each.bodies.is_empty()) {
            tell("note", "to run the witness, also put its bodies in the place of the `assume`s");
        }
    }
    if let Some(path) = &arguments.proof {
        input.write_evidence("proof", path, comparison.proof.as_deref())?;
    }
    Ok(match comparison.verdict {
        Verdict::Congruent => Exit::Done,
        Verdict::Distinguished => Exit::Distinguished,
        Verdict::Unknown => Exit::Unknown,
    })
}

fn print(out: &mut dyn Write, comparison: &Comparison) -> Result<()> {
    let verdict = match comparison.verdict {
        Verdict::Congruent => "congruent",
        Verdict::Distinguished => "distinguished",
        Verdict::Unknown => "unknown",
    };
    writeln!(out, "{verdict}\n\n{}", comparison.explanation)?;
    let Comparison { witness, relation, lemmas, stuck, effort, .. } = comparison;
    Evidence { witness, relation, lemmas, stuck, effort }.print(out)
}
