//! An exercise's goals beside a reader's system, as one text. They share the predicates.

use rustc_hash::FxHashSet;

use super::syntax::{Lexeme, Token, declarations, tokens};
use crate::source::{Source, Span};

pub struct Joined {
    /// The rules of both, and the goals' `init` if they have one, or else the reader's.
    pub system: String,
    /// Those of the goals.
    pub questions: Vec<String>,
    /// A predicate that the reader's `init` has, and the one that replaced it has not.
    pub dropped: Option<String>,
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
    let kept: FxHashSet<&str> = initial_predicates(goals, &ours).collect();
    let dropped =
        initial_predicates(program, &theirs).find(|name| has_init && !kept.contains(name));
    Joined { system, questions, dropped: dropped.map(str::to_owned) }
}

fn initial_predicates<'a>(
    source: &'a Source,
    tokens: &'a [Lexeme],
) -> impl Iterator<Item = &'a str> {
    let mut depth = 0;
    let initial = declarations(tokens).filter(|tokens| tokens[0].0 == Token::Init).flatten();
    initial.filter_map(move |&(token, span)| {
        depth += i32::from(token == Token::Open) - i32::from(token == Token::Close);
        (token == Token::Name && depth == 0).then(|| source.slice(span))
    })
}
