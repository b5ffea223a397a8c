// Runs a workload in SWI-Prolog's CHR and in Maude, checks the result, and gives steps for each
// CPU second. Only the rewriting is timed, not loading or building the first multiset.

import { execFileSync } from "node:child_process";

const cwd = new URL("peers/", import.meta.url);
const run = (command, args, input) =>
  execFileSync(command, args, { cwd, input, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 30 });

export const versions = () => ({
  chr: /version (\S+)/.exec(run("swipl", ["--version"]))[1],
  maude: run("maude", ["--version"]).trim(),
});

/** The programs check their own results. */
export function chr({ program, sizes }) {
  const goal = `main(${sizes})`;
  const output = run("swipl", [
    "-O",
    "--stack-limit=8g",
    "-g",
    goal,
    "-t",
    "halt",
    `${program}.pl`,
  ]);
  const [, steps, seconds] = /steps=(\d+) .* run_cpu=(\S+) check=ok/.exec(output) ?? [];
  if (!steps) throw new Error(`CHR went wrong on ${program}: ${output}`);
  return steps / seconds;
}

const occurrences = (text, part) => text.split(part).length - 1;

// Where a run only repeats itself, Maude takes a tenth of it, which is long enough.
const maudeRuns = {
  pipeline: (copiers, value) => ({
    start: `init(${copiers}, ${value / 10})`,
    steps: copiers * (value / 2 + 7),
    isRight: (state) => state.includes("| nil |") && occurrences(state, ", ss,") === value / 10,
  }),
  queue: (values) => ({
    start: `init(${values})`,
    steps: (values * (values + 1)) / 2,
    isRight: (state) => state.includes("| done |") && occurrences(state, "cons(") === values,
  }),
  ring: (places, all, steps = Math.ceil(all / 10)) => ({
    start: `init(${places})`,
    steps,
    bound: steps - 1,
    isRight: (state) => state.includes(`token(${steps % places})`),
  }),
  closure: (length, steps = (length * (length + 1)) / 2) => ({
    start: `init(${length})`,
    steps,
    isRight: (state) => state.startsWith("{none") && occurrences(state, "path(") === steps,
  }),
  unary: (depth, rounds) => ({
    start: `init(${depth}, ${rounds / 10})`,
    steps: (rounds / 10) * (depth + 1),
    isRight: (state) => state.startsWith("{result(") && occurrences(state, "su(") === depth,
  }),
};

export function maude({ program, sizes }) {
  const { start, steps, bound = "", isRight } = maudeRuns[program](...sizes);
  const command = `ulimit -s hard; exec maude -no-banner -no-wrap ${program}.maude`;
  const output = run("bash", ["-c", command], `rew [1] ${start} .\ncont ${bound} .\nq\n`);
  const last = [...output.matchAll(/in (\d+)ms cpu.*\nresult State: (.*)/g)][1];
  if (!last || !isRight(last[2])) {
    throw new Error(`Maude went wrong on ${program}: ${output.slice(-500)}`);
  }
  return (steps - 1) / (last[1] / 1000);
}

/** The CPU seconds of Maude's `search` through all the states of so many philosophers. */
export function maudeSearch(seats) {
  const command = "ulimit -s hard; exec maude -no-banner -no-wrap philosophers.maude";
  const output = run("bash", ["-c", command], `search init(${seats}) =>! S:State .\nq\n`);
  const [, states, time] =
    /No more solutions\.\nstates: (\d+) .* in (\d+)ms cpu/.exec(output) ?? [];
  if (Number(states) !== 3 ** seats || occurrences(output, "Solution ") !== 2) {
    throw new Error(`Maude went wrong on the philosophers: ${output.slice(-500)}`);
  }
  return time / 1000;
}
