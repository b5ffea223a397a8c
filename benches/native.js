// Measures the native build, beside CHR and Maude, and prints Markdown tables.
//
//   node benches/native.js [peers] [recording] [size] [checking] [memory] [WORKLOAD…]
//
// With no table named it prints them all, and with no workload named it takes them all.

import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { chr, maude, versions } from "./peers.js";
import { both, longProgram, verify, workloads } from "./workloads.js";

/** How many times faster than CHR each must be. */
const TARGETS = { pipeline: 50, queue: 3, ring: 3, "big-ring": 3, closure: 5, unary: 1 };
const MAX_RECORDED_STEPS = 10_000_000;

function build() {
  const args = [
    "bench",
    "--locked",
    "--no-default-features",
    "--bench=measure",
    "--no-run",
    "--message-format=json-render-diagnostics",
  ];
  const output = execFileSync("cargo", args, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  const messages = output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  return messages.find((message) => message.target?.name === "measure").executable;
}

function ask(request) {
  const input = JSON.stringify(request);
  return JSON.parse(execFileSync(executable, { input, encoding: "utf8", maxBuffer: 1 << 30 }));
}

const measured = new Map();

function measure(workload, record = false) {
  const { name, source, language, depth, steps } = workload;
  const key = `${name} ${record}`;
  if (!measured.has(key)) {
    const answer = ask({ source, options: { language, record, depth }, steps });
    verify(workload, answer);
    measured.set(key, { rate: steps / answer.seconds, peak: answer.peak });
  }
  return measured.get(key);
}

const round = (number) => Number(number.toPrecision(3)).toLocaleString("en-US");
const millions = (rate) => `${round(rate / 1e6)} M`;
const times = (ratio) => `${round(ratio)}×`;
const judged = (text, isMet) => (isMet ? text : `**${text}, missed**`);
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

function table(title, ...columns) {
  console.log(`\n### ${title}\n`);
  row(...columns);
  row(...columns.map((_, at) => (at === 0 ? "---" : "--:")));
}

const tables = {
  peers() {
    const { chr: chrVersion, maude: maudeVersion } = versions();
    const peers = [`CHR ${chrVersion}`, "ratio", "target", `Maude ${maudeVersion}`, "ratio"];
    table("Steps for each CPU second", "workload", "steps", "Overhear", ...peers);
    for (const id of chosen) {
      const workload = workloads[id](1);
      const { rate } = measure(workload);
      const beside = (theirs, least) => [
        millions(theirs),
        judged(times(rate / theirs), rate >= least * theirs),
      ];
      const others = workload.peers
        ? [
            ...beside(chr(workload.peers), TARGETS[id]),
            times(TARGETS[id]),
            ...beside(maude(workload.peers), 1),
          ]
        : peers.map(() => "");
      row(workload.name, workload.steps.toLocaleString("en-US"), millions(rate), ...others);
    }
  },

  recording() {
    table(
      "Recording",
      "workload",
      "steps a second",
      "time (at most 3×)",
      "bytes a step (processes: at most 32)",
    );
    for (const workload of chosen.map((id) => workloads[id](1))) {
      if (workload.steps > MAX_RECORDED_STEPS)
        throw new Error(`${workload.name} is too long to record`);
      const [plain, recorded] = [measure(workload), measure(workload, true)];
      const ratio = plain.rate / recorded.rate;
      const bytes = Math.max(0, recorded.peak - plain.peak) / workload.steps;
      const isSmall = bytes <= 32 || workload.language === "mrs";
      row(
        workload.name,
        millions(recorded.rate),
        judged(times(ratio), ratio <= 3),
        judged(bytes.toFixed(1), isSmall),
      );
    }
  },

  size() {
    table("Ten times the size", "workload", "steps a second", "time of a step (at most 2×)");
    for (const id of chosen) {
      const large = workloads[id](10);
      const ratio = measure(workloads[id](1)).rate / measure(large).rate;
      row(large.name, millions(measure(large).rate), judged(times(ratio), ratio <= 2));
    }
  },

  checking() {
    table("Checking", "language", "10,000 lines", "100,000 lines");
    for (const language of ["sill", "mrs"]) {
      const time = (lines) => {
        const { errors, seconds } = ask({
          source: longProgram(language, lines),
          options: { language },
        });
        if (errors > 0) throw new Error(`the long ${language} program has errors`);
        return `${round(seconds * 1000)} ms`;
      };
      row(`\`.${language}\``, time(10_000), time(100_000));
    }
  },

  memory() {
    table("Without recording", "workload", "steps a second", "peak memory (under 50 MB)");
    const { rate, peak } = measure(both);
    row(
      "50,000,000 steps of `both`",
      millions(rate),
      judged(`${round(peak / 1e6)} MB`, peak < 50e6),
    );
  },
};

const words = process.argv.slice(2);
const known = [...Object.keys(tables), ...Object.keys(workloads)];
const unknown = words.find((word) => !known.includes(word));
if (unknown) {
  console.error(`there is no table or workload "${unknown}"; there are ${known.join(", ")}`);
  process.exit(2);
}
const named = (all) => {
  const some = Object.keys(all).filter((name) => words.includes(name));
  return some.length > 0 ? some : Object.keys(all);
};
const chosen = named(workloads);
const executable = build();

console.log(`Measured on ${cpus()[0].model.trim()}, one core of ${cpus().length}.`);
for (const name of named(tables)) tables[name]();
