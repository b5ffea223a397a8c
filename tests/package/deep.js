// Programs as deep as the limits allow, and deeper. WebAssembly also uses its host's stack,
// which is smallest in a worker, so these run in Node, in a page and in a worker.

const NESTING_LIMIT = 2500;

const times = (count, piece) => Array.from({ length: count }, (_, n) => piece(n)).join("");
const around = (count, open, inside, close) => open.repeat(count) + inside + close.repeat(count);
const withType = (type) => `type t = ${type}\nproc p(a: t) |- c: t = a -> c`;

const NESTED = {
  parentheses: (n) => `proc p |- c: 1 = ${around(n, "(", "close c", ")")}`,
  cuts: (n) =>
    `proc p |- c0: 1 = ${times(n, (k) => `c${k + 1}: 1 <- (`)}close c${n}` +
    times(n, (k) => `); wait c${n - k}; close c${n - k - 1}`),
  cases: (n) =>
    `proc p |- c: ${around(n, "&{l: ", "1", "}")} = ${around(n, "case c { l => ", "close c", "}")}`,
  loops: (n) => `proc p |- c: 1 = ${times(n, (k) => `fix w${k}. `)}close c`,
  choices: (n) => withType(around(n, "+{l: ", "1", "}")),
  tensors: (n) => withType(`${"1 * ".repeat(n)}1`),
  "recursive types": (n) => withType(`${times(n, (k) => `rec x${k}. `)}x0`),
  arguments: (n) => `type f[X] = +{l: X}\n${withType(around(n, "f[", "1", "]"))}`,
  abbreviations: (n) =>
    `type t${n} = 1\n${times(n, (k) => `type t${k} = +{l: t${k + 1}}\n`)}${withType("t0")}`,
};

function everyUse({ check, compare, start }, source) {
  const { diagnostics } = check(source, { at: source.length >> 1, derivation: "p" });
  if (diagnostics.length > 0) return diagnostics[0].message;
  const run = start(source);
  run.configuration();
  run.network();
  run.advance(10_000);
  run.trace(0, 3);
  run.observation({ exact: true, budget: 10_000 });
  run.free();
  return compare(source, "p", "p").verdict;
}

/** Each case runs on the API, and gives something small. */
export const DEEP = {
  "200,000 prefixes in a row": {
    run({ start }) {
      const run = start(`proc p |- c: rec t. t = ${"send c unfold; ".repeat(200_000)}p()`);
      run.configuration();
      return run.advance(200_001).steps;
    },
    gives: 200_001,
  },
  "an observation a million deep": {
    run({ start }) {
      const omega = "proc p |- c: rec t. +{s: t} = fix w. send c unfold; c.s; w";
      const run = start(omega, { record: false, depth: Infinity });
      run.advance(1_500_000);
      const [{ text, nodes }] = run.observation({ depth: Infinity });
      run.free();
      return [nodes.length, text.length];
    },
    gives: [1_000_001, 500_000 * "(unfold, (s, ))".length + 1],
  },
  "a term a million deep": {
    run({ start }) {
      const run = start("rule r: n(X) -> n(s(X))\ninit n(z)", { language: "mrs", record: false });
      run.advance(1_000_000);
      const [{ text }] = run.configuration().facts;
      run.free();
      return text.length;
    },
    gives: 3_000_004,
  },
  "a term written deep": {
    run({ start }) {
      const term = (leaf) => around(NESTING_LIMIT - 10, "s(", leaf, ")");
      const run = start(`rule r: n(${term("X")}) -> m(${term("X")})\ninit n(${term("z")})`, {
        language: "mrs",
      });
      run.advance(10);
      return run.trace().length;
    },
    gives: 1,
  },
};

for (const [name, program] of Object.entries(NESTED)) {
  DEEP[`${name}, nested to the limit`] = {
    run: (api) => everyUse(api, program(NESTING_LIMIT - 10)),
    gives: "congruent",
  };
  DEEP[`${name}, nested far past it`] = {
    run: (api) => /^congruent$|limit of 2,500/.test(everyUse(api, program(50_000))),
    gives: true,
  };
}

// Text that is long without being deep, put between two declarations.
const LONG = 200_000;
const FILLERS = {
  "comment lines": "// a\n".repeat(LONG),
  "a comment's characters": `//${"é/ ".repeat(LONG)}\n`,
  "empty lines": " \t\n".repeat(LONG),
};
const HALVES = {
  sill: ["type t = 1\n", "proc p |- c: t = close c"],
  mrs: ["rule r: a -> b\n", "init a"],
};
for (const [name, filler] of Object.entries(FILLERS)) {
  for (const [language, halves] of Object.entries(HALVES)) {
    DEEP[`200,000 ${name} in .${language}`] = {
      run({ start }) {
        const run = start(halves.join(filler), { language });
        const { steps } = run.advance(10);
        run.free();
        return steps;
      },
      gives: 1,
    };
  }
}
