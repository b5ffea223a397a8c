//! Which close messages a context can send, against a search of every context.
//!
//! A random client of `a` tries to finish, and then says `t` or `f`. The two are distinguished
//! exactly if some provider of `a` lets it. Without choice or recursion in the type, the providers
//! that take one rule after another are finitely many.

use std::fmt;

use overhear::compare;
use overhear::wire::{SearchOptions, Verdict};

use crate::support::{observe, of_process, on, run, seeds};
use crate::witnesses::replay;

const MOST_PROVIDERS: usize = 1500;

#[derive(Clone, PartialEq)]
enum Type {
    One,
    Tensor(Box<Type>, Box<Type>),
    Lolli(Box<Type>, Box<Type>),
}

type Channel = (String, Type);

#[derive(Clone, Copy, PartialEq)]
enum Rule {
    Diverge,
    Forward,
    Right,
    Left(usize),
}

/// Writes a process, with `pick` to choose a number below its argument.
struct Writer<'a> {
    pick: &'a mut dyn FnMut(usize) -> usize,
    names: usize,
    /// Each process that diverges, declared so that its channels are explicit.
    declarations: String,
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::One => write!(out, "1"),
            Type::Tensor(a, b) => write!(out, "({a} * {b})"),
            Type::Lolli(a, b) => write!(out, "({a} -o {b})"),
        }
    }
}

fn random_type(random: &mut fastrand::Rng, connectives: usize) -> Type {
    let Some(inner) = connectives.checked_sub(1) else { return Type::One };
    let left = random.usize(0..=inner);
    let [a, b] = [left, inner - left].map(|size| Box::new(random_type(random, size)));
    if random.usize(..5) < 2 { Type::Tensor(a, b) } else { Type::Lolli(a, b) }
}

impl Writer<'_> {
    fn process(&mut self, (own, ty): Channel, mut held: Vec<Channel>, may_diverge: bool) -> String {
        let mut rules: Vec<Rule> = (0..held.len()).map(Rule::Left).collect();
        rules.extend((ty != Type::One || held.is_empty()).then_some(Rule::Right));
        rules.extend(matches!(&held[..], [(_, only)] if *only == ty).then_some(Rule::Forward));
        rules.extend(may_diverge.then_some(Rule::Diverge));
        let rule = rules[(self.pick)(rules.len())];
        let (on, before) = match rule {
            Rule::Diverge => return self.diverge((own, ty), &held),
            Rule::Forward => return format!("{} -> {own}", held[0].0),
            Rule::Right => (own.clone(), ty.clone()),
            Rule::Left(at) => held.remove(at),
        };
        let sends = matches!(before, Type::Tensor(..)) == (rule == Rule::Right);
        let (Type::Tensor(payload, rest) | Type::Lolli(payload, rest)) = before else {
            return match rule {
                Rule::Right => format!("close {own}"),
                _ => format!("wait {on}; {}", self.process((own, ty), held, may_diverge)),
            };
        };
        let name = self.fresh();
        let statement = if sends {
            let gifts = held.extract_if(.., |_| (self.pick)(2) == 1).collect();
            let provider = self.process((name.clone(), (*payload).clone()), gifts, true);
            format!("{name}: {payload} <- ({provider}); send {on} {name};")
        } else {
            held.push((name.clone(), *payload));
            format!("{name} <- recv {on};")
        };
        let ty = if rule == Rule::Right {
            *rest
        } else {
            held.push((on, *rest));
            ty
        };
        format!("{statement} {}", self.process((own, ty), held, may_diverge))
    }

    fn fresh(&mut self) -> String {
        self.names += 1;
        format!("x{}", self.names)
    }

    fn diverge(&mut self, (own, ty): Channel, held: &[Channel]) -> String {
        let name = self.fresh();
        let (parameters, arguments): (String, String) =
            held.iter().map(|(used, ty)| (format!("{used}: {ty},"), format!("{used},"))).unzip();
        self.declarations += &format!("proc {name}({parameters}) |- {own}: {ty} = fix w. w\n");
        format!("{name}({arguments})")
    }
}

/// The providers of `a`, in the order of an odometer over their choices.
fn providers(ty: &Type) -> impl Iterator<Item = String> {
    let mut next = Some(Vec::new());
    std::iter::from_fn(move || {
        let (mut choices, mut at): (Vec<(usize, usize)>, _) = (next.take()?, 0);
        let mut pick = |options| {
            choices.extend((at == choices.len()).then_some((0, options)));
            at += 1;
            choices[at - 1].0
        };
        let mut writer = Writer { pick: &mut pick, names: 1000, declarations: String::new() };
        let body = writer.process(("a".to_owned(), ty.clone()), Vec::new(), true);
        let text = format!("{}proc provider |- a: {ty} = {body}\n", writer.declarations);
        while choices.pop_if(|(chosen, options)| *chosen + 1 == *options).is_some() {}
        if let Some((chosen, _)) = choices.last_mut() {
            *chosen += 1;
            next = Some(choices);
        }
        Some(text)
    })
}

#[test]
fn a_close_is_ruled_out_exactly_where_no_context_sends_it() {
    let mut tally = [0; 2];
    for seed in seeds(120) {
        let mut random = fastrand::Rng::with_seed(seed);
        let is_searchable = |ty: &Type| providers(ty).nth(MOST_PROVIDERS).is_none();
        let types = std::iter::repeat_with(|| random_type(&mut random, 3 + seed as usize % 4));
        let ty = { types }.find(is_searchable).unwrap();
        // The last choice is to diverge, which would otherwise settle most clients at once.
        let mut pick = |options| random.usize(..options).min(random.usize(..options));
        let mut writer = Writer { pick: &mut pick, names: 0, declarations: String::new() };
        let body =
            writer.process(("d".to_owned(), Type::One), vec![("a".to_owned(), ty.clone())], false);
        let mut source = format!("{}proc client(a: {ty}) |- d: 1 = {body}\n", writer.declarations);
        for label in ["t", "f"] {
            source += &format!(
                "proc {label}(a: {ty}) |- o: +{{t: 1, f: 1}} = d <- client(a); wait d; o.{label}; close o\n"
            );
        }
        on(seed, &source, || {
            let lets_it_finish = |provider: &String| {
                let whole =
                    format!("{source}{provider}proc main |- d: 1 = a <- provider(); client(a)");
                observe(&run(&whole, &of_process("main"), 600), 1)[0].text == "*"
            };
            let found = providers(&ty).find(lets_it_finish);
            let comparison =
                compare(&source, "t", "f", SearchOptions::default(), &mut |_, _| true).unwrap();
            let expected =
                if found.is_some() { Verdict::Distinguished } else { Verdict::Congruent };
            assert_eq!(comparison.verdict, expected, "{found:?}: {}", comparison.explanation);
            comparison.witness.inspect(|witness| replay(&source, witness));
            tally[usize::from(found.is_some())] += 1;
        });
    }
    println!("{} congruent, {} distinguished", tally[0], tally[1]);
    assert!(tally.iter().all(|&count| count >= 25), "{tally:?}");
}
