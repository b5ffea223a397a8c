//! Reads code back as the process that the paper's substitutions would have made of it.

use super::code::{Jump, List, Op, PROVIDED, Pc, Slot};
use super::program::Program;
use super::types::{Message, Notation, Type};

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
    /// The process at `pc`, cut short with `…` past about `room` characters. No binder takes
    /// a name in `taken`, which must hold every free name that a binder could have.
    pub fn show_process(
        &self,
        pc: Pc,
        names: Names,
        taken: Vec<String>,
        variables: Variables,
        room: usize,
    ) -> String {
        let mut printer =
            Printer { program: self, out: String::new(), room, variables, fixes: vec![], taken };
        printer.process(pc, names);
        printer.out
    }

    /// The paper's name for the rule that forms the instruction at `pc`.
    pub fn rule_name(&self, pc: Pc) -> &'static str {
        let op = self.code.op(pc);
        let side = |right, left| if op.subject() == PROVIDED { right } else { left };
        let is_label =
            || matches!(self.types().message(self.code.site(pc).ty, 0), Message::Label(_));
        match op {
            Op::Forward { .. } => side("Fwd⁻", "Fwd⁺"),
            Op::Cut { .. } => "Cut",
            Op::Close => "1R",
            Op::Wait { .. } => "1L",
            Op::Send { .. } if is_label() => side("⊕R", "&L"),
            Op::Send { .. } => side("ρ⁺R", "ρ⁻L"),
            Op::SendChannel { .. } => side("⊗R", "⊸L"),
            Op::ReceiveUnfold { .. } => side("ρ⁻R", "ρ⁺L"),
            Op::ReceiveChannel { .. } => side("⊸R", "⊗L"),
            Op::Case { .. } => side("&R", "⊕L"),
            Op::Jump { kind: Jump::Call, .. } => "Call",
            Op::Jump { kind: Jump::Hole, .. } => "Hole",
            Op::Jump { kind: Jump::Fix, .. } => "Rec",
            Op::Jump { kind: Jump::Variable, .. } => "Var",
            Op::Opaque => "error",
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
    fixes: Vec<Pc>,
    taken: Vec<String>,
}

