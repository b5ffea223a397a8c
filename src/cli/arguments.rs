//! The commands and their flags. The comments here are the text of `--help`.

use std::path::PathBuf;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use overhear::wire::{ExportFormat, Language, Scheduler};
use serde::de::{DeserializeOwned, IntoDeserializer, value};

/// Run session-typed processes (.sill) and multiset rewriting systems (.mrs), and observe them.
#[derive(Parser)]
#[command(version, after_help = EXIT_STATUS)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

const EXIT_STATUS: &str = "Exit status: 0 done; 1 the program has errors, or it or a proof is \
    refused;\n2 a wrong call or an unreadable file; 3 distinguished or refuted; 4 unknown; 5 a run reached a limit.";

#[derive(Subcommand)]
pub enum Command {
    /// Check programs, or the sill and mrs blocks of Markdown files
    Check(Check),
    /// Run a program, and print its observation or its last multiset
    Run(Run),
    /// Decide whether a rewriting system is non-overlapping and interference-free
    Analyze(Analyze),
    /// Count the states of a rewriting system, and answer its questions
    Explore(super::explore::Explore),
    /// Write the state graph or the Petri net of a rewriting system as SVG, LaTeX or DOT
    Draw(super::draw::Draw),
    /// Decide whether two processes are observationally congruent
    Compare(Compare),
    /// Prove or refute the laws of a program, or hold programs to an exercise's goals
    Prove(Prove),
    /// Check a proof that --proof wrote against a program
    Verify(Verify),
    /// Move a step of a run, and print the permuted trace or what forbids it
    Move(Move),
    /// Print one step of a run with the steps that caused it, and no others
    Causes(super::causes::Causes),
    /// Find the permutation between the runs of two schedulers
    Relate(Relate),
    /// Write a run or a typing derivation as SVG, LaTeX or JSON
    Export(Export),
    /// Serve an editor over the Language Server Protocol, on standard input and output
    Lsp(super::lsp::Lsp),
}

#[derive(Args)]
pub struct Check {
    /// The files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The language, whatever the extension
    #[arg(long, value_name = "sill|mrs|markdown", value_parser = document)]
    pub language: Option<Document>,
    /// Print the API's data, one line for each file
    #[arg(long)]
    pub json: bool,
}

#[derive(Clone, Copy)]
pub enum Document {
    Program(Language),
    Markdown,
}

#[derive(Args)]
pub struct Program {
    /// The program, or - for standard input
    pub file: PathBuf,
    /// The language, whatever the extension
    #[arg(long, value_name = "sill|mrs", value_parser = word::<Language>)]
    pub language: Option<Language>,
}

/// What to run, and how far.
#[derive(Args)]
pub struct Subject {
    #[command(flatten)]
    pub program: Program,
    /// A process, an instance such as f[nat], or k[f] for f plugged into the context k [default: main, else the last process]
    #[arg(long, value_name = "NAME")]
    pub proc: Option<String>,
    /// The most steps to take [default: 1000000; for relate, 10000]
    #[arg(long, value_name = "N")]
    pub steps: Option<u64>,
}

impl Subject {
    pub fn last_step(&self) -> u64 {
        self.steps.unwrap_or(1_000_000)
    }
}

#[derive(Args, Clone)]
pub struct Schedule {
    /// Who chooses the next step
    #[arg(long, value_name = "fair|random|unfair", default_value = "fair", value_parser = word::<Scheduler>)]
    pub scheduler: Scheduler,
    /// The seed of the random scheduler
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Take these steps by hand, with the ids that --fairness or analyze gives
    #[arg(long, value_name = "STEP=ID,…", value_delimiter = ',', value_parser = firing)]
    pub fire: Vec<(u64, u64)>,
}

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    pub subject: Subject,
    #[command(flatten)]
    pub schedule: Schedule,
    /// How many messages deep to print [default: 100]
    #[arg(long, value_name = "N")]
    pub depth: Option<u32>,
    /// Print observations as values: numerals, lists, and labels in a row
    #[arg(long)]
    pub pretty: bool,
    /// Print each step as it is taken
    #[arg(long)]
    pub trace: bool,
    /// Print the whole observation of a fair execution, where one is found
    #[arg(long)]
    pub exact: bool,
    /// How many steps of work --exact may spend
    #[arg(long, value_name = "N", requires = "exact")]
    pub budget: Option<u64>,
    /// Write the proof of the exact observation, for verify
    #[arg(long, value_name = "PATH", requires = "exact", value_parser = PathBufValueParser::new().try_map(file))]
    pub proof: Option<PathBuf>,
    /// Also print what is owed at the end, and since when
    #[arg(long)]
    pub fairness: bool,
    /// Also print the overlap on the last multiset
    #[arg(long)]
    pub overlap: bool,
    /// Print the API's data
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Search {
    #[command(flatten)]
    pub program: Program,
    /// How many steps of work to spend [default: a few seconds' worth]
    #[arg(long, value_name = "N")]
    pub budget: Option<u64>,
    /// Print the API's data
    #[arg(long)]
    pub json: bool,
}

