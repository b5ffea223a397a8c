//! A progress bar on standard error, once the work has taken a while and only on a terminal.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(300);
const TEMPLATE: &str = "{wide_bar} {human_pos} of {human_len} {msg}, {elapsed}";

pub struct Meter {
    unit: &'static str,
    started: Instant,
    bar: Option<ProgressBar>,
}

impl Meter {
    pub fn new() -> Self {
        Meter::of("steps")
    }

    pub fn of(unit: &'static str) -> Self {
        Meter { unit, started: Instant::now(), bar: None }
    }

    /// Always answers that the work should go on: Ctrl-C is how to cancel it.
    pub fn show(&mut self, spent: u64, budget: u64) -> bool {
        if self.started.elapsed() >= PATIENCE {
            let bar = self.bar.get_or_insert_with(|| {
                let style = ProgressStyle::with_template(TEMPLATE).expect("the template is valid");
                let bar = ProgressBar::new(budget).with_elapsed(self.started.elapsed());
                bar.with_style(style).with_message(self.unit).with_finish(ProgressFinish::AndClear)
            });
            bar.set_position(spent);
        }
        true
    }
}
