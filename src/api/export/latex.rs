//! Any text as LaTeX that pdflatex sets with its standard fonts, and the document around it.

use unicode_normalization::UnicodeNormalization;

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

/// Each character, followed by the command that sets it in mathematics.
const SYMBOLS: &str = "⊥bot ⊢vdash ⊗otimes ⊕oplus ⊸multimap ←leftarrow →rightarrow ⇒Rightarrow \
    ⟶longrightarrow ↑uparrow ↓downarrow ↺circlearrowleft ∃exists ∀forall ×times ·cdot ∗ast …dots \
    𝟏mathbf1 αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota \
    κkappa λlambda μmu νnu ξxi οmathit{o} πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi \
    χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega";

/// The same, for letters in text.
const LETTERS: &str = "ßss æae ÆAE œoe ŒOE øo ØO ıi";

/// The same, for the accents that a typewriter font has.
const ACCENTS: &str = "\u{300}` \u{301}' \u{302}^ \u{303}~ \u{304}= \u{306}u \u{308}\" \u{30A}r \
    \u{30C}v \u{327}c";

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
        match c {
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '"' | '`' | '[' | ']' => {
                out += &format!("{{\\char{}}}", c as u32);
            }
            '\n' => out += "\\newline ",
            '⁺' => out += "$^+$",
            '⁻' => out += "$^-$",
            // In some encodings, two of these in a row would merge.
            '\'' | '-' | '<' | '>' if chars.peek() == Some(&c) => out.extend([c, '{', '}']),
            ' '..='~' => out.push(c),
            _ => out += &beyond_ascii(c),
        }
    }
    out
}

fn subscript(c: char) -> Option<char> {
    char::from_digit((c as u32).checked_sub('₀' as u32)?, 10)
}

fn beyond_ascii(c: char) -> String {
    let find = |table: &'static str, c| table.split(' ').find_map(|each| each.strip_prefix(c));
    let accented = || match std::iter::once(c).nfd().collect::<Vec<char>>()[..] {
        [letter, mark] if letter.is_ascii_alphabetic() => {
            Some(format!("\\{}{{{letter}}}", find(ACCENTS, mark)?))
        }
        _ => None,
    };
    find(SYMBOLS, c)
        .map(|name| format!("${{\\{name}}}$"))
        .or_else(|| find(LETTERS, c).map(|name| format!("{{\\{name}}}")))
        .or_else(accented)
        .unwrap_or_else(|| format!("\\overhearchar{{{:04X}}}{{{c}}}", c as u32))
}
