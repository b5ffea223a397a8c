//! An open document, and what checking its present text has found.

use std::path::Path;

use gen_lsp_types::{Position, TextDocumentItem, Uri};
use overhear::wire::{Diagnostic, Language};

use super::panics::unless_it_panics;
use super::positions::{self, Change, Encoding, File};
use super::program::Program;
use crate::cli::arguments::Document as Kind;
use crate::cli::input::by_extension;
use crate::cli::markdown;

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    /// It has been edited since `analysis` was made.
    pub is_edited: bool,
    pub analysis: Analysis,
    kind: Kind,
    text: String,
}

pub struct Analysis {
    pub file: File,
    pub programs: Vec<Program>,
    /// At the file's own offsets.
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// It has exercises, and `errors` lacks those that only marking them finds.
    pub awaits_marking: bool,
}

impl Document {
    pub fn new(TextDocumentItem { uri, language_id, version, text }: TextDocumentItem) -> Document {
        let (kind, analysis) = (kind(&language_id.to_string(), &uri.0), Analysis::empty());
        Document { uri, version, is_edited: true, analysis, kind, text }
    }

    pub fn edit(&mut self, version: i32, changes: Vec<Change>, encoding: Encoding) {
        positions::apply(&mut self.text, changes, encoding);
        (self.version, self.is_edited) = (version, true);
    }

    pub fn check(&mut self, encoding: Encoding) -> Result<(), &'static str> {
        let earlier = std::mem::replace(&mut self.analysis, Analysis::empty()).programs;
        self.is_edited = false;
        let file = File::new(&self.text, encoding);
        self.analysis = unless_it_panics(|| Analysis::new(file, self.kind, &earlier))?;
        Ok(())
    }

    /// The program that a position is in, and the offset there.
    pub fn program_at(&self, position: Position) -> Option<(&Program, u32)> {
        let byte = self.analysis.file.byte(position);
        self.analysis.programs.iter().find_map(|program| Some((program, program.offset(byte)?)))
    }
}

impl Analysis {
    fn empty() -> Analysis {
        let file = File::new("", Encoding::default());
        let (programs, errors, warnings) = Default::default();
        Analysis { file, programs, errors, warnings, awaits_marking: false }
    }

    fn new(file: File, kind: Kind, earlier: &[Program]) -> Analysis {
        let text = file.places.text();
        let (programs, errors, warnings) = match kind {
            Kind::Program(language) => {
                let program = Program::whole(language, text);
                let errors = program.checked.diagnostics.clone();
                let warnings = program.checked.warnings.clone();
                (vec![program], errors, warnings)
            }
            Kind::Markdown => {
                let blocks = markdown::programs(text).into_iter();
                let programs = blocks.map(|block| Program::of_block(block, earlier)).collect();
                let (checked, _) = markdown::check(text);
                (programs, checked.diagnostics, checked.warnings)
            }
        };
        let awaits_marking = errors.is_empty() && programs.iter().any(Program::is_goals);
        Analysis { file, programs, errors, warnings, awaits_marking }
    }
}

/// What the editor calls it, else what its extension says, else processes.
fn kind(language_id: &str, uri: &str) -> Kind {
    match &*language_id.to_ascii_lowercase() {
        "sill" => Kind::Program(Language::Sill),
        "mrs" => Kind::Program(Language::Mrs),
        "markdown" | "gfm" | "pandoc" | "quarto" | "rmd" | "mdx" => Kind::Markdown,
        _ => {
            let path = unescaped(uri.split(['?', '#']).next().unwrap_or(uri));
            by_extension(Path::new(&path)).unwrap_or(Kind::Program(Language::Sill))
        }
    }
}

/// Right for ASCII, which is all that an extension holds.
fn unescaped(path: &str) -> String {
    let decode = |part: &str| {
        let byte = u8::from_str_radix(part.get(..2)?, 16).ok()?;
        Some(format!("{}{}", char::from(byte), &part[2..]))
    };
    let mut parts = path.split('%');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |path, part| path + decode(part).as_deref().unwrap_or(part))
}
