//! Settles a question. One about every instance, or about whatever an `assume` may be, is proved
//! as it stands, but refuted only by an example: some types, and some bodies.

use super::filling::{Bodies, Filled, fill};
use crate::process::congruence::{self, Doubt, Effort, Question, Verdict, simple_bodies};
use crate::process::demand::Budget;
use crate::process::program::{Kind, Program, Unresolved};
use crate::source::Source;

/// A type whose values can be told apart comes first, since nearly every difference shows there.
const INSTANCES: [&str; 4] =
    ["+{a: 1, b: 1}", "&{a: 1, b: 1}", "rec n. +{z: 1, s: n}", "+{a: 1, b: 1} -o +{a: 1, b: 1}"];
const MOST_FILLINGS: usize = 256;

/// The parts of the budget for a first look at a general question, for the examples that follow
/// it, and for those that follow the whole search.
const PARTS_FOR_A_LOOK: u64 = 128;
const PARTS_FOR_FIRST_EXAMPLES: u64 = 16;
const PARTS_FOR_LAST_EXAMPLES: u64 = 4;
/// Of what the examples get, one may take this part.
const PARTS_FOR_AN_INSTANCE: u64 = INSTANCES.len() as u64;
const PARTS_FOR_A_FILLING: u64 = 32;
/// Checking a program costs about this many steps for each byte.
const STEPS_FOR_A_BYTE: u64 = 4;

pub struct Decider<'a> {
    pub source: &'a Source,
    pub program: &'a mut Program,
    /// The laws that have been proved.
    pub given: &'a [Question],
    /// A witness of `compare` must run as it stands, so only a law is refuted by bodies.
    pub writes_bodies: bool,
}

pub struct Decision {
    pub verdict: Verdict,
    pub effort: Effort,
    pub example: Example,
}

/// What a witness of a general question has picked.
#[derive(Default)]
pub struct Example {
    /// The type for every parameter.
    pub instance: Option<&'static str>,
    pub bodies: Bodies,
    pub filled: Option<Filled>,
}

