//! Tokens, with the paper's symbols spelt in ASCII. The binders stay, since they are no labels.

const SYMBOLS: [(&str, &str); 14] = [
    ("⊗", "*"),
    ("⊸", "-o"),
    ("⊕", "+"),
    ("←", "<-"),
    ("→", "->"),
    ("⇒", "=>"),
    ("⊢", "|-"),
    ("≈", "~"),
    ("⊑", "<="),
    ("≉", "!~"),
    ("𝟏", "1"),
    ("ρ", "ρ"),
    ("μ", "ρ"),
    ("ν", "ν"),
];

const RESERVED: &str = "type proc assume context rec corec send recv unfold close wait case fix";

/// Any other character is a token by itself, which the parser will have no use for.
pub fn tokens(source: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    for line in source.lines() {
        let mut rest = line.split("//").next().unwrap().trim_start();
        while let Some(first) = rest.chars().next() {
            let symbol = SYMBOLS.iter().find(|(symbol, _)| rest.starts_with(symbol));
            let length = if symbol.is_none() && is_word(rest) {
                let ends = |c: char| !(c.is_alphanumeric() || c == '_' || c == '\'');
                rest.find(ends).unwrap_or(rest.len())
            } else if ["-o", "<-", "->", "=>", "|-", "<=", "!~"]
                .iter()
                .any(|pair| rest.starts_with(pair))
            {
                2
            } else {
                first.len_utf8()
            };
            tokens.push(symbol.map_or(&rest[..length], |(_, plain)| plain));
            rest = rest[length..].trim_start();
        }
    }
    tokens
}

fn is_word(token: &str) -> bool {
    token.starts_with(|c: char| c.is_alphabetic() || c == '_') && !matches!(token, "ρ" | "ν")
}

pub fn is_name(token: &str) -> bool {
    is_word(token) && !RESERVED.split(' ').any(|word| word == token)
}

pub fn is_label(token: &str) -> bool {
    is_word(token) && token != "unfold"
}