pub type Analyze = Search;

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    pub search: Search,
    /// The first process
    #[arg(value_name = "P")]
    pub first: String,
    /// The second process
    #[arg(value_name = "Q")]
    pub second: String,
    /// Write the context that tells them apart, as declarations to append to FILE
    #[arg(long, value_name = "PATH")]
    pub witness: Option<PathBuf>,
    /// Write the proof of the verdict, for verify
    #[arg(long, value_name = "PATH", value_parser = PathBufValueParser::new().try_map(file))]
    pub proof: Option<PathBuf>,
}

#[derive(Args)]
pub struct Prove {
    /// The program or the Markdown file, or - for standard input. With --goals, one program or many
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Hold each program to the laws or the questions of this file, in place of its own
    #[arg(long, value_name = "GOALS", conflicts_with = "proof")]
    pub goals: Option<PathBuf>,
    /// The language, whatever the extension
    #[arg(long, value_name = "sill|mrs|markdown", value_parser = document)]
    pub language: Option<Document>,
    /// How many steps of work to spend on each law [default: a few seconds' worth]
    #[arg(long, value_name = "N")]
    pub budget: Option<u64>,
    /// Write the proof of the verdicts, for verify
    #[arg(long, value_name = "PATH", value_parser = PathBufValueParser::new().try_map(file))]
    pub proof: Option<PathBuf>,
    /// Print the API's data
    #[arg(long)]
    pub json: bool,
    /// Print a row for each program, even if there is only one
    #[arg(long, requires = "goals")]
    pub table: bool,
    /// Print that table for a spreadsheet
    #[arg(long, requires = "goals", conflicts_with = "json")]
    pub csv: bool,
}

#[derive(Args)]
pub struct Verify {
    #[command(flatten)]
    pub search: Search,
    /// The proof, or - for standard input
    #[arg(value_name = "PATH")]
    pub proof: PathBuf,
}

#[derive(Args)]
pub struct Move {
    #[command(flatten)]
    pub subject: Subject,
    /// The step to move, counting from 1
    pub from: u64,
    /// The number that it is to have
    pub to: u64,
    #[command(flatten)]
    pub schedule: Schedule,
    /// Print the API's data
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Relate {
    #[command(flatten)]
    pub subject: Subject,
    /// fair, unfair, random or random:SEED
    #[arg(value_parser = seeded)]
    pub first: Schedule,
    /// Another of the same
    #[arg(value_parser = seeded)]
    pub second: Schedule,
    /// Print the API's data
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Export {
    #[command(flatten)]
    pub subject: Subject,
    #[command(flatten)]
    pub schedule: Schedule,
    /// What to show [default: observation; causality for a rewriting system]
    #[arg(long)]
    pub view: Option<View>,
    /// [default: as the extension of --output says; else latex for a trace or derivation; else svg]
    #[arg(long, value_name = "svg|latex|json", value_parser = word::<ExportFormat>)]
    pub format: Option<ExportFormat>,
    /// The file to write, in place of standard output
    #[arg(long, short, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// How many messages deep to look
    #[arg(long, value_name = "N")]
    pub depth: Option<u32>,
    /// Show the whole observation of a fair execution, where one is found
    #[arg(long)]
    pub exact: bool,
    /// Leave unfold out of the picture
    #[arg(long)]
    pub hide_unfold: bool,
    /// The first step to show
    #[arg(long, value_name = "STEP", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    pub from: u64,
    /// The last step to show
    #[arg(long, value_name = "STEP")]
    pub to: Option<u64>,
    /// Write LaTeX to \input, not a whole document
    #[arg(long)]
    pub fragment: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum View {
    Observation,
    Conversation,
    Trace,
    Causality,
    Network,
    Derivation,
}

/// A flag's values are spelt as in the API.
pub fn word<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    let unknown = |error: value::Error| error.to_string().replace("variant", "value");
    T::deserialize(text.into_deserializer()).map_err(unknown)
}

fn document(text: &str) -> Result<Document, &'static str> {
    match text {
        "markdown" => Ok(Document::Markdown),
        _ => word(text).map(Document::Program).or(Err("expected `sill`, `mrs` or `markdown`")),
    }
}

fn file(path: PathBuf) -> Result<PathBuf, &'static str> {
    if path.as_os_str() == "-" { Err("it needs a file, not standard output") } else { Ok(path) }
}

fn firing(text: &str) -> Result<(u64, u64), &'static str> {
    let numbers = |(step, id): (&str, &str)| Some((step.parse().ok()?, id.parse().ok()?));
    let firing = text.split_once('=').and_then(numbers).filter(|&(step, _)| step > 0);
    firing.ok_or("expected a step, counted from 1, and an id, as in 1=0")
}

fn seeded(text: &str) -> Result<Schedule, String> {
    let (name, seed) = text.strip_prefix("random:").map_or((text, "0"), |seed| ("random", seed));
    let seed = seed.parse().map_err(|_| "the seed is not a natural number")?;
    Ok(Schedule { scheduler: word(name)?, seed, fire: Vec::new() })
}
