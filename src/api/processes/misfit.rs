//! Why goals do not check beside a program, in words that show no name of the model.

use rustc_hash::FxHashSet;

use crate::process::goals::Goals;
use crate::source::lexing::is_in_name;
use crate::source::{Diagnostic, Source};

const MISFIT: &str = "A type or a signature is not the one that the exercise asks for.";

/// `public` is the program with the types that it is given.
pub fn misfit(goals: &Goals, public: &Source, error: Option<&Diagnostic>) -> String {
    let Some(Diagnostic { message, .. }) = error else { return MISFIT.to_owned() };
    let cause = without_secrets(message, public);
    if let Some(line) = goals.line_of_own(message) {
        return format!("The goals have an error of their own, on their line {line}: {cause}.");
    }
    let mut text = format!("{MISFIT} In the goals, {cause}.");
    let mut renamed =
        quoted_names(message).filter_map(|name| Some((goals.type_as_written(name)?, name)));
    if let Some((written, name)) = renamed.next() {
        text += &format!(
            " `{name}` is the exercise's `{written}`, since the program has another type of that name."
        );
    }
    text
}

fn names(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split("-o").flat_map(|part| part.split(|c| !is_in_name(c)));
    words.filter(|word| word.starts_with(|c: char| !c.is_ascii_digit()))
}

fn quoted_names(message: &str) -> impl Iterator<Item = &str> {
    message.split('`').skip(1).step_by(2).flat_map(names)
}

/// Whatever is quoted, and has a name that the reader has not seen, becomes `…`.
fn without_secrets(message: &str, public: &Source) -> String {
    let mut unseen: FxHashSet<&str> = quoted_names(message).collect();
    names(public.text()).for_each(|name| _ = unseen.remove(name));
    let is_secret = |at: usize, part| at % 2 == 1 && names(part).any(|name| unseen.contains(name));
    let parts = message.split('`').enumerate();
    parts
        .map(|(at, part)| if is_secret(at, part) { "…" } else { part })
        .collect::<Vec<_>>()
        .join("`")
}
