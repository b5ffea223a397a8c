// The benchmarks' programs, each with its right result. Nothing here needs Node, so the same
// workloads run natively and in a browser.
//
// A workload is { name, language, source, steps, status, result }: after `advance(steps)` the run
// has that status, and `result` is its observations' texts (with `depth`), or else its facts.
// `unfolding` is how many of the steps send or receive `unfold`.

const range = (count, from = 0) => Array.from({ length: count }, (_, at) => from + at);
const grouped = (number) => number.toLocaleString("en-US");
const numeral = (depth) => `${"s(".repeat(depth)}z${")".repeat(depth)}`;
const stream = (labels) =>
  `${labels.map((label) => `(unfold, (${label}, `).join("")}*${"))".repeat(labels.length)}`;

const naturals = (value) => `
type nat = rec n. +{z: 1, s: n}
proc numeral |- o: nat = ${"send o unfold; o.s; ".repeat(value)}send o unfold; o.z; close o
proc copy(i: nat) |- o: nat = unfold <- recv i; case i {
  | z => send o unfold; o.z; wait i; close o
  | s => send o unfold; o.s; copy(i) }
proc double(i: nat) |- o: nat = unfold <- recv i; case i {
  | z => send o unfold; o.z; wait i; close o
  | s => send o unfold; o.s; send o unfold; o.s; double(i) }
`;

function pipeline(copiers, value) {
  return {
    name: `pipeline of ${grouped(copiers)} copiers`,
    language: "sill",
    source: `${naturals(value)}
      proc main |- o: nat = n <- numeral(); ${"n <- copy(n); ".repeat(copiers - 1)}copy(n)`,
    // The copiers' steps, then the cuts and the numeral, which the peers get for nothing.
    steps: copiers * (5 * value + 7) + copiers + 2 * value + 4,
    unfolding: (2 * copiers + 1) * (value + 1),
    status: "finished",
    depth: 2 * value + 3,
    result: [stream([...Array(value).fill("s"), "z"])],
    peers: { program: "pipeline", sizes: [copiers, value] },
  };
}

/** The start of a process that leaves `base` × 2^`times` on `n`, and the steps that takes. */
function doubled(base, times) {
  const value = base * 2 ** times;
  const cuts = `n <- numeral(); ${"n <- double(n); ".repeat(times)}`;
  const steps = 2 * base + 5 + 7 * (value - base) + 8 * times;
  return { value, cuts, steps, unfolding: base + 1 + 3 * (value - base) + 2 * times };
}

function doubling(base, times) {
  const { value, cuts, steps, unfolding } = doubled(base, times);
  return {
    name: `doubling up to ${grouped(value)}`,
    language: "sill",
    source: `${naturals(base)}
      proc drain(i: nat) |- o: 1 = unfold <- recv i; case i { z => wait i; close o | s => drain(i) }
      proc main |- o: 1 = ${cuts}drain(n)`,
    steps: steps + 3 * value + 5,
    unfolding: unfolding + value + 1,
    status: "finished",
    result: ["*"],
  };
}

function counter(base, times) {
  const { value, cuts, steps, unfolding } = doubled(base, times);
  const bits = [...value.toString(2)].reverse();
  const carries = value - bits.filter((bit) => bit === "1").length;
  return {
    name: `binary counter up to ${grouped(value)}`,
    language: "sill",
    source: `${naturals(base)}
      type bits = rec b. +{e: 1, b0: b, b1: b}
      type counter = corec c. &{inc: c, read: bits}
      proc top |- o: counter = unfold <- recv o; case o {
        | inc => high <- top(); one(high)
        | read => send o unfold; o.e; close o }
      proc zero(high: counter) |- o: counter = unfold <- recv o; case o {
        | inc => one(high)
        | read => send o unfold; o.b0; send high unfold; high.read; high -> o }
      proc one(high: counter) |- o: counter = unfold <- recv o; case o {
        | inc => send high unfold; high.inc; zero(high)
        | read => send o unfold; o.b1; send high unfold; high.read; high -> o }
      proc count(n: nat, c: counter) |- o: bits = unfold <- recv n; case n {
        | z => wait n; send c unfold; c.read; c -> o
        | s => send c unfold; c.inc; count(n, c) }
      proc main |- o: bits = ${cuts}c <- top(); count(n, c)`,
    steps: steps + 8 * value + 5 * carries + 9 * bits.length + 14,
    unfolding: unfolding + 3 * value + 2 * carries + 3 * bits.length + 4,
    status: "finished",
    result: [stream([...bits.map((bit) => `b${bit}`), "e"])],
  };
}

/** The same program with types that name themselves, so without the steps that `unfold` takes. */
function named({ name, source, steps, status, depth, result, unfolding }) {
  return {
    name: `${name}, named types`,
    language: "sill",
    source: source
      .replace(/type (\w+) = (?:co)?rec (\w+)\. (.*)/g, (_, type, variable, body) => {
        return `type ${type} = ${body.replaceAll(new RegExp(`\\b${variable}\\b`, "g"), type)}`;
      })
      .replace(/send \w+ unfold; |unfold <- recv \w+; /g, ""),
    steps: steps - unfolding,
    status,
    depth,
    result: result.map((text) => {
      const parts = text.split("(unfold, ");
      return parts.join("").slice(0, 1 - parts.length || undefined);
    }),
  };
}

/** As in the peers' programs, a value sets out once the one before it has arrived. */
function queue(values) {
  const cell = (at) => (at === 0 ? "q" : `z#${at}`);
  return {
    name: `queue of ${grouped(values)} values`,
    language: "mrs",
    source: `
      rule e1: enq(X, Y), que(X, $), then(Y, N) -> exists Z. que(X, cell(Y, Z)), que(Z, $), enq(q, N)
      rule last: enq(X, ${values}), que(X, $) -> exists Z. que(X, cell(${values}, Z)), que(Z, $)
      rule e2: enq(X, Y), que(X, cell(Z, W)) -> que(X, cell(Z, W)), enq(W, Y)
      init que(q, $), enq(q, 1), ${range(values - 1, 1).map((at) => `then(${at}, ${at + 1})`)}`,
    steps: (values * (values + 1)) / 2,
    status: "finished",
    result: range(values)
      .map((at) => `que(${cell(at)}, cell(${at + 1}, ${cell(at + 1)}))`)
      .concat(`que(${cell(values)}, $)`)
      .sort(),
    peers: { program: "queue", sizes: [values] },
  };
}

function ring(places, steps) {
  const links = range(places).map((at) => `next(${at}, ${(at + 1) % places})`);
  return {
    name: `token on a ring of ${grouped(places)}`,
    language: "mrs",
    source: `rule pass: token(X), next(X, Y) -> next(X, Y), token(Y)  init token(0), ${links}`,
    steps,
    status: "stopped",
    result: links.concat(`token(${steps % places})`).sort(),
    peers: { program: "ring", sizes: [places, steps] },
  };
}

/** With two tokens there is always a choice, so every step goes through the scheduler. */
function sharedRing(places, rounds) {
  const { source, result } = ring(places, rounds);
  return {
    name: `two tokens on a ring of ${grouped(places)}`,
    language: "mrs",
    source: `${source}, token(${places / 2})`,
    steps: 2 * rounds,
    status: "stopped",
    result: result.concat(`token(${(places / 2 + rounds) % places})`).sort(),
  };
}

function closure(length) {
  const edges = range(length).map((at) => `!edge(${at}, ${at + 1})`);
  const from = (start) => range(length - start, start + 1).map((end) => `!path(${start}, ${end})`);
  return {
    name: `closure of a chain of ${grouped(length)}`,
    language: "mrs",
    source: `
      rule base: !edge(X, Y) -> !path(X, Y)
      rule step: !path(X, Y), !edge(Y, Z) -> !path(X, Z)
      init ${edges}`,
    steps: (length * (length + 1)) / 2,
    status: "saturated",
    result: edges.concat(range(length).flatMap(from)).sort(),
    peers: { program: "closure", sizes: [length] },
  };
}

function unary(depth, rounds) {
  return {
    name: `moving a numeral ${grouped(depth)} deep`,
    language: "mrs",
    source: `
      rule step: add(s(X), Y) -> add(X, s(Y))
      rule again: add(z, Y), rounds(s(s(K))) -> add(Y, z), rounds(s(K))
      rule last: add(z, Y), rounds(s(z)) -> result(Y)
      init add(${numeral(depth)}, z), rounds(${numeral(rounds)})`,
    steps: rounds * (depth + 1),
    status: "finished",
    result: [`result(${numeral(depth)})`],
    peers: { program: "unary", sizes: [depth, rounds] },
  };
}

/** Each makes its workload at `scale` 1, or at 10 for ten times the size. */
export const workloads = {
  pipeline: (scale) => pipeline(100 * scale, 10_000),
  queue: (scale) => queue(3000 * scale),
  ring: (scale) => ring(1000 * scale, 5_000_017),
  "big-ring": (scale) => ring(100_000 * scale, 5_000_017),
  "shared-ring": (scale) => sharedRing(1000 * scale, 2_500_017),
  // Its size is its number of facts.
  closure: (scale) => closure(Math.round(800 * Math.sqrt(scale))),
  unary: (scale) => unary(100_000 * scale, 90 / scale),
  counter: (scale) => counter(scale, 18),
  doubling: (scale) => doubling(scale, 19),
  "named-pipeline": (scale) => named(workloads.pipeline(scale)),
  "named-counter": (scale) => named(workloads.counter(scale)),
  "named-doubling": (scale) => named(workloads.doubling(scale)),
};

/** A ticker beside a process that spins, which must run in constant memory. */
export const both = {
  name: "both",
  language: "sill",
  source: `
    type ticks = rec b. +{l: b}
    proc spin |- a: 1 = fix w. w
    proc ticker(a: 1) |- b: ticks = fix p. send b unfold; b.l; p
    proc both |- b: ticks = a: 1 <- spin(); ticker(a)`,
  steps: 50_000_000,
  status: "stopped",
  depth: 2,
  result: ["(unfold, (l, …))"],
};

/** A well-formed program of `lines` lines, for timing the checker. */
export function longProgram(language, lines) {
  const rule = (at) =>
    `rule r${at}: p${at}(X, cell(Y, Z)), !k(X) -> exists N. p${at + 1}(N, cell(Z, Y)), done(X)`;
  const process = (at) => `type t${at} = rec n. +{z: 1, s: n, skip${at}: n}
proc p${at}(i: t${at}) |- o: t${at} = unfold <- recv i; case i {
  | z => send o unfold; o.z; wait i; close o
  | s => send o unfold; o.s; j <- p${at}(i); j -> o
  | skip${at} => p${at}(i) }`;
  return (language === "mrs" ? range(lines).map(rule) : range(lines / 5).map(process)).join("\n");
}

/** Throws unless a run of `workload` ended as it must. */
export function verify(workload, { steps, status, result }) {
  const wrong = (what, found, expected) => {
    throw new Error(`${workload.name}: ${what} is ${`${found}`.slice(0, 200)}, not ${expected}`);
  };
  if (steps !== workload.steps) wrong("the number of steps", steps, workload.steps);
  if (status !== workload.status) wrong("the status", status, workload.status);
  if (result.join("\n") !== workload.result.join("\n")) wrong("the result", result, "as expected");
}
