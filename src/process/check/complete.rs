//! What could be typed at the cursor, from the judgment there and the text just before it.

use super::report::Attempt;
use super::{Checked, Sequent};
use crate::process::core::Slot;
use crate::process::program::{Kind, Program};
use crate::process::types::{Node, Notation, Type, written_order};
use crate::source::lexing::name_length;

const MAX_COMPLETIONS: usize = 500;

pub struct Completion {
    pub text: String,
    pub kind: CompletionKind,
    pub detail: String,
}

#[derive(Clone, Copy)]
pub enum CompletionKind {
    Label,
    Channel,
    Process,
    Type,
    Action,
}

/// Where the word that ends `before` starts, and what could replace it.
pub fn complete(checked: &Checked, before: &str) -> (usize, Vec<Completion>) {
    let program = &checked.program;
    let (rest, word) = split_word(before);
    let from = rest.len();
    if let Some((gap, offers)) = checked.probe.gap.as_ref().filter(|_| word.is_empty()) {
        return (gap.start as usize, at_gap(offers, before.len() > gap.start as usize));
    }
    let rest = rest.trim_end();
    let ends_with = |endings: &[&str]| endings.iter().any(|ending| rest.ends_with(ending));
    let in_comment = before.rsplit('\n').next().is_some_and(|line| line.contains("//"));
    let mut completions = match &checked.probe.sequent {
        _ if in_comment => Vec::new(),
        _ if ends_with(&[":", "*", "⊗", "-o", "⊸", "["]) => types(checked),
        None if ends_with(&["=", "."]) => types(checked),
        None => Vec::new(),
        Some(sequent) => match label_subject(rest, sequent, program) {
            Some(ty) => labels(program, ty),
            None if wants_channel(rest) => channels(program, sequent),
            None if ends_with(&["<-", "←"]) => processes(checked),
            None => [actions(program, sequent), channels(program, sequent), processes(checked)]
                .into_iter()
                .flatten()
                .collect(),
        },
    };
    if completions.len() > MAX_COMPLETIONS {
        completions.retain(|completion| completion.text.starts_with(word));
        completions.truncate(MAX_COMPLETIONS);
    }
    (from, completions)
}

/// After a gap, all that could replace it. Before it, the actions that it could follow.
fn at_gap(offers: &[String], is_after: bool) -> Vec<Completion> {
    let texts = offers
        .iter()
        .filter_map(|text| if is_after { Some(&**text) } else { text.strip_suffix('?') });
    let kind = CompletionKind::Action;
    texts.map(|text| Completion { text: text.to_owned(), kind, detail: String::new() }).collect()
}

/// The text before the name that ends `text`, and that name.
fn split_word(text: &str) -> (&str, &str) {
    const LONGEST: usize = 200;
    let starts = text.char_indices().rev().take(LONGEST).map(|(at, _)| at);
    let start = starts.filter(|&at| name_length(&text[at..]) == text.len() - at).last();
    text.split_at(start.unwrap_or(text.len()))
}

/// The type whose labels fit after `rest`: after `c.`, or at the start of a branch.
fn label_subject(rest: &str, sequent: &Sequent, program: &Program) -> Option<Type> {
    let subject = match rest.chars().next_back()? {
        '.' => &rest[..rest.len() - 1],
        '{' | '|' => {
            let mut depth = 0;
            let (brace, _) = rest.char_indices().rfind(|&(_, c)| {
                depth += i32::from(c == '}') - i32::from(c == '{');
                depth < 0
            })?;
            &rest[..brace]
        }
        _ => return None,
    };
    let (before, name) = split_word(subject.trim_end());
    let named = sequent.channels.iter().find(|(_, symbol, _)| &program.symbols[*symbol] == name);
    named.filter(|_| split_word(before.trim_end()).1 != "fix").map(|&(_, _, ty)| ty)
}

