//! `overhear export`.

use std::io::Write;

use overhear::Run;
use overhear::wire::{CheckOptions, ExportFormat, ExportOptions, ExportView, Language};

use super::arguments::{Export, View};
use super::input::{Input, extension};
use super::outcome::{Exit, Outcome, tell, wrong_call};
use super::session::{Keep, Session};

pub fn command(arguments: &Export, out: &mut dyn Write) -> Outcome {
    let (input, language) = arguments.subject.program.read(Language::Sill)?;
    let view = arguments.view.unwrap_or(match language {
        Language::Sill => View::Observation,
        Language::Mrs => View::Causality,
    });
    let Export { depth, exact, hide_unfold, from, to, fragment, .. } = *arguments;
    let options = ExportOptions {
        view: match view {
            View::Observation | View::Conversation | View::Derivation => ExportView::Observation,
            View::Trace => ExportView::Trace,
            View::Causality => ExportView::Causality,
            View::Network => ExportView::Network,
        },
        format: format(arguments, view)?,
        depth,
        exact,
        hide_unfold,
        from: from - 1,
        to,
        fragment,
    };
    let (text, exit) = match view {
        View::Derivation => (derivation(&input, language, arguments, options)?, Exit::Done),
        _ => run(&input, language, arguments, options)?,
    };
    let text = format!("{}\n", text.trim_end());
    match &arguments.output {
        Some(path) => input.write_beside(path, &text)?,
        None => out.write_all(text.as_bytes())?,
    }
    Ok(exit)
}

fn format(arguments: &Export, view: View) -> Outcome<ExportFormat> {
    let extension = arguments.output.as_deref().and_then(extension);
    Ok(match (arguments.format, extension.as_deref()) {
        (Some(format), _) => format,
        (_, Some("svg")) => ExportFormat::Svg,
        (_, Some("tex")) => ExportFormat::Latex,
        (_, Some("json")) => ExportFormat::Json,
        (_, Some(other)) => {
            return Err(wrong_call(format!("cannot export as .{other}: use .svg, .tex or .json")));
        }
        _ if matches!(view, View::Trace | View::Derivation) => ExportFormat::Latex,
        _ => ExportFormat::Svg,
    })
}

fn run(
    input: &Input,
    language: Language,
    arguments: &Export,
    options: ExportOptions,
) -> Outcome<(String, Exit)> {
    let is_conversation = arguments.view == Some(View::Conversation);
    let of_steps = matches!(options.view, ExportView::Trace | ExportView::Causality);
    let steps = is_conversation || of_steps || options.format == ExportFormat::Json;
    let keep = Keep { steps, depth: options.depth.or(Some(u32::MAX)) };
    let mut session =
        Session::start(input, language, &arguments.subject, &arguments.schedule, keep)?;
    let exact = options.exact && session.exact(options.depth, None)?.is_some();
    if options.exact && !exact {
        tell("note", "no whole observation was found, so this is a prefix");
    }
    if steps || !exact || options.view == ExportView::Network {
        session.advance(arguments.subject.last_step())?;
    }
    let export = if is_conversation { Run::export_conversation } else { Run::export };
    let text = export(&session.run, ExportOptions { exact, ..options });
    Ok((text.map_err(|error| input.blame(error))?, session.exit()))
}

fn derivation(
    input: &Input,
    language: Language,
    arguments: &Export,
    options: ExportOptions,
) -> Outcome<String> {
    if language != Language::Sill || options.format != ExportFormat::Latex {
        return Err(wrong_call("a derivation is that of a process, and is exported as LaTeX"));
    }
    let name = arguments.subject.proc.clone().unwrap_or_else(|| {
        let entries = overhear::check(&input.text, &CheckOptions::default()).entries;
        entries
            .into_iter()
            .find(|entry| entry.default)
            .map_or("main".to_owned(), |entry| entry.name)
    });
    overhear::export_derivation(&input.text, &name, options).map_err(|error| input.blame(error))
}
