//! The types and processes that a long context is written with.

use rustc_hash::FxHashMap;

use super::fragment::{Fragment, Shape, indented};
use crate::process::program::Program;
use crate::process::types::{Notation, Type};

/// Unfolding copies a `rec` into itself, so a type longer than this has them named.
const PLAIN_TYPE_ROOM: usize = 400;
/// A type that takes more than this even so is cut short, and the context then fails to check.
const TYPE_ROOM: usize = 1 << 20;

pub struct Declarations<'a> {
    program: &'a Program,
    context: &'a str,
    pub text: String,
    /// How many names have been made from each word.
    counts: FxHashMap<&'static str, usize>,
    abbreviations: FxHashMap<Type, String>,
}

impl<'a> Declarations<'a> {
    pub fn new(program: &'a Program, context: &'a str) -> Self {
        let (counts, abbreviations) = Default::default();
        Declarations { program, context, text: String::new(), counts, abbreviations }
    }

    /// A name that neither is nor starts one of the program's.
    fn fresh(&mut self, word: &'static str) -> String {
        loop {
            let count = self.counts.entry(word).and_modify(|count| *count += 1).or_insert(1);
            let name = format!("{}_{word}{count}", self.context);
            let mut processes = self.program.definitions.iter();
            if self.program.symbols.find(&name).is_none()
                && !processes.any(|d| d.name.starts_with(&name))
            {
                return name;
            }
        }
    }

    pub fn show(&mut self, ty: Type) -> String {
        let (symbols, types) = (&self.program.symbols, self.program.types());
        let plain = types.print(ty, symbols, Notation::Ascii, PLAIN_TYPE_ROOM);
        if !plain.ends_with('…') {
            return plain;
        }
        let (mut pending, mut shown) = (vec![ty], None);
        while let Some(ty) = pending.pop() {
            let mut name = |part| {
                if !self.abbreviations.contains_key(&part) {
                    let name = self.fresh("type");
                    self.abbreviations.insert(part, name);
                    pending.push(part);
                }
                Some(self.abbreviations[&part].clone())
            };
            let text = types.print_naming(ty, symbols, Notation::Ascii, TYPE_ROOM, &mut name);
            match shown {
                None => shown = Some(text),
                Some(_) => self.text += &format!("\ntype {} = {text}", self.abbreviations[&ty]),
            }
        }
        shown.unwrap_or_default()
    }

    /// With a space in front if nothing is used.
    pub fn signature<'n>(
        &mut self,
        uses: impl IntoIterator<Item = (&'n String, &'n Type)>,
        (name, ty): (&str, Type),
    ) -> String {
        let uses: Vec<String> =
            uses.into_iter().map(|(name, ty)| format!("{name}: {}", self.show(*ty))).collect();
        let uses = if uses.is_empty() { String::new() } else { format!("({})", uses.join(", ")) };
        format!("{uses} |- {name}: {}", self.show(ty))
    }

    /// Declares `body` as a process, and gives the call that stands for it.
    pub fn part(&mut self, body: Fragment, provided: (&str, Type)) -> Fragment {
        let (name, mut call) = (self.fresh("part"), Fragment::default());
        let parameters = body.parameters();
        let arguments: Vec<&str> = parameters.iter().map(|(name, _)| name.as_str()).collect();
        let signature = self.signature(parameters, provided);
        self.declare(&name, &signature, &body.text());
        call.prepend(format!("{name}({})", arguments.join(", ")), Shape::Plain);
        call.uses = body.uses;
        call
    }

    /// Declares a process that is `times` copies of `round` in a row, by doubling, and names it.
    /// `round` uses one channel, of the type that it provides.
    pub fn repeated(&mut self, round: &Fragment, provided: (&str, Type), times: usize) -> String {
        let (base, signature) = (self.fresh("round"), self.signature(round.parameters(), provided));
        let name = |times| if times == 1 { base.clone() } else { format!("{base}_x{times}") };
        let used = round.uses.keys().next().map_or("", String::as_str);
        let mut left = times;
        while left > 1 {
            let odd =
                if left % 2 == 1 { format!("{used} <- {base}({used}); ") } else { String::new() };
            let half = format!("{}({used})", name(left / 2));
            self.declare(&name(left), &signature, &format!("{odd}{used} <- {half}; {half}"));
            left /= 2;
        }
        self.declare(&base, &signature, &round.text());
        name(times)
    }

    fn declare(&mut self, name: &str, signature: &str, body: &str) {
        self.text += &format!("\nproc {name}{signature} =\n{}", indented(body));
    }
}
