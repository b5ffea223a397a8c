//! Recursive descent.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::lexer::{is_label, is_name, tokens};
use super::{Declared, Definition, Payload, Process, Program, Side, Signature, Type};

pub fn program(source: &str) -> Option<Program> {
    let mut parser = Parser::new(tokens(source), Vec::new());
    // A type can be named before its declaration.
    while let Some(token) = parser.next() {
        if token == "type" && is_name(parser.peek(0)) {
            let (name, parameters) = (parser.name()?, parser.parameters()?);
            parser.declared.push(Declared::new(&name, parameters));
        }
    }
    let mut program = Program { declared: parser.declared.clone(), ..Default::default() };
    parser.at = 0;
    while let Some(keyword) = parser.next() {
        let name = parser.name()?;
        parser.scope.clear();
        match keyword {
            "type" => {
                let declared = program.declared.iter().find(|each| each.name == name)?;
                parser.parameters()?;
                declared.body.set(parser.expect("=")?.session()?).ok()?;
            }
            "law" => {
                let left = parser.definition("proc", format!("{name}.left"))?;
                matches!(parser.next()?, "~" | "<=" | "!~").then_some(())?;
                let (name, body) = (format!("{name}.right"), Some(parser.process()?));
                program.definitions.extend([left.clone(), Definition { name, body, ..left }]);
            }
            _ => program.definitions.push(parser.definition(keyword, name)?),
        }
    }
    program.declared.iter().all(|each| each.body.get().is_some()).then_some(program)
}

pub struct Parser<'a> {
    tokens: Vec<&'a str>,
    at: usize,
    declared: Vec<Rc<Declared>>,
    /// The type variables and parameters in scope, innermost last.
    scope: Vec<(String, Type)>,
    binders: usize,
    loops: Vec<String>,
}

impl<'a> Parser<'a> {
    fn new(tokens: Vec<&'a str>, declared: Vec<Rc<Declared>>) -> Self {
        Parser { tokens, at: 0, declared, scope: vec![], binders: 0, loops: vec![] }
    }

    /// Reads all of `text`, with the types of `program`.
    pub fn read<T>(
        program: &Program,
        text: &'a str,
        item: fn(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let mut parser = Parser::new(tokens(text), program.declared.clone());
        item(&mut parser).filter(|_| parser.at == parser.tokens.len())
    }

    fn peek(&self, ahead: usize) -> &'a str {
        self.tokens.get(self.at + ahead).unwrap_or(&"")
    }

