/** The API as a worker offers it: runs go by number, and no call to advance outlasts a slice. */

import {
  type Action,
  analyze,
  type ConversationOptions,
  check,
  compare,
  type DiagramOptions,
  decode,
  drawTrees,
  type ExportOptions,
  explore,
  exportDerivation,
  exportScene,
  type Language,
  mark,
  type ObservationOptions,
  type PictureOptions,
  type Progress,
  prove,
  type Run,
  type StartOptions,
  start,
  type Window,
} from "../package/index.ts";
import { core } from "../package/load.ts";
import { counterparts } from "./counterparts.ts";
import { checkWithGoals, cursorWithGoals } from "./given.ts";
import { ConversationPreparer } from "./preparing.ts";

/** Requests are served in order, so short slices are what shares a worker fairly among runs. */
const SLICE_MS = 12;

export type Service = ReturnType<typeof createService>;

export function createService(onProgress: (spent: number, budget: number) => boolean) {
  const runs = new Map<number, Run>();
  const run = (id: number): Run => {
    const found = runs.get(id);
    if (!found) throw new Error("this run is gone");
    return found;
  };
  const preparer = new ConversationPreparer((id) => runs.get(id));
  const advance = (id: number, steps: number): Progress => {
    preparer.moved(id);
    return advanceSlice(run(id), steps);
  };
  const search = (budget: number | null) => ({ onProgress, ...(budget ? { budget } : {}) });

  return {
    check: checkWithGoals,
    // These two leave out the rest of the checker's answer, which may be long.
    cursor: cursorWithGoals,
    derivation: (source: string, name: string) => check(source, { derivation: name }).derivation,
    decode,
    drawTrees,
    exportScene,
    exportDerivation,
    start(id: number, source: string, options: StartOptions): Progress {
      runs.set(id, start(source, options));
      return run(id).progress();
    },
    free(id: number): void {
      runs.get(id)?.free();
      runs.delete(id);
    },
    advance: (id: number, steps: number) => advance(id, steps),
    advanceToMessage: (id: number, steps: number) => run(id).advanceToMessage(steps),
    /** Goes to `step`, or one slice of the way if the run has not been that far. */
    approach(id: number, step: number): Progress {
      preparer.moved(id);
      const { length } = run(id).progress();
      const progress = run(id).seek(Math.min(step, length));
      return step > length ? advance(id, step - length) : progress;
    },
    choose: (id: number, action: Action) => ({
      progress: run(id).choose(action),
      choices: run(id).choices(),
    }),
    move: (id: number, from: number, to: number) => ({
      ...run(id).move(from, to),
      choices: run(id).choices(),
    }),
    observation: (id: number, options: ObservationOptions) => run(id).observationToDraw(options),
    trace: (id: number, from: number, to: number) => run(id).trace(from, to),
    configuration: (id: number, window: Window) => run(id).configuration(window),
    applicable: (id: number, window: Window) => run(id).applicable(window),
    fairness: (id: number, window: Window) => run(id).fairness(window),
    overlap: (id: number) => run(id).overlap(),
    picture(id: number, options: PictureOptions) {
      const picture = run(id).picture(options);
      if (picture.conversation) preparer.followed(id, picture.conversation.to);
      return picture;
    },
    exportDiagram: (id: number, options: DiagramOptions) => run(id).exportDiagram(options),
    causes: (id: number, step: number) => run(id).causes(step),
    conversation: (id: number, options: ConversationOptions) => run(id).conversation(options),
    overhear: (id: number, channel: number, fold: number) => run(id).overhear(channel, fold),
    relate: (id: number, other: number) => run(id).relate(run(other)),
    counterparts: (id: number, other: number, channels: number[]) =>
      counterparts(run(id), run(other), channels),
    export: (id: number, options: ExportOptions) => run(id).export(options),

    compare: (source: string, first: string, second: string, budget: number | null) =>
      compare(source, first, second, search(budget)),
    explore: (source: string, budget: number | null) => explore(source, search(budget)),
    prove: (source: string, law: string, proved: string[], budget: number | null) =>
      prove(source, { ...search(budget), law, proved }),
    mark: (source: string, goals: string, language: Language, preludeLines: number) =>
      withoutQuotingGoals(() => mark(source, goals, { language, preludeLines, onProgress })),
    misnamed: (source: string, attributes: string[]) => core().misnamed(source, attributes),
    analyze: (source: string, budget: number | null) => analyze(source, search(budget)),
    /** The whole observation from `step` on. */
    exact: (source: string, options: StartOptions, step: number) =>
      inOwnRun(source, options, (replay) => {
        replay.advance(step);
        return replay.observationToDraw({ exact: true });
      }),
    proof: (source: string, proc: string | null) =>
      inOwnRun(source, { proc }, (replay) => replay.proof()),
  };
}

/** An error in the goals may spell out the model. */
function withoutQuotingGoals<T>(ask: () => T): T {
  try {
    return ask();
  } catch (error) {
    if (!(error instanceof Error && "diagnostics" in error)) throw error;
    throw new Error("The goals have errors. Their author can find them with overhear check.");
  }
}

function inOwnRun<T>(source: string, options: StartOptions, ask: (run: Run) => T): T {
  const run = start(source, options);
  try {
    return ask(run);
  } finally {
    run.free();
  }
}

function advanceSlice(run: Run, steps: number): Progress {
  const deadline = performance.now() + SLICE_MS;
  let progress = run.progress();
  const target = progress.steps + steps;
  // A step's cost is unknown, so the batches start small.
  for (let batch = 16; progress.steps < target && progress.canAdvance; batch *= 2) {
    progress = run.advance(Math.min(batch, target - progress.steps));
    if (performance.now() >= deadline) break;
  }
  return progress;
}
