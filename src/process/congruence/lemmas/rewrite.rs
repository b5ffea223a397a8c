//! Lets a claim stand for a part of a configuration.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Prover;
use super::normal::ways;
use super::outline::Source;
use super::trace::{Measure, Trace};
use crate::process::congruence::pair::Pair;
use crate::process::demand::{Bindings, End, Far, Kind, Net};
use crate::process::kernel::proof::{Move, Pacing, PortId, ScriptId, Side};

/// How many rewrites are tried in a row, and how many results are kept.
const MOST_REWRITES: usize = 3;
const MOST_VARIANTS: usize = 48;

/// A claim, in normal form.
pub struct Rule {
    pair: Pair,
    pub source: Source,
}

/// A pair as some rewrites have left it.
#[derive(Clone)]
pub struct Variant {
    pub pair: Pair,
    pub trace: Trace,
    pub used: Vec<Rc<Rule>>,
    /// The measures that are smaller at every use of the hypothesis so far.
    pub measures: Vec<Measure>,
    /// Some use needs the messages that have passed to make up for its context.
    pub has_credit: bool,
}

/// Where a side of a rule matches.
struct Match<'a> {
    rule: &'a Rule,
    from: Side,
    side: Side,
    end: End,
    way: &'a [usize],
    bindings: Bindings,
}

impl Rule {
    /// `pair` has just been made a claim. Nothing if a message waits on another port than its focus.
    pub fn new(pair: &Pair, source: Source) -> Option<Rc<Rule>> {
        let waits = |port| {
            Side::BOTH
                .into_iter()
                .any(|side| port != pair.focus && pair.output(side, port).is_some())
        };
        (!pair.ports.iter().any(|port| waits(port.id)))
            .then(|| Rc::new(Rule { pair: pair.clone(), source }))
    }

    /// Every measure by which it could be used as a hypothesis.
    pub fn measures(&self) -> Vec<Measure> {
        let others =
            [Measure::AllInput, Measure::Depth].into_iter().chain(Pacing::BOTH.map(Measure::Paced));
        self.arguments().map(Measure::Input).chain(others).collect()
    }

    fn arguments(&self) -> impl Iterator<Item = PortId> {
        self.pair.ports.iter().map(|port| port.id).filter(|&id| id != self.pair.focus)
    }

    /// The way to a port on one side.
    fn way_to(&self, side: Side, port: PortId) -> Option<Vec<usize>> {
        let net = &self.pair.nets[side];
        let inner = net.peer(net.port(port)?)?;
        Some(ways(net, self.pair.focus).into_iter().find(|&(end, _)| end == inner)?.1)
    }

    /// Whether a side is no more than a forwarder or a silence, which would match anything.
    fn is_bare(&self, side: Side) -> bool {
        let net = &self.pair.nets[side];
        net.port(self.pair.focus)
            .and_then(|end| net.across(end))
            .is_none_or(|node| matches!(node.kind, Kind::Port(_)))
    }
}

fn port_across(net: &Net, end: End) -> Option<PortId> {
    if let Kind::Port(port) = net.across(end)?.kind { Some(port) } else { None }
}

