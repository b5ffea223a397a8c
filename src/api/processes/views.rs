//! A running process's observation, configuration and network in their wire form.

use super::exact::whole_trees;
use super::{DEFAULT_DEPTH, Machine};
use crate::api::convert::WireMessage;
use crate::api::{Error, convert, wire};
use crate::execution::{Run, Status};
use crate::process::core::TermId;
use crate::process::machine::{EntryId, FactKind, Link, Role};
use crate::process::observation::{Kind, Node, Observer, Tree};
use crate::process::program::{Definition, Program};
use crate::process::types::{Message, Notation};
use crate::source::Source;

const MAX_FOLDED_NODES: usize = 1_000_000;
const MAX_LISTED_FACTS: usize = 1_000_000;
const DEFAULT_NETWORK_NODES: u32 = 60;

pub fn observation(
    source: &Source,
    run: &Run<Machine>,
    options: wire::ObservationOptions,
) -> Result<Vec<wire::Observation>, Error> {
    let machine = run.engine();
    let observer = Observer { machine, is_over: matches!(run.status(), Status::Finished) };
    let depth =
        options.depth.unwrap_or(if options.fold.is_some() { u32::MAX } else { DEFAULT_DEPTH });
    let roots = match options.root {
        Some(root) if (root as usize) < machine.log().length() => root as usize..root as usize + 1,
        Some(root) => return Err(Error::Misuse(format!("there is no observed channel {root}"))),
        None => 0..machine.definition().signature.0.len(),
    };
    let whole = (options.exact && options.root.is_none()).then(|| whole_trees(run, options.budget));
    let is_drawable = |tree: &Tree| options.fold.is_none_or(|size| tree.0.len() <= size as usize);
    if let Some(Ok((trees, _))) = &whole
        && trees.iter().all(is_drawable)
    {
        let whole = |(root, tree)| wire::Observation {
            exact: true,
            ..observed(source, machine, root, tree)
        };
        return Ok(EntryId::range(trees.len()).zip(trees).map(whole).collect());
    }
    let refusal = whole.and_then(|whole| whole.err()?);
    let observations = roots.map(EntryId::at).map(|root| {
        let revealed = options.reveal.map(|step| observer.ways_to(root, step as u32));
        let tree = match options.fold {
            Some(size) => observer.folded(
                root,
                depth,
                (size as usize).min(MAX_FOLDED_NODES),
                &revealed.unwrap_or_default(),
            ),
            None => observer.tree(root, depth),
        };
        wire::Observation { refusal: refusal.clone(), ..observed(source, machine, root, &tree) }
    });
    Ok(observations.collect())
}

/// The wire form of the tree observed on the entry `root` of a machine's log.
pub fn observed(
    source: &Source,
    machine: &Machine,
    root: EntryId,
    tree: &Tree,
) -> wire::Observation {
    let (program, entry) = (machine.program(), machine.log().entry(root));
    wire::Observation {
        channel: machine.channel_name(entry.name, entry.serial),
        r#type: program.show_type(entry.ty, Notation::Paper),
        provided: !entry.outside_provides(),
        text: tree.text(program),
        pretty: tree.pretty(program),
        nodes: tree.0.iter().map(|each| node(source, machine, each)).collect(),
        exact: false,
        refusal: None,
    }
}

