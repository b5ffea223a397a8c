//! What an editor asks of the checker besides errors: the judgment at a cursor, where a name is
//! bound, and a typing derivation.

use super::body::Body;
use crate::process::core::{Slot, TermId};
use crate::process::symbols::Symbol;
use crate::process::types::Type;
use crate::source::Span;

/// A derivation is cut short after this many inferences.
const MAX_INFERENCES: usize = 2000;

#[derive(Default)]
pub struct Probe {
    pub at: Option<u32>,
    pub derive: Option<String>,
    pub sequent: Option<Sequent>,
    /// The `fix` variables and the hole that can be called at the cursor.
    pub callable: Vec<Symbol>,
    /// The type parameters of the declaration at the cursor.
    pub type_parameters: Vec<Symbol>,
    /// The gap that the cursor touches, and what could take its place.
    pub gap: Option<(Span, Vec<String>)>,
    pub definition: Option<Span>,
    /// A conclusion comes before its premises.
    pub derivation: Vec<Inference>,
}

/// A process, with the provided channel and then the used ones.
pub struct Sequent {
    pub term: TermId,
    pub channels: Vec<(Slot, Symbol, Type)>,
}

pub struct Inference {
    pub conclusion: Sequent,
    pub premises: Vec<u32>,
    pub is_cut_short: bool,
}

impl Probe {
    pub fn new(at: Option<u32>, derive: Option<String>) -> Probe {
        Probe { at, derive, ..Probe::default() }
    }

    pub(super) fn link(&mut self, name: Span, binder: Span) {
        if self.at.is_some_and(|at| name.touches(at)) {
            self.definition = Some(binder);
        }
    }
}

impl Body<'_, '_> {
    /// Tells the probe of the judgment that the current action concludes.
    pub fn record_judgment(&mut self) {
        if self.checker.probe.at.is_some_and(|at| self.surrounds(at)) {
            let variables =
                self.usage.enclosing(self.place.innermost).map(|fix| self.usage.fixes[fix].name);
            let callable =
                variables.chain(self.hole.map(|(hole, _)| hole)).map(|name| name.symbol).collect();
            (self.checker.probe.sequent, self.checker.probe.callable) =
                (Some(self.sequent()), callable);
        }
        let probe = &self.checker.probe;
        let is_root = probe.derivation.is_empty()
            && probe.derive.as_ref()
                == Some(&self.checker.program.definitions[self.definition].name);
        if is_root || self.frame.inference.is_some() {
            let (conclusion, derivation) = (self.sequent(), &mut self.checker.probe.derivation);
            let (index, is_cut_short) =
                (derivation.len() as u32, derivation.len() >= MAX_INFERENCES);
            if let Some(parent) = self.frame.inference {
                derivation[parent as usize].premises.push(index);
            }
            self.checker.work += conclusion.channels.len();
            derivation.push(Inference { conclusion, premises: Vec::new(), is_cut_short });
            self.frame.inference = (!is_cut_short).then_some(index);
        }
    }

    /// Whether `at` lies in the current action or the blanks before it, or after a tail.
    fn surrounds(&self, at: u32) -> bool {
        let (block, index) = (self.block(), self.place.index);
        let start =
            index.checked_sub(1).map_or(block.extent.start, |before| block.span_at(before).end);
        let end = block.prefixes.get(index).map_or(block.extent.end + 1, |prefix| prefix.span.end);
        (start..end).contains(&at)
    }

    fn sequent(&self) -> Sequent {
        let channels =
            self.frame.channels().map(|(slot, channel)| (slot, channel.name.symbol, channel.ty));
        Sequent { term: self.term(), channels: channels.collect() }
    }
}
