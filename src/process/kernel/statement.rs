//! The goals that a statement comes to.

use super::goal::{Goal, Inputs, Judgment, Port};
use super::net::{Kind, Net, NodeId};
use super::proof::{PortId, Shown, Statement};
use super::{Checked, Kernel, Refusal, require};
use crate::process::core::{DefinitionId, Slot};

impl Kernel<'_> {
    pub fn goals(&self, statement: &Statement) -> Checked<Vec<Goal>> {
        Ok(match statement {
            Statement::Congruent(names) | Statement::Below(names) => {
                let [(left, ports), (right, others)] =
                    [self.start(&names[0])?, self.start(&names[1])?];
                let is_alike = |(a, b): (&Port, &Port)| self.is_alike(*a, *b);
                let fits = ports.len() == others.len() && ports.iter().zip(&others).all(is_alike);
                require(fits, "the processes have two interfaces")?;
                let speaks = [true, matches!(statement, Statement::Congruent(_))];
                vec![Goal::new(
                    Judgment::Below { speaks, inputs: Inputs::Common },
                    [left, right],
                    ports,
                )]
            }
            Statement::Forwards(name) => {
                let (net, ports) = self.start(name)?;
                let fits = matches!(ports[..], [o, i] if self.is_alike(o, Port { outside_provides: false, ..i }));
                require(fits, "the process has not the interface of a forwarder")?;
                let mut wire = net.clone();
                wire.forward(NodeId::FIRST, Slot::at(1));
                let judgment = Judgment::Below { speaks: [true; 2], inputs: Inputs::Any };
                vec![Goal::new(judgment, [net, wire], ports)]
            }
            Statement::Shows { process, trees } => {
                require(trees.len() == self.start(process)?.1.len(), "a channel has no tree")?;
                let goal = |(channel, tree): (usize, &Vec<Shown>)| {
                    self.showing(process, channel, tree.clone())
                };
                trees.iter().enumerate().map(goal).collect::<Checked<_>>()?
            }
            Statement::Apart { context, processes, channel, way, ends } => {
                require(ends[0] != ends[1], "the two ends of the way are the same")?;
                let goal = |(process, end): (&String, &Option<String>)| {
                    let node = |word: &String, payload, rest| Shown::Message {
                        word: word.clone(),
                        payload,
                        rest,
                    };
                    let steps = way.iter().zip(1..).map(|((word, turns), next)| {
                        node(word, turns.then_some(next), (!turns).then_some(next))
                    });
                    let last = end.as_ref().map_or(Shown::Silent, |word| node(word, None, None));
                    self.showing(
                        &format!("{context}[{process}]"),
                        *channel,
                        steps.chain([last]).collect(),
                    )
                };
                processes.iter().zip(ends).map(goal).collect::<Checked<_>>()?
            }
        })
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

    fn showing(&self, process: &str, channel: usize, tree: Vec<Shown>) -> Checked<Goal> {
        let (net, ports) = self.start(process)?;
        require(channel < ports.len(), "there is no such channel")?;
        let mut goal = Goal::new(Judgment::Shows(tree.into()), [net, Net::default()], ports);
        goal.watch_only(PortId::at(channel));
        Ok(goal)
    }
}
