//! Types under the names that they were written with.

use super::{Entry, Node, Polarity, Type, Types, written_order};
use crate::process::symbols::{Symbol, Symbols};

/// Both can be read back.
#[derive(Clone, Copy)]
pub enum Notation {
    Ascii,
    Paper,
}

enum Piece<'a> {
    Text(&'a str),
    Type(Type),
    /// The scope of the innermost binder ends.
    Unbind,
}

impl Types {
    /// Cut short with `…` past about `room` bytes.
    pub fn print(&self, ty: Type, symbols: &Symbols, notation: Notation, room: usize) -> String {
        self.print_naming(ty, symbols, notation, room, &mut |_| None)
    }

    /// As `print`, but `name` may give a name to each closed recursive type within `whole`.
    pub fn print_naming(
        &self,
        whole: Type,
        symbols: &Symbols,
        notation: Notation,
        room: usize,
        name: &mut dyn FnMut(Type) -> Option<String>,
    ) -> String {
        let sign =
            |polarity, signs: [[&'static str; 2]; 2]| signs[notation as usize][polarity as usize];
        let mut out = String::new();
        let mut binders: Vec<String> = Vec::new();
        // The last piece prints first.
        let mut pieces = vec![Piece::Type(whole)];
        while let Some(piece) = pieces.pop() {
            let node = match piece {
                Piece::Text(text) => {
                    out.push_str(text);
                    continue;
                }
                Piece::Unbind => {
                    binders.pop();
                    continue;
                }
                Piece::Type(_) if out.len() > room => return out + "…",
                Piece::Type(ty) => {
                    let Entry { node, free, .. } = self.spelt(ty);
                    let is_nameable =
                        ty != whole && *free == 0 && matches!(node, Node::Recursive(..));
                    if let Some(name) = is_nameable.then(|| name(ty)).flatten() {
                        out += &name;
                        continue;
                    }
                    node
                }
            };
            let first = pieces.len();
            match node {
                Node::Error => out.push('?'),
                Node::Parameter(index, Symbol::ANONYMOUS) => out += &format!("X{index}"),
                Node::Parameter(_, name) => out.push_str(&symbols[*name]),
                Node::One => out.push('1'),
                Node::Bound(index) => out.push_str(&binders[binders.len() - 1 - *index as usize]),
                Node::Pair(polarity, payload, rest) => {
                    let (left, right) = (&self.spelt(*payload).node, &self.spelt(*rest).node);
                    let mixed = *polarity == Polarity::Positive
                        && matches!(right, Node::Pair(Polarity::Negative, ..));
                    operand(
                        &mut pieces,
                        *payload,
                        matches!(left, Node::Pair(..) | Node::Recursive(..)),
                    );
                    pieces.push(Piece::Text(sign(*polarity, [[" * ", " -o "], [" ⊗ ", " ⊸ "]])));
                    operand(&mut pieces, *rest, mixed);
                }
                Node::Choice(polarity, fields) => {
                    out.push_str(sign(*polarity, [["+{", "&{"], ["⊕{", "&{"]]));
                    for (place, at) in written_order(fields).into_iter().enumerate() {
                        let (comma, field) = (if place == 0 { "" } else { ", " }, fields[at]);
                        pieces.extend([comma, &symbols[field.label], ": "].map(Piece::Text));
                        pieces.push(Piece::Type(field.continuation));
                    }
                    pieces.push(Piece::Text("}"));
                }
                Node::Recursive(polarity, name, body) => {
                    let name = self.binder(*name, *body, binders.len(), symbols);
                    out +=
                        &format!("{}{name}. ", sign(*polarity, [["rec ", "corec "], ["ρ", "ν"]]));
                    binders.push(name);
                    pieces.extend([Piece::Type(*body), Piece::Unbind]);
                }
                Node::Abbreviation(name, arguments) => {
                    out.push_str(&symbols[*name]);
                    for (place, argument) in arguments.iter().enumerate() {
                        pieces.push(Piece::Text(if place == 0 { "[" } else { ", " }));
                        pieces.push(Piece::Type(*argument));
                    }
                    pieces.extend((!arguments.is_empty()).then_some(Piece::Text("]")));
                }
            }
            pieces[first..].reverse();
        }
        out
    }

    /// A name for a bound variable that hides no abbreviation, and no parameter in its `body`.
    fn binder(&self, written: Symbol, body: Type, depth: usize, symbols: &Symbols) -> String {
        let hides = self.abbreviations.contains_key(&written)
            || self.entry(body).has_parameters && self.variable_names.contains(&written);
        if written != Symbol::ANONYMOUS && !hides {
            return symbols[written].to_owned();
        }
        let mut name = format!("x{depth}");
        while symbols.find(&name).is_some() {
            name.push('\'');
        }
        name
    }
}

fn operand(pieces: &mut Vec<Piece>, ty: Type, parenthesized: bool) {
    match parenthesized {
        true => pieces.extend([Piece::Text("("), Piece::Type(ty), Piece::Text(")")]),
        false => pieces.push(Piece::Type(ty)),
    }
}
