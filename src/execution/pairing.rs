//! Recognises a step of one trace among those of another, whose fresh names differ.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Instance, Item, Judgment, find_renaming, mix, mix_all, mix_unordered};

/// The most work spent on lining up the fresh names of two steps.
const ALIGNMENT_BUDGET: u64 = 1_000_000;

/// A step up to its own fresh names. It does not hold its rule: equivalent steps are one.
#[derive(Clone)]
pub struct Outline {
    premises: Vec<Item>,
    conclusions: Vec<Item>,
    pub fresh: Vec<u64>,
}

impl Outline {
    pub fn new(instance: &Instance) -> Self {
        Outline {
            premises: instance.premises.iter().map(item).collect(),
            conclusions: instance.conclusions.iter().map(item).collect(),
            fresh: instance.fresh.iter().map(|(place, _)| *place).collect(),
        }
    }

    /// Its premises, then its conclusions, each with whether it is a conclusion.
    pub fn judgments(&self) -> impl Iterator<Item = (&Item, bool)> {
        let premises = self.premises.iter().map(|item| (item, false));
        premises.chain(self.conclusions.iter().map(|item| (item, true)))
    }

    /// Its judgments with older names renamed and fixed, and its own by their places in `fresh`.
    fn localised(&self, names: &Names) -> Vec<Item> {
        let own: FxHashMap<u64, u64> = self.fresh.iter().copied().zip(0..).collect();
        let localise = |(item, is_conclusion): (&Item, bool)| {
            let Item { shape, names } =
                fix_names(item, |name| (!own.contains_key(&name)).then(|| names.get(name)));
            let names = names.iter().map(|name| own[name]).collect();
            Item { shape: mix(shape, is_conclusion.into()), names }
        };
        self.judgments().map(localise).collect()
    }
}

pub fn item(judgment: &Judgment) -> Item {
    Item { shape: judgment.shape, names: judgment.names.clone() }
}

/// Moves into the shape those names to which `fixed` gives a value.
pub fn fix_names(item: &Item, fixed: impl Fn(u64) -> Option<u64>) -> Item {
    let values = item.names.iter().map(|&name| fixed(name).map_or(0, |value| mix(1, value)));
    let free = item.names.iter().copied().filter(|&name| fixed(name).is_none());
    Item { shape: mix_all(item.shape, values), names: free.collect() }
}

/// What one trace's fresh names are called in the other. Those of the start are the same in both.
#[derive(Default)]
pub struct Names(FxHashMap<u64, u64>);

impl Names {
    /// For a name whose step the other trace has not taken.
    pub const ABSENT: u64 = u64::MAX;

    pub fn get(&self, name: u64) -> u64 {
        self.0.get(&name).copied().unwrap_or(name)
    }

    pub fn withhold(&mut self, names: impl Iterator<Item = u64>) {
        self.0.extend(names.map(|name| (name, Self::ABSENT)));
    }

    pub fn rename(&self, item: &Item) -> Item {
        Item { shape: item.shape, names: item.names.iter().map(|&name| self.get(name)).collect() }
    }

    /// Learns that `wanted` was taken as a step whose fresh names are `fresh`.
    pub fn learn(&mut self, wanted: &Outline, alignment: &Alignment, fresh: &[u64]) {
        let pairs = alignment.iter().map(|&(a, b)| (wanted.fresh[a as usize], fresh[b as usize]));
        self.0.extend(pairs);
    }
}

/// Pairs of places among the fresh names of two steps.
pub type Alignment = Vec<(u64, u64)>;

/// Steps on offer, in the order they came.
pub struct Offers<T>(FxHashMap<u64, VecDeque<(T, Vec<Item>)>>);

/// A step to look for among [`Offers`].
pub struct Wanted {
    items: Vec<Item>,
    key: u64,
}

impl Wanted {
    pub fn new(outline: &Outline, names: &Names) -> Self {
        let items = outline.localised(names);
        Wanted { key: mix_unordered(items.iter().map(|item| item.shape)), items }
    }
}

impl<T> Offers<T> {
    pub fn new() -> Self {
        Offers(FxHashMap::default())
    }

    pub fn add(&mut self, offer: T, outline: &Outline) {
        let Wanted { items, key } = Wanted::new(outline, &Names::default());
        self.0.entry(key).or_default().push_back((offer, items));
    }

    /// Takes the first offer that is the wanted step.
    pub fn take(&mut self, wanted: &Wanted, usable: impl Fn(&T) -> bool) -> Option<(T, Alignment)> {
        let offers = self.0.get_mut(&wanted.key)?;
        let mut candidates = offers.iter().enumerate().filter(|(_, (offer, _))| usable(offer));
        let (at, alignment) =
            candidates.find_map(|(at, it)| Some((at, align(&wanted.items, &it.1)?)))?;
        Some((offers.remove(at)?.0, alignment))
    }
}

fn align(wanted: &[Item], offered: &[Item]) -> Option<Alignment> {
    let counterparts = match wanted == offered {
        true => (0..wanted.len() as u32).collect(),
        false => find_renaming(wanted, offered, &mut { ALIGNMENT_BUDGET }).ok()??,
    };
    let pairs = wanted.iter().zip(counterparts).flat_map(|(item, counterpart)| {
        item.names.iter().copied().zip(offered[counterpart as usize].names.iter().copied())
    });
    Some(pairs.collect())
}
