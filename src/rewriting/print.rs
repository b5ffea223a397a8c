//! Facts as text. Terms share their parts, so a small one may have no text that fits in memory:
//! printing always has a budget.

use std::fmt::Write;

use smallvec::SmallVec;

use super::arithmetic::{Fault, Value};
use super::program::Program;
use super::store::{ATOM, Draft, INTEGER, Id, NONE, REST, Symbol, whole};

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

    /// What `culprit`, such as a rule, ran into.
    pub fn fault(&self, culprit: &str, fault: Fault) -> String {
        let show = |value| match value {
            Value::Number(number) => number.to_string(),
            Value::Term(term) => {
                let mut text = String::new();
                let is_whole = self.write_terms(&mut text, [term, NONE], SHORT, u32::MAX);
                if is_whole {
                    text[1..text.len() - 1].to_owned()
                } else {
                    format!("{}…", &text[1..])
                }
            }
        };
        match fault {
            Fault::Overflow(a, operator, b) => {
                format!(
                    "{culprit} overflows: `{a} {} {b}` does not fit in 64 bits",
                    operator.sign()
                )
            }
            Fault::ByZero(a, operator) => {
                format!("{culprit} divides by zero, in `{a} {} 0`", operator.sign())
            }
            Fault::NoInteger(left, sign, right) => {
                let odd = show(if left.integer(self.terms).is_none() { left } else { right });
                let (left, right) = (show(left), show(right));
                format!(
                    "{culprit} meets `{left} {sign} {right}`, but `{odd}` is no integer of 64 bits"
                )
            }
        }
    }

    /// Fails with the text so far once it is longer than `bytes`.
    fn write(
        &self,
        (predicate, args): (Symbol, [Id; 2]),
        bytes: usize,
        depth: u32,
    ) -> Result<String, String> {
        let predicate = &self.program.predicates[predicate as usize];
        let mut text = String::with_capacity(predicate.name.len().min(SHORT) + 16);
        text.push_str(if predicate.persistent { "!" } else { "" });
        push_name(&mut text, &predicate.name, bytes);
        let is_whole = self.write_terms(&mut text, args, bytes, depth);
        if is_whole && predicate.name.len() <= bytes { Ok(text) } else { Err(text) }
    }

    /// Writes arguments in their parentheses, and says whether they all had room.
    fn write_terms(&self, text: &mut String, args: [Id; 2], bytes: usize, depth: u32) -> bool {
        // For each open parenthesis, the arguments still to come.
        let mut open: SmallVec<[Id; 8]> = SmallVec::new();
        let mut term = args[0];
        if term != NONE {
            text.push('(');
            open.push(args[1]);
        }
        while !open.is_empty() && text.len() <= bytes {
            match self.terms.get(term) {
                (INTEGER, halves) => push_integer(text, whole(halves)),
                (atom @ ATOM.., _) => {
                    push_name(text, &self.program.atoms[(atom - ATOM) as usize], bytes);
                    if let Some(place) = self.terms.place(term) {
                        let _ = write!(text, "#{place}");
                    }
                }
                _ if open.len() as u32 > depth => text.push('…'),
                (symbol, [first, rest]) => {
                    push_name(text, &self.program.functions[symbol as usize], bytes);
                    text.push('(');
                    open.push(rest);
                    term = first;
                    continue;
                }
            }
            if text.len() > bytes {
                break;
            }
            while open.last() == Some(&NONE) {
                open.pop();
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
        open.is_empty()
    }
}

/// Several times faster than `write!`, which shows in a multiset of many numbers.
fn push_integer(text: &mut String, value: i64) {
    let (mut digits, mut start, mut rest) = ([0u8; 20], 20, value.unsigned_abs());
    while rest > 0 || start == digits.len() {
        start -= 1;
        (digits[start], rest) = (b'0' + (rest % 10) as u8, rest / 10);
    }
    text.push_str(if value < 0 { "-" } else { "" });
    text.extend(digits[start..].iter().map(|&digit| char::from(digit)));
}

/// Pushes all of `name`, or enough of it to pass `bytes`.
fn push_name(text: &mut String, name: &str, bytes: usize) {
    let end = (bytes + 1..name.len()).find(|&end| name.is_char_boundary(end));
    text.push_str(&name[..end.unwrap_or(name.len())]);
}
