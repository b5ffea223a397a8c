//! Finds recursion that needs endlessly many instances: a type argument that is built from a
//! parameter, and that is handed on until it is given for that same parameter.

use rustc_hash::{FxHashMap, FxHashSet};

use super::elaborate::children;
use super::naming::{Declared, Mention, mentions};
use crate::process::core::TermId;
use crate::process::graph::components;
use crate::process::program::Program;
use crate::process::syntax::ast::TypeRef;
use crate::process::types::Type;

/// For each declared type, such an argument in its body.
pub fn growing_arguments(types: &[Declared]) -> Vec<Option<(Mention, TypeRef)>> {
    // A type with parameters has a vertex for each, and then one for each part.
    let (mut firsts, mut count) = (Vec::new(), 0);
    for each in types {
        firsts.push(count);
        if !each.parameters.is_empty() {
            count += each.parameters.len() + each.parts.types.len();
        }
    }
    let vertex = |by: usize, part: TypeRef| firsts[by] + types[by].parameters.len() + part;
    // Each argument in a type with parameters, and the vertex of the parameter that it is for.
    let arguments = |by: usize| {
        let firsts = &firsts;
        mentions(types, by).filter(move |_| !types[by].parameters.is_empty()).flat_map(move |m| {
            let parameters = (firsts[m.named]..).take(types[m.named].parameters.len());
            types[by].arguments(m.part).iter().zip(parameters).map(move |(&a, p)| (m, a, p))
        })
    };
    let mut flows_to = vec![Vec::new(); count];
    for (by, each) in types.iter().enumerate().filter(|(_, each)| !each.parameters.is_empty()) {
        for (part, (expr, _)) in each.parts.types.iter().enumerate() {
            let parameter = each.variables[part].filter(|variable| variable.is_parameter);
            let sources = children(expr).into_iter().map(|child| vertex(by, child));
            for source in sources.chain(parameter.map(|p| firsts[by] + p.index as usize)) {
                flows_to[source].push(vertex(by, part));
            }
        }
        arguments(by).for_each(|(_, argument, to)| flows_to[vertex(by, argument)].push(to));
    }
    let cycles = components(&flows_to).of;
    let growing = |by: usize| {
        let mut built = arguments(by).filter(|&(_, part, _)| types[by].parameter(part).is_none());
        built.find(|&(_, part, to)| cycles[vertex(by, part)] == cycles[to]).map(|(m, a, _)| (m, a))
    };
    (0..types.len()).map(growing).collect()
}

/// A call and such an argument of it, for each cycle of calls that has one.
pub fn growing_calls(program: &Program) -> Vec<(TermId, Type)> {
    // There is a vertex for each parameter of a process, and then for each argument that is built.
    let (mut firsts, mut flows_to) = (Vec::new(), Vec::new());
    for definition in &program.definitions {
        firsts.push(flows_to.len());
        flows_to.resize(flows_to.len() + definition.parameters.len(), Vec::new());
    }
    let (types, mut built, mut vertices) = (program.types(), Vec::new(), FxHashMap::default());
    for (caller, definition) in program.declarations().filter(|(_, d)| !d.parameters.is_empty()) {
        for call in definition.terms() {
            let Some(callee) = program.core.term(call).callee() else { continue };
            let arguments = program.core.type_arguments.get(&call).map_or(&[][..], |types| types);
            for (to, &argument) in (firsts[callee]..).zip(arguments) {
                if let Some(index) = types.as_parameter(argument) {
                    flows_to[firsts[caller] + index].push(to);
                    continue;
                }
                let vertex = *vertices.entry((caller, argument)).or_insert_with(|| {
                    let vertex = flows_to.len();
                    for index in types.parameters_in(argument) {
                        flows_to[firsts[caller] + index].push(vertex);
                    }
                    flows_to.push(Vec::new());
                    vertex
                });
                flows_to[vertex].push(to);
                built.push((call, argument, vertex, to));
            }
        }
    }
    let (cycles, mut reported) = (components(&flows_to).of, FxHashSet::default());
    built.retain(|&(.., vertex, to)| cycles[vertex] == cycles[to] && reported.insert(cycles[to]));
    built.into_iter().map(|(call, argument, ..)| (call, argument)).collect()
}
