//! The rules that compare configurations: with each other, with a claim, or part by part.

use std::collections::BTreeMap;

use super::goal::{Change, Goal, Inputs, Judgment, Port};
use super::net::{End, Far, Kind, Net};
use super::proof::{Place, PortId, ProcessName, ScriptId, Side};
use super::{Checked, Kernel, OrRefuse, require};

const DIFFERS: &str = "the configurations differ";

/// The end that stands where the pattern has each of its ports, and whether it has unknown parts.
struct Instance {
    ports: Vec<(PortId, End)>,
    has_unknown: bool,
}

impl Kernel<'_> {
    /// Walks what lies behind two ends in step. A port or an unknown part of the pattern matches
    /// anything of its type. Other types play no part in what a net does.
    fn instance(
        &mut self,
        (pattern, start): (&Net, End),
        (net, end): (&Net, End),
    ) -> Checked<Instance> {
        let mut instance = Instance { ports: Vec::new(), has_unknown: false };
        let mut pending = vec![(start, end)];
        while let Some((near, end)) = pending.pop() {
            self.spend(1, 0)?;
            let Some(entry) = pattern.peer(near) else {
                let is_unknown = pattern.joints[near].far == Far::Unknown;
                instance.has_unknown |= is_unknown;
                let [model, joint] = [pattern.joints[near], net.joints[end]];
                let [a, b] = [model, joint].map(|joint| Port::watched(joint.ty, joint.provides));
                require(
                    if is_unknown { self.is_alike(a, b) } else { joint.far == Far::Dead },
                    DIFFERS,
                )?;
                continue;
            };
            let (model, far) = (pattern.owner(entry), net.peer(end));
            if let Kind::Port(port) = model.kind {
                instance.ports.push((port, end));
                continue;
            }
            let node = net.owner(far.or_refuse(DIFFERS)?);
            match (model.kind, node.kind) {
                (Kind::Process(_, a), Kind::Process(_, b)) => self.same_code(a, b)?,
                (a, b) => require(a == b, DIFFERS)?,
            }
            for place in 0..model.ends.len().max(node.ends.len()) {
                let [a, b] = [model, node].map(|node| node.ends.get(place).copied().flatten());
                require(a.is_some() == b.is_some() && (a == Some(entry)) == (b == far), DIFFERS)?;
                pending.extend(a.zip(b).filter(|&(a, _)| a != entry));
            }
        }
        Ok(instance)
    }

    pub fn same(&mut self, goal: &Goal) -> Checked {
        require(matches!(goal.judgment, Judgment::Below { .. }), "this rule is for two sides")?;
        let [left, right] = &goal.nets;
        for port in goal.watched().into_iter().map(Place::Port) {
            let (a, b) = (goal.end(Side::Left, port)?, goal.end(Side::Right, port)?);
            let Instance { ports, has_unknown } = self.instance((left, a), (right, b))?;
            let agree = ports.iter().all(|&(port, end)| right.port_facing(end) == Some(port));
            require(agree && !has_unknown, DIFFERS)?;
        }
        Ok(())
    }

    /// Checks that `goal` is an instance of `claim`, whose side `left` is its left. Gives the port
    /// of the goal for each of the claim's, or nothing where the claim's gets no input.
    pub fn link(
        &mut self,
        goal: &Goal,
        claim: &Goal,
        left: Side,
    ) -> Checked<BTreeMap<PortId, Option<PortId>>> {
        let facing = |side: Side| if left == Side::Left { side } else { side.other() };
        let (mut sides, mut takes_any) = (&Side::BOTH[..1], false);
        let is_covered = match (&goal.judgment, &claim.judgment) {
            (Judgment::Below { inputs, .. }, Judgment::Below { inputs: more, speaks }) => {
                (sides, takes_any) = (&Side::BOTH, *more == Inputs::Any);
                inputs <= more && goal.speakers().all(|side| speaks[facing(side)])
            }
            _ if left != Side::Left => false,
            (Judgment::Shows { tree: a, .. }, Judgment::Shows { tree: b, .. }) => {
                std::rc::Rc::ptr_eq(a, b)
            }
            (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
        };
        let (watched, claimed) = (goal.watched(), claim.watched());
        require(is_covered && watched.len() == claimed.len(), "the claim says something else")?;

        let mut map: BTreeMap<_, _> =
            claimed.iter().copied().zip(watched.iter().copied().map(Some)).collect();
        for (&ours, &theirs) in watched.iter().zip(&claimed) {
            for &side in sides {
                let (net, end) = (&goal.nets[side], goal.end(side, Place::Port(ours))?);
                let pattern =
                    (&claim.nets[facing(side)], claim.end(facing(side), Place::Port(theirs))?);
                for (port, end) in self.instance(pattern, (net, end))?.ports {
                    let image = net.port_facing(end);
                    require(image.is_some() || net.joints[end].far == Far::Dead, DIFFERS)?;
                    require(*map.entry(port).or_insert(image) == image, DIFFERS)?;
                }
            }
        }
        let mut taken = rustc_hash::FxHashSet::default();
        for (&id, theirs) in &claim.ports {
            let Some(image) = *map.entry(id).or_default() else {
                require(takes_any, "the claim has another port")?;
                continue;
            };
            let ours = goal.port(image)?;
            let is_alike = self.is_alike(ours, *theirs);
            let fits = ours.node == theirs.node && (ours.is_burdened || !theirs.is_burdened);
            require(is_alike && fits && taken.insert(image), "the ports differ")?;
        }
        Ok(map)
    }

    pub fn is_alike(&self, a: Port, b: Port) -> bool {
        let types = self.program.types();
        types.canonical(a.ty) == types.canonical(b.ty) && a.outside_provides == b.outside_provides
    }

    /// Parts a channel on each side, and watches both halves: first that across from these ends,
    /// then that in their place, which it gives.
    pub fn cut(&mut self, goal: &mut Goal, ends: [End; 2]) -> Checked<PortId> {
        goal.widen(Inputs::Typed)?;
        let [near, other] = Side::BOTH.map(|side| {
            let joint = goal.nets[side].joints[ends[side]];
            Port::watched(joint.ty, !joint.provides)
        });
        require(self.is_alike(near, other), "the channels have two types")?;
        let far = Port { outside_provides: !near.outside_provides, ..near };
        let ids = [goal.add_port(near), goal.add_port(far)];
        for (net, end) in goal.nets.iter_mut().zip(ends) {
            let joint = net.joints[end];
            let halves = [net.face(end), net.new_end(joint.ty, joint.provides)];
            ids.into_iter().zip(halves).for_each(|(id, half)| net.add_port(id, half));
            net.connect(Far::End(halves[1]), joint.far);
        }
        Ok(ids[1])
    }

    /// Transitivity. Any typed configuration may stand in the middle; the claim only suggests one.
    pub fn through(
        &mut self,
        goal: &mut Goal,
        (side, way): (Side, &[usize]),
        (claim, from): (&Goal, Side),
        script: ScriptId,
    ) -> Checked {
        goal.widen(Inputs::Any)?;
        let root = *claim.watched().first().or_refuse("the claim watches no port")?;
        let (end, net) = (goal.along(side, way)?.0, &goal.nets[side]);
        let pattern = (&claim.nets[from], claim.end(from, Place::Port(root))?);
        let bound = self.instance(pattern, (net, end))?.ports;
        let inner = bound.iter().map(|&(port, inner)| (port, inner, !net.joints[inner].provides));
        for (port, end, outside_provides) in inner.chain([(root, end, net.joints[end].provides)]) {
            let ours = Port::watched(net.joints[end].ty, outside_provides);
            require(self.is_alike(ours, claim.port(port)?), "the ports differ")?;
        }

        // The old part is parted from the rest on its own side, and left out of reach.
        let mut middle = net.clone();
        let mut borders: BTreeMap<_, _> =
            bound.iter().map(|&(port, inner)| (port, net.joints[inner].far)).collect();
        let is_wire = bound.iter().any(|&(_, inner)| inner == end);
        let old = bound.iter().map(|&(_, inner)| inner).chain(net.peer(end));
        old.filter(|_| !is_wire).for_each(|inner| middle.joints[inner].far = Far::Unknown);
        let part = claim.nets[from.other()].trimmed(&[root]).renamed(&mut middle);
        let start = part.find(Place::Port(root)).or_refuse("there is no such channel")?;
        let open = middle.graft(end, &part, start);
        let mut joins: Vec<_> =
            open.iter().map(|(port, near)| (Far::End(*near), borders.remove(port))).collect();
        joins.extend(borders.into_values().map(|far| (far, None)));
        joins.sort_by_key(|&(_, far)| !matches!(far, Some(Far::End(_))));
        joins.into_iter().for_each(|(near, far)| middle.connect(near, far.unwrap_or(Far::Dead)));
        let middle = middle.trimmed(&goal.watched());

        let mut first = self.copy(goal)?;
        (first.nets[side.other()], first.steps[side.other()]) = (middle.clone(), Change::Unrelated);
        (goal.nets[side], goal.steps[side]) = (middle, Change::Unrelated);
        self.spend(first.size() + goal.size(), 0)?;
        self.set(script, first)
    }
}

impl Net {
    fn port_facing(&self, end: End) -> Option<PortId> {
        if let Kind::Port(port) = self.owner(self.peer(end)?).kind { Some(port) } else { None }
    }

    /// With the next names of `host` for its processes, in the order of their own.
    fn renamed(mut self, host: &mut Net) -> Net {
        let by_name: BTreeMap<ProcessName, _> = self.processes.drain().collect();
        for node in by_name.into_values() {
            if let Kind::Process(name, _) = &mut self.nodes[node].kind {
                *name = host.fresh_name();
            }
        }
        self
    }
}
