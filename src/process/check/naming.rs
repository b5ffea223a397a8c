//! How the declared types name each other, and which cycles of names stand for no tree.

use rustc_hash::FxHashMap;

use super::elaborate::{Variable, children, walk};
use crate::process::graph::{Components, components};
use crate::process::syntax::ast::{Name, Parts, TypeExpr, TypeRef};

pub struct Declared<'a> {
    pub name: Name,
    pub parameters: &'a [Name],
    pub parts: &'a Parts,
    pub body: TypeRef,
    /// Of each part.
    pub variables: Vec<Option<Variable>>,
    places: Vec<Place>,
    /// Of each parameter, over all its occurrences.
    parameter_places: Vec<Place>,
    /// The declared types that it names, and the parts that do.
    mentions: Vec<(TypeRef, usize)>,
}

/// Where a part stands in the tree of its declaration, once all names are expanded.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Place {
    /// It is not an argument that is ignored.
    shows: bool,
    at_root: bool,
    under_rec: bool,
    /// That `rec` is in another declaration, to which this is an argument.
    pub under_foreign_rec: bool,
}

/// A part of one declared type that names another.
#[derive(Clone, Copy)]
pub struct Mention {
    pub by: usize,
    pub part: TypeRef,
    pub named: usize,
    pub place: Place,
}

pub enum Fault {
    NoConnective(Mention),
    /// Every mention on a cycle that stands under a `rec`.
    ThroughRec(Vec<Mention>),
    /// With the argument that grows.
    Endless(Mention, TypeRef),
}

pub struct Naming<'a> {
    pub types: Vec<Declared<'a>>,
    /// Under all mentions, those that show, and those at the root.
    cycles: [Components; 3],
    /// For each type, an argument that comes back inside itself.
    growing: Vec<Option<(Mention, TypeRef)>>,
}

impl<'a> Declared<'a> {
    pub fn new(name: Name, parameters: &'a [Name], parts: &'a Parts, body: TypeRef) -> Self {
        let mut variables = vec![None; parts.types.len()];
        walk(parts, body, parameters, |at, variable| variables[at] = variable);
        let places = vec![Place::default(); variables.len()];
        let (parameter_places, mentions) = (vec![Place::default(); parameters.len()], Vec::new());
        Declared { name, parameters, parts, body, variables, places, parameter_places, mentions }
    }

    /// The index of the parameter that a part is.
    pub fn parameter(&self, part: TypeRef) -> Option<usize> {
        let variable = self.variables[self.parts.unbracketed(part)];
        variable.filter(|variable| variable.is_parameter).map(|variable| variable.index as usize)
    }

    pub fn arguments(&self, part: TypeRef) -> &'a [TypeRef] {
        if let TypeExpr::Named(_, arguments) = &self.parts.types[part].0 { arguments } else { &[] }
    }
}

impl Place {
    /// Adds `other`, and answers whether that is news.
    fn widen(&mut self, other: Place) -> bool {
        let wider = Place {
            shows: self.shows | other.shows,
            at_root: self.at_root | other.at_root,
            under_rec: self.under_rec | other.under_rec,
            under_foreign_rec: self.under_foreign_rec | other.under_foreign_rec,
        };
        other.shows && std::mem::replace(self, wider) != wider
    }

    /// Of an argument, given at this place for a parameter that stands at `parameter`.
    fn through(self, parameter: Place) -> Place {
        Place {
            shows: self.shows & parameter.shows,
            at_root: self.at_root & parameter.at_root,
            under_rec: self.under_rec | parameter.under_rec,
            under_foreign_rec: self.under_foreign_rec | parameter.under_rec,
        }
    }
}

impl<'a> Naming<'a> {
    pub fn of(mut types: Vec<Declared<'a>>) -> Self {
        let indices: FxHashMap<_, _> = types.iter().map(|each| each.name.symbol).zip(0..).collect();
        for each in &mut types {
            for (part, (expr, _)) in each.parts.types.iter().enumerate() {
                if let (TypeExpr::Named(name, _), None) = (expr, each.variables[part]) {
                    each.mentions.extend(indices.get(&name.symbol).map(|&named| (part, named)));
                }
            }
        }
        find_places(&mut types);
        let kinds: [fn(Place) -> bool; 3] = [|_| true, |place| place.shows, |place| place.at_root];
        let cycles = kinds.map(|counts| {
            let named = |by| mentions(&types, by).filter(|m| counts(m.place)).map(|m| m.named);
            components(&Vec::from_iter((0..types.len()).map(|by| named(by).collect())))
        });
        Naming { growing: super::growth::growing_arguments(&types), types, cycles }
    }

