//! Reading a program, and writing a file beside it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use overhear::wire::Language;
use overhear::{MAX_SOURCE_BYTES, decode};

use super::arguments::{Document, Program};
use super::outcome::{Exit, Outcome, fail, tell, wrong_call};

/// The most bytes of a proof's text.
pub const PROOF_LIMIT: usize = 128 << 20;

pub struct Input {
    path: PathBuf,
    /// As messages name it.
    pub name: String,
    pub text: String,
}

impl Input {
    pub fn read(path: &Path) -> Outcome<Input> {
        Input::read_at_most(path, MAX_SOURCE_BYTES)
    }

    pub fn read_at_most(path: &Path, limit: usize) -> Outcome<Input> {
        Input::load(path, limit).map_err(|(exit, message)| fail(exit, message))
    }

    /// It says nothing, and leaves that to its caller.
    pub fn load(path: &Path, limit: usize) -> Result<Input, (Exit, String)> {
        // The longest text takes this much in UTF-32, with a byte-order mark.
        let file_limit = 4 * limit as u64 + 4;
        let piped = path.as_os_str() == "-";
        let name = if piped { "<stdin>".to_owned() } else { path.display().to_string() };
        let mut bytes = Vec::new();
        let mut read = |from: &mut dyn Read| from.take(file_limit + 1).read_to_end(&mut bytes);
        let size = match piped {
            true => read(&mut std::io::stdin()),
            false => File::open(path).and_then(|mut file| read(&mut file)),
        };
        let size =
            size.map_err(|error| (Exit::WrongCall, format!("cannot read {name}: {error}")))?;
        let text = (size as u64 <= file_limit).then(|| decode(&bytes));
        match text.filter(|text| text.len() <= limit) {
            Some(text) => Ok(Input { path: path.to_owned(), name, text }),
            None => {
                let limit = limit >> 20;
                Err((Exit::BadProgram, format!("{name} is longer than the limit of {limit} MiB")))
            }
        }
    }

    /// Writes the evidence that a flag asked for, or says that there is none of this `kind`.
    pub fn write_evidence(&self, kind: &str, path: &Path, contents: Option<&str>) -> Outcome<()> {
        match contents {
            Some(contents) => self.write_beside(path, contents)?,
            None => tell("note", format!("no {kind}: {} was not written", path.display())),
        }
        Ok(())
    }

    /// Writes any file but this one.
    pub fn write_beside(&self, path: &Path, contents: &str) -> Outcome<()> {
        let name = path.display();
        if path.canonicalize().is_ok_and(|path| self.path.canonicalize().ok() == Some(path)) {
            return Err(wrong_call(format!("writing {name} would destroy the program")));
        }
        std::fs::write(path, contents)
            .map_err(|error| wrong_call(format!("cannot write {name}: {error}")))
    }
}

impl Program {
    /// `usual` is the language of a file whose name does not tell.
    pub fn read(&self, usual: Language) -> Outcome<(Input, Language)> {
        let language = match self.language.map(Document::Program).or(by_extension(&self.file)) {
            Some(Document::Program(language)) => language,
            Some(Document::Markdown) => {
                return Err(wrong_call("only `check` and `prove` read Markdown"));
            }
            None => usual,
        };
        Ok((Input::read(&self.file)?, language))
    }
}

pub fn by_extension(path: &Path) -> Option<Document> {
    match extension(path)?.as_str() {
        "sill" => Some(Document::Program(Language::Sill)),
        "mrs" => Some(Document::Program(Language::Mrs)),
        "md" | "markdown" | "qmd" => Some(Document::Markdown),
        _ => None,
    }
}

pub fn extension(path: &Path) -> Option<String> {
    Some(path.extension()?.to_str()?.to_ascii_lowercase())
}
