//! Facts as text. Terms share their parts, so a small one may have no text that fits in memory:
//! printing always has a budget.

use std::fmt::Write;

use super::program::Program;
use super::store::{ATOM, Draft, Id, NONE, REST, Symbol};

/// The length past which a fact is abridged for display.
pub const SHORT: usize = 160;

pub struct Printer<'a> {
    pub program: &'a Program,
    pub terms: &'a Draft<'a>,
}

impl Printer<'_> {
    /// The fact, cut off with `…` after about `bytes`.
    pub fn prefix(&self, fact: (Symbol, [Id; 2]), bytes: usize) -> String {
        self.write(fact, bytes, u32::MAX).unwrap_or_else(|text| text + "…")
    }

    /// The fact, with `…` for its deepest terms if it is long.
    pub fn abridged(&self, fact: (Symbol, [Id; 2])) -> String {
        let mut attempts = [u32::MAX, 12, 6, 3, 2, 1].into_iter();
        let fitting = attempts.find_map(|depth| self.write(fact, SHORT, depth).ok());
        fitting.unwrap_or_else(|| self.prefix(fact, SHORT))
    }

    /// Fails with the text so far once it is longer than `bytes`.
    fn write(
        &self,
        (predicate, args): (Symbol, [Id; 2]),
        bytes: usize,
        depth: u32,
    ) -> Result<String, String> {
        let predicate = &self.program.predicates[predicate as usize];
        let mut text = String::from(if predicate.persistent { "!" } else { "" });
        push_name(&mut text, &predicate.name, bytes);
        // For each open parenthesis, the arguments still to come.
        let mut open: Vec<Id> = Vec::new();
        let mut term = args[0];
        if term != NONE {
            text.push('(');
            open.push(args[1]);
        }
        while !open.is_empty() && text.len() <= bytes {
            match self.terms.get(term) {
                (atom @ ATOM.., _) => {
                    push_name(&mut text, &self.program.atoms[(atom - ATOM) as usize], bytes);
                    if let Some(place) = self.terms.place(term) {
                        let _ = write!(text, "#{place}");
                    }
                }
                _ if open.len() as u32 > depth => text.push('…'),
                (symbol, [first, rest]) => {
                    push_name(&mut text, &self.program.functions[symbol as usize], bytes);
                    text.push('(');
                    open.push(rest);
                    term = first;
                    continue;
                }
            }
            if text.len() > bytes {
                break;
            }
            while open.pop_if(|rest| *rest == NONE).is_some() {
                text.push(')');
            }
            if let Some(rest) = open.last_mut() {
                text.push_str(", ");
                [term, *rest] = match self.terms.get(*rest) {
                    (REST, pair) => pair,
                    _ => [*rest, NONE],
                };
            }
        }
        let was_name_cut = predicate.name.len() > bytes;
        if open.is_empty() && !was_name_cut { Ok(text) } else { Err(text) }
    }
}

/// Pushes all of `name`, or enough of it to pass `bytes`.
fn push_name(text: &mut String, name: &str, bytes: usize) {
    let end = (bytes + 1..name.len()).find(|&end| name.is_char_boundary(end));
    text.push_str(&name[..end.unwrap_or(name.len())]);
}
