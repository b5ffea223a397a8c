//! Checks each block of a Markdown file after its preludes, and reports at the file's own places.

mod block;
mod code;
mod dialects;
mod exercises;
mod html;
mod laws;
mod notes;
mod programs;
mod scan;

use overhear::marks::misnamed;
use overhear::wire::{CheckOptions, Checked, Diagnostic};

use super::places::Places;
use block::Block;
pub use exercises::check_exercises;
pub use laws::prove;
use notes::Notes;
pub use programs::{Program, programs};

/// The errors and warnings, and how many blocks were checked. It makes no search.
pub fn check(markdown: &str) -> (Checked, u64) {
    let (notes, file, mut all) = (Notes::read(markdown), Places::new(markdown), Checked::default());
    for index in notes.checked() {
        let block = &notes.blocks[index];
        let remark = |message: &String| block.remark(&file, message.clone());
        all.diagnostics.extend(block.settings.errors.iter().map(remark));
        all.warnings.extend(block.marks.warnings.iter().map(remark));
        if let Some(src) = &block.settings.src {
            all.warnings.push(remark(&format!("the page loads {src}, which is not checked here")));
        }
        match notes.program(index) {
            Ok(Some(program)) => check_block(block, &program, &file, &mut all),
            Ok(None) => {}
            Err((culprit, message)) => {
                all.diagnostics.push(notes.blocks[culprit].remark(&file, message));
            }
        }
    }
    exercises::check_goals(&notes, &file, &mut all);
    tidy(&mut all.diagnostics);
    tidy(&mut all.warnings);
    (all, notes.checked().count() as u64)
}

fn check_block(block: &Block, program: &Program, file: &Places, all: &mut Checked) {
    let Program { language, code, own, .. } = program;
    let options = CheckOptions { language: *language, ..Default::default() };
    let Checked { diagnostics: mut errors, mut warnings, .. } =
        overhear::check(&code.text, &options);
    if block.settings.goals.is_some() {
        // An exercise's gaps are meant.
        warnings.retain(|warning| !warning.message.starts_with("this gap"));
    }
    let complaints = if block.marks.is_meant_to_fail {
        let (places, passes) = (Places::new(&code.text), errors.is_empty());
        errors.retain(|error| places.at_utf16(error.from).byte < own.start);
        Vec::from_iter(passes.then(|| "this block is marked `fail`, but has no error".to_owned()))
    } else {
        misnamed(&code.text, &block.settings)
    };
    code.relocate(&mut errors, file);
    code.relocate(&mut warnings, file);
    all.diagnostics.extend(errors);
    all.diagnostics.extend(complaints.into_iter().map(|message| block.remark(file, message)));
    all.warnings.extend(warnings);
}

/// What is found in a prelude is found again by each block that takes it.
fn tidy(found: &mut Vec<Diagnostic>) {
    found.sort_by(|a, b| (a.from, &a.message).cmp(&(b.from, &b.message)));
    found.dedup_by(|a, b| (a.from, &a.message) == (b.from, &b.message));
}
