//! The whole observation of a fair execution, where it is a regular tree.
//!
//! Each channel's tree is decided by the configuration behind it. When that recurs up to
//! renaming, so does the tree. What is given out is the graph that the kernel has accepted.

use rustc_hash::FxHashMap;

use super::{Kind, MAX_TREE_NODES, Node, Tree};
use crate::process::demand::{
    Border, Budget, Deadline, Evaluator, Fault, Journal, Key, MAX_BYTES, Net, Outcome, Pace,
};
use crate::process::kernel::proof::{Move, PortId, ScriptId, Shown, Side, Statement, Theorem};
use crate::process::kernel::{self, Accepted, Refusal};
use crate::process::program::{Definition, Program};
use crate::process::types::{Label, Type};

/// A configuration of more nodes than this is compared only once as much other work is done.
const SMALL: usize = 64;
const NODE_COST: u64 = 16;
/// For each message of a tree: its node, its moves, and their copies in the proof.
const BYTES_PER_NODE: usize = 600;

/// Each pace, and the part of the budget that it gets. Other configurations recur at the second.
const ATTEMPTS: [(Pace, u64); 2] = [(Pace::Lazy, 1), (Pace::SHORT_QUEUES, 4)];

/// A node of an observation, whose children may be any nodes.
struct Vertex {
    /// Nothing for a silence.
    label: Option<Label>,
    ty: Type,
    incoming: bool,
    payload: Option<usize>,
    rest: Option<usize>,
}

/// A channel whose tree is wanted.
struct Question {
    net: Net,
    port: PortId,
    next_port: PortId,
    journal: Journal,
    /// The vertex whose child it is, and whether it is the channel sent there.
    parent: Option<(usize, bool)>,
    /// When its configuration is next compared with earlier ones.
    due: u64,
}

/// The tree on each of a definition's channels, if all are found, and the kernel's word on them.
pub fn exact(
    program: &Program,
    definition: &Definition,
    budget: u64,
) -> Option<Result<(Vec<Tree>, Accepted), Refusal>> {
    let budget = Budget::new(budget, &|_| true);
    ATTEMPTS.into_iter().find_map(|(pace, parts)| {
        let (mut evaluator, deadline) =
            (Evaluator::new(program, &budget), budget.after(budget.total() / parts));
        evaluator.pace = pace;
        let (mut trees, mut shown, mut scripts) = (Vec::new(), Vec::new(), Vec::new());
        for port in PortId::range(definition.signature.0.len()) {
            let (graph, script) = explore(&mut evaluator, definition, port, deadline)?;
            let (classes, members) = minimize(&evaluator, &graph, deadline);
            trees.push(unroll(program, &graph, &classes, &members)?);
            shown.push(
                members.iter().map(|&member| state(program, &graph[member], &classes)).collect(),
            );
            scripts.push(script);
        }
        let statement = Statement::Shows { process: definition.name.clone(), trees: shown };
        Some(evaluator.submit(Theorem { statement, scripts }).map(|proof| (trees, proof)))
    })
}

fn explore(
    evaluator: &mut Evaluator,
    definition: &Definition,
    port: PortId,
    deadline: Deadline,
) -> Option<(Vec<Vertex>, ScriptId)> {
    let (program, journal) = (evaluator.program, evaluator.scripts.begin());
    let (root, next_port) = (journal.script, PortId::at(definition.signature.0.len()));
    let mut pending = vec![Question {
        net: Net::start(definition),
        port,
        next_port,
        journal,
        parent: None,
        due: 0,
    }];
    let (mut graph, mut bytes): (Vec<Vertex>, _) = (Vec::new(), 0);
    let mut seen: FxHashMap<(Type, bool, Key), (usize, ScriptId)> = FxHashMap::default();
    while let Some(mut question) = pending.pop() {
        let joint = question.net.joint(question.net.port(question.port)?);
        let (ty, mut index) = (joint.ty, graph.len());
        evaluator.budget.spend(NODE_COST);
        if evaluator.budget.is_past(deadline)
            || bytes + evaluator.scripts.bytes() > MAX_BYTES
            || program.types().is_opaque(ty)
        {
            return None;
        }
        if evaluator.budget.spent() >= question.due {
            let key = narrow(evaluator, &mut question, deadline);
            bytes += key.bytes();
            let key = (program.types().canonical(ty), joint.provides, key);
            if let Some(&(earlier, claim)) = seen.get(&key) {
                evaluator.scripts.end(&mut question.journal, Some(Move::Link(claim, Side::Left)));
                index = earlier;
            } else {
                evaluator.scripts.claim(&mut question.journal);
                seen.insert(key, (index, question.journal.script));
            }
        }
        match question.parent {
            Some((parent, true)) => graph[parent].payload = Some(index),
            Some((parent, false)) => graph[parent].rest = Some(index),
            None => {}
        }
        if index < graph.len() {
            continue;
        }
        let (incoming, end) =
            (program.types().is_sent_from(ty, joint.provides), question.net.port(question.port)?);
        let label = match if incoming {
            Outcome::Silent
        } else {
            evaluator.ask(&mut question.net, end, deadline)
        } {
            Outcome::Ready => Some(question.net.arrived(end)?),
            Outcome::Silent => None,
            _ => return None,
        };
        graph.push(Vertex { label, ty, incoming, payload: None, rest: None });
        bytes += BYTES_PER_NODE;
        question.journal.collect(Side::Left, &mut question.net);
        match label {
            Some(label) => {
                let next = pass(evaluator, question, (ty, label), index);
                bytes += next.iter().skip(1).map(|sent| sent.net.bytes()).sum::<usize>();
                pending.extend(next);
            }
            None => evaluator.scripts.end(&mut question.journal, None),
        }
    }
    Some((graph, root))
}

