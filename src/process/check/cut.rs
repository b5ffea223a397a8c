//! (Cut), and the split of the context that it needs.
//!
//! The left side gets the channels that it writes, those that its `fix` variables take, and, when
//! only it can absorb, those that the right side has no use for.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::body::{Body, Place, Task};
use super::scope::{Binding, Channel, Frame, Loss};
use crate::process::core::{Slot, Term};
use crate::process::symbols::Symbol;
use crate::process::syntax::ast::{BlockRef, Name, Tail, TypeRef};
use crate::process::types::Type;
use crate::source::Span;

/// What to go on with once the left side has been checked.
pub struct RightSide {
    place: Place,
    frame: Frame,
    mark: usize,
}

/// The names held in a block, by the last place in it that needs them, earliest first.
pub type Idle = BinaryHeap<Reverse<(u32, Symbol)>>;

impl Body<'_, '_> {
    pub fn cut(&mut self, binder: Name, annotation: Option<TypeRef>, left: BlockRef) -> Term {
        let block = &self.parts.blocks[left];
        let call = match &block.tail {
            Tail::Call(call) if block.prefixes.is_empty() => Some(call),
            _ => None,
        };
        let ty = match (annotation, call) {
            (Some(annotation), _) => self.written_type(annotation),
            (None, Some(call)) => self.provided_by(binder, call, left),
            (None, None) => {
                if !matches!(block.tail, Tail::Error) {
                    self.report(self.cut_needs_type(binder));
                }
                Type::ERROR
            }
        };
        // A call's arguments are read first, so the binder may take the name of one.
        let reuses_argument = call
            .is_some_and(|call| call.channels().iter().any(|name| name.symbol == binder.symbol));
        if !reuses_argument {
            self.check_binder(binder);
        }
        let taken = self.split(left);
        let moved: Vec<Slot> = taken.iter().map(|&(slot, _)| slot).collect();
        let argument = self.scope.get(binder.symbol);
        let (slot, then) = (self.bind(binder, ty), self.then());
        self.site().name = binder.symbol;

        let (inner, mark) = (self.inner_place(left), self.scope.mark());
        let mut frame = Frame::default();
        (frame.depth, frame.inference) = (self.frame.depth + 1, self.frame.inference);
        self.scope.hold(&mut frame, Channel::new(binder, ty));
        if reuses_argument {
            self.scope.set(binder.symbol, argument);
        }
        for (_, channel) in taken {
            self.scope.hold(&mut frame, channel);
        }
        self.place.index += 1;
        let (place, frame) =
            (std::mem::replace(&mut self.place, inner), std::mem::replace(&mut self.frame, frame));
        self.tasks.push(Task::RightSide(RightSide { place, frame, mark }));
        let arguments = self.checker.program.core.add_slots(&moved);
        Term::Cut { binder: slot, ty, left: self.first_term(left), arguments, then }
    }

    pub fn enter_right_side(&mut self, RightSide { place, frame, mark }: RightSide) {
        self.scope.undo(mark);
        let tainted = self.frame.tainted;
        (self.place, self.frame) = (place, frame);
        self.frame.tainted |= tainted;
    }

    /// Takes the left side's channels out of the frame.
    fn split(&mut self, left: BlockRef) -> Vec<(Slot, Channel)> {
        let span = self.parts.blocks[left].extent;
        let mut taken = Vec::new();
        let written = within(&self.parts.mentions, span, |name| name.span.start);
        self.checker.work += written.len();
        for name in written {
            if let Some(slot) = self.scope.used_slot(name.symbol, &self.frame) {
                taken.push((slot, self.frame.remove(slot)));
                self.scope.set(name.symbol, Binding::Gone { at: name.span, loss: Loss::Cut });
            }
        }
        let mut unwritten = self.taken_by_variables(span);
        if self.usage.blocks[left].must_absorb {
            unwritten.extend(self.idle_after(span.end));
        }
        for name in unwritten {
            if let Some(slot) = self.scope.used_slot(name, &self.frame) {
                let channel = self.frame.remove(slot);
                self.scope.set(name, Binding::Taken { binder: channel.name.span, by: span });
                taken.push((slot, channel));
            }
        }
        taken
    }

    fn taken_by_variables(&mut self, span: Span) -> Vec<Symbol> {
        let mut fixes: Vec<_> = within(&self.usage.variables, span, |&(place, _)| place)
            .iter()
            .map(|&(_, fix)| fix)
            .collect();
        self.checker.work += fixes.len();
        fixes.sort();
        fixes.dedup();
        // A `fix` inside the left side has not been passed yet.
        let loops = fixes.iter().filter_map(|fix| self.loops.get(fix));
        let names: Vec<_> = loops
            .flat_map(|passed| &passed.channels[1..])
            .map(|channel| channel.name.symbol)
            .collect();
        self.checker.work += names.len();
        names
    }

    /// The held channels that nothing in this block needs from `place` on.
    fn idle_after(&mut self, place: u32) -> Vec<Symbol> {
        if self.place.idle.is_none() {
            self.place.idle = Some(Idle::new());
            let held: Vec<_> = self.frame.channels().skip(1).collect();
            held.into_iter().for_each(|(_, channel)| self.note_binding(channel.name.symbol));
        }
        let (idle, mut names) = (self.place.idle.get_or_insert_default(), Vec::new());
        while let Some(&Reverse((last_need, name))) = idle.peek()
            && last_need < place
        {
            names.push(name);
            idle.pop();
        }
        names
    }

    /// Keeps [`Place::idle`] complete, once there is one.
    pub fn note_binding(&mut self, name: Symbol) {
        let end = self.block().tail_span.end;
        let Some(idle) = &mut self.place.idle else { return };
        let mentions = self.mentions.get_or_insert_with(|| {
            let mut places = rustc_hash::FxHashMap::<_, Vec<u32>>::default();
            self.parts
                .mentions
                .iter()
                .for_each(|name| places.entry(name.symbol).or_default().push(name.span.start));
            places
        });
        let last =
            |places: &[u32]| places[..places.partition_point(|&place| place < end)].last().copied();
        let mut last_need = mentions.get(&name).and_then(|places| last(places));
        for fix in self.usage.enclosing(self.place.innermost) {
            self.checker.work += 1;
            if self.loops[&fix].names.contains(&name) {
                last_need = last_need.max(last(&self.usage.fixes[fix].uses));
            }
        }
        self.checker.work += 1;
        idle.push(Reverse((last_need.unwrap_or(0), name)));
    }
}

/// The items, sorted by place, that lie in `span`.
fn within<T>(items: &[T], span: Span, place: impl Fn(&T) -> u32) -> &[T] {
    let items = &items[items.partition_point(|item| place(item) < span.start)..];
    &items[..items.partition_point(|item| place(item) < span.end)]
}
