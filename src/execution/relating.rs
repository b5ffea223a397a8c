//! How two traces from one start relate: which steps they share, whether one is a permutation of
//! the other, and whether they are union-equivalent, all up to fresh names.
//!
//! Steps are first paired in order, which settles most runs. Where several steps are alike that
//! may pair the wrong ones, so a search over all renamings has the last word.

use rustc_hash::FxHashSet;

use super::pairing::{Names, Offers, Outline, Wanted, fix_names, item};
use super::{Engine, Item, Run, find_renaming, mix};

/// The longest run that is related to another.
pub const MAX_RELATED_STEPS: u64 = 100_000;
/// The most occurrences of judgments and of names in them, in one run.
const MAX_RELATED_SIZE: usize = 4_000_000;
/// The work that each search for a renaming may take.
const SEARCH_BUDGET: u64 = 50_000_000;
const STEPS_AT_ONCE: u64 = 64;
const JUDGMENTS_SHOWN: usize = 20;

/// An answer is `None` where its search ran out of budget.
#[derive(Default)]
pub struct Correspondence {
    pub steps: Vec<Option<u64>>,
    pub permutation: Option<bool>,
    pub union_equivalent: Option<bool>,
    /// Some judgments of each union that the pairing of steps does not find in the other.
    pub only: [Vec<String>; 2],
}

/// Up to each run's current step. `None` when a run is too large.
pub fn relate<E: Engine>(
    first: &Run<E>,
    second: &Run<E>,
) -> Result<Option<Correspondence>, String> {
    let initial = first.state_at(0)?.engine.census();
    if first.now().max(second.now()) > MAX_RELATED_STEPS {
        return Ok(None);
    }
    let (Some(mut a), Some(mut b)) = (Trace::read(first)?, Trace::read(second)?) else {
        return Ok(None);
    };
    let (mut steps, names) = pair_in_order(&a, &b);
    let permutation = match a.steps.len() == b.steps.len() {
        true if steps.contains(&None) => pair_by_search(&a, &b, &mut steps),
        same_length => Some(same_length),
    };
    if permutation == Some(true) {
        let only = Default::default();
        return Ok(Some(Correspondence { steps, permutation, union_equivalent: Some(true), only }));
    }

    // The first multiset is in both unions.
    let mut common: FxHashSet<Item> = initial.iter().map(|(judgment, _)| item(judgment)).collect();
    common.extend(a.initial.drain().chain(b.initial.drain()));
    for trace in [&mut a, &mut b] {
        trace.union.retain(|(item, _)| !common.contains(item));
    }
    let [left, right] = [&a, &b].map(|trace| {
        trace.union.iter().map(|(item, _)| trace.fix_initial_names(item)).collect::<Vec<_>>()
    });
    let renaming = find_renaming(&left, &right, &mut { SEARCH_BUDGET });
    let union_equivalent = renaming.ok().map(|found| found.is_some());
    let only =
        if union_equivalent == Some(true) { Default::default() } else { only(&a, &b, &names) };
    Ok(Some(Correspondence { steps, permutation, union_equivalent, only }))
}

#[derive(Default)]
struct Trace {
    steps: Vec<Outline>,
    fresh: FxHashSet<u64>,
    /// The premises that were there at the start.
    initial: FxHashSet<Item>,
    /// Each conclusion once, with its text.
    union: Vec<(Item, String)>,
}

impl Trace {
    fn read<E: Engine>(run: &Run<E>) -> Result<Option<Self>, String> {
        let mut state = run.state_at(0)?;
        state.identifies = true;
        let (mut trace, mut seen, mut size) = (Trace::default(), FxHashSet::default(), 0);
        let mut events = Vec::new();
        for target in (1..=run.now().div_ceil(STEPS_AT_ONCE)).map(|n| n * STEPS_AT_ONCE) {
            state.play(target.min(run.now()), run.choices(), Some(&mut events))?;
            for instance in events.drain(..).map(|event| event.instance) {
                let outline = Outline::new(&instance);
                size += outline.judgments().map(|(item, _)| 1 + item.names.len()).sum::<usize>();
                trace.fresh.extend(&outline.fresh);
                trace.steps.push(outline);
                trace
                    .initial
                    .extend(instance.premises.iter().filter(|it| it.origin == 0).map(item));
                let new = instance.conclusions.into_iter().filter(|it| seen.insert(item(it)));
                trace.union.extend(new.map(|it| (item(&it), it.text)));
            }
            if size > MAX_RELATED_SIZE {
                return Ok(None);
            }
        }
        Ok(Some(trace))
    }

    fn fix_initial_names(&self, item: &Item) -> Item {
        fix_names(item, |name| (!self.fresh.contains(&name)).then_some(name))
    }

    /// The steps as one multiset, in which a name for each step ties its judgments together. The
    /// first items stand for the steps.
    fn items(&self) -> Vec<Item> {
        let name = |step: usize| u64::MAX - step as u64;
        let steps = (0..self.steps.len()).map(|step| Item { shape: 0, names: vec![name(step)] });
        let mut items: Vec<Item> = steps.collect();
        for (step, outline) in self.steps.iter().enumerate() {
            let mut made: FxHashSet<u64> = outline.fresh.iter().copied().collect();
            for (item, is_conclusion) in outline.judgments() {
                let Item { shape, mut names } = self.fix_initial_names(item);
                let births = names.iter().filter(|fresh| made.remove(fresh));
                items
                    .extend(births.map(|&fresh| Item { shape: 1, names: vec![fresh, name(step)] }));
                names.push(name(step));
                items.push(Item { shape: mix(shape, is_conclusion.into()), names });
            }
        }
        items
    }
}

/// Pairs each step with the first like it, given the names that earlier pairs have matched.
fn pair_in_order(a: &Trace, b: &Trace) -> (Vec<Option<u64>>, Names) {
    let mut offers = Offers::new();
    b.steps.iter().enumerate().for_each(|(at, outline)| offers.add(at, outline));
    let mut names = Names::default();
    names.withhold(a.fresh.iter().copied());
    let pair = |outline| {
        let (at, alignment) = offers.take(&Wanted::new(outline, &names), |_| true)?;
        names.learn(outline, &alignment, &b.steps[at].fresh);
        Some(at as u64 + 1)
    };
    (a.steps.iter().map(pair).collect(), names)
}

fn pair_by_search(a: &Trace, b: &Trace, steps: &mut [Option<u64>]) -> Option<bool> {
    let counterparts = find_renaming(&a.items(), &b.items(), &mut { SEARCH_BUDGET }).ok()?;
    for (step, &counterpart) in steps.iter_mut().zip(counterparts.iter().flatten()) {
        *step = Some(u64::from(counterpart) + 1);
    }
    Some(counterparts.is_some())
}

fn only(a: &Trace, b: &Trace, names: &Names) -> [Vec<String>; 2] {
    let mut there: FxHashSet<&Item> = b.union.iter().map(|(item, _)| item).collect();
    let here: Vec<_> =
        a.union.iter().filter(|(item, _)| !there.remove(&names.rename(item))).collect();
    let there = b.union.iter().filter(|(item, _)| there.contains(item)).collect();
    [here, there].map(|only| only.iter().take(JUDGMENTS_SHOWN).map(|it| it.1.clone()).collect())
}
