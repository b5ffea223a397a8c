//! The part of a configuration that lies behind one end: all that can affect what comes there.
//!
//! It stops at a channel on which the far side never sends, or the near side never receives.

use super::Evaluator;
use super::net::{End, Ends, Far, Kind, Net, ON};
use crate::process::core::Slot;
use crate::process::kernel::proof::{Act, Place, PortId, Work};

/// The work charged for each node that is written out or copied.
pub const NODE_COST: u64 = 8;

/// A process with more slots is taken to receive on all of them, as asking would be quadratic.
const WIDEST_ANALYZED: usize = 32;

/// What a slice does with what it comes to.
#[derive(Clone, Copy)]
pub enum Border<'a> {
    /// It keeps the ports that this holds of. No input may come on the others.
    Ports(&'a dyn Fn(PortId) -> bool),
    /// Ports are unknown, as they are in a proof of silence.
    Unknown,
    /// So is all beyond a message that a process has sent away from the root.
    UnknownPastSent,
}

impl Border<'_> {
    pub const ALL_PORTS: Border<'static> = Border::Ports(&|_| true);
    pub const NO_PORTS: Border<'static> = Border::Ports(&|_| false);
}

impl Evaluator<'_> {
    /// Keeps only what lies behind a port.
    pub fn narrow(&mut self, net: &mut Net, port: PortId, border: Border) {
        let (mut log, slice) = (std::mem::take(&mut net.log), self.behind_port(net, port, border));
        // Trimming twice is as trimming once.
        log.pop_if(|last| *last == Work::Trim);
        log.extend_from_slice(&slice.log);
        *net = slice;
        net.log = log;
    }

    pub fn behind_port(&mut self, net: &Net, port: PortId, border: Border) -> Net {
        net.port(port).map_or_else(Net::default, |end| self.slice(net, (port, end), false, border))
    }

    /// Copies what lies behind `end`, whose place `root` takes. The copy's log says how it was cut
    /// out. If `is_message`, the holder of the channel is kept even if it never answers.
    pub(super) fn slice(
        &mut self,
        net: &Net,
        (root, end): (PortId, End),
        is_message: bool,
        border: Border,
    ) -> Net {
        let mut copy = Net::default();
        copy.named = net.named;
        let twin = |copy: &mut Net, end| copy.new_end(net.joint(end).ty, net.joint(end).provides);
        let first = twin(&mut copy, end);
        copy.add_port(root, first);
        // Each end with its copy, and whether what is across is known to be kept.
        let mut pending = vec![(end, first, is_message)];
        while let Some((end, copied, is_kept)) = pending.pop() {
            if !self.budget.draw(NODE_COST) {
                return Net::default();
            }
            let far = if is_kept {
                net.joint(end).far
            } else {
                self.lead(net, end, border, &mut copy.log)
            };
            let Far::End(entry) = far else {
                copy.joint_mut(copied).far = far;
                continue;
            };
            let node = net.owner(entry);
            match (node.kind, border) {
                (Kind::Port(port), Border::Ports(_)) => copy.add_port_facing(port, copied),
                // Only the root's own channel can come here.
                (Kind::Port(_), _) => return Net::default(),
                (kind, _) => {
                    self.budget.spend(node.ends.len() / 4);
                    let mut ends = Ends::from_elem(None, node.ends.len());
                    for (place, &own) in node.ends.iter().enumerate() {
                        let Some(own) = own else { continue };
                        let new = *ends[place].insert(twin(&mut copy, own));
                        if own == entry {
                            copy.join(Far::End(new), Far::End(copied));
                        } else if let Some(loose) =
                            self.unheard(net, own, place, border, &mut copy.log)
                        {
                            copy.joint_mut(new).far = loose;
                        } else {
                            pending.push((
                                own,
                                new,
                                matches!(kind, Kind::Message(_)) && place == ON,
                            ));
                        }
                    }
                    copy.add(kind, ends);
                }
            }
        }
        copy.log.push(Work::Trim);
        copy
    }

    /// What `end` faces in a slice. Past messages that are on their way from it, that depends on
    /// their receiver.
    fn lead(&mut self, net: &Net, end: End, border: Border, log: &mut Vec<Work>) -> Far {
        let mut last = end;
        loop {
            let Some(far) = net.peer(last) else { return net.joint(last).far };
            match (net.owner(far).kind, border) {
                (Kind::Message(_), _) if net.offers(far).is_none() => {
                    self.budget.spend(1);
                    last = net.owner(far).ends[ON].unwrap_or(last);
                }
                (Kind::Port(port), Border::Ports(is_kept)) if !is_kept(port) => {
                    log.push(Work::Retire(port));
                    return Far::Dead;
                }
                (Kind::Port(_), Border::Unknown | Border::UnknownPastSent) => return Far::Unknown,
                (Kind::Process { name, term, .. }, _) => {
                    let slot = Slot::at(net.position(far));
                    let acts = [Act::Send, Act::SendAfterWaiting];
                    let mute = acts.into_iter().find(|&act| self.never(act, term, slot));
                    log.extend(mute.map(|act| Work::Never(act, name, slot)));
                    return if mute.is_some() { Far::Dead } else { net.joint(end).far };
                }
                _ => return net.joint(end).far,
            }
        }
    }

    /// What a process's `end` is left facing, if the slice stops there for the process's own sake.
    fn unheard(
        &mut self,
        net: &Net,
        end: End,
        place: usize,
        border: Border,
        log: &mut Vec<Work>,
    ) -> Option<Far> {
        let (node, slot) = (net.owner(end), Slot::at(place));
        let Kind::Process { name, term, .. } = node.kind else { return None };
        let is_open = net.joint(end).far != Far::Dead && node.ends.len() <= WIDEST_ANALYZED;
        if is_open && self.never(Act::Receive, term, slot) {
            log.push(Work::Never(Act::Receive, name, slot));
            return Some(Far::Dead);
        }
        (matches!(border, Border::UnknownPastSent) && net.is_behind_message(end)).then(|| {
            log.push(Work::Forget(Place::Held(name, slot)));
            Far::Unknown
        })
    }
}

impl Net {
    /// Whether `end` faces a message that is on its way to somewhere else.
    pub(super) fn is_behind_message(&self, end: End) -> bool {
        self.across(end).is_some_and(|node| matches!(node.kind, Kind::Message(_)))
            && self.arrived(end).is_none()
    }
}
