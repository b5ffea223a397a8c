//! Whether the statements of a proof file are true, as far as the reference can tell.

use overhear::wire::{NodeKind, Witness};
use serde_json::{Value, json};

use crate::reference::{Configuration, Definition, Process, Program, Signature, Tree, accept};
use crate::support::compare;
use crate::witnesses::replay;

const DEPTH: u32 = 8;
const STEPS_IN_A_ROUND: u64 = 300;
const MOST_ROUNDS: usize = 40;
/// Among more processes, a fair run is too slow to show that a message is missing.
const CROWD: usize = 40;

/// The first statement that is false of `source`.
pub fn first_falsehood(source: &str, proof: &str) -> Option<Value> {
    let file: Value = serde_json::from_str(proof.trim_start_matches('\u{feff}')).unwrap();
    file["parts"].as_array().unwrap().iter().find_map(|part| {
        let whole = format!("{source}\n{}", part["appended"].as_str().unwrap_or(""));
        let program = accept(&whole).expect("the program of an accepted proof is well typed");
        let mut statements = part["theorems"].as_array().unwrap().iter().map(|it| &it["statement"]);
        statements.find(|statement| is_false(&whole, &program, statement)).cloned()
    })
}

fn is_false(source: &str, program: &Program, statement: &Value) -> bool {
    let (kind, body) = statement.as_object().unwrap().iter().next().unwrap();
    match &kind[..] {
        "congruent" => witness(source, [0, 1].map(|side| text(&body[side]))).is_some(),
        "below" => witness(source, [0, 1].map(|side| text(&body[side]))).is_some_and(left_speaks),
        "forwards" => {
            let (mut program, name) = (program.clone(), text(body));
            let (_, a) = Configuration::start(&program, name).interface.provides;
            let wire = Definition {
                name: "plain_wire".to_owned(),
                parameters: Vec::new(),
                hole: None,
                signature: Signature {
                    uses: vec![("i".into(), a.clone())],
                    provides: ("o".into(), a),
                },
                body: Some(Process::Forward("i".into(), "o".into())),
            };
            program.definitions.push(wire);
            witness(&program.to_string(), [name, "plain_wire"]).is_some()
        }
        "shows" => body["trees"].as_array().unwrap().iter().enumerate().any(|(channel, nodes)| {
            is_not_shown(program, text(&body["process"]), channel, &tree(nodes, &json!(0), DEPTH))
        }),
        "apart" => {
            let channel = body["channel"].as_u64().unwrap() as usize;
            let is_not_so = |side: usize| {
                let process =
                    format!("{}[{}]", text(&body["context"]), text(&body["processes"][side]));
                is_not_shown(program, &process, channel, &way(&body["way"], &body["ends"][side]))
            };
            body["ends"][0] == body["ends"][1] || is_not_so(0) || is_not_so(1)
        }
        _ => panic!("no reference for {statement}"),
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

/// The search only suggests a context. It counts because the literal stepper confirms it.
fn witness(source: &str, [p, q]: [&str; 2]) -> Option<Witness> {
    compare(source, p, q, 300_000).witness.inspect(|witness| replay(source, witness))
}

fn left_speaks(Witness { runs, channel, .. }: Witness) -> bool {
    let nodes = &runs[0].observations[channel as usize].nodes;
    nodes[runs[0].difference as usize].kind != NodeKind::Silent
}

/// A child of which nothing is said is `Pending`.
fn message(word: &Value, payload: Tree, rest: Tree) -> Tree {
    match text(word) {
        "*" => Tree::Message("*".to_owned(), Vec::new()),
        "()" => Tree::Message(String::new(), vec![payload, rest]),
        word => Tree::Message(word.to_owned(), vec![rest]),
    }
}

fn tree(nodes: &Value, at: &Value, depth: u32) -> Tree {
    let Some(at) = at.as_u64().filter(|_| depth > 0) else { return Tree::Pending };
    let Some(node) = nodes[at as usize].get("message") else { return Tree::Silent };
    let [payload, rest] = ["payload", "rest"].map(|child| tree(nodes, &node[child], depth - 1));
    message(&node["word"], payload, rest)
}

fn way(steps: &Value, end: &Value) -> Tree {
    let end = if end.is_null() { Tree::Silent } else { message(end, Tree::Pending, Tree::Pending) };
    steps.as_array().unwrap().iter().rfold(end, |below, step| match step[1] == true {
        true => message(&step[0], below, Tree::Pending),
        false => message(&step[0], Tree::Pending, below),
    })
}

fn height(tree: &Tree) -> u32 {
    let Tree::Message(_, children) = tree else { return 0 };
    1 + children.iter().map(height).max().unwrap_or(0)
}

/// The literal stepper contradicts `claimed`, or lacks one of its messages after a long run.
fn is_not_shown(program: &Program, process: &str, channel: usize, claimed: &Tree) -> bool {
    let mut literal = Configuration::start(program, process);
    for _ in 0..MOST_ROUNDS {
        literal.run_fairly(STEPS_IN_A_ROUND);
        let seen = literal.observe(height(claimed) + 1).remove(channel);
        if claimed.contradicts(&seen) {
            return true;
        }
        if claimed.is_within(&seen) || literal.processes.len() > CROWD {
            return false;
        }
    }
    true
}
