// A demo's result on paper. A browser does not wait for a worker before it prints, and most
// demos will not have come into view, so each is run here, on the spot and against the clock.

import { messageOf } from "../engine/protocol.ts";
import {
  type Analysis,
  analyze,
  type Comparison,
  check,
  compare,
  drawTrees,
  type Exploration,
  explore,
  type PictureView,
  type Run,
  type Scene,
  start,
} from "../package/index.ts";
import { initNow } from "../package/load.ts";
import { figure } from "../views/parts/figure.ts";
import { counted, statusWord } from "../views/parts/notation.ts";
import { sceneOnScreen } from "../views/parts/on-screen.ts";
import type { DemoSession } from "./demo-session.ts";
import { wasmBytes } from "./engine.ts";

const USUAL_STEPS = 200;
const MOST_MILLISECONDS = 500;
const STEPS_AT_A_TIME = 256;
const DEPTH = 24;
const MOST_LINES = 24;
const EXACT_BUDGET = 100_000;
/** The room of a picture that has not been on screen. */
const ROOM = { width: 680, height: 420 };
const PICTURES: PictureView[] = [
  "observation",
  "conversation",
  "network",
  "causality",
  "states",
  "net",
];

/** A line of text, or a picture. */
type Printed = string | Scene;

export function printedResult(session: DemoSession): unknown {
  if (session.failure) return session.problem ?? "";
  try {
    initNow(wasmBytes());
    session.takeGivenTypes();
    const deadline = performance.now() + MOST_MILLISECONDS;
    const printed = result(session, () => performance.now() < deadline);
    return printed.map((each) => (typeof each === "string" ? `${each}\n` : figure(each)));
  } catch (error) {
    return messageOf(error);
  }
}

function result(session: DemoSession, inTime: () => boolean): Printed[] {
  const { source, language } = session.moment;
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

function ran(session: DemoSession, inTime: () => boolean): Printed[] {
  const { moment, settings, paper } = session;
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
    // A demo that has not been run prints where Run would take it.
    const isOnScreen = step > 0 && progress.steps === step;
    return [
      ...pictures(session, run, isOnScreen),
      ...lines,
      `${statusWord(progress)} after ${counted(progress.steps, "step")}${scheduler}${unfair}`,
    ];
  } finally {
    run.free();
  }
}

function pictures(session: DemoSession, run: Run, isOnScreen: boolean): Printed[] {
  const { views, exact } = session.settings;
  return views.flatMap((name) => {
    const view = PICTURES.find((each) => each === name);
    if (!view || (view === "observation" && session.program.language === "mrs")) return [];
    const shown = isOnScreen && sceneOnScreen(session, view);
    if (shown) return shown;
    try {
      if (view !== "observation") return run.picture({ view, ...ROOM }).scene;
      return drawTrees(run.observationToDraw({ exact, budget: EXACT_BUDGET }), ROOM);
    } catch (error) {
      return messageOf(error);
    }
  });
}

function compared({ verdict, explanation, witness }: Comparison): Printed[] {
  if (!witness) return [verdict, explanation];
  const heard = witness.runs.flatMap(({ proc, observations, difference }) => {
    const observed = observations[witness.channel];
    const trees = drawTrees(observations, { ...ROOM, difference: [witness.channel, difference] });
    return [`${proc} gives ${observed?.channel}: ${observed?.text}`, trees];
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
