//! Finds one net as a part of another, and puts a third in its place.

use std::collections::BTreeMap;

use super::Evaluator;
use super::net::{End, Ends, Far, Kind, Net};
use super::slice::NODE_COST;
use crate::process::kernel::proof::PortId;

/// For each port of a pattern, the end of the part that stands across from it.
pub type Bindings = BTreeMap<PortId, End>;

impl Evaluator<'_> {
    /// Whether what lies behind `end` is what lies behind the pattern's `root`, with anything at
    /// the pattern's ports.
    pub fn instance(
        &self,
        (pattern, root): (&Net, PortId),
        net: &Net,
        end: End,
    ) -> Option<Bindings> {
        let (mut bindings, mut pending) = (Bindings::new(), vec![(pattern.port(root)?, end)]);
        let types = self.program.types();
        while let Some((near, end)) = pending.pop() {
            self.budget.spend(1);
            let (model, joint) = (pattern.joint(near), net.joint(end));
            (model.provides == joint.provides
                && types.canonical(model.ty) == types.canonical(joint.ty))
            .then_some(())?;
            let Far::End(entry) = model.far else {
                (model.far == Far::Unknown || joint.far == Far::Dead).then_some(())?;
                continue;
            };
            let model = pattern.owner(entry);
            if let Kind::Port(port) = model.kind {
                bindings.insert(port, end);
                continue;
            }
            let (far, node) = (net.peer(end)?, net.across(end)?);
            let is_alike = match (model.kind, node.kind) {
                (Kind::Process { term: a, .. }, Kind::Process { term: b, .. }) => {
                    self.class(a) == self.class(b)
                }
                (a, b) => a == b,
            };
            (is_alike && pattern.position(entry) == net.position(far)).then_some(())?;
            for (&a, &b) in model.ends.iter().zip(&node.ends) {
                (a.is_some() == b.is_some()).then_some(())?;
                pending.extend(a.zip(b).filter(|&(a, _)| a != entry));
            }
        }
        Some(bindings)
    }

    /// Puts what lies behind `root` in `new` in place of the part behind `end` that has these
    /// `bindings`. The old part stays, out of reach.
    pub fn replace(
        &self,
        net: &mut Net,
        end: End,
        bindings: &Bindings,
        (new, root): (&Net, PortId),
    ) {
        self.budget.spend(NODE_COST * new.size() as u64);
        let mut borders: BTreeMap<_, _> =
            bindings.iter().map(|(&port, &inner)| (port, net.joint(inner).far)).collect();
        let mut names: Vec<_> =
            new.node_ids().filter_map(|node| Some(new.process(node)?.0)).collect();
        names.sort();
        let names: BTreeMap<_, _> =
            names.into_iter().map(|name| (name, net.fresh_name())).collect();
        let (mut pending, mut joins) = (Vec::from_iter(new.port(root).zip(Some(end))), Vec::new());
        while let Some((old, copied)) = pending.pop() {
            let Some(entry) = new.peer(old) else {
                joins.push((Far::End(copied), new.joint(old).far));
                continue;
            };
            let mut kind = new.owner(entry).kind;
            match &mut kind {
                Kind::Port(port) => {
                    joins.push((Far::End(copied), borders.remove(port).unwrap_or(Far::Dead)));
                    continue;
                }
                Kind::Process { name, .. } => *name = names[name],
                Kind::Message(_) | Kind::Free => {}
            }
            let mut ends = Ends::new();
            for &own in &new.owner(entry).ends {
                let twin = own.map(|own| net.new_end(new.joint(own).ty, new.joint(own).provides));
                match own.zip(twin) {
                    Some((own, twin)) if own == entry => net.join(Far::End(twin), Far::End(copied)),
                    other => pending.extend(other),
                }
                ends.push(twin);
            }
            net.add(kind, ends);
        }
        joins.extend(borders.into_values().map(|far| (far, Far::Dead)));
        // A message is thrown away only once its other ends are joined.
        joins.sort_by_key(|&(_, far)| !matches!(far, Far::End(_)));
        joins.into_iter().for_each(|(a, b)| net.join(a, b));
    }
}
