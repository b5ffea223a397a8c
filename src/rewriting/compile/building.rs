//! The code that builds a rule's conclusions, and the terms that its guards compare.

use rustc_hash::FxHashMap;

use super::{Compiler, Pattern, Sides};
use crate::rewriting::arithmetic::{Instruction, Register, Relation, Sum};
use crate::rewriting::program::{Build, Conclusion, Guard, Right};
use crate::rewriting::store::Id;

type Registers = FxHashMap<u32, Register>;

impl Compiler<'_> {
    /// `matched` has the registers of the patterns on the left, which need not be built again.
    pub(super) fn right(
        &mut self,
        sides: &Sides,
        matched: &Registers,
        base: Register,
        is_outline: bool,
    ) -> Right {
        let mut builder = Builder::new(sides, matched, base);
        for atom in &sides.right {
            if is_outline {
                builder.built = FxHashMap::default();
            }
            let mut fresh = Vec::new();
            builder.build(vec![atom.args[1], atom.args[0]], &mut |place| {
                is_outline.then(|| {
                    fresh.push(place);
                    self.placeholder(fresh.len() - 1)
                })
            });
            let args = atom.args.map(|arg| builder.register(arg).unwrap_or(0));
            let predicate = atom.predicate;
            builder.right.conclusions.push(Conclusion { predicate, args, is_kept: false, fresh });
        }
        builder.right
    }
}

pub fn guard(
    sides: &Sides,
    matched: &Registers,
    base: Register,
    (relation, operands): (Relation, [u32; 2]),
) -> Guard {
    let mut builder = Builder::new(sides, matched, base);
    let sums = operands.map(|operand| {
        loop {
            match builder.sum(operand) {
                Ok(sum) => break sum,
                Err(missing) => builder.build(missing, &mut |_| None),
            }
        }
    });
    Guard { terms: builder.right, relation, sides: sums }
}

struct Builder<'a> {
    sides: &'a Sides,
    matched: &'a Registers,
    built: Registers,
    right: Right,
}

impl<'a> Builder<'a> {
    fn new(sides: &'a Sides, matched: &'a Registers, base: Register) -> Self {
        let right = Right { base, ..Right::default() };
        Builder { sides, matched, built: FxHashMap::default(), right }
    }

    fn register(&self, pattern: u32) -> Option<Register> {
        self.matched.get(&pattern).or(self.built.get(&pattern)).copied()
    }

    /// Builds the patterns of `stack`, the last first. `stand_in` may replace a fresh constant.
    fn build(&mut self, mut stack: Vec<u32>, stand_in: &mut dyn FnMut(u32) -> Option<Id>) {
        while let Some(id) = stack.pop() {
            let build = match self.sides.patterns.get(id) {
                _ if self.register(id).is_some() => continue,
                Pattern::Matched(_) => unreachable!("the checker has found it on the left"),
                Pattern::Closed(term) => Build::Closed(term),
                Pattern::Fresh(place) => stand_in(place).map_or(Build::Fresh(place), Build::Closed),
                Pattern::Apply(symbol, args) => match args.map(|arg| self.register(arg)) {
                    [Some(first), Some(second)] => Build::Apply(symbol, [first, second]),
                    _ => {
                        stack.extend([id, args[1], args[0]]);
                        continue;
                    }
                },
                Pattern::Compute(..) => match self.sum(id) {
                    Ok(sum) => {
                        self.right.sums.push(sum);
                        Build::Compute(self.right.sums.len() as u32 - 1)
                    }
                    Err(missing) => {
                        stack.push(id);
                        stack.extend(missing);
                        continue;
                    }
                },
            };
            self.built.insert(id, self.right.base + self.right.terms.len() as Register);
            self.right.terms.push(build);
        }
    }

    /// Fails with the operands that have no register yet, the first last.
    fn sum(&self, root: u32) -> Result<Sum, Vec<u32>> {
        let (mut code, mut missing, mut stack) = (Vec::new(), Vec::new(), vec![root]);
        while let Some(id) = stack.pop() {
            match (self.sides.patterns.get(id), self.register(id)) {
                (Pattern::Compute(operator, args), _) => {
                    code.push(Instruction::Apply(operator));
                    stack.extend(args);
                }
                (_, Some(register)) => code.push(Instruction::Load(register)),
                (_, None) => missing.push(id),
            }
        }
        code.reverse();
        if missing.is_empty() { Ok(Sum(code)) } else { Err(missing) }
    }
}
