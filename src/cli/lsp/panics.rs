//! A bug that one text meets must not end the service of all the others.

use std::panic::{AssertUnwindSafe, catch_unwind};

pub fn unless_it_panics<T>(work: impl FnOnce() -> T) -> Result<T, &'static str> {
    catch_unwind(AssertUnwindSafe(work))
        .map_err(|_| "Overhear failed on this text, which is a bug in Overhear.")
}
