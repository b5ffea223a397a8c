//! An exercise's goals beside a reader's program, as one text in which their names stay apart.
//!
//! Types, processes and laws each have names of their own. Where the goals' name must give way, it
//! is replaced everywhere in the goals, binders included, by one that neither text has.

use rustc_hash::{FxHashMap, FxHashSet};

use super::check::{Probe, check};
use super::symbols::{Symbol, Symbols};
use super::syntax::ast::{Action, Declaration, Form, Name, Tail, TypeExpr};
use super::syntax::parse;
use crate::source::{Diagnostic, Source, Span, edited};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Space {
    Type,
    Process,
    Law,
}

pub struct Goals<'a> {
    source: &'a Source,
    symbols: Symbols,
    declarations: Vec<Declaration>,
    /// What the goals or the program declare.
    ours: FxHashSet<(Space, Symbol)>,
    theirs: FxHashSet<(Space, Symbol)>,
    /// The types that the program declares in the same words.
    shared: FxHashSet<Span>,
    renamed: FxHashMap<(Space, Symbol), String>,
    has_syntax_errors: bool,
}

impl<'a> Goals<'a> {
    pub fn beside(source: &'a Source, program: &Source) -> Self {
        let (mut symbols, mut errors) = (Symbols::default(), Vec::new());
        let declarations = parse(source, &mut symbols, &mut errors);
        let theirs = parse(program, &mut symbols, &mut Vec::new());
        let theirs: FxHashMap<_, _> =
            theirs.iter().map(|each| (declared(each), program.slice(each.span))).collect();
        // A starting program often repeats the goals' types. If it changes none, one copy serves both.
        let repeats = |each: &Declaration| {
            theirs.get(&declared(each)).map(|&text| text == source.slice(each.span))
        };
        let types = || declarations.iter().filter(|each| declared(each).0 == Space::Type);
        let shared: FxHashSet<Span> = match types().filter_map(repeats).all(|is_same| is_same) {
            true => types().filter(|each| repeats(each).is_some()).map(|each| each.span).collect(),
            false => FxHashSet::default(),
        };
        let theirs: FxHashSet<_> = theirs.into_keys().collect();
        let (mut renamed, mut hidden) = (FxHashMap::default(), 0);
        for declaration in &declarations {
            let key @ (_, symbol) = declared(declaration);
            // A run that the reader watches must not show what a process of the goals is called.
            let mut name = if matches!(declaration.form, Form::Proc { .. } | Form::Assume { .. }) {
                hidden += 1;
                format!("given{hidden}")
            } else if theirs.contains(&key) && !shared.contains(&declaration.span) {
                symbols[symbol].to_owned()
            } else {
                continue;
            };
            while symbols.find(&name).is_some() {
                name.push('\'');
            }
            symbols.intern(&name);
            renamed.insert(key, name);
        }
        let (ours, has_syntax_errors) =
            (declarations.iter().map(declared).collect(), !errors.is_empty());
        Goals { source, symbols, declarations, ours, theirs, shared, renamed, has_syntax_errors }
    }

    /// The errors that the goals have whatever the program is.
    pub fn faults(&self) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        if self.has_syntax_errors {
            parse(self.source, &mut Symbols::default(), &mut errors);
            return errors;
        }
        // The right side of a law reaches back to the header, so where it can, a body stands for it.
        let dependent = |part: &Declaration| match &self.needs(part)[..] {
            [] => None,
            needs if needs.iter().any(|&(space, _)| space == Space::Type) => Some(part.span),
            _ => body(part).or(Some(part.span)),
        };
        let open: Vec<Span> = self.parts().filter_map(dependent).collect();
        errors = check(self.source, Probe::default()).errors;
        errors.retain(|error| !open.iter().any(|span| span.touches(error.span.start)));
        errors
    }

    /// The names of the laws, as they were written.
    pub fn laws(&self) -> Vec<String> {
        let laws = self.declarations.iter().filter(|each| declared(each).0 == Space::Law);
        laws.map(|law| self.symbols[law.name.symbol].to_owned()).collect()
    }

    /// A name that the goals leave to the program, and that the program does not declare.
    pub fn missing(&self) -> Option<(Space, &str)> {
        let mut needed = self.parts().flat_map(|part| self.needs(part));
        let (space, symbol) = needed.find(|key| !self.theirs.contains(key))?;
        Some((space, &self.symbols[symbol]))
    }

    /// Where the goals have this error even without a program.
    pub fn line_of_own(&self, message: &str) -> Option<u32> {
        let errors = check(self.source, Probe::default()).errors;
        let error = errors.iter().find(|error| error.message == message)?;
        Some(self.source.line_and_column(error.span.start).0)
    }

    /// What the goals call a type whose name had to give way to the program's.
    pub fn type_as_written(&self, name: &str) -> Option<&str> {
        let is_it =
            |&(&(space, _), new): &(&(Space, Symbol), &String)| space == Space::Type && new == name;
        self.renamed.iter().find(is_it).map(|(&(_, symbol), _)| &self.symbols[symbol])
    }

    /// Their types, to follow the program.
    pub fn types(&self) -> String {
        let types = self.declarations.iter().filter(|each| matches!(each.form, Form::Type { .. }));
        let types = types.filter(|ty| !self.shared.contains(&ty.span));
        types.map(|ty| format!("\n{}", self.apart(ty.span, [ty].into_iter()))).collect()
    }

    /// All of them, to follow the program.
    pub fn text(&self) -> String {
        format!(
            "\n{}",
            self.apart(Span::new(0, self.source.text().len()), self.declarations.iter())
        )
    }

    fn apart<'d>(&self, span: Span, within: impl Iterator<Item = &'d Declaration>) -> String {
        let mut edits = Vec::new();
        for declaration in within {
            edits.extend(self.shared.get(&declaration.span).map(|&span| (span, String::new())));
            let names =
                parts(declaration).iter().flat_map(names).map(|(space, name, _)| (space, name));
            for (space, name) in names.chain([(declared(declaration).0, declaration.name)]) {
                let new = self.renamed.get(&(space, name.symbol));
                edits.extend(new.map(|new| (name.span, new.clone())));
            }
        }
        edited(self.source, span, edits)
    }

    fn parts(&self) -> impl Iterator<Item = &Declaration> {
        self.declarations.iter().flat_map(parts)
    }

    /// What a declaration uses, and neither it nor the goals declare.
    fn needs(&self, declaration: &Declaration) -> Vec<(Space, Symbol)> {
        let mut names = names(declaration);
        names.sort_by_key(|(_, name, _)| name.span);
        // For each name, how far the scopes that have begun reach.
        let (mut bound_to, mut needs) = (FxHashMap::default(), Vec::new());
        for (space, Name { symbol, span }, scope) in names {
            let end: &mut u32 = bound_to.entry((space, symbol)).or_default();
            match scope {
                Some(scope) => *end = scope.end.max(*end),
                None if span.start < *end || self.ours.contains(&(space, symbol)) => {}
                None => needs.push((space, symbol)),
            }
        }
        needs
    }
}

