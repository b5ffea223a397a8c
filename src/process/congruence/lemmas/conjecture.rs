//! Guesses at a lemma for a pair that is stuck. Where one side starts an accumulator at a fixed
//! value, a channel takes its place, and small programs are tried for what the other side must then
//! do with that channel.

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
const MOST_PROGRAMS: usize = 64;

/// A program that uses each of some channels once.
#[derive(Clone)]
enum Expression {
    Channel(usize),
    Call(DefinitionId, Vec<Expression>),
}

impl Prover<'_> {
    /// Each with the number of calls that it adds.
    pub fn conjectures(&self, pair: &Pair) -> Vec<(usize, LawText)> {
        let (fixed, mut found) =
            (pair.nets.each_ref().map(|net| self.fixed_values(net, pair)), Vec::new());
        for side in Side::BOTH {
            let (own, other) = (&fixed[side], &pair.nets[side.other()]);
            let pairs = (0..own.len()).flat_map(|a| (0..a).map(move |b| vec![own[b], own[a]]));
            for opened in own.iter().map(|&end| vec![end]).chain(pairs) {
                // The program takes the place of a fixed value of the other side, or is applied to all of it.
                let targets = fixed[side.other()].iter().copied().zip(std::iter::repeat(false));
                for (target, is_whole) in targets.chain(other.port(pair.focus).zip(Some(true))) {
                    let (ty, mut types) = (
                        other.joint(target).ty,
                        Vec::from_iter(opened.iter().map(|&end| pair.nets[side].joint(end).ty)),
                    );
                    types.extend(is_whole.then_some(ty));
                    for calls in 0..=MOST_CALLS {
                        let programs = self.expressions(
                            ty,
                            &types.iter().copied().enumerate().collect::<Vec<_>>(),
                            calls,
                        );
                        let write = |program| {
                            self.conjecture(pair, (side, &opened), (target, is_whole), &program)
                        };
                        found
                            .extend(programs.into_iter().filter_map(write).map(|law| (calls, law)));
                    }
                }
            }
        }
        found
    }

    /// The largest arguments of processes that depend on no port.
    fn fixed_values(&self, net: &Net, pair: &Pair) -> Vec<End> {
        let (all, mut fixed): (_, Vec<(End, &[usize])>) = (ways(net, pair.focus), Vec::new());
        for (end, way) in
            all.iter().filter(|(end, way)| !way.is_empty() && self.is_argument(net, *end))
        {
            let mut below = all.iter().filter(|(_, other)| other.starts_with(way));
            let is_closed = below.all(|&(end, _)| {
                !net.across(end).is_some_and(|node| matches!(node.kind, Kind::Port(_)))
            });
            if is_closed && !fixed.iter().any(|(_, outer)| way.starts_with(outer)) {
                fixed.push((*end, way));
            }
        }
        fixed.into_iter().take(MOST_FIXED_VALUES).map(|(end, _)| end).collect()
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
        (target, is_whole): (End, bool),
        program: &Expression,
    ) -> Option<LawText> {
        self.evaluator.budget.spend(8 * pair.size());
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
        if is_whole {
            channels.push(writer.value(&pair.nets[side.other()], target)?);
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
