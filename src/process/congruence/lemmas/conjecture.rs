//! Guesses at a lemma for a pair that is stuck. Where one side starts an accumulator at a fixed
//! value, a channel takes its place, and small programs are tried, at each place of the other side,
//! for what that must then do with the channel.

use super::Prover;
use super::normal::ways;
use super::text::{LawText, Value, Writer};
use crate::process::congruence::pair::Pair;
use crate::process::core::DefinitionId;
use crate::process::demand::{End, Kind, Net};
use crate::process::kernel::proof::Side;
use crate::process::symbols::Symbol;
use crate::process::types::Type;

const MOST_CALLS: usize = 2;
const MOST_FIXED_VALUES: usize = 4;
const MOST_TARGETS: usize = 8;
const MOST_PROGRAMS: usize = 64;

/// Where a value stands in a side, with the ends below it that face ports.
struct Place {
    end: End,
    way: Vec<usize>,
    ports: Vec<End>,
}

/// A program that uses each of some channels once.
#[derive(Clone)]
enum Expression {
    Channel(usize),
    Call(DefinitionId, Vec<Expression>),
}

impl Prover<'_> {
    /// Each with the number of calls that it adds.
    pub fn conjectures(&self, pair: &Pair) -> Vec<(usize, LawText)> {
        let (places, mut found) =
            (pair.nets.each_ref().map(|net| self.places(net, pair)), Vec::new());
        for side in Side::BOTH {
            let is_fixed = |place: &&Place| place.ports.is_empty() && !place.way.is_empty();
            let fixed: Vec<_> =
                places[side].iter().filter(is_fixed).take(MOST_FIXED_VALUES).collect();
            let pairs = (0..fixed.len()).flat_map(|a| (0..a).map(move |b| [b, a]));
            let apart = pairs.filter(|&[b, a]| !fixed[a].way.starts_with(&fixed[b].way));
            let singles = fixed.iter().map(|place| vec![place.end]);
            for opened in singles.chain(apart.map(|both| both.map(|at| fixed[at].end).to_vec())) {
                let targets = places[side.other()].iter().take(MOST_TARGETS);
                for target in targets.take_while(|_| !self.evaluator.budget.is_past(self.deadline))
                {
                    // The program is applied to what stands there, or made anew from its ports.
                    let whole = [target.end];
                    let anew =
                        Some(&target.ports[..]).filter(|&ports| ports != whole && ports.len() <= 2);
                    for kept in [Some(&whole[..]), anew].into_iter().flatten() {
                        found.extend(self.fillings(pair, (side, &opened), (target.end, kept)));
                    }
                }
            }
        }
        found
    }

    /// The laws in which `opened` are channels, and a program of those and `kept` stands at `target`.
    fn fillings(
        &self,
        pair: &Pair,
        (side, opened): (Side, &[End]),
        (target, kept): (End, &[End]),
    ) -> Vec<(usize, LawText)> {
        let (own, other) = (&pair.nets[side], &pair.nets[side.other()]);
        let types = opened.iter().map(|&end| own.joint(end).ty);
        let channels: Vec<_> =
            types.chain(kept.iter().map(|&end| other.joint(end).ty)).enumerate().collect();
        let with = |calls| {
            let programs = self.expressions(other.joint(target).ty, &channels, calls);
            programs.into_iter().filter_map(move |program| {
                Some((calls, self.conjecture(pair, (side, opened), (target, kept), &program)?))
            })
        };
        (0..=MOST_CALLS).flat_map(with).collect()
    }

    /// A side, and each argument of a process in it, a parent before its children.
    fn places(&self, net: &Net, pair: &Pair) -> Vec<Place> {
        let all = ways(net, pair.focus);
        let is_port = |end| net.across(end).is_some_and(|node| matches!(node.kind, Kind::Port(_)));
        let is_place = |(end, way): &&(End, Vec<usize>)| {
            way.is_empty() || !net.joint(*end).provides && net.term(net.joint(*end).owner).is_some()
        };
        let place = |(end, way): &(End, Vec<usize>)| {
            let below = all.iter().filter(|(end, other)| other.starts_with(way) && is_port(*end));
            Place { end: *end, way: way.clone(), ports: below.map(|&(end, _)| end).collect() }
        };
        all.iter().filter(is_place).map(place).collect()
    }

    /// The programs of exactly so many `calls` that provide `ty` from all of `channels`.
    fn expressions(&self, ty: Type, channels: &[(usize, Type)], calls: usize) -> Vec<Expression> {
        let program = self.evaluator.program;
        let is_it = |other| program.types().agree(ty, other);
        let Some(calls) = calls.checked_sub(1) else {
            return if let [(only, other)] = *channels
                && is_it(other)
            {
                vec![Expression::Channel(only)]
            } else {
                Vec::new()
            };
        };
        let mut found = Vec::new();
        for &callee in
            self.vocabulary.iter().filter(|&&id| is_it(program.definitions[id].signature.0[0].ty))
        {
            let parameters: Vec<Type> =
                program.definitions[callee].signature.0[1..].iter().map(|each| each.ty).collect();
            found.extend(
                self.arguments(&parameters, channels, calls)
                    .into_iter()
                    .map(|arguments| Expression::Call(callee, arguments)),
            );
        }
        found.truncate(MOST_PROGRAMS);
        found
    }

    /// Each way of sharing `channels` and `calls` among arguments of these types.
    fn arguments(
        &self,
        types: &[Type],
        channels: &[(usize, Type)],
        calls: usize,
    ) -> Vec<Vec<Expression>> {
        self.evaluator.budget.spend(4);
        let Some((&first, rest)) = types.split_first() else {
            return Vec::from_iter((channels.is_empty() && calls == 0).then(Vec::new));
        };
        let mut found = Vec::new();
        for (subset, own_calls) in (0..1 << channels.len())
            .flat_map(|subset| (0..=calls).map(move |calls| (subset, calls)))
        {
            let those = |bit| {
                Vec::from_iter(
                    (0..channels.len()).filter(|at| subset >> at & 1 == bit).map(|at| channels[at]),
                )
            };
            for head in self.expressions(first, &those(1), own_calls) {
                let tails = self.arguments(rest, &those(0), calls - own_calls);
                found.extend(tails.into_iter().map(|tail| [vec![head.clone()], tail].concat()));
            }
        }
        found
    }

    fn conjecture(
        &self,
        pair: &Pair,
        (side, opened): (Side, &[End]),
        (target, kept): (End, &[End]),
        program: &Expression,
    ) -> Option<LawText> {
        self.evaluator.budget.spend(8 * pair.size());
        (!self.evaluator.budget.is_past(self.deadline)).then_some(())?;
        let (mut writer, mut channels, mut sides) = (
            Writer::new(self.evaluator.program, pair)?,
            Vec::new(),
            [String::new(), String::new()],
        );
        for &end in opened {
            let value = Value { before: String::new(), name: writer.fresh("acc") };
            writer.extra.push((value.name.clone(), pair.nets[side].joint(end).ty));
            writer.holes.insert(end, value.clone());
            channels.push(value);
        }
        sides[side] = writer.side(side)?;
        for &end in kept {
            channels.push(writer.value(&pair.nets[side.other()], end)?);
        }
        let value = self.write(program, &channels, &mut writer);
        writer.holes.insert(target, value);
        sides[side.other()] = writer.side(side.other())?;
        writer.law_of(sides)
    }

    fn write(&self, program: &Expression, channels: &[Value], writer: &mut Writer) -> Value {
        match program {
            Expression::Channel(at) => channels[*at].clone(),
            Expression::Call(callee, arguments) => {
                let values = arguments.iter().map(|each| self.write(each, channels, writer));
                let (before, names): (String, Vec<String>) =
                    values.map(|value| (value.before, value.name)).unzip();
                let (callee, name) =
                    (&self.evaluator.program.definitions[*callee].name, writer.fresh("r"));
                Value {
                    before: format!("{before}{name} <- {callee}({}); ", names.join(", ")),
                    name,
                }
            }
        }
    }

    /// What the process that holds `end` calls it, if it is at the start of its body.
    pub fn parameter_name(&self, net: &Net, end: End) -> Option<Symbol> {
        let (program, term) = (self.evaluator.program, net.term(net.joint(end).owner)?);
        let definition = &program.definitions[program.owner(term)];
        Some(
            definition
                .signature
                .0
                .get(net.position(end))
                .filter(|_| definition.body() == term)?
                .name,
        )
    }
}
