//! The rules that change one side, and leave what it sends as it was, or more general.

use super::facts::Variables;
use super::goal::{Goal, Judgment, Port};
use super::net::{End, Far, Kind, Net};
use super::proof::{Act, Place, PortId, ScriptId, Side, Work};
use super::steps::Wait;
use super::{Checked, Kernel, OrRefuse, require};

impl Kernel<'_> {
    pub fn work(&mut self, goal: &mut Goal, side: Side, work: Work) -> Checked {
        let process = |goal: &Goal, name| {
            goal.nets[side].processes.get(&name).copied().or_refuse("there is no such process")
        };
        match work {
            Work::Run(place, steps) => drop(self.run_from(goal, side, place, steps)?),
            Work::Silence(place, steps, script) => {
                let end = self.run_from(goal, side, place, steps)?;
                self.silence(goal, side, end.or_refuse("the wait is over")?, script)?;
            }
            Work::Step(name, steps) => {
                for _ in 0..steps {
                    let node = process(goal, name)?;
                    self.spend(1, goal.nets[side].size())?;
                    self.step(&mut goal.nets[side], node).or_refuse("the process cannot step")?;
                }
            }
            Work::Abandon(name) => {
                let (node, net) = (process(goal, name)?, &mut goal.nets[side]);
                let awaited = net.awaited(node, &self.program.core);
                let is_stuck = awaited.is_some_and(|end| net.joints[end].far == Far::Dead);
                for end in net.remove(node).into_iter().flatten() {
                    let far = net.free(end);
                    net.connect(far, if is_stuck { Far::Dead } else { Far::Unknown });
                }
            }
            Work::Never(act, name, slot) => {
                let (end, net) = (goal.end(side, Place::Held(name, slot))?, &mut goal.nets[side]);
                let Kind::Process(_, term) = net.owner(end).kind else { unreachable!() };
                self.never(act, term, slot)?;
                match act {
                    Act::Receive => net.sever(end, Far::Dead, Far::Unknown),
                    Act::Send | Act::SendAfterWaiting => net.sever(end, Far::Unknown, Far::Dead),
                }
            }
            Work::Retire(id) => {
                let (port, end) = (goal.port(id)?, goal.end(side, Place::Port(id))?);
                if !matches!(goal.judgment, Judgment::Shows { .. }) {
                    require(!goal.is_about_silence(), "this rule needs the port's type")?;
                    self.speechless(port.ty, port.outside_provides, Variables::AnyType)?;
                }
                goal.nets[side].sever(end, Far::Unknown, Far::Dead);
            }
            Work::Forget(place) => {
                let end = goal.end(side, place)?;
                goal.nets[side].sever(end, Far::Unknown, Far::Unknown);
            }
            Work::Trim => self.trim(goal, side)?,
        }
        Ok(())
    }

    /// Gives the end, if it is still waiting.
    fn run_from(
        &mut self,
        goal: &mut Goal,
        side: Side,
        at: Place,
        steps: u64,
    ) -> Checked<Option<End>> {
        let end = goal.end(side, at)?;
        // A failure on the one watched port takes every step that this port waits for.
        if steps > 0 && matches!(at, Place::Port(port) if goal.watched() == [port]) {
            goal.steps[side].lessen();
        }
        Ok(self.run(&mut goal.nets[side], end, steps)?.then_some(end))
    }

    fn silence(
        &mut self,
        goal: &mut Goal,
        side: Side,
        end: End,
        script: Option<ScriptId>,
    ) -> Checked {
        let net = &goal.nets[side];
        match script {
            Some(script) => {
                let mut silence = Goal::of_silence(net, end);
                // Only a silence can lead back to a claim that it comes from.
                if goal.is_about_silence() {
                    (silence.source, silence.steps) = (goal.source, goal.steps);
                }
                self.spend(silence.size(), 0)?;
                self.set(script, silence)?;
            }
            None => require(self.is_stuck(net, end)?, "a message may still come")?,
        }
        // Where it is this end's turn, what is across may still act on what it is sent.
        let (joint, types) = (net.joints[end], self.program.types());
        let is_idle = net.offers(end).is_some()
            || !types.is_opaque(joint.ty) && types.is_sent_from(joint.ty, !joint.provides);
        goal.nets[side].sever(end, Far::Dead, if is_idle { Far::Dead } else { Far::Unknown });
        Ok(())
    }

    pub fn is_stuck(&mut self, net: &Net, end: End) -> Checked<bool> {
        Ok(self.follow(net, end, u32::MAX)?.1 == Wait::Forever)
    }

    /// A silence follows from that of an end which it waits on.
    pub fn descend(&mut self, goal: &mut Goal, links: u32) -> Checked {
        require(goal.is_about_silence(), "this rule is for silences")?;
        let (start, net) = (goal.end(Side::Left, Place::Port(PortId::FIRST))?, &goal.nets[0]);
        let (end, _) = self.follow(net, start, links)?;
        require(end != start, "the port waits on no other channel")?;
        *goal = Goal { source: goal.source, steps: goal.steps, ..Goal::of_silence(net, end) };
        self.spend(goal.size(), 0)
    }

    /// Drops all that no watched port reaches.
    pub fn trim(&mut self, goal: &mut Goal, side: Side) -> Checked {
        goal.nets[side] = goal.nets[side].trimmed(&goal.watched());
        self.spend(goal.nets[side].size() + goal.ports.len(), 0)?;
        let is_reached = |id: &PortId| goal.nets.iter().any(|net| net.ports.contains_key(id));
        goal.ports.retain(|id, port| port.is_watched || is_reached(id));
        Ok(())
    }
}

impl Goal {
    /// That the message which has `end` is never received, or else that none comes to `end`.
    fn of_silence(net: &Net, end: End) -> Goal {
        let judgment = if net.offers(end).is_some() { Judgment::Deaf } else { Judgment::Mute };
        let port = Port::watched(net.joints[end].ty, net.joints[end].provides);
        Goal::new(judgment, [net.behind(end), Net::default()], vec![port])
    }

    pub fn is_about_silence(&self) -> bool {
        matches!(self.judgment, Judgment::Mute | Judgment::Deaf)
    }
}
