//! What the kernel trusts of types, and the API does not show.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::{Notation, Type, Types};
use crate::process::check::{Probe, check};
use crate::process::program::Program;
use crate::source::Source;

fn accept(text: &str) -> Option<Program> {
    let checked = check(&Source::new(text).ok()?, Probe::default());
    checked.errors.is_empty().then_some(checked.program)
}

fn written(random: &mut Rng, size: u32, leaves: &[&str]) -> String {
    let Some(size) = size.checked_sub(1) else { return random.choice(leaves).unwrap().to_string() };
    let [a, b] = [0, random.u32(..=size)].map(|size| written(random, size, leaves));
    match random.u32(..4) {
        0 => format!("({a} * {b})"),
        1 => format!("({b} -o {a})"),
        2 => format!("&{{l: {b}}}"),
        _ => format!("+{{r: {a}, l: {b}}}"),
    }
}

/// Each canonical form that messages lead to from `root`, and whether it can end.
fn endings(types: &mut Types, root: Type) -> FxHashMap<Type, bool> {
    let (mut moves, mut pending) = (FxHashMap::default(), vec![types.canonical(root)]);
    while let Some(ty) = pending.pop() {
        if moves.contains_key(&ty) {
            continue;
        }
        let following = types.alternatives(ty).into_iter().map(|label| {
            let (rest, payload) = types.after(ty, label);
            Vec::from_iter(rest.into_iter().chain(payload).map(|next| types.canonical(next)))
        });
        let following: Vec<Vec<Type>> = following.collect();
        pending.extend(following.iter().flatten());
        moves.insert(ty, following);
    }
    let mut ends: FxHashMap<Type, bool> = moves.keys().map(|&ty| (ty, false)).collect();
    for _ in 0..moves.len() {
        for (&ty, following) in &moves {
            ends.insert(ty, following.iter().any(|all| all.iter().all(|next| ends[next])));
        }
    }
    ends
}

#[test]
fn every_form_that_messages_lead_to_reads_back_and_knows_whether_it_can_end() {
    let (mut ending, mut endless) = (0, 0);
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let text = format!(
            "type g[A, B] = {}\ntype a = {}\ntype b = {}\nassume root |- c: rec x. {}\n",
            written(&mut random, 2, &["1", "A", "(rec y. +{l: y, r: B})", "g[A, B]", "g[B, A]"]),
            written(&mut random, 2, &["1", "a", "b", "g[a, 1]"]),
            written(&mut random, 2, &["1", "a", "b", "g[b, 1]"]),
            written(&mut random, 2, &["a", "b", "x", "g[x, a]", "g[1, x]"]),
        );
        let Some(program) = accept(&text) else { continue };
        let root = program.definitions[0].signature.0[0].ty;
        let ends = endings(&mut program.types(), root);
        let mut whole = text.clone();
        for (place, (&ty, &can_end)) in ends.iter().enumerate() {
            let types = program.types();
            let shown = types.print(ty, &program.symbols, Notation::Ascii, usize::MAX);
            assert_eq!(types.can_end(ty), can_end, "{shown} in\n{text}");
            *if can_end { &mut ending } else { &mut endless } += 1;
            whole += &format!("assume p{place} |- c: {shown}\n");
        }
        // The two programs number their types apart, so both are walked in step.
        let again = accept(&whole).unwrap_or_else(|| panic!("{whole}"));
        let read = |place: usize| again.interface(&again.definitions[place].signature)[0];
        let mut pairs = vec![(root, read(0))];
        let mut images = FxHashMap::default();
        while let Some((ours, theirs)) = pairs.pop() {
            let (mut first, mut second) = (program.types(), again.types());
            if images.insert(first.canonical(ours), second.canonical(theirs)).is_none() {
                for label in first.alternatives(ours) {
                    let (a, b) = (first.after(ours, label), second.after(theirs, label));
                    pairs.extend(a.0.zip(b.0).into_iter().chain(a.1.zip(b.1)));
                }
            }
        }
        for (place, ty) in ends.keys().enumerate() {
            assert_eq!(read(place + 1), images[ty], "p{place} in\n{whole}");
        }
    }
    assert!(ending > 300 && endless > 300, "{ending} can end, and {endless} cannot");
}
