//! Reading a program, and writing a file beside it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use overhear::wire::Language;
use overhear::{Error, MAX_SOURCE_BYTES, decode};

use super::arguments::{Document, Program};
use super::diagnostics;
use super::outcome::{Exit, Failure, Outcome, fail, wrong_call};

/// The longest program takes this much in UTF-32, with a byte-order mark.
const MAX_FILE_BYTES: u64 = 4 * MAX_SOURCE_BYTES as u64 + 4;

pub struct Input {
    path: PathBuf,
    /// As messages name it.
    pub name: String,
    pub text: String,
}

impl Input {
    pub fn read(path: &Path) -> Outcome<Input> {
        let piped = path.as_os_str() == "-";
        let name = if piped { "<stdin>".to_owned() } else { path.display().to_string() };
        let mut bytes = Vec::new();
        let mut read = |from: &mut dyn Read| from.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes);
        let size = match piped {
            true => read(&mut std::io::stdin()),
            false => File::open(path).and_then(|mut file| read(&mut file)),
        };
        let size = size.map_err(|error| wrong_call(format!("cannot read {name}: {error}")))?;
        let text = (size as u64 <= MAX_FILE_BYTES).then(|| decode(&bytes));
        match text.filter(|text| text.len() <= MAX_SOURCE_BYTES) {
            Some(text) => Ok(Input { path: path.to_owned(), name, text }),
            None => {
                let limit = MAX_SOURCE_BYTES >> 20;
                Err(fail(
                    Exit::BadProgram,
                    format!("{name} is longer than the limit of {limit} MiB"),
                ))
            }
        }
    }

    /// Reports an error of the API about this program.
    pub fn blame(&self, error: Error) -> Failure {
        match error {
            Error::Invalid(found) => {
                diagnostics::report(self, &found);
                Failure::Reported(Exit::BadProgram)
            }
            Error::Refused(message) => fail(Exit::BadProgram, message),
            Error::Misuse(message) => wrong_call(message),
        }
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
            Some(Document::Markdown) => return Err(wrong_call("only `check` reads Markdown")),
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
