//! Which channels a process holds, and what each visible name stands for.

use crate::process::core::Slot;
use crate::process::symbols::Symbol;
use crate::process::syntax::ast::Name;
use crate::process::types::Type;
use crate::source::Span;

/// The judgment being derived: `Δ ⊢ _ :: c : C`.
#[derive(Clone, Default)]
pub struct Frame {
    /// How many cuts it is on the left of.
    pub depth: u32,
    slots: Vec<Option<Channel>>,
    free: Vec<Slot>,
    /// An error was reported on the way here, so a channel left over may be its consequence.
    pub tainted: bool,
    /// The label of the innermost branch.
    pub branch: Option<Name>,
    /// The inference whose premise this is.
    pub inference: Option<u32>,
}

#[derive(Clone, Copy)]
pub struct Channel {
    pub name: Name,
    pub ty: Type,
    pub last_use: Option<Span>,
}

impl Channel {
    pub fn new(name: Name, ty: Type) -> Channel {
        Channel { name, ty, last_use: None }
    }
}

impl Frame {
    pub fn channel(&mut self, slot: Slot) -> &mut Channel {
        self.slots[slot].as_mut().expect("a binding names a slot that is filled")
    }

    pub fn get(&self, slot: Slot) -> Option<Channel> {
        *self.slots.get(slot.index())?
    }

    pub fn provided(&mut self) -> Channel {
        *self.channel(Slot::PROVIDED)
    }

    /// The provided channel, then the used ones.
    pub fn channels(&self) -> impl Iterator<Item = (Slot, Channel)> + '_ {
        Slot::range(self.slots.len())
            .zip(&self.slots)
            .filter_map(|(slot, channel)| Some((slot, (*channel)?)))
    }

    pub fn is_filled(&self, slot: Slot) -> bool {
        self.slots[slot].is_some()
    }

    pub fn size(&self) -> usize {
        self.slots.len()
    }

    pub fn insert(&mut self, channel: Channel) -> Slot {
        let slot = self.free.pop().unwrap_or_else(|| {
            self.slots.push(None);
            Slot::at(self.slots.len() - 1)
        });
        self.slots[slot] = Some(channel);
        slot
    }

    pub fn remove(&mut self, slot: Slot) -> Channel {
        let channel = *self.channel(slot);
        self.slots[slot] = None;
        self.free.push(slot);
        channel
    }

    /// Takes out every used channel, in the order of their slots.
    pub fn drain(&mut self) -> Vec<(Slot, Channel)> {
        let used = self.channels().skip(1).collect();
        self.slots.truncate(1);
        self.free.clear();
        used
    }
}

#[derive(Clone, Copy)]
pub enum Binding {
    Unbound,
    /// In a slot of the frame at `depth`.
    Held {
        depth: u32,
        slot: Slot,
        binder: Span,
        ty_is_error: bool,
    },
    /// Still visible, though the left side of a cut took it without writing its name.
    Taken {
        binder: Span,
        by: Span,
    },
    Gone {
        at: Span,
        loss: Loss,
    },
}

/// How a process came to hold a channel no longer.
#[derive(Clone, Copy)]
pub enum Loss {
    Waited,
    Sent,
    /// The left side of a cut wrote it.
    Cut,
    Passed,
}

/// The binding of every name, with a trail to undo changes when a branch or a left side is done.
pub struct Scope {
    bindings: Vec<Binding>,
    trail: Vec<(Symbol, Binding)>,
}

impl Scope {
    pub fn new(symbols: usize) -> Scope {
        Scope { bindings: vec![Binding::Unbound; symbols], trail: Vec::new() }
    }

    pub fn get(&self, name: Symbol) -> Binding {
        self.bindings[name.index()]
    }

    pub fn set(&mut self, name: Symbol, binding: Binding) {
        self.trail.push((name, std::mem::replace(&mut self.bindings[name.index()], binding)));
    }

    /// The slot of `name`, if `frame` holds it.
    pub fn slot(&self, name: Symbol, frame: &Frame) -> Option<Slot> {
        match self.get(name) {
            Binding::Held { depth, slot, .. } if depth == frame.depth => Some(slot),
            _ => None,
        }
    }

    /// The slot of `name`, if `frame` uses it.
    pub fn used_slot(&self, name: Symbol, frame: &Frame) -> Option<Slot> {
        self.slot(name, frame).filter(|&slot| slot != Slot::PROVIDED)
    }

    pub fn hold(&mut self, frame: &mut Frame, channel: Channel) -> Slot {
        let (slot, Name { symbol, span }) = (frame.insert(channel), channel.name);
        let ty_is_error = channel.ty == Type::ERROR;
        self.set(symbol, Binding::Held { depth: frame.depth, slot, binder: span, ty_is_error });
        slot
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for (name, binding) in self.trail.drain(mark..).rev() {
            self.bindings[name.index()] = binding;
        }
    }
}
