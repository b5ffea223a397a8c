//! The search through the whole system, which counts, and puts every question to every multiset.

use super::eventually::{Findings, decide, search_and_decide, spread};
use super::{Answer, Evidence, Finding, Graph, Ground, KINDS, Kind, Mark, mark};
use crate::execution::Limit;
use crate::rewriting::search::{Node, Reduction, Search, SearchContext, Stop};
use crate::rewriting::syntax::QuestionKind;

/// When no question needs them, edges are kept up to this many, to look for a fair execution.
const MOST_UNASKED_EDGES: usize = 1_000_000;

pub struct Census {
    pub search: Search,
    pub dead_ends: u32,
    pub first_dead_end: Option<Node>,
    /// Not with fresh names, under which it cannot tell instantiations apart.
    graph: Option<Graph>,
    first: u32,
    tallies: Vec<Tally>,
    /// For a pattern that never holds.
    marks: Vec<Mark>,
    stop: Option<Stop>,
}

struct Tally {
    is_eventual: bool,
    is_asked: bool,
    reached: Option<Node>,
    doubt: Option<Limit>,
    marks: Vec<Mark>,
}

impl Census {
    pub fn new(context: &mut SearchContext, first: u32, questions: &[QuestionKind]) -> Self {
        let tally = |&kind| {
            let is_eventual = kind == QuestionKind::Eventually;
            Tally { is_eventual, is_asked: true, reached: None, doubt: None, marks: Vec::new() }
        };
        Census {
            search: Search::new(context, true, Reduction::default()),
            dead_ends: 0,
            first_dead_end: None,
            graph: Some(Graph::new()),
            first,
            tallies: questions.iter().map(tally).collect(),
            marks: Vec::new(),
            stop: None,
        }
    }

    pub fn reached(&self, question: u32) -> Option<Node> {
        self.tallies[(question - self.first) as usize].reached
    }

    pub fn stop_asking(&mut self, question: u32) {
        self.tallies[(question - self.first) as usize].is_asked = false;
    }

    /// Why the counts are not final.
    pub fn stop(&self) -> Option<Stop> {
        let doubles =
            || Limit("a renaming was too hard to find, so a state may be counted twice".into());
        let fault = self.search.fault.clone().map(|(_, fault)| fault);
        self.stop
            .clone()
            .or(fault.or(self.search.space.has_doubles.then(doubles)).map(Stop::Limited))
    }

    pub fn go_on(&mut self, context: &mut SearchContext) {
        self.stop = self.count(context).err();
    }

    fn count(&mut self, context: &mut SearchContext) -> Result<(), Stop> {
        let (mut edges, mut marks) = (Vec::new(), Vec::new());
        let eventual = self.tallies.iter().filter(|tally| tally.is_eventual).count();
        while let Some(node) = self.search.enter(context)? {
            marks.clear();
            for (tally, question) in self.tallies.iter_mut().zip(self.first..) {
                if tally.is_eventual && self.graph.is_some() {
                    marks.push(mark(context, question, &mut tally.doubt));
                } else if !tally.is_eventual
                    && tally.is_asked
                    && mark(context, question, &mut tally.doubt) == Mark::Goal
                {
                    (tally.reached, tally.is_asked) = (Some(node), false);
                }
            }
            self.search.expand(context, &mut edges)?;
            if edges.is_empty() && self.search.is_whole {
                self.dead_ends += 1;
                self.first_dead_end.get_or_insert(node);
            }
            self.graph.take_if(|it| {
                context.visitor.has_names() || eventual == 0 && it.size() > MOST_UNASKED_EDGES
            });
            self.search.extra_bytes = 0;
            if let Some(graph) = &mut self.graph {
                let clear = if self.search.is_whole { Mark::Clear } else { Mark::Open };
                for (tally, &mark) in
                    self.tallies.iter_mut().filter(|it| it.is_eventual).zip(&marks)
                {
                    tally.marks.push(if mark == Mark::Clear { clear } else { mark });
                }
                self.marks.push(clear);
                graph.push(&edges);
                self.search.extra_bytes = graph.footprint() + eventual * graph.len();
            }
        }
        Ok(())
    }

    /// To `reach` or `never`, given what a reduced search found.
    pub fn answer(
        &mut self,
        context: &mut SearchContext,
        question: u32,
        reduced: Option<Answer>,
    ) -> Answer {
        let tally = &self.tallies[(question - self.first) as usize];
        let finding = match (tally.reached, reduced) {
            (Some(node), _) => Evidence::reaching(context, &mut self.search, node, question).into(),
            (
                None,
                Some(Answer::Reach { finding: Finding::Found(evidence), ground, is_shortest }),
            ) => {
                // Every multiset nearer than the last one asked has been asked too.
                let is_sure = tally.doubt.is_none() && evidence.stem <= self.search.depth().into();
                return Answer::Reach {
                    finding: Finding::Found(evidence),
                    ground,
                    is_shortest: is_shortest || is_sure,
                };
            }
            (None, Some(answer)) => return answer,
            (None, None) => match tally.doubt.clone() {
                None if self.search.is_complete() => Finding::Impossible,
                doubt => Finding::Unknown(
                    doubt.map(Stop::Limited).or(self.stop()).unwrap_or(Stop::OutOfBudget),
                ),
            },
        };
        Answer::Reach { finding, ground: Ground::Whole, is_shortest: true }
    }

    /// Those that avoid a question's pattern; without a question, only one of the paper's kind.
    pub fn executions(
        &mut self,
        context: &mut SearchContext,
        question: Option<u32>,
        work: u64,
    ) -> Findings {
        let tally = question.map(|question| &self.tallies[(question - self.first) as usize]);
        let doubt = tally.and_then(|tally| tally.doubt.clone()).map(Stop::Limited);
        let why_open = doubt.or(self.stop()).unwrap_or(Stop::OutOfBudget);
        let mut findings = KINDS.map(|_| Finding::Unknown(why_open.clone()));
        let is_enough = self.graph.is_some() && self.stop.is_none();
        if let Some(graph) = &self.graph {
            context.allow(if is_enough { work } else { work / 2 });
            let marks = tally.map_or(&self.marks, |tally| &tally.marks);
            let kinds = if question.is_some() { &KINDS[..] } else { &[Kind::Paper] };
            findings = decide(context, &mut self.search, (graph, marks), kinds, &why_open);
            spread(&mut findings);
        }
        let asked =
            if question.is_some() { &findings[..] } else { &findings[Kind::Paper as usize..] };
        if !is_enough && asked.iter().any(|it| matches!(it, Finding::Unknown(_))) {
            let held = self.search.space.footprint() + self.search.extra_bytes;
            let most = context.most_bytes;
            context.most_bytes = most.saturating_sub(held).max(most / 8);
            let own = search_and_decide(
                context,
                question,
                if self.graph.is_some() { work / 2 } else { work },
            );
            context.most_bytes = most;
            for (finding, own) in findings.iter_mut().zip(own) {
                if let Finding::Unknown(_) = finding {
                    *finding = own;
                }
            }
            spread(&mut findings);
        }
        findings
    }
}
