//! `overhear run`.

use std::io::Write;

use overhear::wire::{
    Configuration, Fairness, Language, Observation, ObservationOptions, Overlap, Progress, Status,
    Window,
};
use overhear::{Error, Run};

use super::arguments;
use super::outcome::{Exit, Outcome, tell, wrong_call};
use super::report;
use super::session::{Keep, Session};

/// How many steps are taken between two writes of the trace.
const TRACED_SLICE: u64 = 1 << 8;
/// How many of the oldest debts `--fairness` lists.
const LISTED_DEBTS: u32 = 100;

pub fn command(arguments: &arguments::Run, out: &mut dyn Write) -> Outcome {
    let (input, language) = arguments.subject.program.read(Language::Sill)?;
    if arguments.exact && language == Language::Mrs {
        return Err(wrong_call("--exact is for processes: a rewriting system has no observation"));
    }
    let keep = Keep { steps: false, depth: arguments.depth };
    let mut session =
        Session::start(&input, language, &arguments.subject, &arguments.schedule, keep)?;
    let whole =
        if arguments.exact { session.exact(arguments.depth, arguments.budget)? } else { None };
    if let Some(path) = &arguments.proof {
        let proof = whole.as_ref().and_then(|_| session.run.proof(arguments.budget));
        input.write_evidence("proof", path, proof.as_deref())?;
    }
    if arguments.json {
        write!(out, "{{")?;
    }
    if arguments.trace {
        stream_trace(&mut session, arguments, out)?;
    } else if whole.is_none() || arguments.fairness || arguments.overlap {
        session.advance(arguments.subject.last_step())?;
    }
    let ending =
        Ending::of(&session.run, whole, arguments, language).map_err(|e| input.blame(e))?;
    if arguments.json {
        // The opening brace is out already.
        writeln!(out, "{}", &serde_json::to_string(&ending).map_err(std::io::Error::from)?[1..])?;
    } else {
        ending.print(out, arguments.pretty)?;
    }
    out.flush()?;
    if ending.is_exact() {
        return Ok(Exit::Done);
    }
    if arguments.exact && !ending.progress.gaps.is_empty() {
        tell("note", "what comes after a gap is not known, so this is a prefix");
    } else if arguments.exact {
        tell("note", "no whole observation was found, so this is a prefix; try a larger --budget");
    }
    if !arguments.fairness {
        mention_unpaid_debts(&session.run);
    }
    Ok(session.exit())
}

/// The run is not recorded, so a trace of any length takes no memory.
fn stream_trace(
    session: &mut Session,
    arguments: &arguments::Run,
    out: &mut dyn Write,
) -> Outcome<()> {
    if arguments.json {
        write!(out, "\"trace\":[")?;
    }
    loop {
        let slice = TRACED_SLICE.min(arguments.subject.last_step() - session.run.progress().steps);
        let steps =
            session.run.advance_traced(slice).map_err(|error| session.input.blame(error))?;
        for step in &steps {
            if arguments.json {
                write!(out, "{}", if step.step > 1 { "," } else { "" })?;
                report::json(out, step)?;
            } else {
                writeln!(out, "{}", report::step(step))?;
            }
        }
        out.flush()?;
        if steps.is_empty() {
            return Ok(write!(out, "{}", if arguments.json { "]," } else { "" })?);
        }
    }
}

#[derive(serde::Serialize)]
struct Ending {
    progress: Progress,
    observation: Vec<Observation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    configuration: Option<Configuration>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fairness: Option<Fairness>,
    #[serde(skip_serializing_if = "Option::is_none")]
    overlap: Option<Overlap>,
}

impl Ending {
    fn of(
        run: &Run,
        whole: Option<Vec<Observation>>,
        arguments: &arguments::Run,
        language: Language,
    ) -> Result<Ending, Error> {
        let options = ObservationOptions { depth: arguments.depth, ..Default::default() };
        let oldest = Window { from: 0, limit: Some(LISTED_DEBTS) };
        Ok(Ending {
            progress: run.progress(),
            observation: whole.map_or_else(|| run.observation(options), Ok)?,
            configuration: (language == Language::Mrs)
                .then(|| run.configuration(Window::default())),
            fairness: arguments.fairness.then(|| run.fairness(oldest)),
            overlap: arguments.overlap.then(|| run.overlap()),
        })
    }

    fn is_exact(&self) -> bool {
        self.observation.first().is_some_and(|channel| channel.exact)
    }

    fn print(&self, out: &mut dyn Write, as_values: bool) -> std::io::Result<()> {
        for Observation { channel, text, pretty, .. } in &self.observation {
            writeln!(out, "{channel}: {}", if as_values { pretty } else { text })?;
        }
        for fact in self.configuration.iter().flat_map(|configuration| &configuration.facts) {
            (0..fact.copies).try_for_each(|_| writeln!(out, "{}", fact.text))?;
        }
        if let Some(overlap) = &self.overlap {
            let word = |holds| if holds { "yes" } else { "no" };
            writeln!(out, "non-overlapping here: {}", word(overlap.non_overlapping))?;
            writeln!(out, "commutes here: {}", word(overlap.commutes))?;
            report::overlap(out, overlap)?;
        }
        if let Some(fairness) = &self.fairness {
            report::fairness(out, fairness)?;
        }
        match self.is_exact() {
            true => writeln!(out, "exact"),
            false => writeln!(out, "{}", report::status(&self.progress)),
        }
    }
}

fn mention_unpaid_debts(run: &Run) {
    if !matches!(run.progress().status, Status::Finished | Status::Saturated) {
        return;
    }
    let Fairness { owed, exact_total, .. } = run.fairness(Window { from: 0, limit: Some(1) });
    if let Some(oldest) = owed.first() {
        let (debts, rule) = (report::count(exact_total, "instantiation"), &oldest.rule);
        let first = format!("first `{rule}`, since step {}", oldest.since);
        tell(
            "note",
            format!(
                "rules competed: {debts} applied, but lost a fact to another step ({first}). That is no error. \
 Another order may end differently, which `overhear explore` shows, and the paper calls such a run unfair"
            ),
        );
    }
}