    fn next(&mut self) -> Option<&'a str> {
        self.at += 1;
        self.tokens.get(self.at - 1).copied()
    }

    fn eat(&mut self, token: &str) -> bool {
        self.peek(0) == token && self.next().is_some()
    }

    fn expect(&mut self, token: &str) -> Option<&mut Self> {
        self.eat(token).then_some(self)
    }

    fn name(&mut self) -> Option<String> {
        self.next().filter(|token| is_name(token)).map(str::to_owned)
    }

    fn label(&mut self) -> Option<String> {
        self.next().filter(|token| is_label(token)).map(str::to_owned)
    }

    /// Items between commas; none if the list is not opened.
    fn list<T>(
        &mut self,
        [open, close]: [&str; 2],
        item: fn(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        let mut items = Vec::new();
        if self.eat(open) {
            while !self.eat(close) {
                items.push(item(self)?);
                (self.eat(",") || self.peek(0) == close).then_some(())?;
            }
        }
        Some(items)
    }

    fn definition(&mut self, keyword: &str, name: String) -> Option<Definition> {
        let parameters = if keyword == "context" { Vec::new() } else { self.parameters()? };
        let hole = match keyword {
            "proc" | "assume" => None,
            "context" => {
                let hole = (self.expect("[")?.name()?, self.signature()?);
                self.expect("]").map(|_| Some(hole))?
            }
            _ => return None,
        };
        let signature = self.signature()?;
        let body = if keyword == "assume" { None } else { Some(self.expect("=")?.process()?) };
        Some(Definition { name, parameters, hole, signature, body })
    }

    fn signature(&mut self) -> Option<Signature> {
        let uses = self.list(["(", ")"], Self::typed)?;
        Some(Signature { uses, provides: self.expect("|-")?.typed()? })
    }

    pub fn typed(&mut self) -> Option<(String, Type)> {
        Some((self.name()?, self.expect(":")?.session()?))
    }

    /// Reads them, and makes them the scope.
    fn parameters(&mut self) -> Option<Vec<String>> {
        let names = self.list(["[", "]"], Self::name)?;
        self.scope =
            names.iter().map(|name| (name.clone(), Type::Parameter(name.clone()))).collect();
        (BTreeSet::from_iter(&names).len() == names.len()).then_some(names)
    }

    pub fn arguments(&mut self) -> Option<Vec<Type>> {
        self.list(["[", "]"], Self::session)
    }

    fn session(&mut self) -> Option<Type> {
        self.operand_or_pair(true)
    }

    /// `-o` may not follow `*` without parentheses.
    fn operand_or_pair(&mut self, lolli: bool) -> Option<Type> {
        let first = self.operand()?.into();
        if self.eat("*") {
            Some(Type::Pair(Side::Provider, first, self.operand_or_pair(false)?.into()))
        } else if self.eat("-o") {
            lolli.then_some(Type::Pair(Side::Client, first, self.session()?.into()))
        } else {
            Some(Type::clone(&first))
        }
    }

    fn operand(&mut self) -> Option<Type> {
        let token = self.next()?;
        let side = if matches!(token, "+" | "rec" | "ρ") { Side::Provider } else { Side::Client };
        match token {
            "1" => Some(Type::One),
            "(" => self.session().filter(|_| self.eat(")")),
            "+" | "&" if self.peek(0) == "{" => {
                let list =
                    self.list(["{", "}"], |p| Some((p.label()?, p.expect(":")?.session()?)))?;
                let options = BTreeMap::from_iter(list.iter().cloned());
                (options.len() == list.len()).then(|| Type::Choice(side, options.into()))
            }
            "rec" | "corec" | "ρ" | "ν" => {
                self.binders += 1;
                let (variable, name) = (self.binders, self.name()?);
                self.scope.push((name, Type::Free(variable)));
                let body = self.expect(".")?.session()?;
                self.scope.pop();
                Some(Type::rec(side, variable, &body))
            }
            _ if is_name(token) => self.named(token),
            _ => None,
        }
    }

    fn named(&mut self, name: &str) -> Option<Type> {
        let arguments = self.arguments()?;
        if let Some((_, bound)) = self.scope.iter().rfind(|(other, _)| other == name) {
            return arguments.is_empty().then(|| bound.clone());
        }
        let declared = self.declared.iter().find(|each| each.name == name)?;
        (declared.parameters.len() == arguments.len())
            .then(|| Type::Named(declared.clone(), arguments))
    }

    pub fn process(&mut self) -> Option<Process> {
        let rest = |p: &mut Self| Some(Box::new(p.expect(";")?.process()?));
        if self.eat("wait") {
            return Some(Process::Wait(self.name()?, rest(self)?));
        } else if self.eat("send") {
            let channel = self.name()?;
            let payload =
                if self.eat("unfold") { Payload::Unfold } else { Payload::Channel(self.name()?) };
            return Some(Process::Send(channel, payload, rest(self)?));
        } else if self.eat("unfold") {
            return Some(Process::Receive(
                self.expect("<-")?.expect("recv")?.name()?,
                None,
                rest(self)?,
            ));
        } else if self.eat("fix") {
            let name = self.name()?;
            self.loops.push(name.clone());
            let body = self.expect(".")?.process()?;
            self.loops.pop();
            return Some(Process::fix(&name, body));
        } else if !is_name(self.peek(0)) || !matches!(self.peek(1), "->" | "." | ":" | "<-") {
            return self.delimited();
        }
        let x = self.name()?;
        Some(match self.next()? {
            "->" => Process::Forward(x, self.name()?),
            "." => Process::Send(x, Payload::Label(self.label()?), rest(self)?),
            ":" => Process::Cut(
                x,
                Some(self.session()?),
                self.expect("<-")?.delimited()?.into(),
                rest(self)?,
            ),
            _ if self.eat("recv") => Process::Receive(self.name()?, Some(x), rest(self)?),
            _ if is_name(self.peek(0)) && !matches!(self.peek(1), "(" | "[" | ";") => {
                Process::Forward(self.name()?, x)
            }
            _ => Process::Cut(x, None, self.delimited()?.into(), rest(self)?),
        })
    }

    fn delimited(&mut self) -> Option<Process> {
        if self.eat("close") {
            Some(Process::Close(self.name()?))
        } else if self.eat("?") {
            Some(Process::Gap)
        } else if self.eat("(") {
            self.process().filter(|_| self.eat(")"))
        } else if self.eat("case") {
            let (channel, mut branches) = (self.name()?, Vec::new());
            self.expect("{")?.eat("|");
            while !self.eat("}") {
                (branches.is_empty() || self.eat("|")).then_some(())?;
                branches.push((self.label()?, self.expect("=>")?.process()?));
            }
            Some(Process::Case(channel, branches))
        } else {
            let (name, types) = (self.name()?, self.arguments()?);
            Some(match types.is_empty() && self.peek(0) != "(" && self.loops.contains(&name) {
                true => Process::Variable(name, vec![]),
                false => Process::Call(name, types, self.list(["(", ")"], Self::name)?),
            })
        }
    }
}