impl Decider<'_> {
    pub fn decide(&mut self, question: &Question, budget: &Budget) -> Result<Decision, Unresolved> {
        let (assumed, total) = (self.assumed(question)?, budget.total());
        let has_examples =
            if assumed.is_empty() { self.is_generic(question) } else { self.writes_bodies };
        if !has_examples {
            return self.ask(question, budget);
        }
        // A search for a proof can take the whole budget, so examples are tried before it as well.
        let mut round = |steps, parts| {
            let general = within(budget, steps, |part| self.ask(question, part))?;
            let may_be_false =
                matches!(general.verdict, Verdict::Unknown(Doubt::Generic | Doubt::Assumed));
            let refute = |part: &Budget| self.refute(question, &assumed, part);
            Ok(may_be_false
                .then(|| within(budget, total / parts, refute))
                .flatten()
                .unwrap_or(general))
        };
        let first = round(total / PARTS_FOR_A_LOOK, PARTS_FOR_FIRST_EXAMPLES)?;
        match &first.verdict {
            Verdict::Unknown(doubt)
                if !matches!(doubt, Doubt::Refused(_)) && !budget.is_cancelled() =>
            {
                round(total.saturating_sub(budget.spent()), PARTS_FOR_LAST_EXAMPLES)
            }
            _ => Ok(first),
        }
    }

    fn ask(&mut self, question: &Question, budget: &Budget) -> Result<Decision, Unresolved> {
        let (verdict, effort) =
            congruence::compare(self.source, self.program, question, self.given, budget)?;
        Ok(Decision { verdict, effort, example: Example::default() })
    }

    pub fn is_generic(&self, question: &Question) -> bool {
        question.names.iter().any(|name| self.program.is_generic(name))
    }

    /// Each `assume` that the question reaches, with the bodies to try for it.
    pub fn assumed(
        &mut self,
        question: &Question,
    ) -> Result<Vec<(String, Vec<String>)>, Unresolved> {
        let processes =
            [self.program.open(&question.names[0])?, self.program.open(&question.names[1])?];
        let program = &*self.program;
        // An instance has the place of its declaration.
        let reached =
            program.reached_from(&processes).into_iter().map(|id| &program.definitions[id]);
        let places: rustc_hash::FxHashSet<u32> =
            reached.filter(|d| matches!(d.kind, Kind::Assume)).map(|d| d.span.start).collect();
        let assumed = program.declarations().filter(|(_, d)| places.contains(&d.span.start));
        Ok(assumed.map(|(_, d)| (d.name.clone(), simple_bodies(program, d))).collect())
    }

    fn refute(
        &mut self,
        question: &Question,
        assumed: &[(String, Vec<String>)],
        budget: &Budget,
    ) -> Option<Decision> {
        let instances = if self.is_generic(question) { &INSTANCES.map(Some)[..] } else { &[None] };
        let parts = if assumed.is_empty() { PARTS_FOR_AN_INSTANCE } else { PARTS_FOR_A_FILLING };
        let examples = instances
            .iter()
            .flat_map(|&instance| fillings(assumed).map(move |bodies| (instance, bodies)));
        let is_affordable = |_: &_| budget.draw(0) && budget.spent() < budget.total();
        examples.take_while(is_affordable).find_map(|(instance, bodies)| {
            let mut filled = None;
            if !bodies.is_empty() {
                budget.spend(self.source.text().len() as u64 * STEPS_FOR_A_BYTE);
                filled = Some(fill(self.source, self.program, &bodies)?);
            }
            let (source, program) = match &mut filled {
                Some(Filled { source, program, .. }) => (&*source, program),
                None => (self.source, &mut *self.program),
            };
            let names = question.names.each_ref().map(|name| at_instance(program, name, instance));
            let question = Question { names, ..*question };
            let ask = |part: &Budget| congruence::compare(source, program, &question, &[], part);
            let (verdict, effort) = within(budget, budget.total() / parts, ask).ok()?;
            matches!(verdict, Verdict::Distinguished { .. } | Verdict::Unknown(Doubt::Refused(_)))
                .then_some(Decision {
                    verdict,
                    effort,
                    example: Example { instance, bodies, filled },
                })
        })
    }
}

fn at_instance(program: &Program, name: &str, instance: Option<&str>) -> String {
    let count = program.declared(name).map_or(0, |declared| program.parameters(declared).len());
    match instance.filter(|_| count > 0) {
        Some(ty) => format!("{name}[{}]", vec![ty; count].join(", ")),
        None => name.to_owned(),
    }
}

/// Every way to pick a body for each, or if there are too many, a fixed scattering of them.
fn fillings(assumed: &[(String, Vec<String>)]) -> impl Iterator<Item = Bodies> {
    let ways = assumed.iter().fold(1, |ways: usize, (_, bodies)| ways.saturating_mul(bodies.len()));
    (0..ways.min(MOST_FILLINGS) as u64).map(move |mut digits| {
        let pick = |(name, bodies): &(String, Vec<String>)| {
            let count = bodies.len() as u64;
            let place = if ways <= MOST_FILLINGS {
                let place = digits;
                digits /= count;
                place
            } else {
                digits = digits.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23);
                digits >> 32
            };
            (name.clone(), bodies[(place % count) as usize].clone())
        };
        assumed.iter().map(pick).collect()
    })
}

/// Does `work` on a budget of its own, of at most `steps`, which is charged to `whole`.
/// The two together stay within the overdraft of `whole`.
pub fn within<T>(whole: &Budget, steps: u64, work: impl FnOnce(&Budget) -> T) -> T {
    let before = whole.spent();
    let steps = steps.min(whole.total().saturating_sub(before.div_ceil(4)));
    let report =
        |spent: u64| whole.draw(before.saturating_add(spent).saturating_sub(whole.spent()));
    let part = Budget::new(steps, &report);
    let result = work(&part);
    report(part.spent());
    result
}
