//! Where to cut a pair into claims that are more general: below a part that both sides have, or
//! below a context that both have.

use super::Prover;
use super::normal::{onward, ways};
use crate::process::congruence::pair::Pair;
use crate::process::demand::{End, Kind, Net};

const MOST_CHOICES: usize = 10;

/// A channel on each side, by its end and by the way there.
#[derive(Clone, PartialEq)]
pub struct Channel {
    pub ends: [End; 2],
    pub ways: [Vec<usize>; 2],
}

impl Channel {
    fn overlaps(&self, other: &Channel) -> bool {
        self.ways.iter().zip(&other.ways).any(|(a, b)| a.starts_with(b) || b.starts_with(a))
    }
}

impl Prover<'_> {
    /// Sets of channels to cut, the boldest first.
    pub fn cuts(&self, pair: &Pair) -> Vec<Vec<Channel>> {
        let mut common = self.common_parts(pair);
        common.sort_by_key(|&(_, size)| std::cmp::Reverse(size));
        let mut largest: Vec<Channel> = Vec::new();
        for (channel, _) in &common {
            if !largest.iter().any(|other| other.overlaps(channel)) {
                largest.push(channel.clone());
            }
        }
        let differences = [usize::MAX, 1].map(|depth| self.differences(pair, depth));
        let singles = common.into_iter().map(|(channel, _)| vec![channel]);
        let mut choices: Vec<Vec<Channel>> = Vec::new();
        for choice in differences.into_iter().chain([largest]).chain(singles) {
            if !choice.is_empty() && !choices.contains(&choice) && choices.len() < MOST_CHOICES {
                choices.push(choice);
            }
        }
        choices
    }

    /// The parts that stand on both sides and could be a process's argument, with their sizes.
    fn common_parts(&self, pair: &Pair) -> Vec<(Channel, usize)> {
        let [lefts, rights] = pair.nets.each_ref().map(|net| {
            let mut parts = ways(net, pair.focus);
            parts.retain(|&(end, _)| self.is_argument(net, end));
            parts
        });
        let mut common = Vec::new();
        for ((left, there), (right, here)) in
            lefts.iter().flat_map(|left| rights.iter().map(move |right| (left, right)))
        {
            let channel = Channel { ends: [*left, *right], ways: [there.clone(), here.clone()] };
            common.extend(self.equal_size(pair, channel.ends).map(|size| (channel, size)));
        }
        common
    }

    pub fn is_argument(&self, net: &Net, end: End) -> bool {
        let (joint, types) = (net.joint(end), self.evaluator.program.types());
        let is_part = net.across(end).is_some_and(|node| !matches!(node.kind, Kind::Port(_)));
        is_part && !joint.provides && self.argument_types.contains(&types.canonical(joint.ty))
    }

    /// The channels at which the sides first differ, or at `depth`, under a context that both have.
    fn differences(&self, pair: &Pair, depth: usize) -> Vec<Channel> {
        let roots = pair.nets[0].port(pair.focus).zip(pair.nets[1].port(pair.focus));
        let (mut pending, mut found) =
            (Vec::from_iter(roots.map(|(a, b)| ([a, b], Vec::new()))), Vec::new());
        while let Some((ends, way)) = pending.pop() {
            if self.equal_size(pair, ends).is_some() {
                continue;
            }
            match self.children(pair, ends).filter(|_| way.len() < depth) {
                Some(children) => pending.extend(
                    children.into_iter().map(|(place, ends)| (ends, [&way[..], &[place]].concat())),
                ),
                None if way.is_empty() || !self.has_one_type(pair, ends) => return Vec::new(),
                None => found.push(Channel { ends, ways: [way.clone(), way] }),
            }
        }
        found
    }

    /// How many ends lie behind these, if the two parts are equal, port for port.
    fn equal_size(&self, pair: &Pair, ends: [End; 2]) -> Option<usize> {
        let (mut pending, mut size) = (vec![ends], 0);
        while let Some(ends) = pending.pop() {
            pending.extend(self.children(pair, ends)?.into_iter().map(|(_, ends)| ends));
            size += 1;
        }
        Some(size)
    }

    /// If the nodes across from two ends are alike, their other ends.
    fn children(&self, pair: &Pair, ends: [End; 2]) -> Option<Vec<(usize, [End; 2])>> {
        self.evaluator.budget.spend(1);
        let ([left, right], [a, b]) = (&pair.nets, ends);
        let is_alike =
            match (left.across(a).map(|node| node.kind), right.across(b).map(|node| node.kind)) {
                (
                    Some(Kind::Process { term: one, .. }),
                    Some(Kind::Process { term: other, .. }),
                ) => self.evaluator.class(one) == self.evaluator.class(other),
                (one, other) => one == other,
            };
        (is_alike && self.has_one_type(pair, ends)).then_some(())?;
        let (lefts, rights) = (onward(left, a), onward(right, b));
        let fits = lefts.iter().map(|each| each.0).eq(rights.iter().map(|each| each.0));
        fits.then(|| {
            lefts.into_iter().zip(rights).map(|((place, a), (_, b))| (place, [a, b])).collect()
        })
    }

    fn has_one_type(&self, pair: &Pair, [a, b]: [End; 2]) -> bool {
        let (a, b, types) =
            (pair.nets[0].joint(a), pair.nets[1].joint(b), self.evaluator.program.types());
        a.provides == b.provides && types.canonical(a.ty) == types.canonical(b.ty)
    }
}
