//! Valid systems that probably do not say what their writer meant.

mod supply;

use rustc_hash::FxHashSet;
use supply::{Clash, Supply, is_numeral};

use super::arithmetic::Relation;
use super::syntax::{Fact, NO_NEGATION, Node, Rule, System, is_capitalised};
use crate::source::{Diagnostic, MAX_DIAGNOSTICS, Source, Span, closest, count};

/// Of a system without errors.
pub fn warnings(source: &Source, system: &System) -> Vec<Diagnostic> {
    let mut linter = Linter { source, system, supply: Supply::new(source, system) };
    let mut warnings = linter.unmet_premises();
    let is_true_read = system
        .rules_and_patterns()
        .flat_map(|it| &it.left)
        .any(|it| source.slice(it.name) == "true");
    for rule in system.rules_and_patterns() {
        if warnings.len() <= MAX_DIAGNOSTICS {
            warnings.extend(linter.named_operand(rule));
            warnings.extend(linter.odd_conclusion(rule, is_true_read));
        }
    }
    warnings
}

struct Linter<'a> {
    source: &'a Source,
    system: &'a System,
    supply: Supply<'a>,
}

impl Linter<'_> {
    /// One that only waits for another rule which cannot fire is passed over.
    fn unmet_premises(&mut self) -> Vec<Diagnostic> {
        // Rules that have no start yet are still being written.
        if self.system.init.is_empty() && self.system.rules.iter().all(|rule| !rule.left.is_empty())
        {
            return self.wildcards();
        }
        let (unmet, mut warnings) = (self.supply.unmet(), Vec::new());
        let made = std::mem::take(&mut self.supply.made);
        for &(rule, premise) in &unmet {
            let makers = made.get(self.source.slice(premise.name)).into_iter().flatten();
            let others = makers.filter(|(maker, _)| maker.is_none_or(|it| it.span != rule.span));
            let clashes: Option<Vec<Clash>> =
                others.map(|&it| self.supply.clash((rule, premise), it)).collect();
            warnings.extend(clashes.map(|clashes| {
                match clashes.iter().min_by_key(|it| it.wanted.name.start) {
                    Some(&clash) => self.unmatched(rule, premise, clash),
                    None => self.unmade(rule, premise, &mut made.keys().copied()),
                }
            }));
            if warnings.len() > MAX_DIAGNOSTICS {
                break;
            }
        }
        if let (true, Some((rule, premise))) = (warnings.is_empty(), unmet.first()) {
            let name = self.source.slice(premise.name);
            let message = format!(
                "{}: this `{name}` comes only from rules that cannot fire",
                self.never(rule)
            );
            warnings.push(Diagnostic::new(premise.name, message).hint("`init` may lack a fact"));
        }
        warnings
    }

    /// Names such as `_` in premises, where no conclusion writes them.
    fn wildcards(&self) -> Vec<Diagnostic> {
        let conclusions = self.system.rules.iter().flat_map(|rule| &rule.right);
        let written: FxHashSet<&str> =
            self.system.leaves(conclusions).map(|it| self.source.slice(it)).collect();
        let premises =
            self.system.rules.iter().flat_map(|rule| rule.left.iter().map(move |it| (rule, it)));
        let warnings = premises.filter_map(|(rule, premise)| {
            let is_wildcard = |node: &&Node| {
                let name = self.source.slice(node.name);
                name.starts_with('_')
                    && !written.contains(name)
                    && !self.supply.is_variable(rule, **node)
            };
            let wanted = *self.system.nodes(premise).iter().find(is_wildcard)?;
            Some(self.unmatched(rule, premise, Clash { wanted, found: None }))
        });
        warnings.take(MAX_DIAGNOSTICS + 1).collect()
    }

    fn never(&self, rule: &Rule) -> String {
        let is_pattern = self.system.questions.iter().any(|(_, it)| it.span == rule.span);
        format!(
            "`{}` can never {}",
            self.source.slice(rule.name),
            if is_pattern { "hold" } else { "fire" }
        )
    }

    fn unmade(
        &self,
        rule: &Rule,
        premise: &Fact,
        made: &mut dyn Iterator<Item = &str>,
    ) -> Diagnostic {
        let name = self.source.slice(premise.name);
        let is_own = rule.right.iter().any(|it| self.source.slice(it.name) == name);
        let message = format!(
            "{}: nothing {}makes `{name}`",
            self.never(rule),
            if is_own { "else " } else { "" }
        );
        let warning = Diagnostic::new(premise.name, message);
        match (name, premise.arity) {
            ("not" | "no" | "absent", 1..) => {
                warning.hint(format!("`{name}` is a fact like any other: {NO_NEGATION}"))
            }
            ("true", 0) => warning.hint("no facts are written `()`"),
            ("Fr" | "fresh" | "new", 1) => {
                warning.hint("`exists N.` after the arrow makes a fresh name")
            }
            ("eq" | "neq" | "ne" | "dif" | "lt" | "gt" | "le" | "ge" | "leq" | "geq", 2) => {
                warning.hint("a comparison is a guard, such as `X != Y` or `X < Y`")
            }
            _ => warning.suggest(closest(name, made)),
        }
    }

    fn unmatched(&self, rule: &Rule, premise: &Fact, Clash { wanted, found }: Clash) -> Diagnostic {
        let (name, predicate) = (self.source.slice(wanted.name), self.source.slice(premise.name));
        let other = found.map(|it| (self.source.slice(it.name), it.arity));
        let warn = |why: String| {
            let warning = Diagnostic::new(wanted.name, format!("{}: {why}", self.never(rule)));
            found.into_iter().fold(warning, |warning, it| {
                warning.related(it.name, format!("`{predicate}` is made with this"))
            })
        };
        let unary = |numeral: &str| {
            let term = match numeral.parse::<usize>() {
                Ok(size @ ..=5) => format!("`{}z{}`", "s(".repeat(size), ")".repeat(size)),
                _ => "`s(s(…))`".to_owned(),
            };
            warn(format!("`{numeral}` is not {term}"))
                .hint("count with integers throughout, as in `n(N), N > 0 -> n(N - 1)`")
        };
        let is_unary =
            |name, arity| matches!((name, arity), ("s" | "succ" | "S", 1) | ("z" | "zero", 0));
        match other {
            Some((other, 0)) if is_unary(name, wanted.arity) && is_numeral(other) => unary(other),
            Some((other, arity)) if is_unary(other, arity) && is_numeral(name) => unary(name),
            Some((other, arity)) if other == name && arity != wanted.arity => warn(format!(
                "`{name}` has {} here, but is made with {arity}",
                count(wanted.arity as usize, "argument")
            )),
            _ if wanted.arity > 0 || is_numeral(name) || name == "$" => {
                warn(format!("nothing makes `{predicate}` with `{name}` there"))
                    .suggest(closest(name, other.map(|it| it.0).filter(|it| !is_numeral(it))))
            }
            _ => {
                let warning = warn(format!(
                    "`{name}` is a constant, and nothing makes `{predicate}` with it there"
                ));
                let similar = closest(name, other.map(|it| it.0).filter(|it| !is_capitalised(it)));
                self.offer_variable(warning.suggest(similar), rule, premise, wanted)
            }
        }
    }

    /// Each `_` of the premise becomes a variable of its own; another name, one throughout its rule.
    fn offer_variable(
        &self,
        warning: Diagnostic,
        rule: &Rule,
        premise: &Fact,
        constant: Node,
    ) -> Diagnostic {
        let name = self.source.slice(constant.name);
        let warning = warning.hint("a variable starts with a capital, or is bound by `forall`");
        if let Some(last) = rule.forall.last().filter(|_| !name.starts_with('_')) {
            return warning.fix(
                format!("add `{name}` to `forall`"),
                last.after(),
                format!(", {name}"),
            );
        }
        let facts = || rule.left.iter().chain(rule.guard_sides()).chain(&rule.right);
        let names = self.system.leaves(facts()).chain(rule.exists.iter().copied());
        let mut taken: FxHashSet<String> =
            names.map(|it| self.source.slice(it).to_owned()).collect();
        let mut letters = name.trim_start_matches('_').chars();
        let capitalised: String =
            letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        let stem = if is_capitalised(&capitalised) { capitalised } else { "Any".to_owned() };
        let mut candidates =
            (1..).map(|number| if number == 1 { stem.clone() } else { format!("{stem}{number}") });
        let mut unused = || candidates.find(|it| taken.insert(it.clone())).unwrap_or_default();
        let mut places: Vec<Span> = match name {
            "_" => self.system.leaves([premise]).collect(),
            _ => self.system.leaves(facts()).collect(),
        };
        places.retain(|&place| self.source.slice(place) == name);
        places.sort();
        let (first, mut text) = (unused(), String::new());
        for (at, place) in places.iter().enumerate() {
            text += &if at > 0 && name == "_" { unused() } else { first.clone() };
            text += places
                .get(at + 1)
                .map_or("", |next| self.source.slice(Span { start: place.end, end: next.start }));
        }
        warning.fix(
            format!("write the variable `{first}`"),
            places[0].to(places[places.len() - 1]),
            text,
        )
    }

    /// A name where only an integer can stand.
    fn named_operand(&self, rule: &Rule) -> Option<Diagnostic> {
        let is_order = |it: Relation| !matches!(it, Relation::Equal | Relation::Unequal);
        let guards = rule.guards.iter().map(|guard| (&guard.sides, is_order(guard.relation)));
        guards.chain(rule.right.iter().map(|fact| (fact, false))).find_map(|(fact, is_ordered)| {
            let (mut stack, mut operands): (Vec<Node>, Vec<Node>) = Default::default();
            for &node in self.system.nodes(fact) {
                let arguments = stack.split_off(stack.len() - node.arity as usize);
                operands.extend(arguments.into_iter().filter(|_| node.operator.is_some()));
                stack.push(node);
            }
            operands.extend(stack.into_iter().filter(|_| is_ordered));
            let is_named = |it: &Node| {
                it.operator.is_none()
                    && !is_numeral(self.source.slice(it.name))
                    && !self.supply.is_variable(rule, *it)
            };
            let named = operands.into_iter().find(is_named)?;
            let message = format!(
                "`{}` is no integer, so a run stops if it comes to this",
                self.source.slice(named.name)
            );
            Some(
                Diagnostic::new(named.name, message)
                    .hint("there are `+`, `-`, `*`, `/` and `mod`, on numerals and variables"),
            )
        })
    }

    fn odd_conclusion(&self, rule: &Rule, is_true_read: bool) -> Option<Diagnostic> {
        let [Fact { name: span, arity: 0, bang: None, count: None, .. }] = rule.right[..] else {
            return None;
        };
        let name = self.source.slice(span);
        if name == "true" && !is_true_read {
            return Some(
                Diagnostic::new(span, "`true` is a fact like any other, and stays in the multiset")
                    .replace(span, "()"),
            );
        }
        let is_variable = is_capitalised(name)
            && self.system.leaves(&rule.left).any(|it| self.source.slice(it) == name);
        is_variable.then(|| {
            Diagnostic::new(span, format!("`{name}` is a fact here, and not the variable"))
                .hint(format!("a variable is an argument, as in `holds({name})`"))
        })
    }
}
