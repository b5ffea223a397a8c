//! Section 2 of the paper, read literally: terms are trees, a multiset is a list, and matching
//! tries every fact for every premise.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Term(pub String, pub Vec<Term>);

/// A persistent fact's name starts with `!`.
pub type Fact = Term;

#[derive(Clone, Debug)]
pub struct Rule {
    pub left: Vec<Fact>,
    pub exists: Vec<String>,
    pub right: Vec<Fact>,
}

#[derive(Clone)]
pub struct System {
    pub rules: Vec<Rule>,
    pub init: Vec<Fact>,
}

/// Each copy with the step that made it, oldest first.
#[derive(Clone)]
pub struct Multiset {
    pub copies: Vec<(Fact, u64)>,
    pub fresh: usize,
}

#[derive(Clone, Debug)]
pub struct Match {
    pub rule: usize,
    pub premises: Vec<Fact>,
    /// With the rule's own `exists` variables still in them.
    conclusions: Vec<Fact>,
    exists: Vec<String>,
}

/// What equivalent matches share: whether it fires once, its premises and its conclusions.
pub type Identity = (bool, Vec<Fact>, Vec<Fact>);

impl Term {
    pub fn leaf(name: &str) -> Term {
        Term(name.to_owned(), Vec::new())
    }

    pub fn is_persistent(&self) -> bool {
        self.0.starts_with('!')
    }

    pub fn leaves(&self) -> Vec<&String> {
        if self.1.is_empty() {
            vec![&self.0]
        } else {
            self.1.iter().flat_map(Term::leaves).collect()
        }
    }

    pub fn substitute(&self, values: &BTreeMap<String, Term>) -> Term {
        let arguments = self.1.iter().map(|term| term.substitute(values)).collect();
        values.get(&self.0).cloned().unwrap_or_else(|| Term(self.0.clone(), arguments))
    }

    fn matches(&self, term: &Term, values: &mut BTreeMap<String, Term>) -> bool {
        if self.0.starts_with(char::is_uppercase) {
            return values.entry(self.0.clone()).or_insert_with(|| term.clone()) == term;
        }
        let mut pairs = self.1.iter().zip(&term.1);
        self.0 == term.0 && self.1.len() == term.1.len() && pairs.all(|(a, b)| a.matches(b, values))
    }
}

impl System {
    pub fn start(&self) -> Multiset {
        let mut multiset = Multiset { copies: Vec::new(), fresh: 0 };
        self.init.iter().for_each(|fact| multiset.add(fact.clone(), 0));
        multiset
    }

    pub fn matches(&self, multiset: &Multiset) -> Vec<Match> {
        let support: BTreeSet<&Fact> = multiset.facts().collect();
        let mut found = Vec::new();
        for (rule, Rule { left, exists, right }) in self.rules.iter().enumerate() {
            let mut partial = vec![BTreeMap::new()];
            for premise in left {
                let tries = partial
                    .iter()
                    .flat_map(|values| support.iter().map(move |fact| (values.clone(), fact)));
                partial = tries
                    .filter_map(|(mut values, fact)| {
                        premise.matches(fact, &mut values).then_some(values)
                    })
                    .collect();
            }
            for values in partial {
                let [premises, conclusions] = [left, right]
                    .map(|side| side.iter().map(|it| it.substitute(&values)).collect());
                found.push(Match { rule, premises, conclusions, exists: exists.clone() });
            }
        }
        found.retain(|found| multiset.has(&found.premises));
        found
    }

    /// One match for each distinct instantiation.
    pub fn instantiations(&self, multiset: &Multiset) -> Vec<Match> {
        let mut seen = BTreeSet::new();
        self.matches(multiset).into_iter().filter(|it| seen.insert(it.identity())).collect()
    }
}

impl Multiset {
    pub fn facts(&self) -> impl Iterator<Item = &Fact> {
        self.copies.iter().map(|(fact, _)| fact)
    }

    pub fn count(&self, fact: &Fact) -> usize {
        self.facts().filter(|other| *other == fact).count()
    }

    pub fn has(&self, premises: &[Fact]) -> bool {
        let wanted = |fact: &Fact| if fact.is_persistent() { 1 } else { count(premises, fact) };
        premises.iter().all(|fact| self.count(fact) >= wanted(fact))
    }

    fn add(&mut self, fact: Fact, step: u64) {
        if !fact.is_persistent() || self.count(&fact) == 0 {
            self.copies.push((fact, step));
        }
    }

