//! `overhear draw`: the state graph or the Petri net of a rewriting system.

use std::io::Write;

use clap::Args;
use overhear::wire::{DiagramFormat, DiagramKind, DiagramOptions, Language};

use super::arguments::{Program, Schedule, Subject, word};
use super::outcome::Outcome;
use super::session::{Keep, Session};

#[derive(Args)]
pub struct Draw {
    #[command(flatten)]
    program: Program,
    /// What to draw
    #[arg(long, value_name = "states|net", default_value = "states", value_parser = word::<DiagramKind>)]
    view: DiagramKind,
    /// How to write it
    #[arg(long, value_name = "svg|latex|dot", default_value = "svg", value_parser = word::<DiagramFormat>)]
    format: DiagramFormat,
    /// The most states, up to 300 [default: 40, or 12 of a graph that has more]
    #[arg(long, value_name = "N")]
    limit: Option<u32>,
    /// Show the run after so many steps
    #[arg(long, value_name = "N", default_value_t = 0)]
    steps: u64,
    #[command(flatten)]
    schedule: Schedule,
    /// Write LaTeX to \input, not a whole document
    #[arg(long)]
    fragment: bool,
}

pub fn command(arguments: Draw, out: &mut dyn Write) -> Outcome {
    let (input, language) = arguments.program.read(Language::Mrs)?;
    let subject = Subject { program: arguments.program, proc: None, steps: None };
    let keep = Keep { steps: false, depth: None };
    let mut session = Session::start(&input, language, &subject, &arguments.schedule, keep)?;
    session.advance(arguments.steps)?;
    let mut options = DiagramOptions::default();
    (options.kind, options.format) = (arguments.view, arguments.format);
    (options.limit, options.fragment) = (arguments.limit, arguments.fragment);
    let document = session.run.export_diagram(options).map_err(|error| input.blame(error))?;
    out.write_all(document.as_bytes())?;
    out.flush()?;
    Ok(session.exit())
}
