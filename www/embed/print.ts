// A demo's result on paper. A browser does not wait for a worker before it prints, and most
// demos will not have come into view, so each is run here, on the spot and against the clock.

import { messageOf } from "../engine/protocol.ts";
import {
  type Analysis,
  analyze,
  type Comparison,
  check,
  compare,
  type Exploration,
  explore,
  type Run,
  start,
} from "../package/index.ts";
import { initNow } from "../package/load.ts";
import { counted, statusWord } from "../views/parts/notation.ts";
import type { DemoSession } from "./demo-session.ts";
import { wasmBytes } from "./engine.ts";

const USUAL_STEPS = 200;
const MOST_MILLISECONDS = 500;
const STEPS_AT_A_TIME = 256;
const DEPTH = 24;
const MOST_LINES = 24;
const EXACT_BUDGET = 100_000;

export function printedResult(session: DemoSession): string {
  if (session.failure) return session.problem ?? "";
  try {
    initNow(wasmBytes());
    const deadline = performance.now() + MOST_MILLISECONDS;
    return result(session, () => performance.now() < deadline).join("\n");
  } catch (error) {
    return messageOf(error);
  }
}

function result(session: DemoSession, inTime: () => boolean): string[] {
  const { source, language } = session.program;
  const { compare: pair, views } = session.settings;
  const { diagnostics, warnings = [], entries } = check(source, { language });
  if (diagnostics.length > 0) return diagnostics.map(({ message }) => `error: ${message}`);
  const search = { onProgress: inTime };
  return [
    ...warnings.map(({ message }) => `warning: ${message}`),
    ...(views.length > 0 && entries.length > 0 ? ran(session, inTime) : []),
    ...(pair ? compared(compare(source, ...pair, search)) : []),
    ...(views.includes("explore") ? explored(explore(source, search)) : []),
    ...(views.includes("analyze") ? analyzed(analyze(source, search)) : []),
  ];
}

function ran({ moment, settings, paper }: DemoSession, inTime: () => boolean): string[] {
  const { source, step, ...options } = moment;
  const run = start(source, options);
  try {
    const goal = step || (settings.steps === Infinity ? USUAL_STEPS : settings.steps);
    let progress = run.progress();
    while (progress.steps < goal && progress.canAdvance && inTime()) {
      progress = run.advance(Math.min(STEPS_AT_A_TIME, goal - progress.steps));
    }
    const lines =
      options.language === "mrs" ? multiset(run) : observation(run, settings.exact, paper);
    const scheduler = options.scheduler === "fair" ? "" : ` of the ${options.scheduler} scheduler`;
    const unfair =
      run.fairness({ limit: 0 }).fair === false ? "; rules competed, so some steps stay owed" : "";
    return [
      ...lines,
      `${statusWord(progress)} after ${counted(progress.steps, "step")}${scheduler}${unfair}`,
    ];
  } finally {
    run.free();
  }
}

function compared({ verdict, explanation, witness }: Comparison): string[] {
  if (!witness) return [verdict, explanation];
  const heard = witness.runs.map(({ proc, observations }) => {
    const observed = observations[witness.channel];
    return `${proc} gives ${observed?.channel}: ${observed?.text}`;
  });
  return [verdict, witness.source.trim(), ...heard];
}

function explored({ complete, states, deadEnds, questions }: Exploration): string[] {
  const bound = complete ? "" : "at least ";
  const answers = questions.map(({ kind, name, replies }) => {
    const verdicts = replies.map(({ fairness, answer }) => `${fairness ?? ""} ${answer}`.trim());
    return `${kind} ${name}: ${verdicts.join(", ")}`;
  });
  return [`states: ${bound}${states}`, `dead ends: ${bound}${deadEnds}`, ...answers];
}

function analyzed({ nonOverlapping, interferenceFree }: Analysis): string[] {
  return [
    `non-overlapping: ${nonOverlapping.answer}`,
    `interference-free: ${interferenceFree.answer}`,
  ];
}

/** A printed page has no switch, so a value comes with its observation. */
function observation(run: Run, exact: boolean, paper: boolean): string[] {
  return run
    .observation({ depth: DEPTH, exact, budget: EXACT_BUDGET })
    .flatMap(({ channel, text, pretty }) => [
      `${channel}: ${text}`,
      ...(paper || pretty === text ? [] : [`  that is, ${pretty}`]),
    ]);
}

function multiset(run: Run): string[] {
  const { facts, total } = run.configuration({ limit: MOST_LINES });
  const lines = facts.map(({ text, copies }) => (copies > 1 ? `${text} ×${copies}` : text));
  return total > facts.length ? [...lines, `and ${total - facts.length} more`] : lines;
}

/** `before` is called when the page is about to be printed or previewed as print. */
export function onPrint(before: () => void): void {
  addEventListener("beforeprint", before);
  matchMedia("print").addEventListener("change", ({ matches }) => matches && before());
}
