//! A cut around which the context keeps pace with the watched port, so that a failure inside is no
//! larger than the one outside.

use super::facts::Variables;
use super::goal::Goal;
use super::net::{End, Kind, Net};
use super::proof::{Pacing, Place, Side};
use super::{Checked, Kernel, OrRefuse, require};
use crate::process::core::{Slot, Term, TermId};

/// A larger balance counts as this one, so that there are finitely many.
const MOST_BALANCE: u32 = 8;

/// A node on a way, and which of its ends the way enters and leaves by.
type Passage = (Kind, usize, usize);

impl Goal {
    /// The end that is reached from the one watched port, by leaving each node by the end that
    /// `way` names.
    pub fn along(&self, side: Side, way: &[usize]) -> Checked<(End, Vec<Passage>)> {
        let [port] = self.watched()[..] else { return None.or_refuse("one port must be watched") };
        let (net, mut passages): (&Net, _) = (&self.nets[side], Vec::new());
        let mut end = self.end(side, Place::Port(port))?;
        for &exit in way {
            let far = net.peer(end).or_refuse("there is no such channel")?;
            let node = net.owner(far);
            let entry = node.ends.iter().position(|&own| own == Some(far)).filter(|&at| at != exit);
            end = node.ends.get(exit).copied().flatten().or_refuse("there is no such channel")?;
            passages.push((node.kind, entry.or_refuse("the way turns back")?, exit));
        }
        Ok((end, passages))
    }
}

impl Kernel<'_> {
    /// As [`Kernel::cut`], at the end of a way on each side. With a pacing, each process on the way
    /// may be ahead by its credit, and the inner half keeps what is left of that measure.
    pub fn cut_along(
        &mut self,
        goal: &mut Goal,
        ways: &[Vec<usize>; 2],
        pace: Option<&(Pacing, Vec<u32>)>,
    ) -> Checked {
        let found = [goal.along(Side::Left, &ways[0])?, goal.along(Side::Right, &ways[1])?];
        self.spend(ways[0].len() + ways[1].len(), 0)?;
        let outer = goal.port(goal.watched()[0])?;
        let inner = self.cut(goal, [found[0].0, found[1].0])?;
        let Some(&(pacing, ref credits)) = pace else { return Ok(()) };
        let mut margins = [None; 2];
        margins[pacing as usize] = outer.margins[pacing as usize];
        for port in [outer, goal.port(inner)?] {
            require(!port.outside_provides, "the way does not lead down")?;
            if pacing == Pacing::Messages {
                self.speechless(port.ty, false, Variables::Atoms)?;
            }
        }
        for (_, passages) in &found {
            let (mut credits, mut left) = (credits.iter(), outer.margins[pacing as usize]);
            for &passage in passages {
                let ahead = match passage {
                    (Kind::Process(_, term), 0, slot) => {
                        let credit = *credits.next().or_refuse("a process has no credit")?;
                        self.keeps_pace(pacing, term, Slot::at(slot), credit).map(|()| credit)?
                    }
                    // A message on its way up, or one on its way down.
                    (Kind::Message(_), 0, 1) => 0,
                    (Kind::Message(_), 1, 0) => 1,
                    _ => return require(false, "the way does not lead down"),
                };
                left = left.and_then(|margin| margin.checked_sub(ahead));
            }
            margins[pacing as usize] = margins[pacing as usize].min(left);
        }
        goal.ports.entry(inner).and_modify(|port| port.margins = margins);
        Ok(())
    }

    /// On every path, what the process counts on `slot` is at most `credit` more than what it has
    /// counted on its own channel. Of messages, it may read one before it sends that one's match.
    fn keeps_pace(&mut self, pacing: Pacing, term: TermId, slot: Slot, credit: u32) -> Checked {
        let (core, least) = (&self.program.core, u32::from(pacing == Pacing::Messages));
        let mut pending = vec![(term, slot, credit.saturating_add(least).min(MOST_BALANCE))];
        while let Some((id, slot, balance)) = pending.pop() {
            if !self.facts.paced.insert((pacing, id, slot, balance)) {
                continue;
            }
            self.spend(1, self.facts.paced.len())?;
            let term = core.term(id);
            let (spends, earns) = match pacing {
                Pacing::Messages => {
                    (term.sends().or(term.awaits()), term.sends().or(term.awaits()))
                }
                Pacing::Requests => (term.sends(), term.awaits()),
            };
            let earned = (balance + u32::from(earns == Some(Slot::PROVIDED))).min(MOST_BALANCE);
            let balance = earned.checked_sub(u32::from(spends == Some(slot))).or_refuse(AHEAD)?;
            let moved =
                |list| Some(Slot::at(core.slots(list).iter().position(|&s| s == slot)? + 1));
            match term {
                Term::Forward { .. } => require(balance >= least, AHEAD)?,
                Term::Wait { on, .. } if on == slot => {}
                Term::SendChannel { payload, .. } if payload == slot => require(false, AHEAD)?,
                Term::Wait { then, .. }
                | Term::Send { then, .. }
                | Term::ReceiveUnfold { then, .. }
                | Term::SendChannel { then, .. }
                | Term::ReceiveChannel { then, .. } => pending.push((then, slot, balance)),
                Term::Case { branches, .. } => pending
                    .extend(core.branches(branches).iter().map(|&then| (then, slot, balance))),
                Term::Cut { binder, left, arguments, then, .. } => match moved(arguments) {
                    Some(inner) => pending.extend([(left, inner, least), (then, binder, balance)]),
                    None => pending.push((then, slot, balance)),
                },
                Term::Jump { body, arguments, .. } => {
                    pending.push((body, moved(arguments).or_refuse(AHEAD)?, balance))
                }
                Term::Close | Term::Hole { .. } | Term::Assumed | Term::Gap | Term::Error => {
                    require(false, AHEAD)?
                }
            }
        }
        Ok(())
    }
}

const AHEAD: &str = "the context may get ahead of the watched port";
