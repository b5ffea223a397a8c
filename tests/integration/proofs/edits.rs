//! Edits to a proof that mostly keep it readable, so that the kernel has to judge it.

use fastrand::Rng;
use serde_json::{Value, json};

/// Words that can stand for each other.
const KINDRED: [&[&str]; 6] = [
    &["left", "right"],
    &["congruent", "below"],
    &["same", "speechless", "widen"],
    &["send", "receive", "sendAfterWaiting"],
    &["held", "facing"],
    &["output", "focus", "descend", "claim", "also"],
];

/// One to three edits. A third of them fall on the statements, which are few among the moves.
pub fn edit_proof(random: &mut Rng, proof: &str, names: &[String]) -> String {
    let mut file: Value = serde_json::from_str(proof).unwrap();
    for _ in 0..1 + random.usize(..6) / 2 * random.usize(..2) {
        let whole = if random.u32(..3) == 0 { "/parts/0/theorems" } else { "/parts/0/scripts" };
        let places = places(&file, whole);
        let place = random.choice(&places).unwrap();
        let depth = |place: &str| place.matches('/').count();
        let peers: Vec<_> = places.iter().filter(|other| depth(other) == depth(place)).collect();
        let peer = file.pointer(random.choice(peers).unwrap()).unwrap().clone();
        edit(random, file.pointer_mut(place).unwrap(), peer, names);
    }
    file.to_string()
}

/// The pointer to each value from `root` down.
fn places(file: &Value, root: &str) -> Vec<String> {
    let (mut places, mut next) = (vec![root.to_owned()], 0);
    while let Some(place) = places.get(next).cloned() {
        match file.pointer(&place).unwrap() {
            Value::Array(items) => {
                places.extend((0..items.len()).map(|at| format!("{place}/{at}")))
            }
            Value::Object(fields) => {
                places.extend(fields.keys().map(|key| format!("{place}/{key}")))
            }
            _ => {}
        }
        next += 1;
    }
    places
}

fn edit(random: &mut Rng, value: &mut Value, peer: Value, names: &[String]) {
    match value {
        Value::Number(number) => {
            let n = number.as_u64().unwrap();
            let near = [n.wrapping_add(1), n.saturating_sub(1), 0, random.u64(..8)];
            let far = [n.wrapping_mul(2), u32::MAX.into(), u64::from(u32::MAX) - 1, u64::MAX];
            let choices = if random.u32(..5) > 0 { near } else { far };
            *value = json!(random.choice(choices));
        }
        Value::Null => *value = json!(random.u64(..4)),
        Value::Bool(truth) => *truth = !*truth,
        Value::String(word) if names.contains(word) => {
            *word = random.choice(names).unwrap().clone()
        }
        Value::String(word) => {
            *value = kindred(random, word)
                .map_or(if random.bool() { peer } else { Value::Null }, Value::from)
        }
        Value::Array(items) if !items.is_empty() => {
            let [at, other] = [(); 2].map(|()| random.usize(..items.len()));
            match random.u32(..6) {
                0 => drop(items.remove(at)),
                1 => items.insert(at, items[other].clone()),
                2 => items.swap(at, other),
                3 => items.truncate(at),
                4 => items.insert(at, any_move(random)),
                _ => items.splice(at.., [any_move(random)]).for_each(drop),
            }
        }
        Value::Object(fields) if random.bool() => {
            let rename = |(key, field): (String, Value)| {
                (kindred(random, &key).map_or(key, str::to_owned), field)
            };
            *fields = std::mem::take(fields).into_iter().map(rename).collect();
        }
        Value::Array(_) | Value::Object(_) => *value = peer,
    }
}

fn kindred(random: &mut Rng, word: &str) -> Option<&'static str> {
    let words = KINDRED.iter().find(|words| words.contains(&word))?;
    random.choice(words.iter().copied().filter(|&other| other != word).collect::<Vec<_>>())
}

/// Any rule, with small numbers.
fn any_move(random: &mut Rng) -> Value {
    let [a, b, c] = [(); 3].map(|()| random.u32(..4));
    let [side, from] = [(); 2].map(|()| random.choice(KINDRED[0]).unwrap());
    let places = [json!({"port": a}), json!({"held": [a, b]}), json!({"facing": [b, c]})];
    let [place, other] = [(); 2].map(|()| random.choice(&places).unwrap());
    let works = [
        json!({"run": [place, c]}),
        json!({"silence": [place, c, null]}),
        json!({"silence": [place, b, c]}),
        json!({"step": [a, b]}),
        json!({"abandon": a}),
        json!({"never": [random.choice(KINDRED[3]), a, b]}),
        json!({"retire": a}),
        json!({"forget": place}),
        json!("trim"),
    ];
    let moves = [
        json!({*random.choice(KINDRED[5]).unwrap(): a}),
        json!(random.choice(KINDRED[2])),
        json!({"burden": [a, [b, null]]}),
        json!({"cases": [a, [b, c]]}),
        json!({"cut": [place, other]}),
        json!({"through": {"side": side, "way": [a, b], "claim": b, "from": from, "script": c}}),
        json!({"cutAlong": [[[a], [b]], random.bool().then(|| json!(["messages", [c]]))]}),
        json!({"each": [a, b]}),
        json!({"link": [a, side]}),
    ];
    match random.bool() {
        true => json!({*side: random.choice(works)}),
        false => random.choice(moves).unwrap(),
    }
}