fn node(source: &Source, machine: &Machine, node: &Node) -> wire::Node {
    use wire::NodeKind;
    let program = machine.program();
    let mut wired = wire::Node {
        id: node.entry.map(|entry| entry.index() as u32),
        children: node.children.to_vec(),
        incoming: node.incoming,
        step: node.step.map(u64::from),
        range: node.sender.map(|term| range(source, program, term)),
        ..wire::Node::default()
    };
    wired.kind = match node.kind {
        Kind::Message(Message::Close) => NodeKind::Close,
        Kind::Message(Message::Unfold) => NodeKind::Unfold,
        Kind::Message(Message::Channel) => NodeKind::Pair,
        Kind::Message(Message::Label(label)) => {
            wired.label = Some(program.symbols[label].to_owned());
            NodeKind::Label
        }
        Kind::Silent => NodeKind::Silent,
        Kind::Pending => NodeKind::Pending,
        Kind::Deeper => NodeKind::Deeper,
        Kind::Back(target) => {
            wired.target = Some(target);
            NodeKind::Back
        }
        Kind::Repeat { count, period } => {
            (wired.count, wired.period) = (Some(count), Some(period));
            NodeKind::Repeat
        }
        Kind::Gap(count) => {
            wired.count = Some(count);
            NodeKind::Gap
        }
    };
    if matches!(node.kind, Kind::Silent | Kind::Pending | Kind::Deeper) {
        wired.r#type = Some(program.show_type(node.ty, Notation::Paper));
    }
    if node.kind == Kind::Silent && node.incoming && node.entry.is_some() {
        wired.inputs =
            Some(machine.inputs(node.ty).into_iter().map(|(_, input)| input.into_wire()).collect());
    }
    wired
}

fn range(source: &Source, program: &Program, term: TermId) -> wire::Range {
    convert::range(source, program.core.sites[term].span)
}

pub fn configuration(
    source: &Source,
    run: &Run<Machine>,
    window: wire::Window,
) -> wire::Configuration {
    let machine = run.engine();
    let total = machine.items().count();
    let shown = convert::window(window, total);
    let facts =
        machine.items().skip(shown.start).take(shown.len().min(MAX_LISTED_FACTS)).map(|item| {
            let (kind, judgment, term) = machine.read(item);
            wire::Fact {
                text: judgment.text,
                predicate: None,
                kind: match kind {
                    FactKind::Proc => wire::FactKind::Proc,
                    FactKind::Msg => wire::FactKind::Msg,
                    FactKind::Type => wire::FactKind::Type,
                },
                copies: 1,
                step: (kind != FactKind::Type).then_some(judgment.origin),
                range: term.map(|term| range(source, machine.program(), term)),
            }
        });
    wire::Configuration { facts: facts.collect(), total: total as u32 }
}

pub fn network(
    source: &Source,
    run: &Run<Machine>,
    options: wire::NetworkOptions,
) -> wire::Network {
    let machine = run.engine();
    let links =
        machine.network(options.root, options.limit.unwrap_or(DEFAULT_NETWORK_NODES) as usize);
    let nodes = links.into_iter().map(|link| network_node(source, machine.program(), link));
    wire::Network { nodes: nodes.collect(), processes: machine.process_count() as u32 }
}

fn network_node(source: &Source, program: &Program, link: Link) -> wire::NetworkNode {
    let (channel, ty) = link
        .channel
        .map(|(name, ty)| (name, program.show_type(ty, Notation::Paper)))
        .unwrap_or_default();
    let node = wire::NetworkNode {
        actor: None,
        state: wire::NodeState::Outside,
        name: String::new(),
        process: String::new(),
        range: None,
        parent: link.parent,
        channel,
        r#type: ty,
        messages: link
            .messages
            .iter()
            .map(|&message| program.message_word(message).to_owned())
            .collect(),
        queued: link.queued,
        upward: link.upward,
        omitted: link.omitted,
    };
    match link.role {
        Role::Outside => node,
        Role::Ended => wire::NetworkNode { state: wire::NodeState::Ended, ..node },
        Role::Process { actor, term, text, is_ready } => {
            let running = program.core.term(term).callee().unwrap_or_else(|| program.owner(term));
            let Definition { name, .. } = &program.definitions[running];
            wire::NetworkNode {
                actor: Some(actor),
                state: if is_ready { wire::NodeState::Ready } else { wire::NodeState::Waiting },
                name: name.clone(),
                process: text,
                range: Some(range(source, program, term)),
                ..node
            }
        }
    }
}
