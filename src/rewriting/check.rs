//! What a system must keep to beyond its grammar: predicates used in one way, and every variable
//! on the right accounted for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::{MAX_COPIES_IN_A_RULE, MAX_JOIN_SIZE};
use super::syntax::{self, Fact, Rule, System, is_capitalised};
use crate::source::{Diagnostic, MAX_DIAGNOSTICS, Source, Span, closest, count, grouped};

/// The declarations that could be read, and every error.
pub fn check(source: &Source) -> (System, Vec<Diagnostic>) {
    let (system, mut diagnostics) = syntax::parse(source);
    let checker = Checker { source, system: &system };
    // Each pass stops early by itself, so that the first errors in the text are all found.
    diagnostics.extend(checker.rule_names().take(MAX_DIAGNOSTICS + 1));
    diagnostics.extend(checker.predicates().take(MAX_DIAGNOSTICS + 1));
    let variables = system.rules_and_patterns().flat_map(|rule| checker.variables(rule));
    diagnostics.extend(variables.take(MAX_DIAGNOSTICS + 1));
    diagnostics.extend(checker.closed_init().take(MAX_DIAGNOSTICS + 1));
    diagnostics.extend(checker.computed_premises().take(MAX_DIAGNOSTICS + 1));
    let before = diagnostics.len();
    diagnostics.extend(checker.counts().take(MAX_DIAGNOSTICS + 1));
    diagnostics.extend((diagnostics.len() == before).then(|| checker.join_size()).flatten());
    (system, diagnostics)
}

/// Where each name of `spans` first stands.
pub fn first_places(source: &Source, spans: impl Iterator<Item = Span>) -> FxHashMap<&str, Span> {
    let mut places = FxHashMap::default();
    for span in spans {
        places.entry(source.slice(span)).or_insert(span);
    }
    places
}

#[derive(Clone, Copy)]
struct Checker<'a> {
    source: &'a Source,
    system: &'a System,
}

impl<'a> Checker<'a> {
    fn rule_names(self) -> impl Iterator<Item = Diagnostic> {
        let questions = self.system.questions.iter().map(|(_, pattern)| pattern.name);
        self.repeats(self.system.rules.iter().map(|rule| rule.name), "names two rules")
            .chain(self.repeats(questions, "names two questions"))
    }

    fn repeats(
        self,
        names: impl Iterator<Item = Span>,
        complaint: &'static str,
    ) -> impl Iterator<Item = Diagnostic> {
        let mut seen = FxHashMap::default();
        names.filter_map(move |span| {
            let name = self.source.slice(span);
            let first = *seen.entry(name).or_insert(span);
            let error = || Diagnostic::new(span, format!("`{name}` {complaint}"));
            (first != span).then(|| error().related(first, "the first is here"))
        })
    }

    fn predicates(self) -> impl Iterator<Item = Diagnostic> {
        let mut firsts: FxHashMap<&str, &Fact> = FxHashMap::default();
        // One odd use that comes first should not put an error on all the others.
        let mut reported = FxHashSet::default();
        self.system.facts().into_iter().flat_map(move |fact| {
            let name = self.source.slice(fact.name);
            let first = *firsts.entry(name).or_insert(fact);
            let arity = fact.arity != first.arity && reported.insert((name, Some(fact.arity)));
            let bang = fact.bang.is_some() != first.bang.is_some() && reported.insert((name, None));
            let arity = arity.then(|| two_arities(name, first, fact));
            arity.into_iter().chain(bang.then(|| persistent_and_not(name, first, fact)))
        })
    }

    fn variables(self, rule: &'a Rule) -> impl Iterator<Item = Diagnostic> {
        let Checker { source, system } = self;
        let universal = first_places(source, rule.forall.iter().copied());
        let fresh = first_places(source, rule.exists.iter().copied());
        let is_variable = |name: &str| is_capitalised(name) || universal.contains_key(name);
        let on_left = system.leaves(&rule.left).filter(|&span| is_variable(source.slice(span)));
        let matched = first_places(source, on_left);

        let binders = rule.forall.iter().chain(&rule.exists).copied();
        let twice = self.repeats(binders, "is bound twice in this rule");
        let stale = rule.exists.iter().filter_map(|&span| {
            let name = source.slice(span);
            let place = matched.get(name).filter(|_| !universal.contains_key(name))?;
            let message = format!("`{name}` is matched on the left, so it cannot be fresh");
            Some(Diagnostic::new(span, message).related(*place, "it is matched here"))
        });
        // One that a guard was meant to bind is reported there.
        let mut reported: FxHashSet<&str> =
            system.leaves(rule.guard_sides()).map(|span| source.slice(span)).collect();
        let unbound = system.leaves(&rule.right).filter(|&span| {
            let name = source.slice(span);
            let is_bound = matched.contains_key(name) || fresh.contains_key(name);
            is_variable(name) && !is_bound && reported.insert(name)
        });
        let unbound = unbound.map(|span| {
            let name = source.slice(span);
            let error = Diagnostic::new(span, format!("`{name}` is neither matched nor fresh"))
                .hint("a variable on the right is matched on the left, or bound by `exists`");
            let error = match (universal.get(name), rule.exists.last()) {
                (Some(binder), _) => error.related(*binder, "no fact on the left gives it a value"),
                (None, Some(last)) => error.fix(
                    format!("add `{name}` to `exists`"),
                    last.after(),
                    format!(", {name}"),
                ),
                (None, None) => {
                    let start = Span { start: rule.right_start, end: rule.right_start };
                    error.fix(format!("write `exists {name}.`"), start, format!("exists {name}. "))
                }
            };
            let bound = system.leaves(&rule.left).chain(rule.exists.iter().copied());
            let bound = bound.map(|span| source.slice(span));
            error.suggest(closest(name, bound.filter(|n| is_variable(n) || fresh.contains_key(n))))
        });
        let mut guarded = FxHashSet::default();
        let unguardable = system.leaves(rule.guard_sides()).filter(|&span| {
            let name = source.slice(span);
            is_variable(name) && !matched.contains_key(name) && guarded.insert(name)
        });
        let unguardable = unguardable.map(|span| {
            let name = source.slice(span);
            Diagnostic::new(span, format!("`{name}` is in a guard, but no premise matches it"))
                .hint("a guard binds nothing; compute in the conclusion, as in `n(X) -> n(X + 1)`")
                .suggest(closest(name, matched.keys().copied()))
        });
        let errors = twice.chain(stale).chain(unguardable).chain(unbound);
        errors.take(MAX_DIAGNOSTICS + 1).collect::<Vec<_>>().into_iter()
    }

