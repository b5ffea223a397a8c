//! A typing derivation for the `ebproof` package. What would not fit on a page is set apart, and
//! stands in its place as a numbered 𝒟.

use super::latex::{document, escape};
use crate::api::picture::clip;
use crate::api::wire::{Inference, Sequent, Typing};

/// The room for one tree, in characters and in rules.
const WIDTH: usize = 130;
const HEIGHT: usize = 24;
const LONGEST_PROCESS: usize = 32;
const LONGEST_CONTEXT: usize = 160;

pub fn write(inferences: &[Inference], fragment: bool) -> String {
    let apart = premises_set_apart(inferences);
    let mut roots = vec![0];
    let mut out = String::new();
    let mut number = 0;
    while let Some(&root) = roots.get(number) {
        let name =
            if number > 0 { format!("$\\mathcal D_{{{number}}} = {{}}$") } else { "".into() };
        out += &format!(
            "\\begin{{center}}\\begin{{adjustbox}}{{max width=\\linewidth}}{name}\\begin{{prooftree}}\n"
        );
        tree(inferences, &apart, root, &mut roots, &mut out);
        out += "\\end{prooftree}\\end{adjustbox}\\end{center}\n";
        number += 1;
    }
    document("{article}\n\\usepackage[margin=2cm]{geometry}", "adjustbox,ebproof", &out, fragment)
}

/// For each inference, whether its premises get trees of their own.
fn premises_set_apart(inferences: &[Inference]) -> Vec<bool> {
    let mut order = vec![0];
    let mut next = 0;
    while let Some(&index) = order.get(next) {
        order.extend(inferences[index].premises.iter().map(|&premise| premise as usize));
        next += 1;
    }
    let mut sizes = vec![(0, 0); inferences.len()];
    let mut apart = vec![false; inferences.len()];
    for &index in order.iter().rev() {
        let Inference { premises, conclusion, .. } = &inferences[index];
        let above = premises.iter().map(|&premise| sizes[premise as usize]);
        let (width, height) = above.fold((0, 0), |(w, h), (w2, h2)| (w + w2, h2.max(h)));
        apart[index] = height >= HEIGHT || (premises.len() > 1 && width > WIDTH);
        let own = sequent(conclusion).chars().count() + 8;
        sizes[index] = if apart[index] { (own, 2) } else { (own.max(width), height + 1) };
    }
    apart
}

/// `ebproof` reads a tree premises first.
fn tree(
    inferences: &[Inference],
    apart: &[bool],
    root: usize,
    roots: &mut Vec<usize>,
    out: &mut String,
) {
    let mut pending = vec![(root, false)];
    while let Some((index, premises_written)) = pending.pop() {
        let Inference { rule, conclusion, premises, .. } = &inferences[index];
        let mut arity = premises.len();
        let premises = premises.iter().map(|&premise| premise as usize);
        if apart[index] {
            let (first, last) = (roots.len(), roots.len() + arity - 1);
            let between = if arity > 2 { "\\quad\\cdots\\quad" } else { "\\qquad" };
            let rest = format!("{between}\\mathcal D_{{{last}}}");
            let rest = if arity > 1 { &rest } else { "" };
            *out += &format!("\\hypo{{\\mathcal D_{{{first}}}{rest}}}\n");
            roots.extend(premises);
            arity = 1;
        } else if !premises_written {
            pending.push((index, true));
            pending.extend(premises.rev().map(|premise| (premise, false)));
            continue;
        }
        *out += &format!(
            "\\infer{{{arity}}}[\\footnotesize\\texttt{{{}}}]{{\\mbox{{\\ttfamily\\frenchspacing {}}}}}\n",
            escape(rule),
            escape(&sequent(conclusion))
        );
    }
}

fn sequent(Sequent { uses, process, provides }: &Sequent) -> String {
    let typing = |typing: &Typing| format!("{}:{}", typing.channel, typing.r#type);
    let uses: Vec<String> = uses.iter().map(typing).collect();
    format!(
        "{} ⊢ {} :: {}",
        if uses.is_empty() { "·".to_owned() } else { clip(&uses.join(", "), LONGEST_CONTEXT) },
        clip(process, LONGEST_PROCESS),
        clip(&typing(provides), LONGEST_CONTEXT)
    )
}
