//! Text from another language: a whole file in Rast's or MPass's syntax, and comments.

use super::token::{Spanned, Token};
use crate::source::{Diagnostic, Source, Span};

pub const HEADER: &str = "a process is declared as `proc f(a: A, b: B) |- c: C = …`";

/// The one error for a file that has another language's marks, and no header of ours.
pub fn dialect(source: &Source, tokens: &[Spanned]) -> Option<Diagnostic> {
    let groups = || super::groups(tokens);
    let is_ours = |group: &[Spanned]| {
        let mut header = group.iter().take_while(|(token, _)| *token != Token::Equals);
        matches!(group[0].0, Token::Proc | Token::Context | Token::Law)
            && header.any(|(token, _)| *token == Token::Turnstile)
    };
    if groups().any(is_ours) {
        return None;
    }
    let declaration = groups().map(|group| group[0].1).find(|&word| source.slice(word) == "decl");
    let (language, span, differences) = match declaration.or_else(|| pragma(source.text())) {
        Some(span) => (
            "Rast",
            span,
            "a call is `f(a, b)`, a forward `a -> c`, a branching `case a { … }`, and a comment `// …`",
        ),
        None => {
            let header = groups().find(|group| group[0].0 == Token::Proc)?;
            let takes_channel = matches!(header.get(2), Some((Token::OpenParen, _)));
            (takes_channel && tokens.windows(3).any(|run| is_mpass(source, run))).then_some(())?;
            (
                "MPass",
                header[0].1.to(header[1].1),
                "a label is sent with `a.l` and received with `case a { … }`, a call is `f(a, b)`, and a forward `a -> c`",
            )
        }
    };
    let message = format!("this file is in {language}'s syntax, which differs from Overhear's");
    Some(
        Diagnostic::new(span, message)
            .hint(format!("here {HEADER}"))
            .hint(differences)
            .hint("the manual has a table, under \"Coming from Rast or MPass\" in language.md"),
    )
}

fn pragma(text: &str) -> Option<Span> {
    let found = ["#options", "#test"].into_iter().filter_map(|word| {
        let mut places = text.match_indices(word).map(|(at, _)| at);
        let at = places.find(|&at| at == 0 || text[..at].ends_with('\n'))?;
        Some(Span::new(at, at + word.len()))
    });
    found.min()
}

fn is_mpass(source: &Source, run: &[Spanned]) -> bool {
    match (run[0].0, run[1].0, run[2].0) {
        (Token::Quote, ..) | (Token::Send | Token::Recv, Token::Name(_), Token::OpenParen) => true,
        (Token::Name(_), Token::Name(_), Token::Name(_)) => {
            matches!(source.slice(run[0].1), "call" | "fwd")
        }
        _ => false,
    }
}

/// The error for a line that starts with `decl` or `exec`, in a file that is otherwise ours.
pub fn declaration(source: &Source, group: &[Spanned]) -> Diagnostic {
    let (word, whole) = (group[0].1, group[0].1.to(group[group.len() - 1].1));
    match source.slice(word) {
        "decl" => Diagnostic::new(word, "there is no `decl`: a process's header gives its types")
            .hint(HEADER),
        _ => {
            let error = Diagnostic::new(word, "there is no `exec`: a run names its process")
                .hint("`main` runs unless another is chosen, as with `--proc`");
            if group.len() == 2 { error.fix("remove this line", whole, "") } else { error }
        }
    }
}