    fn closed_init(self) -> impl Iterator<Item = Diagnostic> {
        let mut reported = FxHashSet::default();
        self.system.leaves(&self.system.init).filter_map(move |span| {
            let name = self.source.slice(span);
            (is_capitalised(name) && reported.insert(name)).then(|| {
                let message = format!("`{name}` is a variable, but the initial multiset is closed");
                let error = Diagnostic::new(span, message)
                    .hint("an argument that starts with a capital is a variable");
                let constant = name.to_lowercase();
                if is_capitalised(&constant) { error } else { error.replace(span, &constant) }
            })
        })
    }

    fn computed_premises(self) -> impl Iterator<Item = Diagnostic> {
        let premises = self.system.rules_and_patterns().flat_map(|rule| &rule.left);
        let signs =
            premises.filter_map(|it| self.system.nodes(it).iter().find(|it| it.operator.is_some()));
        signs.map(|sign| {
            Diagnostic::new(sign.name, "a premise is matched, so it cannot hold arithmetic")
                .hint("match a variable and add a guard, as in `p(X), q(Y), Y = X + 1`")
        })
    }

    fn counts(self) -> impl Iterator<Item = Diagnostic> {
        let in_rules =
            self.system.rules_and_patterns().flat_map(|it| it.left.iter().chain(&it.right));
        let limited = in_rules.map(|fact| (fact, MAX_COPIES_IN_A_RULE));
        let facts = limited.chain(self.system.init.iter().map(|fact| (fact, u32::MAX)));
        facts.filter_map(move |(fact, most)| {
            let count = fact.count?;
            if self.source.slice(count).starts_with('-') {
                return Some(Diagnostic::new(count, "a number of copies cannot be negative"));
            }
            let message =
                || format!("a rule writes at most {} copies at once", grouped(most.into()));
            let hint = "an argument can hold a larger number, as in `coins(N), N >= 50000`";
            (fact.copies > most).then(|| Diagnostic::new(count, message()).hint(hint))
        })
    }

    fn join_size(self) -> Option<Diagnostic> {
        let mut total = 0;
        let copies = |facts: &[Fact]| facts.iter().map(|it| u64::from(it.copies)).sum::<u64>();
        let rule = self.system.rules_and_patterns().find(|rule| {
            let size = |fact: &Fact| 1 + self.system.nodes(fact).len() as u64;
            total +=
                rule.left.len().saturating_sub(1) as u64 * rule.left.iter().map(size).sum::<u64>();
            let facts = rule.left.iter().chain(&rule.right);
            total += facts.map(|fact| u64::from(fact.copies - 1) * size(fact)).sum::<u64>();
            total > MAX_JOIN_SIZE
        })?;
        let message = format!(
            "with the {} of `{}`, the rules pass the limit of {} on the size of their joins",
            count(copies(&rule.left) as usize, "premise"),
            self.source.slice(rule.name),
            grouped(MAX_JOIN_SIZE)
        );
        let hint = "a rule counts the symbols on its left once for each premise after the first";
        Some(Diagnostic::new(rule.name, message).hint(hint))
    }
}

fn two_arities(name: &str, first: &Fact, fact: &Fact) -> Diagnostic {
    let [here, there] = [fact, first].map(|fact| count(fact.arity as usize, "argument"));
    Diagnostic::new(
        fact.name,
        format!("`{name}` has {here} here, but {there} where it first appears"),
    )
    .related(first.name, format!("`{name}` has {there} here"))
    .hint("a predicate has one arity")
}

fn persistent_and_not(name: &str, first: &Fact, fact: &Fact) -> Diagnostic {
    let kind = |fact: &Fact| if fact.bang.is_some() { "persistent" } else { "ephemeral" };
    let whole = |fact: &Fact| fact.bang.unwrap_or(fact.name).to(fact.name);
    let toggle = |error: Diagnostic, fact: &Fact, place: &str| match fact.bang {
        Some(bang) => error.fix(format!("remove the `!` {place}"), bang, ""),
        None => error.fix(format!("write `!{name}` {place}"), fact.name.before(), "!"),
    };
    let message =
        format!("`{name}` is {} here, but {} where it first appears", kind(fact), kind(first));
    let error = Diagnostic::new(whole(fact), message)
        .related(whole(first), format!("`{name}` is {} here", kind(first)))
        .hint("a predicate is persistent everywhere or nowhere");
    toggle(toggle(error, fact, "here"), first, "there")
}
