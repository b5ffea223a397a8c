//! The data that crosses to JavaScript and into `--json`. Offsets are UTF-16.
//!
//! Nothing here nests without bound: trees are flat lists whose nodes name each other by index.

/// Declares wire types: camel-cased, and typed for TypeScript.
macro_rules! wire {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
        #[cfg_attr(target_arch = "wasm32", tsify(missing_as_null, hashmap_as_object))]
        #[serde(rename_all = "camelCase")]
        $item
    )*};
}

mod analysis;
mod check;
mod comparison;
mod conversation;
mod diagram;
mod exploration;
mod export;
mod goals;
mod laws;
mod observation;
mod run;
mod scene;
mod traces;

pub use analysis::*;
pub use check::*;
pub use comparison::*;
pub use conversation::*;
pub use diagram::*;
pub use exploration::*;
pub use export::*;
pub use goals::*;
pub use laws::*;
pub use observation::*;
pub use run::*;
pub use scene::*;
pub use traces::*;
