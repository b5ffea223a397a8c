//! The paper's fairness remembers: what applied once must fire, even after it was disabled. So a
//! way to a fair tail is searched for among multisets paired with the disabled moves that are owed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Components, NOWHERE};
use super::tails::{Arena, Kind, Tails};
use crate::rewriting::engine::MoveId;
use crate::rewriting::search::{Edge, Node, SearchContext, Stop};

/// The most words that are spent on knowing which moves can still fire.
const MOST_WORDS: usize = 16 << 20;

struct Position {
    edge: Edge,
    before: u32,
    /// In order.
    owed: Box<[MoveId]>,
}

/// A walk from the start into a tail, and what is owed there, all of which the tail can pay.
pub type Stem = (Vec<Edge>, Vec<MoveId>);

pub fn stem(
    arena: &Arena,
    tails: &Tails,
    context: &mut SearchContext,
) -> Result<Option<Stem>, Stop> {
    let graph = arena.graph;
    let allows = |from, edge| arena.allows(Kind::Paper, from, edge);
    let mut paid_in: FxHashSet<(u32, MoveId)> = FxHashSet::default();
    for &node in arena.nodes.iter().filter(|&&node| tails[node as usize] != NOWHERE) {
        let tail = tails[node as usize];
        let inner = graph
            .from(node)
            .iter()
            .filter(|&&it| allows(node, it) && tails[it.to as usize] == tail);
        paid_in.extend(inner.map(|edge| (tail, edge.by)));
    }
    let future = Future::new(arena, tails, context.visitor.move_count());
    let mut positions =
        vec![Position { edge: Edge { to: 0, by: 0 }, before: 0, owed: Box::default() }];
    let mut by_node: FxHashMap<Node, Vec<u32>> = FxHashMap::from_iter([(0, vec![0])]);
    let (mut at, mut bytes) = (0, 0);
    while let Some(position) = positions.get(at).filter(|_| !arena.nodes.is_empty()) {
        let (node, mut all) = (position.edge.to, position.owed.to_vec());
        let tail = tails[node as usize];
        if tail != NOWHERE && all.iter().all(|&id| paid_in.contains(&(tail, id))) {
            let back = std::iter::successors(Some(at), |&at| Some(positions[at].before as usize));
            let mut walk: Vec<Edge> =
                back.take_while(|&at| at > 0).map(|at| positions[at].edge).collect();
            walk.reverse();
            return Ok(Some((walk, all)));
        }
        // One that fires once applies until it does, so it can always be paid.
        all.extend(
            graph.from(node).iter().map(|it| it.by).filter(|&it| !context.visitor.rule_of(it).once),
        );
        all.sort();
        for &edge in graph.from(node).iter().filter(|&&edge| allows(node, edge)) {
            let lost = arena.lost(node, edge);
            let mut owed: Vec<MoveId> = all.iter().copied().filter(|&id| id != edge.by).collect();
            context.spend(8 + all.len() as u64, &|| graph.footprint() + bytes)?;
            let is_payable =
                |&id: &MoveId| arena.names(id) & lost == 0 && future.can_fire(edge.to, id);
            if !future.has_tail(edge.to) || !owed.iter().all(is_payable) {
                continue;
            }
            for enabled in graph.from(edge.to) {
                if let Ok(place) = owed.binary_search(&enabled.by) {
                    owed.remove(place);
                }
            }
            // Whoever owes less in the same multiset can do all that this could.
            let others = by_node.entry(edge.to).or_default();
            context.visitor.work += 2 * others.len() as u64;
            let owes_less = |&other: &u32| {
                positions[other as usize].owed.iter().all(|it| owed.binary_search(it).is_ok())
            };
            if !others.iter().any(owes_less) {
                others.push(positions.len() as u32);
                bytes += 128 + size_of_val(&owed[..]);
                positions.push(Position { edge, before: at as u32, owed: owed.into() });
            }
        }
        at += 1;
    }
    Ok(None)
}

/// What can still happen on the way from each node to a tail.
struct Future {
    parts: Vec<u32>,
    has_tail: Vec<bool>,
    /// For each part, a bit for each move. Empty if there is no room for them.
    bits: Vec<u64>,
    words: usize,
}

impl Future {
    fn new(arena: &Arena, tails: &Tails, moves: usize) -> Self {
        let graph = arena.graph;
        let allows = |from, edge| arena.allows(Kind::Paper, from, edge);
        let (mut parts, mut has_tail, mut bits) =
            (vec![NOWHERE; graph.len()], Vec::new(), Vec::new());
        let mut words = moves.div_ceil(64);
        Components::new(graph.len()).split(graph, &arena.nodes, &allows, &mut |part| {
            let own = has_tail.len();
            part.iter().for_each(|&node| parts[node as usize] = own as u32);
            let edges = || {
                part.iter()
                    .flat_map(|&node| graph.from(node).iter().filter(move |&&it| allows(node, it)))
            };
            let leads_on =
                edges().any(|edge| has_tail.get(parts[edge.to as usize] as usize) == Some(&true));
            has_tail.push(leads_on || part.iter().any(|&node| tails[node as usize] != NOWHERE));
            if (own + 1) * words > MOST_WORDS {
                (words, bits) = (0, Vec::new());
            }
            bits.resize((own + 1) * words, 0);
            for edge in
                edges().filter(|edge| words > 0 && has_tail[parts[edge.to as usize] as usize])
            {
                bits[own * words + edge.by as usize / 64] |= 1 << (edge.by % 64);
                let other = parts[edge.to as usize] as usize;
                for word in (0..words).take_while(|_| other != own) {
                    bits[own * words + word] |= bits[other * words + word];
                }
            }
        });
        Future { parts, has_tail, bits, words }
    }

    fn has_tail(&self, node: Node) -> bool {
        self.has_tail[self.parts[node as usize] as usize]
    }

    fn can_fire(&self, node: Node, id: MoveId) -> bool {
        let first = self.parts[node as usize] as usize * self.words;
        self.words == 0 || self.bits[first + id as usize / 64] >> (id % 64) & 1 == 1
    }
}
