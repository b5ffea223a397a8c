//! A trace as a table that runs over pages: what each step took, and what it left.

use super::latex::{document, escape};
use crate::api::picture::clip;
use crate::api::wire::Step;

/// A row cannot be broken across pages.
const LONGEST_SIDE: usize = 1200;
const LONGEST_RULE: usize = 16;

pub fn table(steps: &[Step], caption: &str, fragment: bool) -> String {
    let side = "p{0.38\\linewidth}";
    let mut out = format!(
        "{{\\small\\renewcommand{{\\arraystretch}}{{1.5}}\n\\begin{{longtable}}{{@{{}}rl{side}@{{\\ $\\longrightarrow$\\ }}{side}@{{}}}}\n"
    );
    for step in steps {
        let fresh = match step.fresh.is_empty() {
            true => String::new(),
            false => format!("∃{}. ", step.fresh.join(" ")),
        };
        out += &format!(
            "{} & \\ttfamily {} & {} & {} \\tabularnewline\n",
            step.step,
            escape(&clip(&step.rule, LONGEST_RULE)),
            cell(String::new(), &[&step.consumed[..], &step.read].concat()),
            cell(fresh, &step.produced),
        );
    }
    out += &format!("\\multicolumn{{4}}{{c}}{{\\footnotesize {caption}}}\n\\end{{longtable}}}}\n");
    document("{article}\n\\usepackage[margin=2cm]{geometry}", "longtable", &out, fragment)
}

fn cell(binders: String, judgments: &[String]) -> String {
    let text =
        binders + &if judgments.is_empty() { "()".to_owned() } else { judgments.join(",\n") };
    format!("\\raggedright\\ttfamily\\frenchspacing {}", escape(&clip(&text, LONGEST_SIDE)))
}
