//! The kernel: it has the last word on every verdict, exact tree and proved silence.
//!
//! It reads the core and the types, shares no code with the search or the machine, and only does
//! what a proof tells it. `docs/kernel.md` gives the argument for each rule.
//!
//! `proof` is what it reads, and `statement` turns a theorem into a `goal` about `net`s. This file
//! follows the scripts. The rules are in `work`, `exchange`, `matching` and `pacing`, and rest on `steps` and
//! `facts`. `progress` then checks the cycles.

mod exchange;
mod facts;
mod goal;
mod matching;
mod net;
mod pacing;
mod progress;
pub mod proof;
mod statement;
mod steps;
mod work;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::core::DefinitionId;
use super::program::Program;
use super::types::{Label, Message, Type};
use goal::{Goal, Inputs, Judgment};
use progress::Edge;
use proof::{Move, Place, Proof, ScriptId, Shown, Side, Statement, Theorem};

/// The most nodes, ends and ports that the kernel holds at once.
const MAX_HELD: usize = 12_000_000;
const WORK_BETWEEN_REPORTS: u64 = 1 << 12;

#[derive(Clone)]
pub enum Refusal {
    /// A rule does not apply, or the proof as a whole is incomplete.
    Wrong {
        script: Option<ScriptId>,
        reason: &'static str,
    },
    /// The program has no process of this name.
    Missing(String),
    Stopped,
    TooLarge,
}

/// A proof that the kernel has accepted. Nothing else makes one, and every verdict holds one.
pub struct Accepted(Proof);

impl Accepted {
    pub fn into_proof(self) -> Proof {
        self.0
    }
}

type Checked<T = ()> = Result<T, Refusal>;

/// Checks every theorem of `proof`. `go_on` hears the work done since it was last called.
pub fn check(
    program: &Program,
    proof: Proof,
    go_on: &mut dyn FnMut(u64) -> bool,
) -> Checked<Accepted> {
    let cited = proof.scripts.iter().flatten().filter_map(cited_claim).collect();
    let mut kernel = Kernel {
        program,
        scripts: &proof.scripts,
        go_on,
        unreported: 0,
        facts: facts::Facts::default(),
        has_atoms: false,
        forwarders: FxHashSet::default(),
        cited,
        claims: FxHashMap::default(),
        taken: FxHashSet::default(),
        open: Vec::new(),
        parked: FxHashMap::default(),
        current: ScriptId::FIRST,
        edges: Vec::new(),
        held: 0,
    };
    proof.theorems.iter().try_for_each(|theorem| kernel.prove(theorem))?;
    require(kernel.taken.len() == proof.scripts.len(), "a script proves nothing")?;
    if kernel.has_atoms {
        kernel.check_parametric(&proof.theorems)?;
    }
    if !(kernel.go_on)(kernel.unreported) {
        return Err(Refusal::Stopped);
    }
    kernel.check_types()?;
    Ok(Accepted(proof))
}

/// How a proof spells a message. No label can be spelt as one of the others.
pub fn word(program: &Program, ty: Type, label: Label) -> String {
    match program.types().message(ty, label) {
        Message::Close => "*".to_owned(),
        Message::Unfold => "unfold".to_owned(),
        Message::Channel => "()".to_owned(),
        Message::Label(label) => program.symbols[label].to_owned(),
    }
}

struct Kernel<'a> {
    program: &'a Program,
    scripts: &'a [Vec<Move>],
    go_on: &'a mut dyn FnMut(u64) -> bool,
    unreported: u64,
    facts: facts::Facts,
    /// Some rule has taken a type variable for a type of atoms.
    has_atoms: bool,
    forwarders: FxHashSet<DefinitionId>,
    /// The scripts whose goals some move uses as claims, and those of the goals that are set.
    cited: FxHashSet<ScriptId>,
    claims: FxHashMap<ScriptId, Rc<Goal>>,
    taken: FxHashSet<ScriptId>,
    /// Each goal with its script, and the move that is next.
    open: Vec<(ScriptId, usize, Goal)>,
    /// Those that wait for a claim to be set.
    parked: FxHashMap<ScriptId, Vec<(ScriptId, usize, Goal)>>,
    current: ScriptId,
    edges: Vec<Edge>,
    held: usize,
}

