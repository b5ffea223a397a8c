// The built package in Node: misuse and depth.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import * as api from "../../lib/package/index.js";
import { DEEP } from "./deep.js";

const { analyze, check, compare, decode, exportDerivation, init, prove, start, verify } = api;
const read = (name) => readFileSync(new URL(`../cases/${name}`, import.meta.url), "utf8");
const paper = read("paper.sill");
const pairs = read("congruence.sill");
const race = read("queue-race.mrs");
const growing = "rule a: n(X) -> n(s(X))\nrule never: n(y) -> ()\ninit n(z)";
const counting = `${read("numbers.sill")}
proc again |- o: stream[nat] = n <- zero(); n <- double(n); count_from(n)`;

function throwsNaming(call, cause) {
  assert.throws(call, (error) => {
    assert.ok(error instanceof Error && !(error instanceof WebAssembly.RuntimeError), error);
    assert.match(error.message, cause);
    return true;
  });
}

function assertUsable() {
  const run = start(paper, { proc: "succ" });
  run.advance(10);
  assert.equal(run.observation()[0].text, "(unfold, (s, ⊥))");
  run.free();
}

test("a call before init says so, and a failed init can be tried again", async () => {
  throwsNaming(() => check(""), /await init\(\) first/);
  await assert.rejects(init(new Uint8Array([1, 2, 3])), /could not load/);
  await assert.rejects(init(42), /but it is 42/);
  await assert.rejects(init(new URL("missing.wasm", import.meta.url)), /missing\.wasm/);
  await Promise.all([init(), init()]);
  assertUsable();
});

const send = (message) => ({ kind: "send", channel: 0, message });

const MISUSE = [
  [() => check(), /source must be a string, but it is undefined/],
  [() => check(Buffer.from("")), /source must be a string, but it is bytes/],
  [() => check("", "mrs"), /options must be an object, but it is "mrs"/],
  [() => check("", []), /options must be an object, but it is an array/],
  [() => check("", { language: "pi" }), /options.language must be one of "sill", "mrs"/],
  [() => check("", { langauge: "mrs" }), /no field "langauge"; its fields are language/],
  [() => check("", { at: -1 }), /options.at must be a whole number/],
  [() => decode("text"), /file must be an ArrayBuffer/],
  [() => start(paper, { proc: "nobody" }), /nobody/],
  [() => start(paper, { proc: 1 }), /options.proc must be a string/],
  [() => start(paper, { seed: 2 ** 53 }), /options.seed must be a whole number/],
  [() => start(paper, { seed: 2n ** 64n }), /options.seed .* it is 18446744073709551616n/],
  [() => start(paper, { seed: -1 }), /options.seed .* it is -1/],
  [() => start(paper, { seed: "7" }), /options.seed must be a number/],
  [() => start(paper, { exactSeed: "1e3" }), /options.exactSeed must be digits/],
  [() => start(paper, { record: "no" }), /options.record must be true or false/],
  [() => start(paper, { choices: [{ step: 0 }] }), /options.choices\[0\].action must be an object/],
  [() => start(pairs, { proc: "nest_left" }), /assume/],
  [() => compare(pairs, "same"), /q must be a string/],
  [() => compare(pairs, "same", "nobody"), /nobody/],
  [() => compare(pairs, "same", "omega"), /interface/],
  [() => compare(pairs, "same", "not", { budget: 0.5 }), /options.budget .* it is 0.5/],
  [() => prove(pairs, { proved: "l" }), /options.proved must be an array/],
  [() => prove(pairs, { law: "missing" }), /there is no law `missing`/],
  [() => verify(pairs, {}), /proof must be a string, but it is an object/],
  [(run) => run.proof({ budget: -1 }), /options.budget .* it is -1/],
  [() => analyze(race, { onProgress: true }), /options.onProgress must be a function/],
  [() => exportDerivation(paper, "nobody"), /nobody/],
  [(run) => run.advance(), /steps .* it is undefined/],
  [(run) => run.advance(-1), /steps .* it is -1/],
  [(run) => run.advance(1.5), /steps .* it is 1.5/],
  [(run) => run.advance(Number.NaN), /steps .* it is NaN/],
  [(run) => run.advance(Infinity), /steps .* it is Infinity/],
  [(run) => run.advance("3"), /steps .* it is "3"/],
  [(run) => run.seek(1e9), /step/],
  [(run) => run.trace(-1, 2), /from .* it is -1/],
  [(run) => run.observation({ depth: -Infinity }), /options.depth .* it is -Infinity/],
  [(run) => run.observation({ root: 2 ** 32 - 1 }), /channel|root|node/],
  [(run) => run.configuration({ from: 2 ** 32 }), /window.from must be a whole number/],
  [(run) => run.fire(run.applicable()[0]), /id .* it is an object/],
  [(run) => run.fire(2 ** 50), /appl/],
  [(run) => run.choose({ kind: "skip" }), /action.kind must be one of "fire"/],
  [(run) => run.choose(send({ kind: "label" })), /action.message.label must be a string/],
  [(run) => run.choose({ ...send({ kind: "close" }), channel: 4e9 }), /channel|input|due/],
  [(run) => run.move(0, 1e9), /step/],
  [(run) => run.relate(run), /itself/],
  [(run) => run.relate({}), /other must be a run/],
  [(run) => run.relate(start(race, { language: "mrs" })), /same start/],
  [(run) => run.export({ view: "trace", format: "svg" }), /trace/],
];

