//! What is left to prove, and how much smaller a failure of it is than one of the last claim.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::net::{End, Net};
use super::proof::{Place, PortId, ScriptId, Shown, Side};
use super::{Checked, OrRefuse};
use crate::process::types::Type;

#[derive(Clone)]
pub struct Goal {
    pub judgment: Judgment,
    /// A judgment about one configuration has it on the left. A side that lacks a port is unknown
    /// there.
    pub nets: [Net; 2],
    pub ports: BTreeMap<PortId, Port>,
    pub next_port: PortId,
    /// The last claim on the way here that some move cites. Changes are counted from there.
    pub source: Option<ScriptId>,
    /// For each side, of the steps that it takes to fail.
    pub steps: [Change; 2],
    /// The ports of that claim on which a failure has lost a message since.
    pub shortened: Vec<PortId>,
}

#[derive(Clone)]
pub enum Judgment {
    /// Each side that `speaks` sends on the watched ports only what the other sends too.
    Below { speaks: [bool; 2], inputs: Inputs },
    /// With no input, each watched port carries its part of this tree. Unless that is whole,
    /// nothing is said of a child that it leaves out.
    Shows { tree: Rc<[Shown]>, is_whole: bool },
    /// Nothing ever comes out of the one port.
    Mute,
    /// The channel of the one port is never received on, nor dropped.
    Deaf,
    /// No exchange finishes all the ports.
    Unfinished,
}

/// The inputs that a goal speaks of. Each kind includes those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Inputs {
    /// What a typed context sends in an exchange that both sides take part in.
    Common,
    /// What a typed context sends to the side that speaks.
    Typed,
    Any,
}

#[derive(Clone, Copy)]
pub struct Port {
    pub ty: Type,
    pub outside_provides: bool,
    pub is_watched: bool,
    /// The exchange is known not to finish it.
    pub is_burdened: bool,
    /// Its node in the tree that the goal shows.
    pub node: usize,
    /// The port of the last claim that it goes on from.
    pub origin: Option<PortId>,
    /// Of the depth of a failure on it.
    pub depth: Change,
    /// For each pacing, by how much a failure on it is less, unless that is unrelated.
    pub margins: [Option<u32>; 2],
}

/// How a measure of a failure has changed. Of several cases, the greatest holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    Less,
    NoMore,
    Unrelated,
}

impl Change {
    pub fn lessen(&mut self) {
        if *self == Change::NoMore {
            *self = Change::Less;
        }
    }
}

impl Port {
    pub fn watched(ty: Type, outside_provides: bool) -> Port {
        let (origin, depth, margins) = (None, Change::Unrelated, [None; 2]);
        Port {
            ty,
            outside_provides,
            is_watched: true,
            is_burdened: false,
            node: 0,
            origin,
            depth,
            margins,
        }
    }
}

impl Goal {
    pub fn new(judgment: Judgment, nets: [Net; 2], ports: Vec<Port>) -> Goal {
        let next_port = PortId::at(ports.len());
        let ports = PortId::range(ports.len()).zip(ports).collect();
        Goal {
            judgment,
            nets,
            ports,
            next_port,
            source: None,
            steps: [Change::NoMore; 2],
            shortened: Vec::new(),
        }
    }

    pub fn size(&self) -> usize {
        self.nets[0].size() + self.nets[1].size() + self.ports.len() + 1
    }

    /// The sides whose runs can make it fail.
    pub fn speakers(&self) -> impl Iterator<Item = Side> + use<> {
        let speaks = match self.judgment {
            Judgment::Below { speaks, .. } => speaks,
            Judgment::Shows { .. } | Judgment::Mute | Judgment::Deaf | Judgment::Unfinished => {
                [true, false]
            }
        };
        Side::BOTH.into_iter().filter(move |&side| speaks[side])
    }

    pub fn watched(&self) -> Vec<PortId> {
        self.ports.iter().filter(|(_, port)| port.is_watched).map(|(&id, _)| id).collect()
    }

    pub fn watch_only(&mut self, only: PortId) {
        self.ports.iter_mut().for_each(|(&id, port)| port.is_watched = id == only);
    }

    /// The goal for one port, in `nets` that hold a part of its own.
    pub fn part(&self, watched: PortId, nets: [Net; 2]) -> Goal {
        let reached = nets.iter().flat_map(|net| net.ports.keys()).chain([&watched]);
        let ports = reached.filter_map(|id| Some((*id, *self.ports.get(id)?))).collect();
        let (judgment, shortened) = (self.judgment.clone(), self.shortened.clone());
        let mut part = Goal { judgment, nets, ports, shortened, ..*self };
        part.watch_only(watched);
        part
    }

    pub fn port(&self, port: PortId) -> Checked<Port> {
        self.ports.get(&port).copied().or_refuse("there is no such port")
    }

    pub fn add_port(&mut self, port: Port) -> PortId {
        let id = self.next_port;
        self.ports.insert(id, port);
        self.next_port = id.next();
        id
    }

    pub fn end(&self, side: Side, place: Place) -> Checked<End> {
        self.nets[side].find(place).or_refuse("there is no such channel")
    }

    /// Makes it the claim from which changes are counted.
    pub fn restart(&mut self, claim: ScriptId) {
        (self.source, self.steps, self.shortened) = (Some(claim), [Change::NoMore; 2], Vec::new());
        for (&id, port) in &mut self.ports {
            (port.origin, port.depth, port.margins) = (Some(id), Change::NoMore, [Some(0); 2]);
        }
    }

    /// Makes it speak of at least these inputs.
    pub fn widen(&mut self, least: Inputs) -> Checked {
        let Judgment::Below { inputs, .. } = &mut self.judgment else {
            return None.or_refuse("this rule is for two sides");
        };
        *inputs = if *inputs < least { least } else { *inputs };
        self.ports.values_mut().for_each(|port| port.is_burdened &= least != Inputs::Any);
        Ok(())
    }
}
