//! `overhear causes`: a trace cut down to one step and what it rests on.

use std::io::Write;

use clap::Args;
use overhear::wire::Language;

use super::arguments::{Schedule, Subject};
use super::outcome::Outcome;
use super::report;
use super::session::{Keep, Session};

#[derive(Args)]
pub struct Causes {
    #[command(flatten)]
    subject: Subject,
    /// The step, counting from 1
    step: u64,
    #[command(flatten)]
    schedule: Schedule,
    /// Print the API's data
    #[arg(long)]
    json: bool,
}

pub fn command(Causes { subject, step, schedule, json }: &Causes, out: &mut dyn Write) -> Outcome {
    let (input, language) = subject.program.read(Language::Sill)?;
    let keep = Keep { steps: true, depth: None };
    let mut session = Session::start(&input, language, subject, schedule, keep)?;
    session.advance(subject.last_step().min(*step))?;
    let causes = session.run.causes(*step).map_err(|error| input.blame(error))?;
    if *json {
        report::json(out, &causes)?;
    } else {
        causes.trace.iter().try_for_each(|step| writeln!(out, "{}", report::step(step)))?;
        let fire = report::fire_flag(&causes.choices);
        writeln!(
            out,
            "To take only these, run or export with: --steps {}{fire}",
            causes.trace.len()
        )?;
    }
    out.flush()?;
    Ok(session.exit())
}
