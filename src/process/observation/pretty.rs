//! An observation as a value: numerals, lists, tuples, and labels in a row.
//!
//! It leaves out only what the type implies. So an `unfold` goes, unless it is the last thing that
//! is ever said, and a value that lacks any of its messages shows the leaf that stands for them.

use std::mem::take;

use rustc_hash::FxHashMap;

use super::shape::{Shape, shape};
use super::{Kind, Node, Tree};
use crate::process::program::Program;
use crate::process::symbols::Symbol;
use crate::process::types::{Message, Type};

enum Piece {
    Text(&'static str),
    Channel(u32, After),
}

/// What was last written of the channel that is being read.
#[derive(Clone, Copy, PartialEq)]
enum After {
    Nothing,
    Word,
    Label,
    Binder,
    /// An element of a list that is still open.
    Element,
    /// Likewise of a tuple.
    Component,
}

struct Reader<'a> {
    tree: &'a Tree,
    program: &'a Program,
    variables: FxHashMap<u32, String>,
    shapes: FxHashMap<Type, Shape>,
    pieces: Vec<Piece>,
    out: String,
    after: After,
    /// What has been passed and not yet written: a number's successors, then some `unfold`s.
    successors: u64,
    unfolds: u64,
}

impl Tree {
    pub fn pretty(&self, program: &Program) -> String {
        let mut reader = Reader {
            tree: self,
            program,
            variables: self.variables(program),
            shapes: FxHashMap::default(),
            pieces: vec![Piece::Channel(0, After::Nothing)],
            out: String::new(),
            after: After::Nothing,
            successors: 0,
            unfolds: 0,
        };
        while let Some(piece) = reader.pieces.pop() {
            match piece {
                Piece::Text(text) => reader.out.push_str(text),
                Piece::Channel(mut at, after) => {
                    (reader.after, reader.unfolds) = (after, 0);
                    while let Some(next) = reader.read(at) {
                        at = next;
                    }
                }
            }
        }
        reader.out
    }
}

impl<'a> Reader<'a> {
    /// Reads a node, and gives the next if the channel goes straight on.
    fn read(&mut self, at: u32) -> Option<u32> {
        if let Some(variable) = self.variables.get(&at) {
            self.write(&format!("μ{variable}."), After::Binder);
        }
        let node = self.node(at);
        match node.kind {
            Kind::Message(Message::Label(label)) => return self.label(node, label),
            Kind::Repeat { count, period } => return Some(self.repeat(node, count, period)),
            Kind::Message(Message::Channel) => {
                let is_element = self.after == After::Element || self.shape(node) == Shape::Stream;
                self.pair(node, if is_element { After::Element } else { After::Component });
                return None;
            }
            Kind::Message(Message::Unfold) => self.unfolds += 1,
            Kind::Message(Message::Close) if self.after == After::Label => {}
            Kind::Message(Message::Close) => self.write("*", After::Word),
            Kind::Pending => self.write("?", After::Word),
            Kind::Deeper => self.write("…", After::Word),
            Kind::Silent => {
                self.write_unfolds();
                self.write("⊥", After::Word);
            }
            Kind::Back(target) => {
                if self.after == After::Binder && self.successors == 0 {
                    self.write_unfolds();
                }
                self.write(&self.variables[&target].clone(), After::Word);
            }
            Kind::Gap(count) if self.after == After::Element => {
                self.out += &format!(", …{count} messages…");
            }
            Kind::Gap(count) => self.write(&format!("…{count} messages…"), After::Word),
        }
        node.children.first().copied()
    }

    fn label(&mut self, node: &Node, label: Symbol) -> Option<u32> {
        let next = node.children[0];
        let is_bound = self.variables.contains_key(&next);
        self.unfolds = 0;
        match (self.shape(node), self.node(next).kind) {
            (Shape::Number { zero }, _) if label != zero => self.successors += 1,
            (Shape::Number { .. }, Kind::Message(Message::Close)) => {
                let number = take(&mut self.successors);
                self.write(&number.to_string(), After::Word);
                return None;
            }
            (Shape::List { .. }, Kind::Message(Message::Close)) => {
                if self.after != After::Element {
                    self.write("[]", After::Word);
                }
                return None;
            }
            (Shape::List { .. }, Kind::Message(Message::Channel)) if !is_bound => {
                self.pair(self.node(next), After::Element);
                return None;
            }
            (Shape::List { nil }, Kind::Gap(_)) if label != nil && self.after == After::Element => {
            }
            _ => self.write(&self.program.symbols[label], After::Label),
        }
        Some(next)
    }

    /// Writes the channel that is sent as the next `part` of a list or a tuple.
    fn pair(&mut self, node: &Node, part: After) {
        if self.after == part {
            self.out.push_str(", ");
        } else {
            let (open, close) = if part == After::Element { ("[", "]") } else { ("(", ")") };
            self.write(open, part);
            self.pieces.push(Piece::Text(close));
        }
        self.pieces.push(Piece::Channel(node.children[1], part));
        self.pieces.push(Piece::Channel(node.children[0], After::Nothing));
    }

    /// Gives the node that follows the last repetition.
    fn repeat(&mut self, node: &Node, count: u32, period: u32) -> u32 {
        let (mut labels, mut last_unfolds, mut next) = (Vec::new(), 0, node.children[0]);
        for _ in 0..period {
            last_unfolds += 1;
            if let Kind::Message(Message::Label(label)) = self.node(next).kind {
                labels.push(&self.program.symbols[label]);
                last_unfolds = 0;
            }
            next = self.node(next).children[0];
        }
        let count = u64::from(count);
        match (&labels[..], self.shape(node)) {
            ([], _) => last_unfolds = self.unfolds + count * last_unfolds,
            (_, Shape::Number { .. }) => self.successors += count * labels.len() as u64,
            ([label], _) => self.write(&format!("{label}×{count}"), After::Label),
            _ => self.write(&format!("({})×{count}", labels.join(" ")), After::Label),
        }
        self.unfolds = last_unfolds;
        next
    }

    fn write_unfolds(&mut self) {
        match self.unfolds {
            0 => {}
            1 => self.write("unfold", After::Word),
            count => self.write(&format!("unfold×{count}"), After::Word),
        }
    }

    fn write(&mut self, text: &str, after: After) {
        self.out.push_str(match self.after {
            After::Nothing => "",
            After::Word | After::Label | After::Binder => " ",
            After::Element => " | ",
            After::Component => ", ",
        });
        if self.successors > 0 {
            self.out += &format!("{} + ", take(&mut self.successors));
        }
        self.out.push_str(text);
        (self.after, self.unfolds) = (after, 0);
    }

    fn node(&self, at: u32) -> &'a Node {
        &self.tree.0[at as usize]
    }

    fn shape(&mut self, node: &Node) -> Shape {
        *self.shapes.entry(node.ty).or_insert_with(|| shape(&mut self.program.types(), node.ty))
    }
}
