//! The laws of a Markdown file. Each is proved with its own block, after that block's preludes.

use overhear::wire::{CheckOptions, Language, LawRelation, LawVerdict, ProveOptions, Proving};
use overhear::{Error, OnProgress};

use super::blocks::{Code, blocks};
use super::preludes;
use crate::cli::places::Places;

/// Of a file that `check` accepts. The ranges are the file's, and there is no one proof.
pub fn prove(
    markdown: &str,
    options: &ProveOptions,
    on_progress: OnProgress,
) -> Result<Proving, Error> {
    let mut blocks = blocks(markdown);
    blocks.retain(|block| !block.is("ignore"));
    let (file, mut all) = (Places::new(markdown), Proving::default());
    // Of each block: its laws that have been proved, which serve the blocks that take it.
    let mut lemmas = vec![Vec::new(); blocks.len()];
    for (index, block) in blocks.iter().enumerate() {
        if block.language != Language::Sill || block.is("fail") {
            continue;
        }
        let (mut code, mut proved) = (Code::default(), Vec::new());
        for prelude in preludes(&blocks, index).unwrap_or_default() {
            code.append(&blocks[prelude].code);
            proved.extend_from_slice(&lemmas[prelude]);
        }
        code.append(&block.code);
        let (places, own_start) =
            (Places::new(&code.text), code.text.len() - block.code.text.len());
        let mut laws = overhear::check(&code.text, &CheckOptions::default()).laws;
        laws.retain(|law| places.at_utf16(law.range.from).byte >= own_start);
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
