//! Reads a term back as the process that the paper's substitutions would have made of it.

use super::core::{DefinitionId, Jump, List, Slot, Term, TermId};
use super::program::Program;
use super::types::{Label, Message, Notation, Type};

/// A brief process keeps a rest of up to this many characters.
const WORTH_CUTTING: usize = 10;

/// The name of the channel in each slot.
pub type Names<'a> = &'a dyn Fn(Slot) -> String;

/// What to write for a `fix` variable that is bound outside the process being printed.
#[derive(Clone, Copy, PartialEq)]
pub enum Variables {
    Named,
    /// The `fix` itself, as unfolding has put it there.
    Substituted,
}

impl Program {
    /// The process `id`, cut short with `…` past about `room` characters. No binder takes
    /// a name in `taken`, which must hold every free name that a binder could have.
    pub fn show_process(
        &self,
        id: TermId,
        names: Names,
        taken: Vec<String>,
        variables: Variables,
        room: usize,
    ) -> String {
        self.show_process_and_start(id, names, taken, variables, room).0
    }

    /// As [`Program::show_process`], and also only as far as its first action, if much follows.
    pub fn show_process_and_start(
        &self,
        id: TermId,
        names: Names,
        taken: Vec<String>,
        variables: Variables,
        room: usize,
    ) -> (String, Option<String>) {
        let (out, fixes) = (String::new(), Vec::new());
        let mut printer =
            Printer { program: self, out, room, variables, fixes, taken, pause: None };
        printer.process(id, names);
        let Printer { out, pause, .. } = printer;
        let pause = pause.filter(|&(at, _)| out[at..].chars().count() > WORTH_CUTTING);
        let start = pause.map(|(at, rest)| format!("{}{rest}", &out[..at]));
        (out, start)
    }

    /// The paper's name for the rule that forms a term.
    pub fn rule_name(&self, id: TermId) -> &'static str {
        let term = self.core.term(id);
        let subject = term.sends().or(self.awaited(id));
        let side = |right, left| if subject == Some(Slot::PROVIDED) { right } else { left };
        match term {
            Term::Forward { .. } => side("Fwd⁻", "Fwd⁺"),
            Term::Cut { .. } => "Cut",
            Term::Close => "1R",
            Term::Wait { .. } => "1L",
            Term::Send { label, .. } if self.sends_label(id, label).is_some() => side("⊕R", "&L"),
            Term::Send { .. } => side("ρ⁺R", "ρ⁻L"),
            Term::SendChannel { .. } => side("⊗R", "⊸L"),
            Term::ReceiveUnfold { .. } => side("ρ⁻R", "ρ⁺L"),
            Term::ReceiveChannel { .. } => side("⊸R", "⊗L"),
            Term::Case { .. } => side("&R", "⊕L"),
            Term::Jump { kind: Jump::Call(_), .. } => "Call",
            Term::Jump { kind: Jump::Fix, .. } => "Rec",
            Term::Jump { kind: Jump::Variable, .. } => "Var",
            Term::Hole { .. } => "Hole",
            Term::Assumed => "Assume",
            Term::Gap => "Gap",
            Term::Error => "error",
        }
    }

    /// The name of the label that a [`Term::Send`] sends, unless it sends `unfold`.
    fn sends_label(&self, id: TermId, label: Label) -> Option<&str> {
        match self.types().message(self.core.sites[id].ty, label) {
            Message::Label(name) => Some(&self.symbols[name]),
            Message::Unfold | Message::Close | Message::Channel => None,
        }
    }

    /// `msg(on, m)` as the paper writes it.
    pub fn show_message(&self, message: Message, on: &str, payload: &str, rest: &str) -> String {
        match message {
            Message::Close => format!("msg({on}, *)"),
            Message::Unfold => format!("msg({on}, send {on} unfold; {on} ← {rest})"),
            Message::Label(label) => {
                format!("msg({on}, {on}.{}; {on} ← {rest})", &self.symbols[label])
            }
            Message::Channel => format!("msg({on}, send {on} {payload}; {on} ← {rest})"),
        }
    }

    /// A message in a word.
    pub fn message_word(&self, message: Message) -> &str {
        match message {
            Message::Close => "*",
            Message::Unfold => "unfold",
            Message::Label(label) => &self.symbols[label],
            Message::Channel => "channel",
        }
    }
}

