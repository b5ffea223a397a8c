//! The goals that a statement comes to.

use std::rc::Rc;

use super::goal::{Goal, Inputs, Judgment, Port};
use super::net::{Kind, Net, NodeId};
use super::proof::{PortId, Shown, Statement, Theorem};
use super::{Checked, Kernel, OrRefuse, Refusal, require};
use crate::process::core::{DefinitionId, Slot};

impl Statement {
    pub(super) fn goal_count(&self) -> usize {
        match self {
            Statement::Congruent(_) | Statement::Below(_) | Statement::Forwards(_) => 1,
            Statement::Shows { trees, .. } => trees.len().max(1),
            Statement::Apart { .. } => 2,
        }
    }
}

impl Kernel<'_> {
    pub fn goal(&self, statement: &Statement, index: usize) -> Checked<Goal> {
        match statement {
            Statement::Congruent([p, q]) | Statement::Below([p, q]) => {
                let [(left, ports), (right, others)] = [self.start(p)?, self.start(q)?];
                let (gaps, ids) = (self.program.gaps(), [self.definition(p)?, self.definition(q)?]);
                require(ids.iter().all(|&id| !gaps[id]), "a process reaches a gap")?;
                let is_alike = |(a, b): (&Port, &Port)| self.is_alike(*a, *b);
                let fits = ports.len() == others.len() && ports.iter().zip(&others).all(is_alike);
                require(fits, "the processes have two interfaces")?;
                let speaks = [true, matches!(statement, Statement::Congruent(_))];
                Ok(Goal::new(
                    Judgment::Below { speaks, inputs: Inputs::Common },
                    [left, right],
                    ports,
                ))
            }
            Statement::Forwards(name) => {
                let ((net, ports), types) = (self.start(name)?, self.program.types());
                let fits =
                    matches!(ports[..], [o, i] if types.canonical(o.ty) == types.canonical(i.ty));
                require(fits, "the process has not the interface of a forwarder")?;
                let mut wire = net.clone();
                wire.forward(NodeId::FIRST, Slot::at(1));
                Ok(Goal::new(
                    Judgment::Below { speaks: [true; 2], inputs: Inputs::Any },
                    [net, wire],
                    ports,
                ))
            }
            Statement::Shows { process, trees } => {
                let tree = trees.get(index).or_refuse("a channel has no tree")?;
                let goal = self.showing(process, index, (tree.as_slice().into(), true))?;
                require(trees.len() == goal.ports.len(), "a channel has no tree").map(|()| goal)
            }
            Statement::Apart { context, processes, channel, way, ends } => {
                require(ends[0] != ends[1], "the two ends of the way are the same")?;
                let node = |word: &String, payload, rest| Shown::Message {
                    word: word.clone(),
                    payload,
                    rest,
                };
                let steps = way.iter().zip(1..).map(|((word, turns), next)| {
                    node(word, turns.then_some(next), (!turns).then_some(next))
                });
                let last =
                    ends[index].as_ref().map_or(Shown::Silent, |word| node(word, None, None));
                let process = format!("{context}[{}]", processes[index]);
                self.showing(&process, *channel, (steps.chain([last]).collect(), false))
            }
        }
    }

    /// A proof that has been read with atoms for type variables says nothing of other processes.
    pub fn check_parametric(&self, theorems: &[Theorem]) -> Checked {
        let names = theorems.iter().flat_map(|theorem| match &theorem.statement {
            Statement::Congruent(names) | Statement::Below(names) => &names[..],
            Statement::Forwards(name) => std::slice::from_ref(name),
            Statement::Shows { .. } | Statement::Apart { .. } => &[],
        });
        let processes: Vec<_> = names.map(|name| self.definition(name)).collect::<Checked<_>>()?;
        require(self.program.is_parametric(&processes), "an `assume` may tell types apart")
    }

    pub fn definition(&self, name: &str) -> Checked<DefinitionId> {
        self.program.opened.get(name).copied().ok_or(Refusal::Missing(name.to_owned()))
    }

    /// A process by itself, with a watched port on each of its channels.
    fn start(&self, name: &str) -> Checked<(Net, Vec<Port>)> {
        let (definition, mut net) =
            (&self.program.definitions[self.definition(name)?], Net::default());
        let channels = definition.signature.0.iter().enumerate();
        let ports: Vec<Port> =
            channels.map(|(at, channel)| Port::watched(channel.ty, at > 0)).collect();
        let ends: Vec<_> =
            ports.iter().map(|port| net.new_end(port.ty, !port.outside_provides)).collect();
        let process = Kind::Process(net.fresh_name(), definition.body());
        net.add(process, ends.iter().copied().map(Some).collect());
        for (port, end) in PortId::range(ends.len()).zip(ends) {
            let outside = net.face(end);
            net.add_port(port, outside);
        }
        Ok((net, ports))
    }

    fn showing(
        &self,
        process: &str,
        channel: usize,
        (tree, is_whole): (Rc<[Shown]>, bool),
    ) -> Checked<Goal> {
        let (net, ports) = self.start(process)?;
        require(channel < ports.len(), "there is no such channel")?;
        let mut goal = Goal::new(Judgment::Shows { tree, is_whole }, [net, Net::default()], ports);
        goal.watch_only(PortId::at(channel));
        Ok(goal)
    }
}
