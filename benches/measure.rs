//! Times one program through the public API, for `native.js`, which writes the request to its
//! input and checks the answer.

use std::error::Error;

use cpu_time::ProcessTime;
use overhear::wire::{CheckOptions, Language, ObservationOptions, StartOptions, Window};
use serde_json::{Value, json};

/// A short run is repeated for this long, and the median is taken.
const LEAST_SECONDS: f64 = 1.0;

#[derive(serde::Deserialize)]
struct Request {
    source: String,
    options: StartOptions,
    /// Without it, the program is only checked.
    steps: Option<u64>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let request: Request = serde_json::from_str(&std::io::read_to_string(std::io::stdin())?)?;
    let (mut answer, first) = measure(&request, true)?;
    let mut times = vec![first];
    let started = ProcessTime::now();
    while first + started.elapsed().as_secs_f64() < LEAST_SECONDS {
        times.push(measure(&request, false)?.1);
    }
    times.sort_by(f64::total_cmp);
    answer["seconds"] = times[times.len() / 2].into();
    println!("{answer}");
    Ok(())
}

/// What came of it, if `reports`, and the CPU time of the steps or of the check.
fn measure(request: &Request, reports: bool) -> Result<(Value, f64), Box<dyn Error>> {
    let Request { source, options, steps } = request;
    let Some(steps) = *steps else {
        let started = ProcessTime::now();
        let checked = overhear::check(
            source,
            &CheckOptions { language: options.language, ..Default::default() },
        );
        return Ok((
            json!({ "errors": checked.diagnostics.len() }),
            started.elapsed().as_secs_f64(),
        ));
    };
    let mut run = overhear::start(source, options)?;
    let started = ProcessTime::now();
    let progress = run.advance(steps)?;
    let seconds = started.elapsed().as_secs_f64();
    if !reports {
        return Ok((Value::Null, seconds));
    }
    let peak = peak_bytes()?;
    let result: Vec<String> = match options.language {
        Language::Mrs => {
            run.configuration(Window::default()).facts.into_iter().map(|it| it.text).collect()
        }
        Language::Sill => {
            let shown = ObservationOptions { depth: options.depth, ..Default::default() };
            run.observation(shown)?.into_iter().map(|it| it.text).collect()
        }
    };
    let answer = json!({ "steps": progress.steps, "status": progress.status, "result": result, "peak": peak });
    Ok((answer, seconds))
}

/// The most resident memory that this process has had.
fn peak_bytes() -> Result<u64, Box<dyn Error>> {
    let status = std::fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("no VmHWM")?;
    Ok(line.trim_end_matches("kB").trim().parse::<u64>()? * 1024)
}
