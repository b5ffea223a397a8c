//! Pictures and documents of a run, made from the API's own data.

use super::wire::ExportOptions;
use super::{Error, Run};

impl Run {
    /// The run so far as SVG, LaTeX or JSON.
    pub fn export(&self, _options: ExportOptions) -> Result<String, Error> {
        todo!()
    }
}

/// The typing derivation of a process or context, as LaTeX. Of the options, only `fragment` counts.
pub fn export_derivation(
    _source: &str,
    _name: &str,
    _options: ExportOptions,
) -> Result<String, Error> {
    todo!()
}