    /// Gives the steps that made the premises.
    pub fn fire(&mut self, found: &Match, step: u64) -> BTreeSet<u64> {
        let origin = |premise: &Fact| {
            let at = self.copies.iter().position(|(fact, _)| fact == premise).unwrap();
            if premise.is_persistent() { self.copies[at].1 } else { self.copies.remove(at).1 }
        };
        let causes = found.premises.iter().map(origin).filter(|&step| step > 0).collect();
        found.conclusions(self.fresh).into_iter().for_each(|fact| self.add(fact, step));
        self.fresh += found.exists.len();
        causes
    }

    pub fn texts(&self) -> Vec<String> {
        sorted(self.facts().map(Fact::to_string))
    }

    /// Whether brute force is still quick, and no fact is abridged.
    pub fn is_small(&self) -> bool {
        self.copies.len() <= 20 && self.facts().all(|fact| fact.to_string().len() < 24)
    }
}

impl Match {
    /// After `made` fresh constants, and without the persistent facts that it repeats.
    pub fn conclusions(&self, made: usize) -> Vec<Fact> {
        let fresh = |(at, name): (usize, &String)| {
            (name.clone(), Term::leaf(&format!("{}#{}", name.to_lowercase(), made + at + 1)))
        };
        let values = self.exists.iter().enumerate().map(fresh).collect();
        let conclusions = self.conclusions.iter().map(|fact| fact.substitute(&values));
        once_each(self.premises.iter().cloned().chain(conclusions))
            .split_off(self.distinct_premises().len())
    }

    pub fn distinct_premises(&self) -> Vec<Fact> {
        once_each(self.premises.iter().cloned())
    }

    pub fn identity(&self) -> Identity {
        let mut facts = self.premises.iter().chain(&self.conclusions);
        let once = self.exists.is_empty() && facts.all(Fact::is_persistent);
        let conclusions = least_renaming(&self.conclusions(usize::MAX / 2), |name| {
            name.split_once('#').is_some_and(|(_, place)| place.len() > 9)
        });
        (once, sorted(self.distinct_premises()), conclusions)
    }
}

/// The same for lists that differ by order and by renaming: tries every way to name the names.
pub fn least_renaming(facts: &[Fact], is_name: impl Fn(&str) -> bool) -> Vec<Fact> {
    let names: BTreeSet<&String> =
        facts.iter().flat_map(Term::leaves).filter(|it| is_name(it)).collect();
    let renamed = |order: Vec<usize>| {
        let pairs = names
            .iter()
            .zip(order)
            .map(|(name, n)| ((*name).clone(), Term::leaf(&format!("@{n}"))));
        let values = pairs.collect();
        sorted(facts.iter().map(|fact| fact.substitute(&values)))
    };
    permutations(names.len()).into_iter().map(renamed).min().unwrap()
}

pub fn permutations(size: usize) -> Vec<Vec<usize>> {
    let Some(last) = size.checked_sub(1) else { return vec![Vec::new()] };
    let insertions =
        |order: Vec<usize>| (0..size).map(move |at| [&order[..at], &[last], &order[at..]].concat());
    permutations(last).into_iter().flat_map(insertions).collect()
}

fn once_each(facts: impl Iterator<Item = Fact>) -> Vec<Fact> {
    let mut seen = BTreeSet::new();
    facts.filter(|fact| !fact.is_persistent() || seen.insert(fact.clone())).collect()
}

pub fn count(facts: &[Fact], fact: &Fact) -> usize {
    facts.iter().filter(|other| *other == fact).count()
}

pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort();
    items
}

fn commas(terms: &[Term]) -> String {
    let texts: Vec<String> = terms.iter().map(Term::to_string).collect();
    if texts.is_empty() { "()".to_owned() } else { texts.join(", ") }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.1.is_empty() {
            f.write_str(&self.0)
        } else {
            write!(f, "{}({})", self.0, commas(&self.1))
        }
    }
}

/// The system's source text, which is also how a failing case is shown.
impl fmt::Debug for System {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (at, Rule { left, exists, right }) in self.rules.iter().enumerate() {
            let binder = if exists.is_empty() {
                String::new()
            } else {
                format!("exists {}. ", exists.join(", "))
            };
            writeln!(f, "rule r{at}: {} -> {binder}{}", commas(left), commas(right))?;
        }
        writeln!(f, "init {}", commas(&self.init))
    }
}
