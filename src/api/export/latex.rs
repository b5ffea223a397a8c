//! Any text as LaTeX that pdflatex sets with its standard fonts, and the document around it.

use unicode_normalization::char::is_combining_mark;

use super::letters::typeset;

/// A whole document, or its body under a comment that names the packages that it needs.
pub fn document(class: &str, packages: &str, body: &str, fragment: bool) -> String {
    let packages = format!("\\usepackage{{amssymb,{packages}}}");
    let fallback = match body.contains("\\overhearchar") {
        true => FALLBACK,
        false => "",
    };
    match fragment {
        true => format!("% Needs {packages}\n{fallback}{body}"),
        false => format!(
            "\\documentclass{class}\n{packages}\n{fallback}\\begin{{document}}\n{body}\\end{{document}}\n"
        ),
    }
}

const FALLBACK: &str = "% With a font that has every letter, define \\overhearchar as #2 first.\n\
                        \\providecommand{\\overhearchar}[2]{{\\tiny[#1]}}%\n";

/// For text mode, in a typewriter font.
pub fn escape(text: &str) -> String {
    let mut out = String::new();
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        if let Some(first) = subscript(c) {
            let rest =
                std::iter::from_fn(|| subscript(chars.next_if(|&c| subscript(c).is_some())?));
            let index: String = std::iter::once(first).chain(rest).collect();
            out += &format!("$_{{{index}}}$");
            continue;
        }
        let is_mark = |next: &char| c.is_alphanumeric() && is_combining_mark(*next);
        let marks: String = std::iter::from_fn(|| chars.next_if(is_mark)).collect();
        match c {
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '"' | '`' | '[' | ']' => {
                out += &format!("{{\\char{}}}", c as u32);
            }
            '\n' => out += "\\newline ",
            '⁺' => out += "$^+$",
            '⁻' => out += "$^-$",
            // In some encodings, two of these in a row would merge.
            '\'' | '-' | '<' | '>' if chars.peek() == Some(&c) => out.extend([c, '{', '}']),
            ' '..='~' if marks.is_empty() => out.push(c),
            _ => out += &typeset(c, &marks),
        }
    }
    out
}

fn subscript(c: char) -> Option<char> {
    char::from_digit((c as u32).checked_sub('₀' as u32)?, 10)
}
