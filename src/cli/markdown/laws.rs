//! The laws of a Markdown file. Each is proved with its own block, after that block's preludes.

use overhear::wire::{CheckOptions, Language, LawRelation, LawVerdict, ProveOptions, Proving};
use overhear::{Error, OnProgress};

use super::Program;
use super::notes::Notes;
use crate::cli::places::Places;

/// Of a file that `check` accepts. The ranges are the file's, and there is no one proof.
pub fn prove(
    markdown: &str,
    options: &ProveOptions,
    on_progress: OnProgress,
) -> Result<Proving, Error> {
    let (notes, file, mut all) = (Notes::read(markdown), Places::new(markdown), Proving::default());
    // Of each block: its laws that have been proved, which serve the blocks that take it.
    let mut lemmas = vec![Vec::new(); notes.blocks.len()];
    for index in notes.checked() {
        let block = &notes.blocks[index];
        // An exercise is unfinished on purpose, and its laws are for `check` to judge.
        if block.marks.is_meant_to_fail || block.settings.goals.is_some() || notes.is_secret(index)
        {
            continue;
        }
        let Ok(Some(Program { language: Language::Sill, code, own, .. })) = notes.program(index)
        else {
            continue;
        };
        let preludes = notes.preludes(index).unwrap_or_default();
        let proved: Vec<String> = preludes.iter().flat_map(|&each| lemmas[each].clone()).collect();
        let places = Places::new(&code.text);
        let mut laws = overhear::check(&code.text, &CheckOptions::default()).laws;
        laws.retain(|law| places.at_utf16(law.range.from).byte >= own.start);
        for law in laws {
            let mut options = options.clone();
            (options.law, options.proved) =
                (Some(law.name), Some([&proved[..], &lemmas[index]].concat()));
            for mut found in overhear::prove(&code.text, &options, on_progress)?.laws {
                let in_file = |utf16| file.at_byte(code.origin(places.at_utf16(utf16).byte)).utf16;
                (found.range.from, found.range.to) =
                    (in_file(found.range.from), in_file(found.range.to));
                if found.verdict == LawVerdict::Proved && found.sign != LawRelation::Apart {
                    lemmas[index].push(found.name.clone());
                }
                all.laws.push(found);
            }
        }
    }
    Ok(all)
}
