//! A channel of the outside world, and its place in the trees of communication.

use crate::index::index;
use crate::process::kernel::proof::PortId;
use crate::process::program::Program;
use crate::process::symbols::Symbol;
use crate::process::types::{Label, Type};

/// It keeps its `id` as messages pass.
#[derive(Clone, Copy)]
pub struct Port {
    pub id: PortId,
    pub name: Symbol,
    pub ty: Type,
    pub outside_provides: bool,
    /// Nothing for the channel of a part that has been cut out.
    pub position: Option<PositionId>,
    pub burden: Burden,
    /// It was sent on another port, whose name it has.
    pub was_sent: bool,
    /// How many messages the pair had passed when one last passed here.
    pub last_message: u32,
}

index! {
    pub struct PositionId;
}

/// A root, or a child of the message `label` at `parent`.
#[derive(Clone, Copy)]
pub enum Position {
    Root(PortId),
    Below { parent: PositionId, label: Label, is_payload: bool },
}

impl Port {
    pub fn new(id: PortId, name: Symbol, ty: Type, outside_provides: bool) -> Port {
        let (position, burden) = (None, Burden::Nothing);
        Port { id, name, ty, outside_provides, position, burden, was_sent: false, last_message: 0 }
    }

    /// Whether the next message is the outside world's to send.
    pub fn is_input(&self, program: &Program) -> bool {
        let types = program.types();
        !types.is_opaque(self.ty) && types.is_sent_from(self.ty, self.outside_provides)
    }
}

/// The worst that a port's provider holds.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Burden {
    #[default]
    Nothing,
    /// A channel of which it is not known whether it can be finished. The provider may close.
    Doubtful,
    Unfinishable,
}