impl Kernel<'_> {
    fn prove(&mut self, Theorem { statement, scripts }: &Theorem) -> Checked {
        require(statement.goal_count() == scripts.len(), "the theorem lacks a script")?;
        for (index, &script) in scripts.iter().enumerate() {
            let goal = self.goal(statement, index)?;
            self.spend(goal.size() + self.program.definitions.len() / 16, 0)?;
            self.set(script, goal)?;
        }
        while let Some((script, next, goal)) = self.open.pop() {
            (self.current, self.held) = (script, self.held - goal.size());
            self.follow_script(next, goal).map_err(|refusal| match refusal {
                Refusal::Wrong { reason, .. } => Refusal::Wrong { script: Some(script), reason },
                other => other,
            })?;
        }
        require(self.parked.is_empty(), "a claim is used but never made")?;
        let edges = std::mem::take(&mut self.edges);
        self.check_progress(edges)?;
        if let Statement::Forwards(name) = statement {
            // Its calls now step differently, so what was known of steps no longer holds.
            self.forwarders.insert(self.definition(name)?);
            (self.facts, self.claims) = Default::default();
        }
        Ok(())
    }

    fn follow_script(&mut self, next: usize, mut goal: Goal) -> Checked {
        let moves = &self.scripts[self.current];
        for (at, step) in moves.iter().enumerate().skip(next) {
            self.spend(1 + goal.ports.len() / 16, goal.size())?;
            if let Some(claim) = cited_claim(step).filter(|claim| !self.claims.contains_key(claim))
            {
                self.held += goal.size();
                self.parked.entry(claim).or_default().push((self.current, at, goal));
                return Ok(());
            }
            match *step {
                Move::Left(work) => self.work(&mut goal, Side::Left, work)?,
                Move::Right(work) => self.work(&mut goal, Side::Right, work)?,
                Move::Output(port) => drop(self.output(&mut goal, port)?),
                Move::Burden(port, scripts) => self.burden(&mut goal, port, scripts)?,
                Move::Cases(port, ref scripts) => self.cases(&mut goal, port, scripts)?,
                Move::Cut([left, right]) => {
                    let ends = [goal.end(Side::Left, left)?, goal.end(Side::Right, right)?];
                    self.cut(&mut goal, ends)?;
                }
                Move::CutAlong(ref ways, ref pace) => {
                    self.cut_along(&mut goal, ways, pace.as_ref())?
                }
                Move::Through { side, ref way, claim, from, script } => {
                    let claim = self.claims[&claim].clone();
                    self.through(&mut goal, (side, way), (&claim, from), script)?;
                }
                Move::Widen => goal.widen(Inputs::Any)?,
                Move::Also(script) => self.copy(&goal).and_then(|again| self.set(script, again))?,
                Move::Focus(port) => {
                    let is_choice = matches!(goal.judgment, Judgment::Unfinished);
                    require(is_choice, "every watched port needs its proof")?;
                    goal.port(port).map(|_| goal.watch_only(port))?;
                }
                Move::Descend(links) => self.descend(&mut goal, links)?,
                _ => {
                    require(at + 1 == moves.len(), "a script goes on after its end")?;
                    return self.conclude(goal, step);
                }
            }
        }
        self.check_evident(&goal)
    }

    fn conclude(&mut self, mut goal: Goal, step: &Move) -> Checked {
        let is_pair = matches!(goal.judgment, Judgment::Below { .. });
        match *step {
            Move::Each(ref scripts) => {
                let (watched, is_choice) =
                    (goal.watched(), matches!(goal.judgment, Judgment::Unfinished));
                require(
                    watched.len() == scripts.len() && !is_choice,
                    "a watched port lacks a script",
                )?;
                for (&port, &script) in watched.iter().zip(scripts).skip(1) {
                    let part =
                        goal.part(port, goal.nets.each_ref().map(|net| net.trimmed(&[port])));
                    self.spend(part.size(), 0)?;
                    self.set(script, part)?;
                }
                let (&first, &script) =
                    watched.first().zip(scripts.first()).or_refuse("no port is watched")?;
                goal.watch_only(first);
                self.set(script, goal)
            }
            Move::Claim(script) => self.set(script, goal),
            Move::Link(script, left) => {
                let ports = self.link(&goal, &self.claims[&script].clone(), left)?;
                let ports = ports.into_iter().filter_map(|(far, port)| Some((far, port?)));
                self.note_edges(&goal, (script, left), ports.collect());
                Ok(())
            }
            Move::Same => self.same(&goal),
            Move::Speechless if is_pair => goal.watched().into_iter().try_for_each(|port| {
                let port = goal.port(port)?;
                self.speechless(port.ty, !port.outside_provides, facts::Variables::Atoms)
            }),
            _ => require(false, "this rule is for two sides"),
        }
    }

    /// A script may end where its goal holds as it stands.
    fn check_evident(&mut self, goal: &Goal) -> Checked {
        let mut stuck = Vec::new();
        for (&id, port) in goal.ports.iter().filter(|(_, port)| port.is_watched) {
            let mut is_stuck = true;
            for side in goal.speakers() {
                let (net, end) = (&goal.nets[side], goal.nets[side].find(Place::Port(id)));
                let is_dropped =
                    |&end: &_| matches!(goal.judgment, Judgment::Deaf) && net.peer(end).is_none();
                is_stuck &= end
                    .filter(|end| !is_dropped(end))
                    .map_or(Ok(false), |end| self.is_stuck(net, end))?;
            }
            stuck.push((port, is_stuck));
        }
        let types = self.program.types();
        let holds = match &goal.judgment {
            Judgment::Below { .. } | Judgment::Mute | Judgment::Deaf => {
                stuck.iter().all(|&(_, stuck)| stuck)
            }
            Judgment::Shows { tree, .. } => stuck.iter().all(|&(port, is_stuck)| {
                let is_input =
                    !types.is_opaque(port.ty) && types.is_sent_from(port.ty, port.outside_provides);
                (is_stuck || is_input) && tree.get(port.node) == Some(&Shown::Silent)
            }),
            Judgment::Unfinished => {
                stuck.iter().any(|&(port, is_stuck)| is_stuck && !port.outside_provides)
                    || goal.ports.values().any(|port| port.is_burdened || !types.can_end(port.ty))
            }
        };
        require(holds, "a script ends before its goal is proved")
    }

    /// Gives a script its goal.
    fn set(&mut self, script: ScriptId, mut goal: Goal) -> Checked {
        let is_free = script.index() < self.scripts.len() && self.taken.insert(script);
        require(is_free, "a script is missing, or has two goals")?;
        if self.cited.contains(&script) {
            // A link matches only what the watched ports reach, so a claim may rest on no more.
            Side::BOTH.into_iter().try_for_each(|side| self.trim(&mut goal, side))?;
            self.note_edges(
                &goal,
                (script, Side::Left),
                goal.ports.keys().map(|&id| (id, id)).collect(),
            );
            goal.restart(script);
            let claim = self.copy(&goal)?;
            self.held += claim.size();
            self.claims.insert(script, Rc::new(claim));
            self.open.extend(self.parked.remove(&script).into_iter().flatten());
        }
        self.held += goal.size();
        self.open.push((script, 0, goal));
        self.spend(1, 0)
    }

    /// Past their limit, types are no longer what the program says.
    fn check_types(&self) -> Checked {
        if self.program.types().is_exhausted() { Err(Refusal::TooLarge) } else { Ok(()) }
    }

    fn copy(&mut self, goal: &Goal) -> Checked<Goal> {
        self.spend(goal.size() / 4, goal.size()).map(|()| goal.clone())
    }

    /// Counts work, and checks that there is room for `size` beside all that is held.
    fn spend(&mut self, work: usize, size: usize) -> Checked {
        self.unreported += work as u64;
        if self.held + size > MAX_HELD {
            return Err(Refusal::TooLarge);
        }
        let is_due = self.unreported >= WORK_BETWEEN_REPORTS;
        if is_due && !(self.go_on)(std::mem::take(&mut self.unreported)) {
            return Err(Refusal::Stopped);
        }
        Ok(())
    }
}

fn cited_claim(step: &Move) -> Option<ScriptId> {
    if let Move::Link(claim, _) | Move::Through { claim, .. } = *step { Some(claim) } else { None }
}

fn require(holds: bool, reason: &'static str) -> Checked {
    holds.then_some(()).or_refuse(reason)
}

trait OrRefuse<T> {
    fn or_refuse(self, reason: &'static str) -> Checked<T>;
}

impl<T> OrRefuse<T> for Option<T> {
    /// The script is filled in by whoever follows it.
    fn or_refuse(self, reason: &'static str) -> Checked<T> {
        self.ok_or(Refusal::Wrong { script: None, reason })
    }
}