impl Printer<'_> {
    fn write(&mut self, text: &str) {
        self.room = self.room.saturating_sub(text.chars().count());
        self.out.push_str(text);
    }

    /// Writes `…`, and answers true, when there is no more room.
    fn elide(&mut self) -> bool {
        if self.room == 0 {
            self.out.push('…');
        }
        self.room == 0
    }

    fn process(&mut self, mut pc: Pc, names: Names) {
        let program = self.program;
        while !self.elide() {
            let (op, site) = (program.code.op(pc), program.code.site(pc));
            let text = match op {
                Op::Wait { on } => format!("wait {}; ", names(on)),
                Op::Send { on, label, .. } => match program.types().message(site.ty, label) {
                    Message::Label(label) => format!("{}.{}; ", names(on), &program.symbols[label]),
                    _ => format!("send {} unfold; ", names(on)),
                },
                Op::SendChannel { on, payload, .. } => {
                    format!("send {} {}; ", names(on), names(payload))
                }
                Op::ReceiveUnfold { on } => format!("unfold ← recv {}; ", names(on)),
                _ => return self.compound(pc, names),
            };
            self.write(&text);
            pc += 1;
        }
    }

    fn compound(&mut self, pc: Pc, names: Names) {
        let program = self.program;
        let site = program.code.site(pc);
        match program.code.op(pc) {
            Op::Forward { from, to } => {
                self.write(&format!("{} → {}", names(from.max(to)), names(PROVIDED)))
            }
            Op::Close => self.write(&format!("close {}", names(PROVIDED))),
            Op::ReceiveChannel { on, into } => {
                let binder = self.binder(pc);
                self.write(&format!("{binder} ← recv {}; ", names(on)));
                self.process(pc + 1, &|slot| {
                    if slot == into { binder.clone() } else { names(slot) }
                });
            }
            Op::Cut { left, moved, into, ty } => {
                let binder = self.binder(pc);
                self.left_side(left, &binder, ty, &self.arguments(&binder, moved, names));
                self.process(pc + 1, &|slot| {
                    if slot == into { binder.clone() } else { names(slot) }
                });
            }
            Op::Case { on, branches } => {
                self.case(&names(on), site.ty, program.code.list(branches), names)
            }
            Op::Jump { kind, target, arguments, .. } => {
                let provided = names(PROVIDED);
                self.jump(
                    pc,
                    kind,
                    target,
                    arguments,
                    &self.arguments(&provided, arguments, names),
                );
            }
            _ => self.write("…"),
        }
    }

    /// The names in a new frame that provides `provided` and takes the channels of `slots`.
    fn arguments<'n>(
        &self,
        provided: &'n str,
        slots: List,
        names: Names<'n>,
    ) -> impl Fn(Slot) -> String + use<'n> {
        let slots = self.program.code.list(slots).to_vec();
        move |slot| match slot {
            PROVIDED => provided.to_owned(),
            // Code with an error can name a slot that nothing fills.
            _ => slots.get(slot as usize - 1).map_or("?".to_owned(), |&outer| names(outer)),
        }
    }

    fn binder(&mut self, pc: Pc) -> String {
        let written = &self.program.symbols[self.program.code.site(pc).name];
        let mut name = written.to_owned();
        while self.taken.contains(&name) {
            name.push('\'');
        }
        if name != written {
            self.taken.push(name.clone());
        }
        name
    }

    fn left_side(&mut self, left: Pc, binder: &str, ty: Type, names: Names) {
        let is_call =
            matches!(self.program.code.op(left), Op::Jump { kind: Jump::Call | Jump::Hole, .. });
        match is_call {
            true => self.write(&format!("{binder} ← ")),
            false => self
                .write(&format!("{binder}: {} ← (", self.program.show_type(ty, Notation::Paper))),
        }
        self.process(left, names);
        self.write(if is_call { "; " } else { "); " });
    }

    fn case(&mut self, on: &str, ty: Type, branches: &[Pc], names: Names) {
        self.write(&format!("case {on} {{"));
        let labels = self.program.types().alternatives(ty);
        for (place, &label) in labels.iter().enumerate() {
            self.write(if place == 0 { " " } else { " | " });
            if self.elide() {
                break;
            }
            let message = self.program.types().message(ty, label);
            self.write(&format!("{} ⇒ ", self.program.message_word(message)));
            self.process(branches[label as usize], names);
        }
        self.write(if labels.is_empty() { "}" } else { " }" });
    }

    fn jump(&mut self, pc: Pc, kind: Jump, target: Pc, arguments: List, names: Names) {
        let program = self.program;
        let (name, count) =
            (&program.symbols[program.code.site(pc).name], program.code.list(arguments).len());
        match kind {
            Jump::Call | Jump::Hole => {
                self.write(if kind == Jump::Call {
                    &program.definitions[program.owner(target)].name
                } else {
                    name
                });
                self.write("(");
                for slot in 1..=count as Slot {
                    self.write(if slot == 1 { "" } else { ", " });
                    if self.elide() {
                        break;
                    }
                    self.write(&names(slot));
                }
                self.write(")");
            }
            Jump::Variable
                if self.variables == Variables::Named || self.fixes.contains(&target) =>
            {
                self.write(name)
            }
            Jump::Fix => {
                self.write(&format!("fix {name}. "));
                self.fixes.push(target);
                self.process(target, names);
                self.fixes.pop();
            }
            Jump::Variable => {
                let free = (0..=count as Slot).map(names).collect();
                let outer =
                    (std::mem::take(&mut self.fixes), std::mem::replace(&mut self.taken, free));
                self.jump(pc, Jump::Fix, target, arguments, names);
                (self.fixes, self.taken) = outer;
            }
        }
    }
}
