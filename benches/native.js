// Measures the native build, beside CHR and Maude, and prints Markdown tables.
//
//   node benches/native.js [peers] [named] [recording] [size] [checking] [memory]
//                          [debts] [crowds] [exploring] [WORKLOAD…]
//
// With no table named it prints them all, and with no workload named it takes them all.

import { cpus } from "node:os";
import { ask, measure } from "./measure.js";
import { chr, maude, versions } from "./peers.js";
import { rewritingTables } from "./rewriting.js";
import { millions, round, row, table, times } from "./tables.js";
import { both, longProgram, workloads } from "./workloads.js";

/** The workloads that are written both with `rec` and with named types. */
const IN_BOTH_STYLES = ["pipeline", "doubling", "counter"];
const MAX_RECORDED_STEPS = 10_000_000;

const tables = {
  peers() {
    const { chr: chrVersion, maude: maudeVersion } = versions();
    const peers = [`CHR ${chrVersion}`, "ratio", `Maude ${maudeVersion}`, "ratio"];
    table("Steps for each CPU second", "workload", "steps", "Overhear", ...peers);
    for (const id of chosen) {
      const workload = workloads[id](1);
      const { rate } = measure(workload);
      const beside = (theirs) => [millions(theirs), times(rate / theirs)];
      const others = workload.peers
        ? [...beside(chr(workload.peers)), ...beside(maude(workload.peers))]
        : peers.map(() => "");
      row(workload.name, workload.steps.toLocaleString("en-US"), millions(rate), ...others);
    }
  },

  named() {
    table("The same numbers without `unfold`", "workload", "`rec`", "named", "ratio");
    for (const id of IN_BOTH_STYLES) {
      if (!chosen.includes(id) && !chosen.includes(`named-${id}`)) continue;
      const pair = [id, `named-${id}`].map((each) => workloads[each](1));
      const [before, after] = pair.map((each) => (1000 * each.steps) / measure(each).rate);
      row(pair[0].name, `${round(before)} ms`, `${round(after)} ms`, times(after / before));
    }
  },

  recording() {
    table("Recording", "workload", "steps a second", "time", "bytes a step");
    for (const workload of chosen.map((id) => workloads[id](1))) {
      if (workload.steps > MAX_RECORDED_STEPS)
        throw new Error(`${workload.name} is too long to record`);
      const [plain, recorded] = [measure(workload), measure(workload, true)];
      const ratio = plain.rate / recorded.rate;
      const bytes = Math.max(0, recorded.peak - plain.peak) / workload.steps;
      row(workload.name, millions(recorded.rate), times(ratio), bytes.toFixed(1));
    }
  },

  size() {
    table("Ten times the size", "workload", "steps a second", "time of a step");
    for (const id of chosen) {
      const large = workloads[id](10);
      const ratio = measure(workloads[id](1)).rate / measure(large).rate;
      row(large.name, millions(measure(large).rate), times(ratio));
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
    table("Without recording", "workload", "steps a second", "peak memory");
    const { rate, peak } = measure(both);
    row("50,000,000 steps of `both`", millions(rate), `${round(peak / 1e6)} MB`);
  },

  ...rewritingTables,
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

console.log(`Measured on ${cpus()[0].model.trim()}, one core of ${cpus().length}.`);
for (const name of named(tables)) tables[name](chosen);