    /// The types that name each other, each group after all that it names, and whether it has a cycle.
    pub fn groups(&self) -> impl Iterator<Item = (&[usize], bool)> {
        self.cycles[0].members.iter().map(|group| {
            (
                &group[..],
                group.len() > 1 || mentions(&self.types, group[0]).any(|m| m.named == m.by),
            )
        })
    }

    /// Whether each parameter of a type shows in its tree.
    pub fn uses(&self, index: usize) -> Vec<bool> {
        self.types[index].parameter_places.iter().map(|place| place.shows).collect()
    }

    pub fn fault(&self, group: &[usize]) -> Option<Fault> {
        let all = || group.iter().flat_map(|&by| mentions(&self.types, by));
        let [_, showing, at_root] = &self.cycles;
        let is_on = |cycles: &Components, m: &Mention| cycles.of[m.by] == cycles.of[m.named];
        if let Some(mention) = all().find(|m| m.place.at_root && is_on(at_root, m)) {
            return Some(Fault::NoConnective(mention));
        }
        let hidden: Vec<_> = all().filter(|m| m.place.under_rec && is_on(showing, m)).collect();
        if !hidden.is_empty() {
            return Some(Fault::ThroughRec(hidden));
        }
        let (mention, argument) = group.iter().find_map(|&by| self.growing[by])?;
        Some(Fault::Endless(mention, argument))
    }
}

pub fn mentions<'a>(types: &'a [Declared], by: usize) -> impl Iterator<Item = Mention> + 'a {
    let Declared { mentions, places, .. } = &types[by];
    mentions.iter().map(move |&(part, named)| Mention { by, part, named, place: places[part] })
}

/// The least solution: a place can only widen, and does so at most four times.
fn find_places(types: &mut [Declared]) {
    let mut users = vec![Vec::new(); types.len()];
    for mention in (0..types.len()).flat_map(|by| mentions(types, by)) {
        users[mention.named].push((mention.by, mention.part));
    }
    let root = Place { shows: true, at_root: true, ..Place::default() };
    let mut pending: Vec<_> = (0..).zip(&*types).map(|(by, each)| (by, each.body, root)).collect();
    while let Some((by, part, place)) = pending.pop() {
        if !types[by].places[part].widen(place) {
            continue;
        }
        let (each, expr) = (&types[by], &types[by].parts.types[part].0);
        let place = each.places[part];
        let inside = match expr {
            TypeExpr::Parenthesized(_) => place,
            TypeExpr::Rec(..) | TypeExpr::Corec(..) => {
                Place { at_root: false, under_rec: true, ..place }
            }
            TypeExpr::One
            | TypeExpr::Ambiguous(_)
            | TypeExpr::Tensor(..)
            | TypeExpr::Lolli(..)
            | TypeExpr::Plus(_)
            | TypeExpr::With(_) => Place { at_root: false, ..place },
            TypeExpr::Named(_, arguments) => {
                if let Ok(at) = each.mentions.binary_search_by_key(&part, |&(part, _)| part) {
                    let given = arguments.iter().zip(&types[each.mentions[at].1].parameter_places);
                    pending.extend(given.map(|(&part, &inner)| (by, part, place.through(inner))));
                } else if let Some(index) = each.parameter(part)
                    && types[by].parameter_places[index].widen(place)
                {
                    let inner = types[by].parameter_places[index];
                    pending.extend(users[by].iter().filter_map(|&(user, part)| {
                        let argument = *types[user].arguments(part).get(index)?;
                        Some((user, argument, types[user].places[part].through(inner)))
                    }));
                }
                continue;
            }
        };
        pending.extend(children(expr).into_iter().map(|child| (by, child, inside)));
    }
}