fn declared(declaration: &Declaration) -> (Space, Symbol) {
    let space = match declaration.form {
        Form::Type { .. } | Form::BrokenType => Space::Type,
        Form::Proc { .. } | Form::Assume { .. } | Form::Context { .. } | Form::BrokenProcess => {
            Space::Process
        }
        Form::Law { .. } => Space::Law,
    };
    (space, declaration.name.symbol)
}

/// The two sides of a law, or any other declaration by itself.
fn parts(declaration: &Declaration) -> &[Declaration] {
    match &declaration.form {
        Form::Law { sides, .. } => &sides[..],
        _ => std::slice::from_ref(declaration),
    }
}

fn body(declaration: &Declaration) -> Option<Span> {
    let Form::Proc { body, .. } = declaration.form else { return None };
    Some(Span { start: declaration.parts.blocks[body].extent.start, end: declaration.span.end })
}

/// Each place inside a declaration that names a type or a process, and if it binds the name, where.
fn names(Declaration { form, parts, span, .. }: &Declaration) -> Vec<(Space, Name, Option<Span>)> {
    let parameters = form.type_parameters().iter();
    let mut names: Vec<_> = parameters.map(|&name| (Space::Type, name, Some(*span))).collect();
    if let Form::Context { hole: (hole, _), .. } = form {
        names.push((Space::Process, *hole, Some(*span)));
    }
    names.extend(parts.types.iter().filter_map(|(ty, span)| match ty {
        TypeExpr::Rec(name, _) | TypeExpr::Corec(name, _) => {
            Some((Space::Type, *name, Some(*span)))
        }
        TypeExpr::Named(name, _) => Some((Space::Type, *name, None)),
        _ => None,
    }));
    for block in &parts.blocks {
        for prefix in &block.prefixes {
            if let Action::Fix(name) = prefix.action {
                names.push((Space::Process, name, Some(Span { end: prefix.reach, ..prefix.span })));
            }
        }
        if let Tail::Call(call) = &block.tail {
            names.push((Space::Process, call.callee, None));
        }
    }
    names
}

/// `text` without the processes and laws from `goals_from` on, but for those in `kept`, and with one
/// side of `law` as a process. Gives that process's name too.
pub fn excerpt(
    text: &Source,
    goals_from: u32,
    kept: &[Span],
    (law, side): (Span, usize),
) -> Option<(String, String)> {
    let mut symbols = Symbols::default();
    let declarations = parse(text, &mut symbols, &mut Vec::new());
    let mut name = "yours".to_owned();
    while symbols.find(&name).is_some() {
        name.push('\'');
    }
    let mut excerpt = text.slice(Span { start: 0, end: goals_from }).to_owned();
    for declaration in declarations.iter().filter(|each| each.span.start >= goals_from) {
        if declaration.span == law {
            let sides = parts(declaration);
            let header = Span { start: declaration.name.span.end, end: body(&sides[0])?.start };
            let (header, body) = (text.slice(header), text.slice(body(&sides[side])?));
            excerpt += &format!("\nproc {name}{header}{body}");
        } else if declared(declaration).0 == Space::Type || kept.contains(&declaration.span) {
            excerpt += &format!("\n{}", text.slice(declaration.span));
        }
    }
    Some((excerpt, name))
}
