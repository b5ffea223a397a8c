//! Substitution in types. It visits each shared node once, and skips what it cannot change.

use rustc_hash::FxHashMap;

use super::{Node, Type, Types};

#[derive(Clone, Copy)]
pub enum Substitution<'a> {
    /// Arguments for the parameters of an abbreviation or a process.
    Parameters(&'a [Type]),
    /// A closed type for the one free variable.
    Outermost(Type),
    /// Moves the type under this many more binders.
    Shift(u32),
}

impl Types {
    pub(super) fn substitute(&mut self, root: Type, substitution: Substitution) -> Type {
        let result = self.rewrite(root, substitution);
        self.settled(result)
    }

    /// Leaves the result unsettled. A form on a cycle is rewritten by its spelling, which is finite.
    pub(super) fn rewrite(&mut self, root: Type, substitution: Substitution) -> Type {
        let mut done: FxHashMap<(Type, u32), Type> = FxHashMap::default();
        // Each type with the binders above it, and whether its children are done.
        let mut stack = vec![(root, 0, false)];
        while let Some((ty, binders, ready)) = stack.pop() {
            if done.contains_key(&(ty, binders)) {
                continue;
            }
            let entry = self.entry(ty);
            let affected = match substitution {
                Substitution::Parameters(_) => entry.has_parameters,
                Substitution::Outermost(_) | Substitution::Shift(_) => entry.free > binders,
            };
            let node = self.spelt(ty).node.clone();
            let inside = binders + node.binders();
            let result = match (&node, substitution) {
                _ if !affected => ty,
                _ if self.is_exhausted() => return Type::ERROR,
                (Node::Parameter(index, _), Substitution::Parameters(arguments)) => match binders {
                    0 => arguments[*index as usize],
                    _ => self.rewrite(arguments[*index as usize], Substitution::Shift(binders)),
                },
                (Node::Bound(_), Substitution::Outermost(closed)) => closed,
                (Node::Bound(index), Substitution::Shift(by)) => {
                    self.intern(Node::Bound(index + by))
                }
                _ if ready => self.intern(node.map(|child| done[&(child, inside)])),
                _ => {
                    stack.push((ty, binders, true));
                    let before = stack.len();
                    stack.extend(node.children().map(|child| (child, inside, false)));
                    self.visited += stack.len() - before;
                    continue;
                }
            };
            done.insert((ty, binders), result);
        }
        done[&(root, 0)]
    }
}
