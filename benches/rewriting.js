// The native tables that only rewriting systems have: beside a debt, in a crowd, and exploring.

import { ask, measure } from "./measure.js";
import { chr, maudeSearch } from "./peers.js";
import { millions, round, row, table, times } from "./tables.js";
import { verify, workloads } from "./workloads.js";

const range = (count) => Array.from({ length: count }, (_, at) => at);
const many = (name, count) => range(count).map((at) => `${name}(${at})`);
const grouped = (number) => number.toLocaleString("en-US");
const megabytes = (bytes) => `${round(bytes / 1e6)} MB`;

/** Steps a second, with more rules before the workload's own, and more facts in its result. */
function rateBeside(workload, { rules, steps, facts, status = workload.status, choices = [] }) {
  const source = `${rules}\n${workload.source}`;
  const changed = { ...workload, status, steps: workload.steps + steps };
  const options = { language: "mrs", record: false, choices };
  const answer = ask({ source, options, steps: changed.steps });
  verify({ ...changed, result: workload.result.concat(facts).sort() }, answer);
  return workload.steps / answer.seconds;
}

const DEBTS = [
  { rules: "rule won: coin -> up  rule lost: coin -> down  init coin", steps: 1, facts: ["up"] },
  // It applies, so every step goes through the scheduler, which passes over it.
  {
    rules: "rule held: idle -> ()  init idle",
    steps: 0,
    facts: ["idle"],
    status: "stopped",
    choices: [{ step: 0, action: { kind: "starve", actor: 0 } }],
  },
];

const CROWDS = {
  "processes at one lock": (size) => ({
    rules: "rule take: waits(P), lock -> holds(P)  rule give: holds(P) -> lock",
    init: `lock, ${many("waits", size)}`,
    steps: 2 * size,
    result: ["lock"],
  }),
  "items counted": (size) => ({
    rules: "rule count: item(P), total(N) -> total(N + 1)",
    init: `total(0), ${many("item", size)}`,
    steps: size,
    result: [`total(${size})`],
  }),
  "jobs paired with workers": (size) => ({
    rules: "rule pair: job(J), worker(W) -> busy(J, W)",
    init: `${many("job", size)}, ${many("worker", size)}`,
    steps: size,
    result: range(size)
      .map((at) => `busy(${at}, ${at})`)
      .sort(),
  }),
};

const philosophers = (seats) => `
  rule left_first: thinking(P), fork(P) -> has_left(P)
  rule right_first: thinking(P), !next(P, Q), fork(Q) -> has_right(P)
  rule then_right: has_left(P), !next(P, Q), fork(Q) -> eating(P)
  rule then_left: has_right(P), fork(P) -> eating(P)
  rule rest: eating(P), !next(P, Q) -> thinking(P), fork(P), fork(Q)
  init ${range(seats).map((at) => `!next(${at}, ${(at + 1) % seats}), thinking(${at}), fork(${at})`)}`;

export const rewritingTables = {
  debts(chosen) {
    const columns = ["alone", "beside a disabled debt", "beside one that applies"];
    table("Beside an unrelated debt", "workload", "CHR", ...columns);
    for (const workload of chosen.map((id) => workloads[id](1))) {
      if (workload.language !== "mrs" || !workload.peers) continue;
      const theirs = chr(workload.peers);
      const rates = [measure(workload).rate, ...DEBTS.map((debt) => rateBeside(workload, debt))];
      const cell = (rate) => `${millions(rate)}, ${times(rate / theirs)}`;
      row(workload.name, millions(theirs), ...rates.map(cell));
    }
  },

  crowds() {
    table("Crowds", "workload", "10,000", "100,000", "peak memory");
    for (const [name, make] of Object.entries(CROWDS)) {
      const [small, large] = [10_000, 100_000].map((size) => {
        const { rules, init, ...end } = make(size);
        const options = { language: "mrs", record: false };
        const answer = ask({ source: `${rules} init ${init}`, options, steps: end.steps });
        verify({ name, status: "finished", ...end }, answer);
        return answer;
      });
      const time = ({ seconds }) => `${round(seconds * 1000)} ms`;
      row(name, time(small), time(large), megabytes(large.peak));
    }
  },

  exploring() {
    const columns = ["states", "Overhear", "peak memory", "Maude's `search`", "ratio"];
    table("Exploring", "philosophers", ...columns);
    for (const [seats, budget] of [[10], [13], [15, 100_000_000]]) {
      const source = philosophers(seats);
      const { states, deadEnds, seconds, peak } = ask({ source, options: {}, explore: { budget } });
      if (states !== 3 ** seats || deadEnds !== 2) {
        throw new Error(`${seats} philosophers have ${states} states and ${deadEnds} dead ends`);
      }
      const theirs = seats === 10 ? maudeSearch(seats) : null;
      const beside = theirs ? [`${round(theirs)} s`, times(theirs / seconds)] : ["", ""];
      row(seats, grouped(states), `${round(seconds)} s`, megabytes(peak), ...beside);
    }
  },
};
