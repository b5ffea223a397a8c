// Measures how long proofs take to find and to check, and prints a Markdown table.
//
//   node benches/proofs.js

import { readFileSync } from "node:fs";
import { ask } from "./measure.js";
import { round, row, table, times } from "./tables.js";

const read = (path) => readFileSync(new URL(`../tests/${path}`, import.meta.url), "utf8");
const [cases, pairs] = [read("cases/congruence.sill"), read("programs/pairs.sill")];

/** What each shows, its program, its one or two processes, and the right answer. */
const QUESTIONS = [
  ["a small relation", cases, ["forward", "copycat"], "congruent"],
  ["a witness", cases, ["forward", "hesitant"], "distinguished"],
  ["a large relation", pairs, ["three_parities", "three_tables"], "congruent"],
  ["the eager pace", pairs, ["silent_bool", "churning"], "congruent"],
  ["transitivity", pairs, ["a_then_b", "b_then_a"], "congruent"],
  ["a million steps before speaking", pairs, ["slow_yes", "yes"], "congruent"],
  ["the exact tree of that", pairs, ["slow_yes"], "exact"],
];

const milliseconds = ({ seconds }) => `${round(1000 * seconds)} ms`;

table("Proofs", "proof", "to find", "to check", "ratio", "bytes");
for (const [name, source, prove, verdict] of QUESTIONS) {
  const found = ask({ source, options: {}, prove });
  if (found.verdict !== verdict || !found.proof) throw new Error(`${name}: ${found.verdict}`);
  const checked = ask({ source, options: {}, proof: found.proof });
  if (!checked.holds) throw new Error(`${name}: ${checked.explanation}`);
  const bytes = Buffer.byteLength(found.proof).toLocaleString("en-US");
  const ratio = times(checked.seconds / found.seconds);
  row(name, milliseconds(found), milliseconds(checked), ratio, bytes);
}
