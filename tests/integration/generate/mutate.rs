//! Damage to a program's text.

use fastrand::Rng;

use crate::reference::tokens;

const VOCABULARY: &str = "type proc assume context rec corec send recv unfold close wait case fix \
    ( ) { } [ ] , ; : . = | |- <- -> => * -o + & 1 ⊗ ⊸ ⊕ ρ ν a x p main law ~ <= A ?";

/// One or two edits, of the kinds that often leave the text grammatical.
pub fn mutate_tokens(random: &mut Rng, source: &str) -> String {
    let mut tokens = tokens(source);
    for _ in 0..1 + random.usize(..4) / 3 {
        let at = random.usize(..tokens.len());
        let near =
            |random: &mut Rng| random.usize(at.saturating_sub(30)..(at + 30).min(tokens.len()));
        // The statement that starts after the next `;`, with its own.
        let statement = |from: usize| {
            let mut ends = (from..tokens.len()).filter(|&index| tokens[index] == ";");
            Some(ends.next()? + 1..ends.next()? + 1)
        };
        let is_short = |token: &str| token.len() == 1 && token.starts_with(char::is_alphabetic);
        let short = |from: usize| (from..tokens.len()).find(|&index| is_short(tokens[index]));
        match (random.u32(..12), statement(at), short(at), short(near(random)), near(random)) {
            (0, Some(statement), ..) => drop(tokens.drain(statement)),
            (1, Some(statement), ..) => tokens
                .splice(statement.start..statement.start, tokens[statement].to_vec())
                .for_each(drop),
            (2 | 3, Some(first), ..) => {
                let end = statement(first.end - 1).map_or(first.end, |second| second.end);
                tokens[first.start..end].rotate_left(first.len());
            }
            (4 | 5, _, Some(name), Some(other), _) => tokens[name] = tokens[other],
            // Renaming over a stretch can make a binder clash, and change nothing else.
            (6..9, _, Some(name), Some(other), _) => {
                let (old, new) = (tokens[name], tokens[other]);
                let stretch = tokens[name..].iter_mut().take_while(|token| **token != "proc");
                stretch.filter(|token| **token == old).for_each(|token| *token = new);
            }
            (9, ..) => {
                tokens[at] = random.choice(VOCABULARY.split(' ').collect::<Vec<_>>()).unwrap()
            }
            (10, .., other) => tokens.insert(at, tokens[other]),
            _ => drop(tokens.remove(at)),
        }
    }
    tokens.join(" ").replace(" proc ", "\nproc ")
}

pub fn mutate_bytes(random: &mut Rng, source: &str) -> Vec<u8> {
    const ODD: [&str; 12] =
        ["😀", "\u{301}", "\u{200B}", "\r", "ﬁ", "𝑥", "’", "\0", "%", "--", "/*", "名"];
    let mut bytes = source.as_bytes().to_vec();
    for _ in 0..random.usize(1..5) {
        let at = random.usize(..=bytes.len());
        let end = (at + random.usize(1..12)).min(bytes.len());
        let insertion = match random.u32(..8) {
            0 => vec![random.u8(..)],
            1 | 2 => random.choice(ODD).unwrap().into(),
            3 => random.choice(VOCABULARY.split(' ').collect::<Vec<_>>()).unwrap().into(),
            4 => bytes[at..end].repeat(random.usize(1..4)),
            5 if random.bool() => bytes.drain(at..).take(0).collect(),
            _ => bytes.drain(at..end).take(0).collect(),
        };
        bytes.splice(at..at, insertion);
    }
    bytes
}