impl Prover<'_> {
    /// `start` and what a few rewrites make of it, fewest first. It stops at a pair of equal sides.
    pub fn variants(
        &mut self,
        start: Variant,
        hypothesis: Option<&Rc<Rule>>,
        may_use_credit: bool,
    ) -> Vec<Variant> {
        let rules: Vec<Rc<Rule>> = hypothesis.into_iter().chain(&self.rules).cloned().collect();
        let mut seen = FxHashSet::from_iter([start.pair.key_of(&self.evaluator, &Side::BOTH)]);
        let mut variants = vec![start];
        for at in 0..MOST_VARIANTS {
            let Some(before) = variants
                .get(at)
                .filter(|each| each.used.len() < MOST_REWRITES && !self.is_out_of_time())
                .cloned()
            else {
                break;
            };
            for side in Side::BOTH {
                let places = ways(&before.pair.nets[side], before.pair.focus);
                let tries = rules.iter().flat_map(|rule| Side::BOTH.map(|from| (rule, from)));
                for ((rule, from), (end, way)) in
                    tries.flat_map(|each| places.iter().map(move |place| (each, place)))
                {
                    let is_hypothesis = hypothesis.is_some_and(|own| Rc::ptr_eq(own, rule));
                    let found =
                        self.find(&before.pair, (rule, from, is_hypothesis), side, (*end, way));
                    let Some(mut next) = found.and_then(|found| {
                        self.apply(&before, &found, is_hypothesis, may_use_credit)
                    }) else {
                        continue;
                    };
                    next.used.push(rule.clone());
                    let key = next.pair.key_of(&self.evaluator, &Side::BOTH);
                    if key.0.is_same() {
                        return vec![next];
                    } else if variants.len() < MOST_VARIANTS && seen.insert(key) {
                        variants.push(next);
                    }
                }
            }
        }
        variants
    }

    fn find<'r>(
        &mut self,
        pair: &Pair,
        (rule, from, is_hypothesis): (&'r Rule, Side, bool),
        side: Side,
        (end, way): (End, &'r [usize]),
    ) -> Option<Match<'r>> {
        // Each side that speaks must be the one that the rule puts below.
        let stands_for = |speaker: Side| if speaker == side { from } else { from.other() };
        let is_allowed = pair.speakers().all(|speaker| rule.pair.speaks[stands_for(speaker)]);
        (is_allowed && (is_hypothesis || !rule.is_bare(from))).then_some(())?;
        let net = &pair.nets[side];
        let bindings =
            self.evaluator.instance((&rule.pair.nets[from], rule.pair.focus), net, end)?;
        for port in rule.arguments() {
            let inner = *bindings.get(&port)?;
            let joint = net.joint(inner);
            // A part that stands at a port of the rule must be on both sides, and be sent nothing.
            let is_fit = match joint.far {
                _ if port_across(net, inner).is_some() => true,
                Far::End(_) => {
                    let is_kept =
                        rule.pair.nets[from.other()].port(port).is_some() && !rule.is_bare(from);
                    is_kept && self.is_speechless(joint.ty, joint.provides)
                }
                loose => {
                    loose == Far::Dead && Side::BOTH.into_iter().all(|side| !rule.is_bare(side))
                }
            };
            is_fit.then_some(())?;
        }
        (net.offers(end).is_none() || !rule.is_bare(from.other())).then_some(Match {
            rule,
            from,
            side,
            end,
            way,
            bindings,
        })
    }

    fn apply(
        &mut self,
        before: &Variant,
        found: &Match,
        is_hypothesis: bool,
        may_use_credit: bool,
    ) -> Option<Variant> {
        let (mut measures, mut has_credit, mut pace) =
            (before.measures.clone(), before.has_credit, None);
        if is_hypothesis {
            let (net, trace) = (&before.pair.nets[found.side], &before.trace);
            let origin = |port| trace.origin(port_across(net, found.bindings[&port])?);
            let (focus, arguments) = (found.rule.pair.focus, || found.rule.arguments());
            measures.retain(|&measure| match measure {
                Measure::Input(port) => {
                    origin(port) == Some(port) && trace.shortened.contains(&port)
                }
                Measure::AllInput => {
                    arguments().all(|port| origin(port).is_some_and(|origin| origin != focus))
                        && trace.shortened.iter().any(|&port| port != focus)
                }
                Measure::Depth => found.way.is_empty() && trace.depth > 0,
                Measure::Paced(pacing) if found.way.is_empty() => {
                    trace.margins[pacing as usize] > Some(0)
                }
                Measure::Paced(pacing) => {
                    let margin = trace.margins[pacing as usize]
                        .filter(|&margin| margin > 0 && pace.is_none());
                    let credits = margin
                        .and_then(|_| self.credits(pacing, (net, before.pair.focus), found.way));
                    let credits = credits.filter(|&(_, ahead)| {
                        margin > Some(ahead) && (may_use_credit || ahead == 0)
                    });
                    has_credit |= credits.as_ref().is_some_and(|&(_, ahead)| ahead > 0);
                    credits.map(|(credits, _)| pace = Some((pacing, credits))).is_some()
                }
            });
            measures.first()?;
        }
        let script = self.justify(&before.pair, found, pace)?;
        let Match { rule, from, side, end, way, ref bindings } = *found;
        let mut next = Variant { measures, has_credit, ..before.clone() };
        self.evaluator.budget.spend(next.pair.size());
        next.pair.write(Move::Through {
            side,
            way: way.to_vec(),
            claim: rule.pair.journal.script,
            from,
            script,
        });
        self.evaluator.replace(
            &mut next.pair.nets[side],
            end,
            bindings,
            (&rule.pair.nets[from.other()], rule.pair.focus),
        );
        // The kernel keeps nothing of the old part, so none of it may step.
        next.pair.narrow(&mut self.evaluator, false);
        self.normalize(&mut next.pair, &mut next.trace)?;
        Some(next)
    }

    /// The script that relates a side to its rewriting: it cuts away the context, then each part
    /// that stands at a port of the rule, and what is left is the rule's claim.
    fn justify(
        &mut self,
        pair: &Pair,
        found: &Match,
        pace: Option<(Pacing, Vec<u32>)>,
    ) -> Option<ScriptId> {
        let Match { rule, from, side, way, ref bindings, .. } = *found;
        let own_side = |at: Side| if at == side { from } else { from.other() };
        let scripts = &mut self.evaluator.scripts;
        let mut script =
            scripts.write(vec![Move::Link(rule.pair.journal.script, own_side(Side::Left))]);
        for (&port, &inner) in bindings {
            let net = &pair.nets[side];
            if net.peer(inner).is_some() && port_across(net, inner).is_none() {
                let ways = [
                    rule.way_to(own_side(Side::Left), port)?,
                    rule.way_to(own_side(Side::Right), port)?,
                ];
                let each = vec![
                    script,
                    scripts.write(vec![Move::Speechless]),
                    scripts.write(vec![Move::Same]),
                ];
                script = scripts.write(vec![Move::CutAlong(ways, None), Move::Each(each)]);
            }
        }
        if !way.is_empty() {
            let each =
                vec![scripts.write(vec![Move::Same]), scripts.write(vec![Move::Same]), script];
            script = scripts
                .write(vec![Move::CutAlong([way.to_vec(), way.to_vec()], pace), Move::Each(each)]);
        }
        Some(script)
    }
}
