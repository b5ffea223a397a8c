//! What `verify` makes of a proof of laws that has been tampered with, or whose laws have changed.

use serde_json::{Value, json};

use super::{holds, prove};

const ASSUMED: &str = "type bit = +{a: 1, b: 1}
    assume f |- o: bit
    proc a |- o: bit = o.a; close o
    law l |- o: bit = f() ~ a()";

fn changed(proof: &str, change: impl FnOnce(&mut Value)) -> String {
    let mut file: Value = serde_json::from_str(proof).unwrap();
    change(&mut file["parts"][0]);
    file.to_string()
}

#[test]
fn a_proof_is_of_the_law_with_its_sign() {
    let law = |sign| {
        format!("law l(u: 1) |- o: +{{a: 1}} = wait u; o.a; close o {sign} o.a; wait u; close o")
    };
    for (proved, rights) in
        [("<=", [true, false, false]), ("~", [false, true, false]), ("!~", [false, false, true])]
    {
        let proof = prove(&law(proved)).proof.unwrap();
        assert_eq!(["<=", "~", "!~"].map(|sign| holds(&law(sign), &proof)), rights, "{proved}");
        let turned = changed(&proof, |part| part["settles"]["holds"] = json!(proved == "~"));
        assert!(!holds(&law(proved), &turned), "{proved}");
    }
}

#[test]
fn a_body_fills_an_assume_and_does_nothing_else() {
    let proof = prove(ASSUMED).proof.unwrap();
    let with = |bodies: Value| holds(ASSUMED, &changed(&proof, |part| part["bodies"] = bodies));
    assert!(with(json!({ "f": "o.b; close o" })));
    for bodies in [
        json!({}),
        json!({ "f": "o.a; close o" }),
        json!({ "f": "close o" }),
        json!({ "f": "o.b; close o", "a": "o.a; close o" }),
        json!({ "f": "o.b; close o", "g": "o.a; close o" }),
        json!({ "f": "o.b; close o\nproc g |- o: 1 = close o" }),
        json!({ "f": "o.b; close o //" }),
        json!({ "f": "o.b;\u{200b} close o" }),
    ] {
        assert!(!with(bodies.clone()), "{bodies}");
    }
    // Bodies can refute a law, and never prove one.
    let denial = changed(&proof, |part| part["settles"]["holds"] = json!(true));
    assert!(!holds(&ASSUMED.replace('~', "!~"), &denial));
    let written = ASSUMED.replace("assume f |- o: bit", "proc f |- o: bit = o.a; close o");
    let filled = changed(&prove(&written).proof.unwrap(), |part| {
        part["bodies"] = json!({ "f": "o.a; close o" })
    });
    assert!(!holds(ASSUMED, &filled) && !holds(&written, &proof));
}
