//! The words and signs of a rewriting system.

use logos::Logos;

use super::QuestionKind;
use crate::rewriting::arithmetic::Relation;
use crate::source::Span;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\x0B\x0C]+")]
pub enum Token {
    Rule,
    Init,
    Question(QuestionKind),
    #[token("∀")]
    Forall,
    #[token("∃")]
    Exists,
    Name,
    #[regex("[0-9]+")]
    Numeral,
    #[token("$")]
    Dollar,
    #[token("->")]
    #[token("→")]
    Arrow,
    /// An arrow from another notation.
    #[regex("=>|<=>|==>|-->|⊸|⇒|:-")]
    ForeignArrow,
    /// It has no text, and stands before a premise that holds a relation.
    Guard,
    #[token("=", |_| Relation::Equal)]
    #[regex("!=|≠", |_| Relation::Unequal)]
    #[token("<", |_| Relation::Less)]
    #[regex("<=|≤", |_| Relation::AtMost)]
    #[token(">", |_| Relation::Greater)]
    #[regex(">=|≥", |_| Relation::AtLeast)]
    Relation(Relation),
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    Mod,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(".")]
    Dot,
    #[token("!")]
    Bang,
    #[token("//")]
    Comment,
    /// Text that has been reported.
    Stray,
}

pub type Lexeme = (Token, Span);

impl Token {
    pub fn ends_term(self) -> bool {
        matches!(self, Token::Name | Token::Numeral | Token::Dollar | Token::Close)
    }

    pub fn starts_declaration(self) -> bool {
        matches!(self, Token::Rule | Token::Init | Token::Question(_))
    }
}

pub fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}
