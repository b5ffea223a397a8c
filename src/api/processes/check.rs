//! The checker's answers in their wire form.

use rustc_hash::FxHashMap;

use crate::api::{convert, wire};
use crate::process::check::{self, Checked, CompletionKind, Probe, Sequent};
use crate::process::core::Slot;
use crate::process::print::Variables;
use crate::process::program::{Kind, Law, Program, Relation};
use crate::process::types::{Notation, Type};
use crate::source::{Source, Span};

/// Contexts times processes can be very many; the rest can still be run by name.
const MAX_PLUGGED_ENTRIES: usize = 500;
const SEQUENT_ROOM: usize = 60;
const SEQUENT_CHANNELS: usize = 64;

pub fn check(source: &Source, options: &wire::CheckOptions) -> wire::Checked {
    let at = options.at.map(|at| source.offset(at));
    // An instance has the derivation of its process, which is checked once for all types.
    let derived = options.derivation.as_deref().and_then(|name| name.split('[').next());
    let derived = derived.map(|name| name.trim().to_owned());
    let checked = check::check(source, Probe::new(at, derived));
    wire::Checked {
        entries: entries(source, &checked.program),
        laws: checked.program.laws.iter().map(|each| law(source, &checked.program, each)).collect(),
        cursor: at.map(|at| cursor(source, &checked, at)),
        derivation: derivation(source, &checked),
        warnings: convert::warnings(source, checked.warnings),
        diagnostics: convert::diagnostics(source, checked.errors),
        #[cfg(not(embed))]
        outline: Vec::new(),
    }
}

fn entries(source: &Source, program: &Program) -> Vec<wire::Entry> {
    let (assumptions, default) = (program.assumptions(), program.default_process());
    let gaps = program.gaps();
    let mut interfaces = FxHashMap::default();
    let mut number = |parameters: usize, signature| {
        let next = interfaces.len() as u32;
        *interfaces.entry((parameters, program.interface(signature))).or_insert(next)
    };
    let mut entries = Vec::new();
    let mut by_interface: FxHashMap<u32, Vec<usize>> = FxHashMap::default();
    let mut contexts = Vec::new();
    for (id, definition) in program.declarations() {
        let kind = match &definition.kind {
            Kind::Side | Kind::Plugged => continue,
            Kind::Proc => wire::EntryKind::Proc,
            Kind::Assume => wire::EntryKind::Assume,
            Kind::Context { hole } => {
                contexts.push((id, entries.len(), hole));
                wire::EntryKind::Context
            }
        };
        let interface = (kind != wire::EntryKind::Context)
            .then(|| number(definition.parameters.len(), &definition.signature));
        interface
            .into_iter()
            .for_each(|interface| by_interface.entry(interface).or_default().push(entries.len()));
        entries.push(wire::Entry {
            name: definition.name.clone(),
            kind,
            signature: program.show_header(definition, Notation::Paper),
            parameters: definition
                .parameters
                .iter()
                .map(|&p| program.symbols[p].to_owned())
                .collect(),
            interface,
            runnable: interface.is_some()
                && definition.parameters.is_empty()
                && assumptions[id].is_none(),
            unfinished: gaps[id],
            default: default == Some(id),
            range: convert::range(source, definition.span),
        });
    }
    let most = entries.len() + MAX_PLUGGED_ENTRIES;
    for (id, index, hole) in contexts {
        let context = &program.definitions[id];
        for &process in
            by_interface.get(&number(0, hole)).into_iter().flatten().take(most - entries.len())
        {
            entries.push(wire::Entry {
                name: format!("{}[{}]", context.name, entries[process].name),
                kind: wire::EntryKind::Plugged,
                interface: Some(number(0, &context.signature)),
                runnable: entries[process].runnable && assumptions[id].is_none(),
                unfinished: entries[process].unfinished || gaps[id],
                ..entries[index].clone()
            });
        }
    }
    entries
}

fn law(source: &Source, program: &Program, law: &Law) -> wire::Law {
    wire::Law {
        name: law.name.clone(),
        relation: match law.relation {
            Relation::Equal => wire::LawRelation::Equal,
            Relation::Below => wire::LawRelation::Below,
            Relation::Apart => wire::LawRelation::Apart,
        },
        signature: program.show_header(&program.definitions[law.sides[0]], Notation::Paper),
        range: convert::range(source, law.span),
        name_range: convert::range(source, law.name_span),
    }
}

fn cursor(source: &Source, checked: &Checked, at: u32) -> wire::Cursor {
    let (from, completions) = check::complete(checked, source.slice(Span { start: 0, end: at }));
    let completions = completions.into_iter().map(|completion| wire::Completion {
        text: completion.text,
        detail: completion.detail,
        kind: match completion.kind {
            CompletionKind::Label => wire::CompletionKind::Label,
            CompletionKind::Channel => wire::CompletionKind::Channel,
            CompletionKind::Process => wire::CompletionKind::Process,
            CompletionKind::Type => wire::CompletionKind::Type,
            CompletionKind::Action => wire::CompletionKind::Action,
        },
    });
    wire::Cursor {
        judgment: checked.probe.sequent.as_ref().map(|each| sequent(&checked.program, each)),
        definition: checked.probe.definition.map(|span| convert::range(source, span)),
        completions: completions.collect(),
        complete_from: convert::range(source, Span::new(from, from)).from,
    }
}

fn derivation(
    source: &Source,
    Checked { program, probe, .. }: &Checked,
) -> Option<Vec<wire::Inference>> {
    let inferences = probe.derivation.iter().map(|inference| wire::Inference {
        rule: if inference.is_cut_short {
            "…"
        } else {
            program.rule_name(inference.conclusion.term)
        }
        .to_owned(),
        conclusion: sequent(program, &inference.conclusion),
        premises: inference.premises.clone(),
        range: convert::range(source, program.core.sites[inference.conclusion.term].span),
    });
    (!probe.derivation.is_empty()).then(|| inferences.collect())
}

fn sequent(program: &Program, Sequent { term, channels }: &Sequent) -> wire::Sequent {
    let name = |slot: Slot| {
        let found = channels.binary_search_by_key(&slot, |&(slot, ..)| slot);
        found.map_or("?", |at| &program.symbols[channels[at].1]).to_owned()
    };
    let process = program.show_process(*term, &name, Vec::new(), Variables::Named, SEQUENT_ROOM);
    judgment(program, channels.iter().map(|&(slot, _, ty)| (name(slot), ty)), process)
}

/// `channels` start with the provided one.
pub fn judgment(
    program: &Program,
    channels: impl Iterator<Item = (String, Type)>,
    process: String,
) -> wire::Sequent {
    let typing =
        |(channel, ty)| wire::Typing { channel, r#type: program.show_type(ty, Notation::Paper) };
    let ellipsis = || wire::Typing { channel: "…".to_owned(), r#type: "…".to_owned() };
    let mut typings = channels.map(typing);
    let provides = typings.next().unwrap_or_else(ellipsis);
    let mut uses: Vec<_> = typings.by_ref().take(SEQUENT_CHANNELS).collect();
    uses.extend(typings.next().map(|_| ellipsis()));
    wire::Sequent { uses, process, provides }
}
