//! From the marks of a fenced block to the attributes of its demo.
//!
//! Renderers disagree on what may follow a fence's language, but all keep the code. So marks may
//! also stand in comments that open the block: `// overhear: proc=both autorun`.

use super::settings::{fits, language_named};
use super::{Attribute, first_word, is_separator, names, value_of};

/// The first three say what becomes of a block, and the rest are attributes.
const MARKS: &str = "ignore fail prelude id language src proc scheduler seed views steps autorun \
    exact notation compare readonly persist theme goals solves";

#[derive(Default, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Fence {
    pub attributes: Vec<Attribute>,
    /// It stays plain code.
    pub is_ignored: bool,
    pub is_meant_to_fail: bool,
    /// It is a prelude of every later block in its language.
    pub is_prelude: bool,
    pub warnings: Vec<String>,
}

/// `info` follows the fence, or lists the classes that a renderer made of that, each after a dot.
/// `defaults` are marks for every block. A block in neither of our languages gives `None`.
pub fn read_fence(info: &str, code: &str, defaults: &str) -> Option<Fence> {
    let mut fence = Fence::default();
    let mut written = marks(info);
    let mut comments = Vec::new();
    let mut is_opening = true;
    for line in code.trim_start().lines() {
        let comment = line.trim_start().strip_prefix("//").map(str::trim_start);
        match comment.and_then(|comment| comment.strip_prefix("overhear:")) {
            Some(comment) if is_opening => comments.extend(marks(comment)),
            Some(_) => fence.warnings.push(format!(
                "“{}” is not read: marks must come first in their block.",
                line.trim()
            )),
            None => is_opening = false,
        }
    }
    let language =
        language_in(info).or_else(|| language_named(value_of(&comments, "language")?))?;
    // On a fence, the other words are the renderer's.
    for (name, _) in comments.iter().filter(|(name, _)| !is_mark(name)) {
        fence.warnings.push(format!("“{name}” is no mark. The marks are: {MARKS}."));
    }
    written.extend(comments);

    let mut all = marks(defaults);
    all.retain(|(name, _)| name != "prelude" && fits(name, language));
    for (_, views) in all.iter_mut().filter(|(name, _)| name == "views") {
        let mut fitting = names(views);
        fitting.retain(|view| fits(view, language));
        *views = fitting.join(" ");
    }
    all.extend(written);
    all.push(("language".to_owned(), language.to_owned()));
    fence.take(&all);
    Some(fence)
}

impl Fence {
    fn take(&mut self, marks: &[Attribute]) {
        let mut preludes = Vec::new();
        for (_, value) in marks.iter().filter(|(name, _)| name == "prelude") {
            match value.as_str() {
                "" | "false" => self.is_prelude = value.is_empty(),
                named => preludes.push(named),
            }
        }
        // `false` takes a default back, but may well be the name of a process.
        let given =
            |name| value_of(marks, name).filter(|&value| value != "false" || name == "proc");
        self.is_ignored = given("ignore").is_some();
        self.is_meant_to_fail = given("fail").is_some();
        self.attributes.push(("prelude".to_owned(), preludes.join(" ")));
        for name in MARKS.split(' ').skip(3) {
            self.attributes.extend(given(name).map(|value| (name.to_owned(), value.to_owned())));
        }
    }
}

/// It is the first word, or any class, with whatever renderers put before it.
fn language_in(info: &str) -> Option<&'static str> {
    let words = names(info).into_iter().filter(|word| !word.starts_with('#'));
    let mut classes = words.enumerate().filter(|(at, word)| *at == 0 || word.starts_with('.'));
    classes.find_map(|(_, word)| {
        let word = word.trim_start_matches('.');
        let prefixes = ["language-", "lang-", "highlight-"];
        language_named(prefixes.iter().find_map(|start| word.strip_prefix(start)).unwrap_or(word))
    })
}

fn is_mark(word: &str) -> bool {
    MARKS.split(' ').any(|mark| mark == word)
}

/// Reads `name`, `.name`, `#id`, `name=value` and `name="some values"`.
fn marks(mut line: &str) -> Vec<Attribute> {
    let mut marks = Vec::new();
    loop {
        line = line.trim_start_matches(|c| c == '.' || is_separator(c));
        if line.is_empty() {
            return marks;
        }
        let (name, rest) =
            line.split_at(line.find(|c| c == '=' || is_separator(c)).unwrap_or(line.len()));
        let (value, rest) = rest.strip_prefix('=').map_or(("", rest), value_in);
        let (name, value) = name.strip_prefix('#').map_or((name, value), |id| ("id", id));
        marks.push((name.to_owned(), value.to_owned()));
        line = rest;
    }
}

/// The value that `text` starts with, and what follows it.
fn value_in(text: &str) -> (&str, &str) {
    let quoted = |quote| text.strip_prefix(quote)?.split_once(quote);
    quoted('"').or_else(|| quoted('\'')).unwrap_or_else(|| {
        // The comma of `compare=p,q` goes on with the value, and that of `steps=3,autorun` ends it.
        let mut rest = first_word(text).1;
        while let Some((word, after)) = rest.strip_prefix(',').map(first_word)
            && !(word.is_empty() || is_mark(word) || word.contains('='))
        {
            rest = after;
        }
        text.split_at(text.len() - rest.len())
    })
}
