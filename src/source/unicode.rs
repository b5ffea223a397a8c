//! What needs Unicode's tables.

use unicode_normalization::UnicodeNormalization;

pub use unicode_normalization::char::is_combining_mark;

pub fn push_composed(text: &mut String, cluster: &str) {
    text.extend(cluster.nfc());
}
