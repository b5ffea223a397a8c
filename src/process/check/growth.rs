//! Finds recursion that needs endlessly many instances: a type argument that is built from a
//! parameter, and that is handed on until it is given for that same parameter.

use super::elaborate::children;
use super::naming::{Declared, Mention, mentions};
use crate::process::graph::components;
use crate::process::syntax::ast::TypeRef;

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
