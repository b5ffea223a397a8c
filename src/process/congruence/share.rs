//! What both sides have in common need not be understood.
//!
//! A process that stands on both sides can be counted as part of the context, with ports in the
//! place of its channels. If the rest agrees on every port, the two agree whatever that process
//! does. The converse fails, so a difference found after this shows nothing.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::pair::{Next, Pair, Port, SIDES};
use crate::process::demand::code::{Op, Pc};
use crate::process::demand::{Evaluator, Net, NodeId};
use crate::process::program::Definition;

const MOST_ROUNDS: usize = 48;
const MOST_NODES: usize = 2000;

/// Takes the steps that only rearrange, on each side where there is an end to them.
pub fn unfold_structure(evaluator: &mut Evaluator, pair: &mut Pair) {
    for net in &mut pair.nets {
        let mut unfolded = net.clone();
        if rearrange(evaluator, &mut unfolded, &mut |_, _| false) {
            *net = unfolded;
        }
    }
}

/// Takes cuts, forwards, calls and unfoldings in each process until it `stops`. Says whether
/// there was an end to them.
fn rearrange(
    evaluator: &mut Evaluator,
    net: &mut Net,
    stops: &mut dyn FnMut(&Evaluator, Pc) -> bool,
) -> bool {
    let code = evaluator.code;
    for _ in 0..MOST_ROUNDS {
        let mut has_stepped = false;
        for node in 0..net.size().min(MOST_NODES) as NodeId {
            while let Some(pc) =
                net.pc(node).filter(|&pc| net.size() < MOST_NODES && !stops(evaluator, pc))
            {
                let is_jump = match code.op(pc) {
                    Op::Cut { .. } | Op::Forward { .. } => false,
                    Op::Jump { target, .. } if evaluator.class(target) != evaluator.class(pc) => {
                        true
                    }
                    _ => break,
                };
                evaluator.spent += 1;
                has_stepped |= net.step(node, code);
                if is_jump {
                    break;
                }
            }
        }
        evaluator.spent += net.size() as u64;
        if !has_stepped {
            return true;
        }
    }
    false
}

/// Shares the `assume`d process that a side waits for, and gives its ports.
pub fn assumed(evaluator: &mut Evaluator, pair: &mut Pair, next: [Next; 2]) -> Option<Range<u32>> {
    let awaited =
        next.map(|next| if let Next::Assumed(process) = next { Some(process) } else { None });
    let (side, process) = SIDES.into_iter().find_map(|side| Some((side, awaited[side]?)))?;
    let entry = pair.nets[side].pc(process)?;
    let mut processes = [process; 2];
    processes[1 - side] = match awaited[1 - side] {
        Some(other) if pair.nets[1 - side].pc(other) == Some(entry) => other,
        _ => {
            unfold_structure(evaluator, pair);
            let other = &pair.nets[1 - side];
            (0..other.size() as NodeId).find(|&node| other.pc(node) == Some(entry))?
        }
    };
    Some(share(evaluator, pair, processes, entry))
}

/// Shares two calls that are supposed alike, and gives their ports.
pub fn calls(evaluator: &Evaluator, pair: &mut Pair, calls: [(NodeId, Pc); 2]) -> Range<u32> {
    for (net, (process, _)) in pair.nets.iter_mut().zip(calls) {
        net.step(process, evaluator.code);
    }
    share(evaluator, pair, calls.map(|(process, _)| process), calls[0].1)
}

/// Shares the outermost processes that both sides call from the start, or only those without
/// arguments. Gives their names.
pub fn common_calls(evaluator: &mut Evaluator, pair: &mut Pair, only_closed: bool) -> Vec<String> {
    let program = evaluator.program;
    // What identifies the definition that starts at `pc`, if one does.
    let identity = |evaluator: &Evaluator, pc: Pc| {
        let definition @ Definition { signature, .. } = &program.definitions[program.owner_at(pc)];
        let is_wanted = definition.entry() == pc && (!only_closed || signature.0.len() == 1);
        is_wanted.then(|| (evaluator.class(pc), program.interface(signature)))
    };
    let [left, right] = pair.nets.each_ref().map(|net| {
        let mut entered = FxHashSet::default();
        rearrange(evaluator, &mut net.clone(), &mut |evaluator, pc| {
            entered.extend(identity(evaluator, pc));
            false
        });
        entered
    });
    let common = |evaluator: &Evaluator, pc| {
        identity(evaluator, pc).filter(|id| left.contains(id) && right.contains(id))
    };
    let [lefts, mut rights] = pair.nets.each_mut().map(|net| {
        rearrange(evaluator, net, &mut |evaluator, pc| common(evaluator, pc).is_some());
        let call = |node| net.pc(node).and_then(|pc| Some((node, pc, common(evaluator, pc)?)));
        (0..net.size() as NodeId).filter_map(call).collect::<Vec<_>>()
    });
    let mut names = Vec::new();
    for (left, entry, identity) in lefts {
        let Some(at) = rights.iter().position(|(_, _, other)| *other == identity) else { continue };
        share(evaluator, pair, [left, rights.remove(at).0], entry);
        let name = &program.definitions[program.owner_at(entry)].name;
        names.extend((!names.contains(name)).then(|| name.clone()));
    }
    names
}

/// Replaces a process on each side, each at the start of a definition like that at `entry`, with ports.
fn share(evaluator: &Evaluator, pair: &mut Pair, processes: [NodeId; 2], entry: Pc) -> Range<u32> {
    let program = evaluator.program;
    let (channels, first) =
        (&program.definitions[program.owner_at(entry)].signature.0, pair.ports.len() as u32);
    let ends = SIDES
        .map(|side| pair.nets[side].replace_with_ports(processes[side], first, channels.len()));
    for (slot, channel) in channels.iter().enumerate() {
        pair.ports.push(Port::new(
            channel.name,
            channel.ty,
            slot == 0,
            [ends[0][slot], ends[1][slot]],
        ));
    }
    first..pair.ports.len() as u32
}