/// `name₁₂`, or `name` for 0.
pub fn subscripted(name: &str, number: u32) -> String {
    const DIGITS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
    let digits = if number == 0 { String::new() } else { number.to_string() };
    name.chars().chain(digits.bytes().map(|digit| DIGITS[usize::from(digit - b'0')])).collect()
}

/// Every call prints something, so `room` bounds the recursion.
struct Printer<'a> {
    program: &'a Program,
    out: String,
    room: usize,
    variables: Variables,
    /// The bodies of the `fix`es that have been printed around this place.
    fixes: Vec<TermId>,
    taken: Vec<String>,
    /// Where the first action ends, and what can stand for the rest.
    pause: Option<(usize, &'static str)>,
}

impl Printer<'_> {
    fn write(&mut self, text: &str) {
        self.room = self.room.saturating_sub(text.chars().count());
        self.out.push_str(text);
        if text.ends_with("; ") {
            self.pause.get_or_insert((self.out.len() - 1, "\u{a0}…"));
        }
    }

    /// Writes `…`, and answers true, when there is no more room.
    fn elide(&mut self) -> bool {
        if self.room == 0 {
            self.out.push('…');
        }
        self.room == 0
    }

    fn process(&mut self, id: TermId, names: Names) {
        let mut next = Some(id);
        while let Some(id) = next
            && !self.elide()
        {
            next = self.term(id, names);
        }
    }

    /// Prints a term, and gives what is left of it to print under the same names.
    fn term(&mut self, id: TermId, names: Names) -> Option<TermId> {
        let (program, site) = (self.program, self.program.core.sites[id]);
        let (text, then) = match program.core.term(id) {
            Term::Forward { used } => {
                (format!("{} → {}", names(used), names(Slot::PROVIDED)), None)
            }
            Term::Close => (format!("close {}", names(Slot::PROVIDED)), None),
            Term::Wait { on, then } => (format!("wait {}; ", names(on)), Some(then)),
            Term::Send { on, label, then, .. } => match program.sends_label(id, label) {
                Some(label) => (format!("{}.{label}; ", names(on)), Some(then)),
                None => (format!("send {} unfold; ", names(on)), Some(then)),
            },
            Term::SendChannel { on, payload, then, .. } => {
                (format!("send {} {}; ", names(on), names(payload)), Some(then))
            }
            Term::ReceiveUnfold { on, then } => {
                (format!("unfold ← recv {}; ", names(on)), Some(then))
            }
            Term::Gap => ("?".to_owned(), None),
            Term::Assumed | Term::Error => ("…".to_owned(), None),
            Term::ReceiveChannel { on, binder, then } => {
                let name = self.binder(id);
                self.write(&format!("{name} ← recv {}; ", names(on)));
                self.process(then, &|slot| if slot == binder { name.clone() } else { names(slot) });
                return None;
            }
            Term::Cut { binder, ty, left, arguments, then } => {
                let name = self.binder(id);
                self.left_side(left, &name, ty, &self.arguments(&name, arguments, names));
                self.process(then, &|slot| if slot == binder { name.clone() } else { names(slot) });
                return None;
            }
            Term::Case { on, branches } => {
                self.case(&names(on), site.ty, program.core.branches(branches), names);
                return None;
            }
            Term::Jump { kind, body, arguments } => {
                match kind {
                    Jump::Call(callee) => self.call(&self.callee(id, callee), arguments, names),
                    Jump::Variable
                        if self.variables == Variables::Named || self.fixes.contains(&body) =>
                    {
                        self.write(&program.symbols[site.name])
                    }
                    Jump::Variable => {
                        self.substituted(&program.symbols[site.name], body, arguments, names)
                    }
                    Jump::Fix => self.fix(&program.symbols[site.name], body, arguments, names),
                }
                return None;
            }
            Term::Hole { arguments } => {
                self.call(&program.symbols[site.name], arguments, names);
                return None;
            }
        };
        self.write(&text);
        then
    }

    /// The names in a new frame that provides `provided` and takes the channels of `slots`.
    fn arguments<'n>(
        &self,
        provided: &'n str,
        slots: List<Slot>,
        names: Names<'n>,
    ) -> impl Fn(Slot) -> String + use<'n> {
        let slots = self.program.core.slots(slots).to_vec();
        move |slot| match slot {
            Slot::PROVIDED => provided.to_owned(),
            // A term with an error can name a slot that nothing fills.
            _ => slots.get(slot.index() - 1).map_or("?".to_owned(), |&outer| names(outer)),
        }
    }

    fn binder(&mut self, id: TermId) -> String {
        let written = &self.program.symbols[self.program.core.sites[id].name];
        let mut name = written.to_owned();
        while self.taken.contains(&name) {
            name.push('\'');
        }
        if name != written {
            self.taken.push(name.clone());
        }
        name
    }

    fn left_side(&mut self, left: TermId, binder: &str, ty: Type, names: Names) {
        let is_call = matches!(
            self.program.core.term(left),
            Term::Jump { kind: Jump::Call(_), .. } | Term::Hole { .. }
        );
        match is_call {
            true => self.write(&format!("{binder} ← ")),
            false => self
                .write(&format!("{binder}: {} ← (", self.program.show_type(ty, Notation::Paper))),
        }
        self.process(left, names);
        self.write(if is_call { "; " } else { "); " });
    }

    fn case(&mut self, on: &str, ty: Type, branches: &[TermId], names: Names) {
        self.write(&format!("case {on} {{"));
        self.pause.get_or_insert((self.out.len(), "…}"));
        let labels = self.program.types().alternatives(ty);
        for (place, &label) in labels.iter().enumerate() {
            self.write(if place == 0 { " " } else { " | " });
            if self.elide() {
                break;
            }
            let message = self.program.types().message(ty, label);
            self.write(&format!("{} ⇒ ", self.program.message_word(message)));
            self.process(branches[label], names);
        }
        self.write(if labels.is_empty() { "}" } else { " }" });
    }

    fn call(&mut self, name: &str, arguments: List<Slot>, names: Names) {
        self.write(&format!("{name}("));
        for (place, &slot) in self.program.core.slots(arguments).iter().enumerate() {
            self.write(if place == 0 { "" } else { ", " });
            if self.elide() {
                break;
            }
            self.write(&names(slot));
        }
        self.write(")");
    }

    /// As the call `id` writes it.
    fn callee(&self, id: TermId, callee: DefinitionId) -> String {
        match self.program.core.type_arguments.get(&id) {
            Some(types) => self.program.instance_name(callee, types, Notation::Paper, self.room),
            None => self.program.definitions[callee].name.clone(),
        }
    }

    fn fix(&mut self, name: &str, body: TermId, arguments: List<Slot>, names: Names) {
        self.write(&format!("fix {name}. "));
        self.fixes.push(body);
        self.process(body, &self.arguments(&names(Slot::PROVIDED), arguments, names));
        self.fixes.pop();
    }

    /// A variable, as the `fix` that unfolding has put in its place.
    fn substituted(&mut self, name: &str, body: TermId, arguments: List<Slot>, names: Names) {
        let used = self.program.core.slots(arguments).iter().map(|&slot| names(slot));
        let free = [names(Slot::PROVIDED)].into_iter().chain(used).collect();
        let outer = (std::mem::take(&mut self.fixes), std::mem::replace(&mut self.taken, free));
        self.fix(name, body, arguments, names);
        (self.fixes, self.taken) = outer;
    }
}
