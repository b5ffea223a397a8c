//! Stands in for `source/unicode.rs` in the embed. The browser has Unicode's tables already, and
//! a copy would be a tenth of the script.

use js_sys::{JsString, RegExp};

pub fn is_combining_mark(c: char) -> bool {
    thread_local!(static MARK: RegExp = RegExp::new(r"\p{M}", "u"));
    MARK.with(|mark| mark.test(c.encode_utf8(&mut [0; 4])))
}

pub fn push_composed(text: &mut String, cluster: &str) {
    text.push_str(&String::from(JsString::from(cluster).normalize("NFC")));
}
