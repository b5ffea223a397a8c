//! An exercise's goals beside a reader's system, as one text. They share the predicates.

use rustc_hash::FxHashSet;

use super::syntax::{Lexeme, Token, declarations, tokens};
use crate::source::{Source, Span};

pub struct Joined {
    /// The rules of both, and the goals' `init` if they have one, or else the reader's.
    pub system: String,
    /// Those of the goals.
    pub questions: Vec<String>,
}

/// Neither text may have errors.
pub fn join(program: &Source, goals: &Source) -> Joined {
    let [theirs, ours] = [program, goals].map(|source| tokens(source.text(), &mut Vec::new()));
    let whole = |tokens: &[Lexeme]| tokens[0].1.to(tokens[tokens.len() - 1].1);
    let has_init = declarations(&ours).any(|tokens| tokens[0].0 == Token::Init);
    let (mut system, mut questions, mut rules) = (String::new(), Vec::new(), FxHashSet::default());
    for tokens in declarations(&theirs) {
        match tokens {
            [(Token::Rule, _), (_, name), ..] => {
                rules.insert(program.slice(*name).to_owned());
            }
            [(Token::Init, _), ..] if !has_init => {}
            _ => continue,
        }
        system += &format!("{}\n", program.slice(whole(tokens)));
    }
    for tokens in declarations(&ours) {
        match tokens {
            [(Token::Rule, _), (_, name), ..] => {
                let mut apart = goals.slice(*name).to_owned();
                while !rules.insert(apart.clone()) {
                    apart.push('\'');
                }
                let rest = goals.slice(Span { start: name.end, end: whole(tokens).end });
                system += &format!("rule {apart}{rest}\n");
            }
            [(Token::Init, _), ..] => system += &format!("{}\n", goals.slice(whole(tokens))),
            _ => questions.push(goals.slice(whole(tokens)).to_owned()),
        }
    }
    Joined { system, questions }
}