/// Takes the message of the vertex `index`. Gives the questions on its continuation and channel.
fn pass(
    evaluator: &mut Evaluator,
    mut question: Question,
    (ty, label): (Type, Label),
    index: usize,
) -> Vec<Question> {
    let (rest, payload) = evaluator.program.types().after(ty, label);
    let payload = payload.map(|_| question.next_port);
    question.net.take_output(question.port, rest.is_some(), payload);
    question.journal.moves.push(Move::Output(question.port));
    question.parent = Some((index, false));
    let Some(port) = payload else {
        if rest.is_none() {
            evaluator.scripts.end(&mut question.journal, None);
        }
        return Vec::from_iter(rest.map(|_| question));
    };
    let [goes_on, journal] = [(); 2].map(|()| evaluator.scripts.begin());
    evaluator
        .scripts
        .end(&mut question.journal, Some(Move::Each(vec![goes_on.script, journal.script])));
    (question.journal, question.next_port) = (goes_on, port.next());
    let net = evaluator.behind_port(&question.net, port, Border::NO_PORTS);
    let sent = Question {
        net,
        port,
        next_port: port.next(),
        journal,
        parent: Some((index, true)),
        due: 0,
    };
    vec![question, sent]
}

/// Keeps only what is behind the question's channel, and gives its key.
fn narrow(evaluator: &mut Evaluator, question: &mut Question, deadline: Deadline) -> Key {
    let Question { net, port, journal, .. } = question;
    if net.port(*port).and_then(|end| net.arrived(end)).is_none() {
        evaluator.drain_queues(net);
    }
    let before = evaluator.budget.spent();
    evaluator.narrow(net, *port, Border::NO_PORTS);
    if evaluator.pace != Pace::Lazy {
        evaluator.settle(net, *port, deadline);
        evaluator.narrow(net, *port, Border::NO_PORTS);
    }
    journal.collect(Side::Left, net);
    let (key, _) = evaluator.own_key(net, *port);
    question.due = if net.size() > SMALL { 2 * evaluator.budget.spent() - before } else { 0 };
    key
}

/// A class for each vertex, equal where their trees are, and the first vertex of each class.
/// Without time for that, all differ.
fn minimize(
    evaluator: &Evaluator,
    graph: &[Vertex],
    deadline: Deadline,
) -> (Vec<usize>, Vec<usize>) {
    let leads_back =
        |(index, vertex): (usize, &Vertex)| vertex.children().any(|child| child <= index);
    let is_cyclic = graph.iter().enumerate().any(leads_back);
    let (mut classes, mut count) = (vec![0; graph.len()], 0);
    while is_cyclic && !evaluator.budget.is_past(deadline) {
        let (mut numbers, mut members, types) =
            (FxHashMap::default(), Vec::new(), evaluator.program.types());
        let refine = |(index, vertex): (usize, &Vertex)| {
            let message = vertex.label.map(|label| types.message(vertex.ty, label));
            let children =
                [vertex.payload, vertex.rest].map(|child| child.map(|child| classes[child]));
            *numbers.entry((message, children)).or_insert_with(|| {
                members.push(index);
                members.len() - 1
            })
        };
        classes = graph.iter().enumerate().map(refine).collect();
        evaluator.budget.spend(graph.len());
        if std::mem::replace(&mut count, members.len()) == members.len()
            || Fault::TreeIsMergedTooSoon.is_planted()
        {
            return (classes, members);
        }
    }
    ((0..graph.len()).collect(), (0..graph.len()).collect())
}

impl Vertex {
    fn children(&self) -> impl DoubleEndedIterator<Item = usize> + use<> {
        self.payload.into_iter().chain(self.rest)
    }
}

fn state(program: &Program, vertex: &Vertex, classes: &[usize]) -> Shown {
    let [payload, rest] =
        [vertex.payload, vertex.rest].map(|child| child.map(|child| classes[child]));
    let word =
        |label| Shown::Message { word: kernel::word(program, vertex.ty, label), payload, rest };
    vertex.label.map_or(Shown::Silent, word)
}

/// Follows the classes from the first, with a back edge wherever one recurs on a path. A vertex
/// goes along, for the type at each place.
fn unroll(
    program: &Program,
    graph: &[Vertex],
    classes: &[usize],
    members: &[usize],
) -> Option<Tree> {
    let mut tree = Tree::default();
    // The classes on the current path, and for each class on it, its node in the tree.
    let (mut path, mut ancestors): (Vec<usize>, _) = (Vec::new(), vec![None; members.len()]);
    let mut pending = vec![(0, 0, None, 0)];
    while let Some((class, index, parent, depth)) = pending.pop() {
        path.drain(depth..).for_each(|class| ancestors[class] = None);
        let (stated, vertex) = (&graph[members[class]], &graph[index]);
        let message =
            stated.label.map(|label| Kind::Message(program.types().message(stated.ty, label)));
        let kind = ancestors[class].map(Kind::Back).or(message).unwrap_or(Kind::Silent);
        let added = tree.push(parent, Node::new(kind, vertex.ty, vertex.incoming));
        if ancestors[class].is_none() {
            ancestors[class] = Some(added);
            path.push(class);
            let children = [(stated.rest, vertex.rest), (stated.payload, vertex.payload)];
            pending.extend(children.into_iter().filter_map(|(stated, own)| {
                Some((classes[stated?], own.or(stated)?, Some(added), depth + 1))
            }));
        }
        // A graph of a few nodes can be a huge tree.
        if tree.0.len() > MAX_TREE_NODES {
            return None;
        }
    }
    Some(tree)
}
