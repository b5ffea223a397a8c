//! Undoes what editors, word processors and PDF viewers do to a program's characters.
//!
//! Cleaning twice changes nothing more. Witnesses and goals are appended to cleaned text, and rely on that.

use super::unicode::{is_combining_mark, push_composed};

/// From here on, until the next shift, one cleaned byte is one typed UTF-16 unit.
pub struct Shift {
    pub clean: u32,
    pub typed: u32,
    /// The characters just before this place left nothing in the cleaned text.
    pub dropped: bool,
}

pub fn clean(typed: &str) -> (String, Vec<Shift>) {
    if typed.is_ascii() && !typed.contains('\r') {
        return (typed.to_owned(), Vec::new());
    }
    let mut text = String::with_capacity(typed.len());
    let mut shifts = Vec::new();
    let mut units = 0;
    let mut chars = typed.chars().peekable();
    while let Some(first) = chars.next() {
        let (start, units_before) = (text.len(), units);
        units += first.len_utf16();
        if first != '\r' || chars.peek() != Some(&'\n') {
            push_plain(&mut text, first);
        }
        let uncomposed = text.len();
        // What is invisible will be gone, so it does not part a mark from its letter.
        while !is_invisible(first)
            && chars.clone().find(|&next| !is_invisible(next)).is_some_and(joins_previous)
        {
            for next in chars.by_ref() {
                units += next.len_utf16();
                if !is_invisible(next) {
                    text.push(next);
                    break;
                }
            }
        }
        if !first.is_ascii() || text.len() > uncomposed {
            let cluster = text.split_off(start);
            push_composed(&mut text, &cluster);
        }
        if text.len() - start != units - units_before {
            let dropped = text.len() == start;
            shifts.push(Shift { clean: text.len() as u32, typed: units as u32, dropped });
        }
    }
    (text, shifts)
}

fn joins_previous(c: char) -> bool {
    let hangul_vowel_or_tail = ('\u{1160}'..='\u{11FF}').contains(&c);
    !c.is_ascii() && (is_combining_mark(c) || hangul_vowel_or_tail)
}

fn is_invisible(c: char) -> bool {
    matches!(c, '\u{FEFF}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{AD}')
}

fn push_plain(text: &mut String, c: char) {
    match c {
        '\r' | '\u{2028}' | '\u{2029}' => text.push('\n'),
        _ if c.is_ascii() => text.push(c),
        _ if is_invisible(c) => {}
        _ if c.is_whitespace() => text.push(' '),
        'ﬀ'..='ﬆ' => {
            text.push_str(["ff", "fi", "fl", "ffi", "ffl", "st", "st"][c as usize - 'ﬀ' as usize])
        }
        '−' | '‐' | '‑' => text.push('-'),
        '’' | '‘' | '′' | 'ʹ' | '\u{374}' | 'ʼ' => text.push('\''),
        '″' => text.push_str("''"),
        '∗' => text.push('*'),
        '∣' => text.push('|'),
        '⟶' => text.push('→'),
        '⟵' => text.push('←'),
        '⟹' => text.push('⇒'),
        '\u{B5}' => text.push('μ'),
        'ℎ' => text.push('h'),
        _ => text.push(upright(c).unwrap_or(c)),
    }
}

/// The plain letter or digit for a bold or italic mathematical one.
fn upright(c: char) -> Option<char> {
    const LATIN: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    const GREEK: &str = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡϴΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂ϵϑϰϕϱϖ";
    let (first, alphabet) = match c as usize {
        0x1D400..=0x1D49B => (0x1D400, LATIN),
        0x1D5A0..=0x1D6A3 => (0x1D5A0, LATIN),
        0x1D6A8..=0x1D7C9 => (0x1D6A8, GREEK),
        0x1D7CE..=0x1D7FF => (0x1D7CE, "0123456789"),
        _ => return None,
    };
    alphabet.chars().nth((c as usize - first) % alphabet.chars().count())
}

#[cfg(test)]
mod tests {
    use super::clean;

    #[test]
    fn cleaning_twice_changes_nothing_more() {
        // No later plane has a character that is changed, but for ideographs.
        for c in ('\0'..='\u{1FFFF}').chain('\u{2F800}'..='\u{2FA1F}') {
            let typed =
                format!("{c}\u{301}\u{323} e{c}\u{301} é\u{200B}{c}\u{AD}\u{323} {c}{c}\r{c}\n");
            let once = clean(&typed).0;
            assert_eq!(clean(&once).0, once, "{c:?}");
        }
    }
}