for (const [call, cause] of MISUSE) {
  test(`misuse is named and changes nothing: ${call}`, () => {
    const run = start(paper, { proc: "both" });
    run.advance(7);
    throwsNaming(() => call(run), cause);
    assert.equal(run.advance(3).steps, 10);
    assertUsable();
  });
}

test("a bad program gives diagnostics from check, and an error that holds them from start", () => {
  const bad = "// 😀\nproc p |- c: 1 = close d";
  const { diagnostics } = check(bad);
  assert.equal(bad.slice(diagnostics[0].from, diagnostics[0].to), "d");
  assert.throws(() => start(bad), { name: "Error", message: /2:24/, diagnostics });
});

test("a proof holds of its own program, however it was saved, and only when it is whole", () => {
  const { proof } = compare(pairs, "forward", "copycat");
  assert.equal(verify(pairs, `\uFEFF${proof}\r\n`).holds, true);
  assert.equal(verify(paper, proof).holds, false);
  assert.equal(verify(pairs, proof.slice(0, -10)).holds, false);
  assert.equal(verify(paper, start(paper, { proc: "both" }).proof()).holds, true);
  assert.equal(start(counting, { proc: "naturals" }).proof({ budget: 1000 }), null);
  assert.equal(start(race, { language: "mrs" }).proof(), null);
});

test("a saved run replays, however large its seed", () => {
  const coins = "rule heads: coin(X) -> coin(h)  rule tails: coin(X) -> coin(t)  init coin(h)";
  const saved = (options) => {
    const run = start(coins, options);
    run.advance(40);
    return run.export({ format: "json" });
  };
  const seeds = [7, 2n ** 53n, 2n ** 53n + 1n, 2n ** 64n - 1n];
  const files = seeds.map((seed) => saved({ language: "mrs", scheduler: "random", seed }));
  for (const file of files) assert.equal(saved(JSON.parse(file).start), file);
  const traces = files.map((file) => JSON.stringify(JSON.parse(file).trace));
  assert.equal(new Set(traces).size, seeds.length);
  assert.equal(saved({ ...JSON.parse(files[3]).start, seed: 7 }), files[0]);
});

test("an instantiation that no longer applies cannot be fired", () => {
  for (const run of [start(race, { language: "mrs" }), start(paper, { proc: "omega" })]) {
    const offered = run.applicable();
    run.fire(offered[0].id);
    for (const { id } of offered) throwsNaming(() => run.fire(id), /appl/);
    assert.equal(run.advance(1).steps, 2);
  }
});

test("every method of a freed run says that it is freed", () => {
  const [run, other] = [start(paper), start(paper)];
  run.free();
  run.free();
  const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(run));
  for (const name of methods.filter((each) => each !== "constructor" && each !== "free")) {
    throwsNaming(() => run[name](other), /this run has been freed/);
  }
  throwsNaming(() => other.relate(run), /the other run has been freed/);
});

test("onProgress can cancel, call the API, or throw", () => {
  const searches = [
    (options) => analyze(growing, options),
    (options) => compare(counting, "naturals", "again", options).effort,
  ];
  for (const search of searches) {
    const cancel = () => assertUsable() ?? false;
    assert.equal(search({ budget: Infinity, onProgress: cancel }).cancelled, true);
    const fail = () => {
      throw "enough";
    };
    const thrown = { message: "options.onProgress threw: enough", cause: "enough" };
    assert.throws(() => search({ budget: Infinity, onProgress: fail }), thrown);
    assertUsable();
  }
});

test("Infinity is no limit, and null is the default", () => {
  const run = start(paper, { proc: "omega", depth: Infinity, record: false, seed: null });
  run.advance(3000);
  assert.equal(run.observation({ depth: Infinity })[0].nodes.length, 2001);
  assert.equal(run.observation({ depth: null })[0].nodes.length, 101);
  const recorded = start(paper, { proc: "both" });
  recorded.advance(50);
  assert.equal(recorded.trace(10, Infinity).length, 40);
  const all = { limit: Infinity };
  assert.deepEqual(
    recorded.configuration({ from: 1, ...all }).facts.length + 1,
    recorded.configuration().total,
  );
  assert.equal(recorded.applicable(all).length, 2);
  assert.equal(recorded.network(all).processes, 2);
  assert.match(recorded.observation({ fold: Infinity })[0].text, /unfold/);
  assert.match(recorded.export({ depth: Infinity }), /<svg/);
});

for (const [name, { run, gives }] of Object.entries(DEEP)) {
  test(`the stack holds: ${name}`, () => assert.deepEqual(run(api), gives));
}
