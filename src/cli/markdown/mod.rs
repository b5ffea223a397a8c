//! Checks each block of a Markdown file after its preludes, and reports at the file's own places.

mod blocks;
mod laws;

use std::collections::BTreeSet;

use overhear::wire::{CheckOptions, Checked, Diagnostic, Entry, StartOptions};

use super::places::{Place, Places};
use blocks::{Block, Code, blocks};
pub use laws::prove;

/// The errors and warnings, and how many blocks were checked.
pub fn check(markdown: &str) -> (Checked, u64) {
    let mut blocks = blocks(markdown);
    blocks.retain(|block| !block.is("ignore"));
    let (file, mut all) = (Places::new(markdown), Checked::default());
    for index in 0..blocks.len() {
        let (errors, warnings) = check_block(&blocks, index, &file);
        all.diagnostics.extend(errors);
        all.warnings.extend(warnings);
    }
    // What is found in a prelude is found again by each block that takes it.
    for found in [&mut all.diagnostics, &mut all.warnings] {
        found.sort_by(|a, b| (a.from, &a.message).cmp(&(b.from, &b.message)));
        found.dedup_by(|a, b| (a.from, &a.message) == (b.from, &b.message));
    }
    (all, blocks.len() as u64)
}

/// Its errors, and its warnings.
fn check_block(
    blocks: &[Block],
    index: usize,
    file: &Places,
) -> (Vec<Diagnostic>, Vec<Diagnostic>) {
    let block = &blocks[index];
    let mut code = Code::default();
    match preludes(blocks, index) {
        Ok(preludes) => preludes.into_iter().for_each(|each| code.append(&blocks[each].code)),
        Err((asker, name)) => {
            let message = format!("no block of this language is named `{name}`");
            return (vec![at_fence(asker, file, message)], Vec::new());
        }
    }
    code.append(&block.code);
    let own_start = code.text.len() - block.code.text.len();
    let options = CheckOptions { language: block.language, ..Default::default() };
    let checked = overhear::check(&code.text, &options);
    let places = Places::new(&code.text);
    let (mut errors, mut warnings) = (checked.diagnostics, checked.warnings);
    let complaints = if block.is("fail") {
        let own = errors.extract_if(.., |error| places.at_utf16(error.from).byte >= own_start);
        let passes = own.count() == 0 && errors.is_empty();
        Vec::from_iter(passes.then(|| "this block is marked `fail`, but has no error".to_owned()))
    } else if errors.is_empty() {
        missing_processes(block, &code.text, &checked.entries)
    } else {
        Vec::new()
    };
    for error in errors.iter_mut().chain(&mut warnings) {
        relocate(error, |utf16| file.at_byte(code.origin(places.at_utf16(utf16).byte)));
    }
    errors.extend(complaints.into_iter().map(|message| at_fence(block, file, message)));
    (errors, warnings)
}

/// The blocks that a block takes, and those that they take, in the order of the file.
fn preludes(blocks: &[Block], index: usize) -> Result<BTreeSet<usize>, (&Block, &str)> {
    let alike = (0..blocks.len()).filter(|&other| blocks[other].language == blocks[index].language);
    let mut pending: Vec<usize> =
        alike.clone().filter(|&other| other < index && blocks[other].is("prelude")).collect();
    pending.push(index);
    let mut taken = BTreeSet::new();
    while let Some(next) = pending.pop() {
        if taken.insert(next) {
            for name in blocks[next].values("prelude") {
                let named = alike.clone().find(|&other| blocks[other].is_named(name));
                pending.push(named.ok_or((&blocks[next], name))?);
            }
        }
    }
    taken.remove(&index);
    Ok(taken)
}

fn missing_processes(block: &Block, source: &str, entries: &[Entry]) -> Vec<String> {
    let asked = block.values("proc").chain(block.values("compare"));
    // Instances are not among the entries.
    let starts = |name: &str| {
        let options = StartOptions { proc: Some(name.to_owned()), ..Default::default() };
        name.contains('[') && overhear::start(source, &options).is_ok()
    };
    let is_entry = |name: &str| entries.iter().any(|entry| entry.name == name);
    let missing = asked.filter(|name| !is_entry(name) && !starts(name));
    missing.map(|name| format!("this block asks for `{name}`, but has no such process")).collect()
}

fn relocate(error: &mut Diagnostic, in_file: impl Fn(u32) -> Place) {
    let moved = |from, to| {
        let (from, to) = (in_file(from), in_file(to));
        (from.utf16, to.utf16.max(from.utf16), from.line, from.column)
    };
    (error.from, error.to, error.line, error.column) = moved(error.from, error.to);
    for other in &mut error.related {
        (other.from, other.to, other.line, other.column) = moved(other.from, other.to);
    }
    // A fix that reaches from one block into another would replace the prose between them.
    error.fixes.retain_mut(|fix| {
        let length = fix.to - fix.from;
        (fix.from, fix.to, _, _) = moved(fix.from, fix.to);
        fix.to - fix.from == length
    });
}

fn at_fence(block: &Block, file: &Places, message: String) -> Diagnostic {
    let Place { utf16: from, line, column, .. } = file.at_byte(block.fence.start);
    let to = file.at_byte(block.fence.end).utf16;
    Diagnostic { message, from, to, line, column, related: vec![], hints: vec![], fixes: vec![] }
}