fn wants_channel(rest: &str) -> bool {
    let (before, word) = split_word(rest);
    let opens_arguments =
        rest.strip_suffix('(').is_some_and(|callee| !split_word(callee).1.is_empty());
    matches!(word, "wait" | "send" | "recv" | "case" | "close")
        || split_word(before.trim_end()).1 == "send"
        || opens_arguments
        || [",", "->", "→"].iter().any(|ending| rest.ends_with(ending))
}

fn typed(program: &Program, text: &str, kind: CompletionKind, ty: Type) -> Completion {
    Completion { text: text.to_owned(), kind, detail: program.show_type(ty, Notation::Paper) }
}

fn types(Checked { program, probe, .. }: &Checked) -> Vec<Completion> {
    let mut names: Vec<_> = program.types().abbreviations().map(|(name, _)| name).collect();
    names.extend(&probe.type_parameters);
    names.sort();
    names.dedup();
    let completion = |name| Completion {
        text: program.symbols[name].to_owned(),
        kind: CompletionKind::Type,
        detail: String::new(),
    };
    names.into_iter().map(completion).collect()
}

fn labels(program: &Program, ty: Type) -> Vec<Completion> {
    let Node::Choice(_, fields) = program.types().head(ty) else { return Vec::new() };
    let written = written_order(&fields).into_iter().map(|index| fields[index]);
    written
        .map(|field| {
            typed(program, &program.symbols[field.label], CompletionKind::Label, field.continuation)
        })
        .collect()
}

fn channels(program: &Program, sequent: &Sequent) -> Vec<Completion> {
    let channels = sequent.channels.iter().filter(|(_, _, ty)| *ty != Type::ERROR);
    channels
        .map(|&(_, name, ty)| typed(program, &program.symbols[name], CompletionKind::Channel, ty))
        .collect()
}

fn processes(Checked { program, probe, .. }: &Checked) -> Vec<Completion> {
    let local =
        probe.callable.iter().map(|&name| (program.symbols[name].to_owned(), String::new()));
    let callable = program
        .definitions
        .iter()
        .filter(|definition| matches!(definition.kind, Kind::Proc | Kind::Assume));
    let global = callable.map(|d| (d.name.clone(), program.show_header(d, Notation::Paper)));
    local
        .chain(global)
        .map(|(text, detail)| Completion { text, kind: CompletionKind::Process, detail })
        .collect()
}

/// Each action that the type of a held channel allows.
fn actions(program: &Program, sequent: &Sequent) -> Vec<Completion> {
    const MOST_CHANNELS: usize = 32;
    let channels = &sequent.channels[..sequent.channels.len().min(MOST_CHANNELS)];
    let name_of = |symbol| program.symbols[symbol].to_owned();
    let mut actions = Vec::new();
    for &(slot, name, ty) in channels {
        let head = program.types().head(ty);
        let Some(attempt) = Attempt::allowed(&head, slot == Slot::PROVIDED) else { continue };
        let labels = labels(program, ty).into_iter().map(|label| label.text).collect::<Vec<_>>();
        let blanks = match (attempt, head) {
            (Attempt::SendLabel, _) => labels,
            (Attempt::Case, _) => vec![Attempt::branches(labels.iter().map(String::as_str))],
            (Attempt::SendChannel, Node::Pair(_, payload, _)) => {
                let fitting = channels[1..]
                    .iter()
                    .filter(|other| other.0 != slot && program.types().agree(other.2, payload));
                fitting.map(|other| name_of(other.1)).collect()
            }
            _ => {
                let mut fresh = "x".to_owned();
                while sequent.channels.iter().any(|other| program.symbols[other.1] == fresh) {
                    fresh.push('\'');
                }
                vec![fresh]
            }
        };
        let texts = blanks.iter().map(|blank| attempt.syntax(&name_of(name), blank));
        actions.extend(texts.map(|text| typed(program, &text, CompletionKind::Action, ty)));
    }
    actions
}
