//! A process that is written from its end to its start, so that what it uses is known at each point.

use rustc_hash::FxHashMap;

use crate::process::types::Type;

const LINE_WIDTH: usize = 72;
const DEEPEST_INDENT: usize = 8;

#[derive(Default)]
pub struct Fragment {
    /// The last comes first.
    statements: Vec<Statement>,
    /// The channels that it takes, by name.
    pub uses: FxHashMap<String, Type>,
    /// How deep its brackets nest.
    pub depth: usize,
}

struct Statement {
    text: String,
    shape: Shape,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Plain,
    Cut,
    /// A `case` that is left open in its last branch, where the rest goes.
    Case,
}

impl Fragment {
    pub fn prepend(&mut self, text: String, shape: Shape) {
        self.depth += usize::from(shape == Shape::Case);
        self.statements.push(Statement { text, shape });
    }

    /// Puts `binder <- (left);` in front.
    pub fn prepend_cut(&mut self, binder: &str, left: Fragment) {
        let body = left.text();
        let body = if body.contains('\n') { format!("\n{}", indented(&body)) } else { body };
        self.prepend(format!("{binder} <- ({body});"), Shape::Cut);
        self.depth = self.depth.max(left.depth + 1);
        self.uses.extend(left.uses);
    }

    /// Its channels, in order of name.
    pub fn parameters(&self) -> Vec<(&String, &Type)> {
        let mut parameters = Vec::from_iter(&self.uses);
        parameters.sort_by_key(|&(name, _)| (name.len(), name));
        parameters
    }

    pub fn text(&self) -> String {
        let (mut text, mut open_cases, mut after_cut) = (String::new(), 0, false);
        for Statement { text: statement, shape } in self.statements.iter().rev() {
            let line = text.rsplit('\n').next().map_or(0, str::len);
            let new_line = format!("\n{}", "  ".repeat(open_cases.min(DEEPEST_INDENT)));
            let breaks = after_cut || *shape != Shape::Plain || line + statement.len() > LINE_WIDTH;
            if !text.is_empty() {
                text += if breaks { &new_line } else { " " };
            }
            text += &statement.replace('\n', &new_line);
            open_cases += usize::from(*shape == Shape::Case);
            after_cut = *shape == Shape::Cut;
        }
        text + &" }".repeat(open_cases)
    }
}

pub fn indented(text: &str) -> String {
    format!("  {}", text.replace('\n', "\n  "))
}
