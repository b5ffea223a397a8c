//! One task at a time runs on a thread of its own, and can be cancelled.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use gen_lsp_types::Uri;

use super::task::{Results, Task};

/// A task that has not yet sent its results.
pub struct Search {
    pub uri: Uri,
    is_cancelled: Arc<AtomicBool>,
}

impl Search {
    pub fn start(uri: Uri, task: Task, deliver: impl FnOnce(Results) + Send + 'static) -> Search {
        let is_cancelled = Arc::new(AtomicBool::new(false));
        let search = Search { uri, is_cancelled: is_cancelled.clone() };
        std::thread::spawn(move || {
            deliver(task.run(&mut |_, _| !is_cancelled.load(Ordering::Relaxed)));
        });
        search
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }
}
