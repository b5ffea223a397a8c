//! An observation in the paper's notation.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Kind, Tree};
use crate::process::program::Program;
use crate::process::types::Message;

enum Piece {
    Text(&'static str),
    Node(u32),
}

impl Tree {
    pub fn text(&self, program: &Program) -> String {
        let (mut out, variables) = (String::new(), self.variables(program));
        let mut pieces = vec![Piece::Node(0)];
        while let Some(piece) = pieces.pop() {
            let index = match piece {
                Piece::Node(index) => index,
                Piece::Text(text) => {
                    out.push_str(text);
                    continue;
                }
            };
            if let Some(variable) = variables.get(&index) {
                out += &format!("μ{variable}. ");
            }
            let mut node = &self.0[index as usize];
            match node.kind {
                Kind::Silent => out.push('⊥'),
                Kind::Pending => out.push('?'),
                Kind::Deeper => out.push('…'),
                Kind::Back(target) => out += &variables[&target],
                Kind::Message(Message::Close) => out.push('*'),
                Kind::Message(Message::Channel) => out.push('('),
                Kind::Message(message) => out.extend(["(", program.message_word(message), ", "]),
                Kind::Gap(count) => out += &format!("(…{count} messages…, "),
                Kind::Repeat { count, period } => {
                    for place in 0..period {
                        node = &self.0[node.children[0] as usize];
                        if let Kind::Message(message) = node.kind {
                            out.extend([
                                if place == 0 { "([" } else { ", " },
                                program.message_word(message),
                            ]);
                        }
                    }
                    out += &format!("]×{count}, ");
                }
            }
            match node.children[..] {
                [rest] => pieces.extend([Piece::Text(")"), Piece::Node(rest)]),
                [payload, rest] => pieces.extend([
                    Piece::Text(")"),
                    Piece::Node(rest),
                    Piece::Text(", "),
                    Piece::Node(payload),
                ]),
                _ => {}
            }
        }
        out
    }

    /// A name for each node that a back edge leads to, which is no label of the tree.
    pub(super) fn variables(&self, program: &Program) -> FxHashMap<u32, String> {
        let mut targets: Vec<u32> = self
            .0
            .iter()
            .filter_map(|node| match node.kind {
                Kind::Back(target) => Some(target),
                _ => None,
            })
            .collect();
        if targets.is_empty() {
            return FxHashMap::default();
        }
        targets.sort();
        targets.dedup();
        let labels: FxHashSet<&str> = self
            .0
            .iter()
            .filter_map(|node| match node.kind {
                Kind::Message(message) => Some(program.message_word(message)),
                _ => None,
            })
            .collect();
        let names = ["x", "y", "z"]
            .map(String::from)
            .into_iter()
            .chain((4..).map(|number| format!("x{number}")));
        targets.into_iter().zip(names.filter(|name| !labels.contains(name.as_str()))).collect()
    }
}
