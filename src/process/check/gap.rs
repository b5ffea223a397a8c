//! (Gap): `?` meets every judgment. Its warning says which, and offers what could stand there.

use super::body::Body;
use super::report::Attempt;
use super::scope::{Binding, Channel};
use crate::process::core::{Slot, Term};
use crate::process::program::{Definition, Kind};
use crate::process::types::{Node, Type, written_order};
use crate::source::{Diagnostic, MAX_DIAGNOSTICS};

/// The most channels in a judgment that are shown and acted on.
const MOST_CHANNELS: usize = 32;
const MOST_OFFERS: usize = 100;
/// The most processes that are tried as a call.
const MOST_CALLEES: usize = 200;

impl Body<'_, '_> {
    pub fn gap(&mut self) -> Term {
        let span = self.span();
        let is_at_cursor = self.checker.probe.at.is_some_and(|at| span.touches(at));
        if self.checker.warnings.len() > MAX_DIAGNOSTICS && !is_at_cursor {
            return Term::Gap;
        }
        let held: Vec<_> = self.frame.channels().take(MOST_CHANNELS + 2).collect();
        let mut offers = self.endings(&held);
        offers.extend(held.iter().take(MOST_CHANNELS).flat_map(|&each| self.actions(each, &held)));
        offers.truncate(MOST_OFFERS);
        let mut warning =
            Diagnostic::new(span, format!("this gap must satisfy `{}`", self.judgment(&held)));
        for offer in &mut offers {
            let title = format!("write `{offer}`");
            if self.is_bare_left_side() {
                *offer = format!("({offer})");
            }
            warning = warning.fix(title, span, &*offer);
        }
        self.checker.warnings.push(warning);
        if is_at_cursor {
            self.checker.probe.gap = Some((span, offers));
        }
        Term::Gap
    }

    fn judgment(&self, held: &[(Slot, Channel)]) -> String {
        let typing =
            |(_, c): &(_, Channel)| format!("{}: {}", self.text(c.name), self.checker.show(c.ty));
        let mut used: Vec<String> = held[1..].iter().take(MOST_CHANNELS).map(typing).collect();
        used.extend((held.len() > MOST_CHANNELS + 1).then(|| "…".to_owned()));
        format!("{} |- ? :: {}", used.join(", "), typing(&held[0])).trim_start().to_owned()
    }

    /// What the type of a channel allows, with gaps for what follows.
    fn actions(&self, (slot, channel): (Slot, Channel), held: &[(Slot, Channel)]) -> Vec<String> {
        let (on, head) = (self.text(channel.name), self.checker.program.types().head(channel.ty));
        let Some(attempt) = Attempt::allowed(&head, slot == Slot::PROVIDED) else {
            return Vec::new();
        };
        let then_gap = |blank: &str| attempt.syntax(on, blank) + " ?";
        match (attempt, head) {
            (Attempt::Close, _) => {
                Vec::from_iter((held.len() == 1).then(|| attempt.syntax(on, "")))
            }
            (_, Node::Choice(_, fields)) => {
                let labels = written_order(&fields)
                    .into_iter()
                    .map(|at| self.checker.text(fields[at].label));
                match attempt {
                    Attempt::Case => vec![attempt.syntax(on, &Attempt::branches(labels))],
                    _ => labels.take(MOST_OFFERS).map(then_gap).collect(),
                }
            }
            (Attempt::SendChannel, Node::Pair(_, payload, _)) => {
                let fitting =
                    held[1..].iter().filter(|&&(other, c)| other != slot && self.has(c, payload));
                let (name, ty) = (self.unused_name(), self.checker.show(payload));
                let spawned =
                    (!ty.contains('…')).then(|| format!("{name}: {ty} <- ?; {}", then_gap(&name)));
                fitting.map(|(_, other)| then_gap(self.text(other.name))).chain(spawned).collect()
            }
            _ => vec![then_gap(&self.unused_name())],
        }
    }

    /// The forward, `fix` variables and calls that take exactly what is held.
    fn endings(&self, held: &[(Slot, Channel)]) -> Vec<String> {
        let (channels, mut endings) = (Vec::from_iter(held.iter().map(|&(_, c)| c)), Vec::new());
        if held.len() > MOST_CHANNELS || channels.iter().any(|channel| channel.ty == Type::ERROR) {
            return endings;
        }
        if let [provided, used] = channels[..]
            && self.has(used, provided.ty)
        {
            endings.push(format!("{} -> {}", self.text(used.name), self.text(provided.name)));
        }
        // To start over before anything has happened would be a silent endless loop.
        let has_acted = |start| self.term() != start;
        let mut names = Vec::new();
        for fix in self.usage.enclosing(self.place.innermost) {
            let (name, then) = (self.usage.fixes[fix].name, &self.loops[&fix]);
            let is_there = |wanted: &Channel| {
                channels[1..]
                    .iter()
                    .any(|&c| c.name.symbol == wanted.name.symbol && self.has(c, wanted.ty))
            };
            let fits = then.channels.len() == channels.len()
                && self.has(channels[0], then.channels[0].ty)
                && then.channels[1..].iter().all(is_there);
            if fits && has_acted(then.body) && !names.contains(&name.symbol) {
                endings.push(self.text(name).to_owned());
            }
            names.push(name.symbol);
        }
        let callees = self.checker.program.definitions.iter().filter(|callee| {
            matches!(callee.kind, Kind::Proc | Kind::Assume)
                && callee.signature.0.len() == channels.len()
                && has_acted(callee.body())
                && self.hole.is_none_or(|(hole, _)| self.text(hole) != callee.name)
        });
        for callee in callees.take(MOST_CALLEES) {
            for used in orders(&channels[1..])
                .into_iter()
                .filter(|used| self.takes(callee, used, channels[0]))
            {
                let names: Vec<&str> = used.iter().map(|channel| self.text(channel.name)).collect();
                endings.push(format!("{}({})", callee.name, names.join(", ")));
            }
        }
        endings.truncate(MOST_OFFERS / 2);
        endings
    }

    fn takes(&self, callee: &Definition, used: &[Channel], provided: Channel) -> bool {
        let (parameters, signature) = (&callee.parameters[..], &callee.signature);
        let found = self.infer(parameters.len(), signature, used.iter().map(|c| c.ty), provided.ty);
        !found.contains(&None) && {
            let (signature, _) = self.signature_at((parameters, signature), &found);
            [provided]
                .iter()
                .chain(used)
                .zip(signature.0)
                .all(|(&c, wanted)| self.has(c, wanted.ty))
        }
    }

    fn has(&self, channel: Channel, ty: Type) -> bool {
        self.checker.program.types().agree(channel.ty, ty)
    }

    /// A name that a binder may take here.
    fn unused_name(&self) -> String {
        let is_free = |name: &String| {
            let binding = self.checker.program.symbols.find(name).map(|name| self.scope.get(name));
            !matches!(binding, Some(Binding::Held { .. } | Binding::Taken { .. }))
        };
        let numbered = (1..).map(|number| format!("x{number}"));
        ["x", "y", "z"]
            .map(str::to_owned)
            .into_iter()
            .chain(numbered)
            .find(is_free)
            .unwrap_or_default()
    }
}

/// Every order of up to three channels, and of more the one given.
fn orders(channels: &[Channel]) -> Vec<Vec<Channel>> {
    match *channels {
        [a, b] => vec![vec![a, b], vec![b, a]],
        [a, b, c] => {
            [[a, b, c], [a, c, b], [b, a, c], [b, c, a], [c, a, b], [c, b, a]].map(Vec::from).into()
        }
        _ => vec![channels.to_vec()],
    }
}
