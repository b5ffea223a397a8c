//! Times one program through the public API, for `native.js` and `proofs.js`, which write the
//! request to its input and check the answer.

use std::error::Error;

use cpu_time::ProcessTime;
use overhear::wire::{
    CheckOptions, Language, ObservationOptions, SearchOptions, StartOptions, Window,
};
use serde_json::{Value, json};

/// A short run is repeated for this long, and the median is taken.
const LEAST_SECONDS: f64 = 1.0;

#[derive(serde::Deserialize)]
struct Request {
    source: String,
    options: StartOptions,
    /// Without it, the program is only checked.
    steps: Option<u64>,
    /// Find a proof: of the exact tree of one process, or of the verdict on two.
    #[serde(default)]
    prove: Vec<String>,
    /// Check this proof.
    proof: Option<String>,
    /// With it, the system is explored.
    explore: Option<SearchOptions>,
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
    let Request { source, options, steps, prove, proof, explore } = request;
    if proof.is_some() || !prove.is_empty() {
        let started = ProcessTime::now();
        let answer = find_or_check(request)?;
        return Ok((answer, started.elapsed().as_secs_f64()));
    }
    if let Some(search) = *explore {
        let started = ProcessTime::now();
        let found = overhear::explore(source, search, &mut |_, _| true)?;
        let (seconds, states) =
            (started.elapsed().as_secs_f64(), found.complete.then_some(found.states));
        return Ok((
            json!({ "states": states, "deadEnds": found.dead_ends, "peak": peak_bytes()? }),
            seconds,
        ));
    }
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

fn find_or_check(Request { source, prove, proof, .. }: &Request) -> Result<Value, Box<dyn Error>> {
    let (options, go_on) = (SearchOptions::default(), &mut |_, _| true);
    Ok(match (proof, &prove[..]) {
        (Some(proof), _) => json!(overhear::verify(source, proof, options, go_on)?),
        (None, [first, second]) => {
            let found = overhear::compare(source, first, second, options, go_on)?;
            json!({ "verdict": found.verdict, "proof": found.proof })
        }
        (None, names) => {
            let options = StartOptions { proc: names.first().cloned(), ..Default::default() };
            json!({ "verdict": "exact", "proof": overhear::start(source, &options)?.proof(None) })
        }
    })
}

/// The most resident memory that this process has had.
fn peak_bytes() -> Result<u64, Box<dyn Error>> {
    let status = std::fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("no VmHWM")?;
    Ok(line.trim_end_matches("kB").trim().parse::<u64>()? * 1024)
}
