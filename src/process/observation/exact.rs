//! The whole observation of a fair execution, where it is a regular tree.
//!
//! Each channel's tree is decided by the configuration behind it. When that recurs up to
//! renaming, so does the tree.

use rustc_hash::FxHashMap;

use super::{Kind, MAX_TREE_NODES, Node, Tree};
use crate::process::demand::code::{Code, NONE};
use crate::process::demand::{End, Evaluator, Key, Net, Outcome, Pace, Reach};
use crate::process::program::{Definition, Program};
use crate::process::types::Type;

/// A configuration of more nodes than this is compared only once as much other work is done.
const SMALL: usize = 64;
const NODE_COST: u64 = 16;

/// A channel whose tree is wanted.
struct Question {
    net: Net,
    end: End,
    ty: Type,
    outside_provides: bool,
    /// Which child of which node it is.
    parent: Option<(u32, usize)>,
    /// When its configuration is next compared with earlier ones.
    due: u64,
}

/// The tree on each of a definition's channels, if all are found within `budget` steps, or else
/// within a quarter as many more at an eager pace, at which other configurations recur.
pub fn exact(program: &Program, definition: &Definition, budget: u64) -> Option<Vec<Tree>> {
    let (code, mut go_on) = (Code::new(program), |_| true);
    [(Pace::Lazy, budget), (Pace::SHORT_QUEUES, budget / 4)].into_iter().find_map(
        |(pace, budget)| {
            let mut evaluator = Evaluator::new(program, &code, 0, &mut go_on);
            evaluator.pace = pace;
            let channels = 0..definition.signature.0.len();
            channels.map(|channel| tree(&mut evaluator, definition, channel, budget)).collect()
        },
    )
}

fn tree(
    evaluator: &mut Evaluator,
    definition: &Definition,
    channel: usize,
    deadline: u64,
) -> Option<Tree> {
    let (net, ends) = Net::start(definition.entry(), definition.signature.0.len());
    let ty = definition.signature.0[channel].ty;
    let root = Question {
        net,
        end: ends[channel],
        ty,
        outside_provides: channel > 0,
        parent: None,
        due: 0,
    };
    let graph = explore(evaluator, root, deadline)?;
    let classes = minimize(evaluator, &graph, deadline);
    unroll(&graph, &classes)
}

/// The observation as a graph, whose nodes' children may be any nodes.
fn explore(evaluator: &mut Evaluator, root: Question, deadline: u64) -> Option<Vec<Node>> {
    let program = evaluator.program;
    let mut graph: Vec<Node> = Vec::new();
    let mut seen: FxHashMap<(Type, bool, Key), u32> = FxHashMap::default();
    let mut pending = vec![root];
    while let Some(mut question) = pending.pop() {
        let (ty, outside_provides, mut index) =
            (question.ty, question.outside_provides, graph.len() as u32);
        if evaluator.spent >= question.due {
            let key = narrow(evaluator, &mut question, deadline);
            index = *seen
                .entry((program.types().canonical(ty), outside_provides, key))
                .or_insert(index);
        }
        if let Some((parent, place)) = question.parent {
            graph[parent as usize].children[place] = index;
        }
        if (index as usize) < graph.len() {
            continue;
        }
        evaluator.spent += NODE_COST;
        let incoming = program.types().is_sent_from(ty, outside_provides);
        let label = match if incoming {
            Outcome::Silent
        } else {
            evaluator.ask(&mut question.net, question.end, deadline)
        } {
            _ if ty == Type::ERROR || graph.len() > MAX_TREE_NODES => return None,
            Outcome::Ready => question.net.message_at(question.end)?,
            Outcome::Silent | Outcome::Blocked(_) => {
                graph.push(Node::new(Kind::Silent, ty, incoming));
                continue;
            }
            Outcome::Assumed(_) | Outcome::Unfinished => return None,
        };
        let mut node = Node::new(Kind::Message(program.types().message_at(ty, label)), ty, false);
        let (rest, payload) = program.types().after_at(ty, label);
        node.children.extend([payload, rest].into_iter().flatten().map(|_| NONE));
        let sent = question.net.take_output(question.end, payload.map(|_| 1));
        let sent = payload.map(|ty| {
            let slice = evaluator.slice(&question.net, sent, &mut |_| None);
            question.net.sever(sent);
            Question {
                end: slice.end(),
                net: slice.net,
                ty,
                outside_provides: false,
                parent: Some((index, 0)),
                due: 0,
            }
        });
        pending.extend(rest.map(|ty| Question {
            ty,
            parent: Some((index, node.children.len() - 1)),
            ..question
        }));
        pending.extend(sent);
        graph.push(node);
    }
    Some(graph)
}

/// Keeps only what is behind the question's channel, and gives its key.
fn narrow(evaluator: &mut Evaluator, question: &mut Question, deadline: u64) -> Key {
    if question.net.message_at(question.end).is_none() {
        evaluator.drain_queues(&mut question.net);
    }
    let before = evaluator.spent;
    let mut slice = evaluator.slice(&question.net, question.end, &mut |_| None);
    evaluator.settle(&mut slice, deadline);
    (question.end, question.net) = (slice.end(), slice.net);
    let key = evaluator.key(&question.net, question.end, Reach::All);
    question.due = if question.net.size() > SMALL { 2 * evaluator.spent - before } else { 0 };
    key
}

/// A class for each node, equal where their trees are. Without time for that, all differ.
fn minimize(evaluator: &mut Evaluator, graph: &[Node], deadline: u64) -> Vec<u32> {
    let is_cyclic =
        (0..).zip(graph).any(|(index, node)| node.children.iter().any(|&child| child <= index));
    let (mut classes, mut count) = (vec![0; graph.len()], 0);
    while is_cyclic && !evaluator.is_past(deadline) {
        let mut numbers = FxHashMap::default();
        let refine = |node: &Node| {
            let message = if let Kind::Message(message) = node.kind { Some(message) } else { None };
            let children: smallvec::SmallVec<[u32; 2]> =
                node.children.iter().map(|&child| classes[child as usize]).collect();
            let fresh = numbers.len() as u32;
            *numbers.entry((message, children)).or_insert(fresh)
        };
        classes = graph.iter().map(refine).collect();
        evaluator.spent += graph.len() as u64;
        if std::mem::replace(&mut count, numbers.len()) == numbers.len() {
            return classes;
        }
    }
    (0..graph.len() as u32).collect()
}

/// Follows the graph from its first node, with a back edge wherever a class recurs on a path.
fn unroll(graph: &[Node], classes: &[u32]) -> Option<Tree> {
    let mut tree = Tree::default();
    // The classes on the current path, and for each class on it, its node in the tree.
    let (mut path, mut ancestors): (Vec<u32>, _) = (Vec::new(), vec![NONE; graph.len()]);
    let mut pending = vec![(0, None, 0)];
    while let Some((index, parent, depth)) = pending.pop() {
        path.drain(depth..).for_each(|class| ancestors[class as usize] = NONE);
        let (node, class) = (&graph[index as usize], classes[index as usize]);
        let kind = match ancestors[class as usize] {
            NONE => node.kind,
            ancestor => Kind::Back(ancestor),
        };
        let added = tree.push(parent, Node::new(kind, node.ty, node.incoming));
        if kind == node.kind {
            ancestors[class as usize] = added;
            path.push(class);
            pending
                .extend(node.children.iter().rev().map(|&child| (child, Some(added), depth + 1)));
        }
        // A graph of a few nodes can be a huge tree.
        if tree.0.len() > MAX_TREE_NODES {
            return None;
        }
    }
    Some(tree)
}
