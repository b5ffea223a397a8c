//! Letters and symbols beyond ASCII, in fonts that every TeX has.

use unicode_normalization::UnicodeNormalization;

/// Each character, followed by the command that sets it in mathematics.
const SYMBOLS: &str = "⊥bot ⊢vdash ⊗otimes ⊕oplus ⊸multimap ←leftarrow →rightarrow ⇒Rightarrow \
    ⟶longrightarrow ↑uparrow ↓downarrow ↺circlearrowleft ∃exists ∀forall ×times ·cdot ∗ast …dots \
    ⟨langle ⟩rangle ◂blacktriangleleft ▸blacktriangleright ●bullet \
    ≈approx ⊑sqsubseteq ≠neq ≤leq ≥geq 𝟏mathbf1 ℓell ℵaleph \
    𝔹mathbb{B} ℂmathbb{C} ℕmathbb{N} ℚmathbb{Q} ℝmathbb{R} ℤmathbb{Z}";

/// The same, for Greek. TeX has no command for a letter that looks like a Latin one.
const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda \
    μmu νnu ξxi οmathit{o} πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi χchi ψpsi ωomega \
    ϵepsilon ϑvartheta ϰvarkappa ϖvarpi ϱvarrho ϕphi ϝdigamma \
    Αmathrm{A} Βmathrm{B} ΓGamma ΔDelta Εmathrm{E} Ζmathrm{Z} Ηmathrm{H} ΘTheta Ιmathrm{I} \
    Κmathrm{K} ΛLambda Μmathrm{M} Νmathrm{N} ΞXi Οmathrm{O} ΠPi Ρmathrm{P} ΣSigma Τmathrm{T} \
    ΥUpsilon ΦPhi Χmathrm{X} ΨPsi ΩOmega";

/// The same, for letters in text.
const LATIN: &str = "ßss æae ÆAE œoe ŒOE øo ØO ıi ȷj ĳij ĲIJ";

/// The same, for letters that only the encoding T1 has in a typewriter font.
const LATIN_IN_T1: &str = "łl ŁL đdj ĐDJ ðdh ÐDH þth ÞTH ŋng ŊNG";

/// The same, for the accents that a typewriter font has. One of them fits on a plain letter.
const TEXT_ACCENTS: &str = "\u{300}` \u{301}' \u{302}^ \u{303}~ \u{304}= \u{306}u \u{308}\" \
    \u{30A}r \u{30C}v";

/// The same, for the accents of mathematics, which go on anything and on each other.
const MATH_ACCENTS: &str = "\u{300}grave \u{301}acute \u{302}hat \u{303}tilde \u{304}bar \
    \u{306}breve \u{307}dot \u{308}ddot \u{309}mathaccent39 \u{30A}mathring \u{30B}mathaccent125 \
    \u{30C}check \u{313}mathaccent39 \u{314}mathaccent96 \u{342}tilde";

/// TeX nests groups only so deep, and no language puts more on a letter.
const MOST_MARKS: usize = 3;

/// A character with the combining marks that follow it. What cannot be set shows its code point.
pub fn typeset(letter: char, marks: &str) -> String {
    composed(&format!("{letter}{marks}")).unwrap_or_else(|| {
        let alone = symbol(letter).or_else(|| composed(&letter.to_string()));
        let marks: String = marks.chars().map(code_point).collect();
        alone.unwrap_or_else(|| code_point(letter)) + &marks
    })
}

fn code_point(c: char) -> String {
    format!("\\overhearchar{{{:04X}}}{{{c}}}", c as u32)
}

fn find(table: &'static str, c: char) -> Option<&'static str> {
    table.split(' ').find_map(|entry| entry.strip_prefix(c))
}

fn in_t1(text: &str) -> String {
    format!("{{\\fontencoding{{T1}}\\selectfont{text}}}")
}

fn symbol(c: char) -> Option<String> {
    find(SYMBOLS, c).or_else(|| find(GREEK, c)).map(|name| format!("${{\\{name}}}$"))
}

fn bare(letter: char) -> Option<String> {
    let barred = |letter: char, height: &str| {
        Some(format!("\\mbox{{\\rlap{{\\rule[{height}ex]{{.5em}}{{.06em}}}}{letter}}}"))
    };
    match letter {
        _ if letter.is_ascii_alphanumeric() => Some(letter.to_string()),
        'ħ' => barred('h', "1.1"),
        'Ħ' => barred('H', "1"),
        'ŧ' => barred('t', ".45"),
        'Ŧ' => barred('T', ".6"),
        _ => symbol(letter)
            .or_else(|| find(LATIN, letter).map(|name| format!("\\{name}{{}}")))
            .or_else(|| find(LATIN_IN_T1, letter).map(|name| in_t1(&format!("\\{name}")))),
    }
}

/// Unicode orders a letter's marks from those that touch it to those above it.
fn composed(cluster: &str) -> Option<String> {
    let parts: Vec<char> = cluster.nfd().collect();
    let (&letter, marks) = parts.split_first().filter(|(_, marks)| marks.len() <= MOST_MARKS)?;
    let (above, attached): (Vec<char>, Vec<char>) =
        marks.iter().partition(|&&mark| find(MATH_ACCENTS, mark).is_some());
    let mut text = bare(match letter {
        'i' if !above.is_empty() => 'ı',
        'j' if !above.is_empty() => 'ȷ',
        _ => letter,
    })?;
    if let ([mark], true) = (marks, letter.is_ascii())
        && let Some(accent) = find(TEXT_ACCENTS, *mark)
    {
        return Some(format!("\\{accent}{{{text}}}"));
    }
    for mark in attached {
        text = attach(mark, &text)?;
    }
    for accent in above.iter().filter_map(|&mark| find(MATH_ACCENTS, mark)) {
        text = format!("$\\{accent}{{\\mbox{{{text}}}}}$");
    }
    Some(text)
}

/// A mark below a letter, or beside it.
fn attach(mark: char, letter: &str) -> Option<String> {
    let below = |shape: &str, gap: &str| {
        format!(
            "\\mbox{{\\oalign{{{letter}\\crcr\\hidewidth\\vbox to0pt{{\\kern{gap}ex\\hbox{{{shape}}}\\vss}}\\hidewidth}}}}"
        )
    };
    let lowered = |accent: &str| below(&format!("\\{accent}{{}}"), ".1");
    Some(match mark {
        '\u{31B}' => {
            format!("\\mbox{{{letter}\\rlap{{\\kern-.12em\\raise1.05ex\\hbox{{\\rmfamily,}}}}}}")
        }
        '\u{323}' => below(".", ".1"),
        '\u{324}' => lowered("\""),
        '\u{325}' => lowered("r"),
        '\u{326}' => below("\\rmfamily,", "0"),
        '\u{327}' => format!("\\c{{{letter}}}"),
        '\u{328}' => in_t1(&format!("\\k{{{letter}}}")),
        '\u{32D}' => lowered("^"),
        '\u{32E}' => lowered("u"),
        '\u{330}' => lowered("~"),
        '\u{331}' => lowered("="),
        '\u{345}' => below("$\\scriptscriptstyle\\iota$", "-.1"),
        _ => return None,
    })
}
