//! A declaration as it was written. Parts name each other by index, so nothing here recurses.

use crate::process::symbols::Symbol;
use crate::source::Span;

#[derive(Clone, Copy, Debug, Default)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

pub struct Declaration {
    pub name: Name,
    pub span: Span,
    pub form: Form,
    pub parts: Parts,
}

pub enum Form {
    Type {
        parameters: Vec<Name>,
        body: TypeRef,
    },
    Proc {
        parameters: Vec<Name>,
        signature: Signature,
        body: BlockRef,
    },
    Assume {
        parameters: Vec<Name>,
        signature: Signature,
    },
    Context {
        hole: (Name, Signature),
        signature: Signature,
        body: BlockRef,
    },
    /// Each side is a [`Form::Proc`] with the law's name and header.
    Law {
        relation: Relation,
        sides: Box<[Declaration; 2]>,
    },
    /// Only the name could be read. Uses of it are not reported again.
    BrokenType,
    BrokenProcess,
}

/// What a law says of the observations of its two sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `~`: they are equal in every context.
    Equal,
    /// `<=`: in every context, the left one is the right one with some subtrees cut off.
    Below,
    /// `!~`: they differ in some context.
    Apart,
}

pub struct Signature {
    pub uses: Vec<(Name, TypeRef)>,
    pub provides: (Name, TypeRef),
}

pub type TypeRef = usize;
pub type BlockRef = usize;

/// A part comes after the parts inside it.
#[derive(Default)]
pub struct Parts {
    pub types: Vec<(TypeExpr, Span)>,
    pub blocks: Vec<Block>,
    /// Every place that writes a channel's name, binders aside, in order.
    pub mentions: Vec<Name>,
}

pub enum TypeExpr {
    One,
    Tensor(TypeRef, TypeRef),
    Lolli(TypeRef, TypeRef),
    Plus(Vec<(Name, TypeRef)>),
    With(Vec<(Name, TypeRef)>),
    Rec(Name, TypeRef),
    Corec(Name, TypeRef),
    Named(Name, Vec<TypeRef>),
    Parenthesized(TypeRef),
    /// `A * B -o C`, with the place of `B`.
    Ambiguous(Span),
}

/// A process. Its prefixes form a list, so a long run of `;` is not nesting.
pub struct Block {
    pub prefixes: Vec<Prefix>,
    pub tail: Tail,
    pub tail_span: Span,
    /// Reaches to the tokens on either side, so that a cursor in the blanks is inside.
    pub extent: Span,
}

pub struct Prefix {
    pub action: Action,
    pub span: Span,
    /// Where the process that starts here ends.
    pub reach: u32,
}

#[derive(Clone, Copy)]
pub enum Action {
    Cut { binder: Name, annotation: Option<TypeRef>, left: BlockRef },
    Wait(Name),
    SendChannel { on: Name, payload: Name },
    ReceiveChannel { on: Name, binder: Name },
    SendLabel { on: Name, label: Name },
    SendUnfold(Name),
    ReceiveUnfold(Name),
    Fix(Name),
}

pub enum Tail {
    Forward {
        used: Name,
        provided: Name,
    },
    Close(Name),
    Case {
        on: Name,
        branches: Vec<(Name, BlockRef)>,
    },
    Call(Call),
    Gap,
    /// Text that could not be read, and has been reported.
    Error,
}

pub struct Call {
    pub callee: Name,
    pub types: Vec<TypeRef>,
    pub arguments: Option<Vec<Name>>,
}

impl Call {
    /// It is a name alone, which may be a `fix` variable.
    pub fn is_bare(&self) -> bool {
        self.types.is_empty() && self.arguments.is_none()
    }

    pub fn channels(&self) -> &[Name] {
        self.arguments.as_deref().unwrap_or_default()
    }
}

impl Form {
    pub fn type_parameters(&self) -> &[Name] {
        match self {
            Form::Type { parameters, .. }
            | Form::Proc { parameters, .. }
            | Form::Assume { parameters, .. } => parameters,
            Form::Law { sides, .. } => sides[0].form.type_parameters(),
            Form::Context { .. } | Form::BrokenType | Form::BrokenProcess => &[],
        }
    }
}

impl Parts {
    pub fn add_type(&mut self, expr: TypeExpr, span: Span) -> TypeRef {
        self.types.push((expr, span));
        self.types.len() - 1
    }

    pub fn unbracketed(&self, mut part: TypeRef) -> TypeRef {
        while let TypeExpr::Parenthesized(inner) = self.types[part].0 {
            part = inner;
        }
        part
    }

    pub fn tensor(&self, left: TypeRef, right: TypeRef) -> TypeExpr {
        match self.types[right].0 {
            TypeExpr::Lolli(middle, _) => TypeExpr::Ambiguous(self.types[middle].1),
            TypeExpr::Ambiguous(middle) => TypeExpr::Ambiguous(middle),
            _ => TypeExpr::Tensor(left, right),
        }
    }

    pub fn add_block(&mut self, block: Block, extent: Span) -> BlockRef {
        self.blocks.push(Block { extent, ..block });
        self.blocks.len() - 1
    }

    /// Widens each branch to the label of the next one, and the last to `end`.
    pub fn close_branches(&mut self, branches: &[(Name, BlockRef)], end: u32) {
        let ends = branches.iter().skip(1).map(|(label, _)| label.span.start - 1).chain([end]);
        for (&(_, block), end) in branches.iter().zip(ends) {
            self.blocks[block].extent.end = end;
        }
    }
}

impl Block {
    pub fn of(tail: Tail, span: Span) -> Block {
        Block { prefixes: Vec::new(), tail, tail_span: span, extent: span }
    }

    pub fn after(mut self, mut prefixes: Vec<Prefix>, reach: u32) -> Block {
        if !prefixes.is_empty() {
            prefixes.iter_mut().for_each(|prefix| prefix.reach = reach);
            prefixes.append(&mut self.prefixes);
            self.prefixes = prefixes;
        }
        self
    }

    /// The place of the prefix at `index`, or of the tail after the last.
    pub fn span_at(&self, index: usize) -> Span {
        self.prefixes.get(index).map_or(self.tail_span, |prefix| prefix.span)
    }
}
