// The `overhear` package. After `await init()`, every call is synchronous. Offsets are UTF-16.

import { bytes, listOf, text } from "./arguments.ts";
import { core } from "./load.ts";
import { Run } from "./run.ts";
import * as shape from "./shapes.ts";
import type * as wire from "./wasm/overhear.js";

export { init, type Wasm } from "./load.ts";
export type { MarkOptions, OnProgress, ProveOptions, SearchOptions, Start } from "./shapes.ts";
export type * from "./wasm/wire.js";
export type { Run };

/** What `start`, `compare`, `prove`, `verify`, `analyze` and `exportDerivation` throw for a program with errors. */
export interface ProgramError extends Error {
  diagnostics: wire.Diagnostic[];
}

/** Checks a program. A bad one gives diagnostics, and does not throw. */
export function check(source: string, options?: wire.CheckOptions): wire.Checked {
  return core().check(text(source, "source"), shape.check(options, "options"));
}

/** Starts a run, at step 0. */
export function start(source: string, options?: shape.Start): Run {
  return new Run(core().start(text(source, "source"), shape.start(options, "options")));
}

/** Decides, within a budget, whether the processes `p` and `q` are observationally congruent. */
export function compare(
  source: string,
  p: string,
  q: string,
  options?: shape.SearchOptions,
): wire.Comparison {
  const { onProgress, ...search } = shape.search(options, "options");
  return core().compare(text(source, "source"), text(p, "p"), text(q, "q"), search, onProgress);
}

/** Proves or refutes the laws of a program, in order, each within a budget. */
export function prove(source: string, options?: shape.ProveOptions): wire.Proving {
  const { onProgress, ...asked } = shape.proving(options, "options");
  return core().prove(text(source, "source"), asked, onProgress);
}

/** Holds a program to an exercise's goals. It throws only if the goals have errors of their own. */
export function mark(source: string, goals: string, options?: shape.MarkOptions): wire.Marking {
  const { onProgress, ...asked } = shape.marking(options, "options");
  return core().mark(text(source, "source"), text(goals, "goals"), asked, onProgress);
}

/** The types that goals give a program, as text to append to it before it is checked or run. */
export function givenTypes(source: string, goals: string): string {
  return core().givenTypes(text(source, "source"), text(goals, "goals"));
}

/** Checks a proof against a program. A damaged proof, or another program's, does not hold. */
export function verify(
  source: string,
  proof: string,
  options?: shape.SearchOptions,
): wire.Verification {
  const { onProgress, ...search } = shape.search(options, "options");
  return core().verify(text(source, "source"), text(proof, "proof"), search, onProgress);
}

/** Decides, within a budget, whether a rewriting system is non-overlapping and interference-free. */
export function analyze(source: string, options?: shape.SearchOptions): wire.Analysis {
  const { onProgress, ...search } = shape.search(options, "options");
  return core().analyze(text(source, "source"), search, onProgress);
}

/** Counts, within a budget, the states of a rewriting system, and answers its questions. */
export function explore(source: string, options?: shape.SearchOptions): wire.Exploration {
  const { onProgress, ...search } = shape.search(options, "options");
  return core().explore(text(source, "source"), search, onProgress);
}

/** The typing derivation of a process or a context, as LaTeX. */
export function exportDerivation(
  source: string,
  name: string,
  options?: wire.ExportOptions,
): string {
  const given = shape.exported(options, "options");
  return core().exportDerivation(text(source, "source"), text(name, "name"), given);
}

/** Observations, such as a run's or a witness's, laid out as a scene. */
export function drawTrees(
  observations: wire.Observation[],
  options?: wire.PictureOptions,
): wire.Scene {
  const trees = listOf(shape.given<wire.Observation>("an observation", "nodes"));
  return core().drawTrees(trees(observations, "observations"), shape.picture(options, "options"));
}

/** A scene as SVG or LaTeX. */
export function exportScene(scene: wire.Scene, options?: wire.ExportOptions): string {
  const given = shape.given<wire.Scene>("a scene", "parts")(scene, "scene");
  return core().exportScene(given, shape.exported(options, "options"));
}

/** The text of a file, in whichever encoding and with whichever line ends it was saved. */
export function decode(file: ArrayBuffer | ArrayBufferView): string {
  return core().decode(bytes(file, "file"));
}
