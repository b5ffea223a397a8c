// A run of either language. It lives in WebAssembly's memory until it is freed.

import { refuse } from "./arguments.ts";
import * as shape from "./shapes.ts";
import type * as wire from "./wasm/overhear.js";

export class Run {
  #run: wire.Run | undefined;

  /** Runs come from `start`. */
  constructor(run: wire.Run) {
    this.#run = run;
  }

  get #live(): wire.Run {
    if (!this.#run) throw new Error("this run has been freed");
    return this.#run;
  }

  /** Takes up to `steps` steps. From an earlier step, it follows the timeline. */
  advance(steps: number): wire.Progress {
    return this.#live.advance(shape.step(steps, "steps"));
  }

  /** Takes steps until one sends a message, but at most `steps`. */
  advanceToMessage(steps: number): wire.Progress {
    return this.#live.advanceToMessage(shape.step(steps, "steps"));
  }

  progress(): wire.Progress {
    return this.#live.progress();
  }

  /** Goes to a step that the run has reached. */
  seek(step: number): wire.Progress {
    return this.#live.seek(shape.step(step, "step"));
  }

  /** The provided channel, then the used ones. A rewriting system has none. */
  observation(options?: wire.ObservationOptions): wire.Observation[] {
    return this.#live.observation(shape.observation(options, "options"));
  }

  /** The same, folded as a picture folds it. */
  observationToDraw(options?: wire.ObservationOptions): wire.Observation[] {
    return this.#live.observationToDraw(shape.observation(options, "options"));
  }

  /** A view of the run as it stands, laid out as a scene. */
  picture(options?: wire.PictureOptions): wire.Picture {
    return this.#live.picture(shape.picture(options, "options"));
  }

  /** The proof of the exact observation, for `verify`, or null if none is found. */
  proof(options?: wire.SearchOptions): string | null {
    return this.#live.proof(shape.budgeted(options, "options")) ?? null;
  }

  /** The steps after step `from`, up to step `to` or the end of the timeline. */
  trace(from = 0, to = Infinity): wire.Step[] {
    return this.#live.trace(shape.step(from, "from"), shape.lastStep(to, "to"));
  }

  configuration(window?: wire.Window): wire.Configuration {
    return this.#live.configuration(shape.window(window, "window"));
  }

  /** What can fire now, starting with what has waited longest. */
  applicable(window?: wire.Window): wire.Instantiation[] {
    return this.#live.applicable(shape.window(window, "window"));
  }

  /** What is owed, and whether a run that has ended was fair. */
  fairness(window?: wire.Window): wire.Fairness {
    return this.#live.fairness(shape.window(window, "window"));
  }

  overlap(): wire.Overlap {
    return this.#live.overlap();
  }

  network(options?: wire.NetworkOptions): wire.Network {
    return this.#live.network(shape.network(options, "options"));
  }

  /** The state graph around the run, or the Petri net with its tokens, laid out. */
  diagram(options?: wire.DiagramOptions): wire.Diagram {
    return this.#live.diagram(shape.diagram(options, "options"));
  }

  /** That picture as SVG, LaTeX or DOT. */
  exportDiagram(options?: wire.DiagramOptions): string {
    return this.#live.exportDiagram(shape.diagram(options, "options"));
  }

  /** The trace, cut down to one step and what caused it. */
  causes(step: number): wire.Causes {
    return this.#live.causes(shape.step(step, "step"));
  }

  /** Some steps as a conversation between named processes, and in plain words. */
  conversation(options?: wire.ConversationOptions): wire.Conversation {
    return this.#live.conversation(shape.conversation(options, "options"));
  }

  /** The tree so far on a conversation's channel, as its client sees it, in about `fold` nodes. */
  overhear(channel: number, fold = 1000): wire.Observation {
    return this.#live.overhear(shape.index(channel, "channel"), shape.size(fold, "fold"));
  }

  /** Fires an instantiation that `applicable` gave. */
  fire(id: number): wire.Progress {
    return this.#live.choose({ kind: "fire", id: shape.step(id, "id") });
  }

  /** Acts in the scheduler's place, and drops whatever lay ahead on the timeline. */
  choose(action: wire.Action): wire.Progress {
    return this.#live.choose(shape.action(action, "action"));
  }

  /** The choices made so far, which `start` can replay. */
  choices(): wire.Choice[] {
    return this.#live.choices();
  }

  /** Makes step `from` step `to`, if the result is a trace. */
  move(from: number, to: number): wire.Moved {
    return this.#live.move(shape.step(from, "from"), shape.step(to, "to"));
  }

  /** The permutation between this run and another of the same program. */
  relate(other: Run): wire.Correspondence {
    if (!(other instanceof Run)) return refuse("other", "a run", other);
    if (other === this) throw new Error("a run cannot be related to itself; start a second one");
    if (!other.#run) throw new Error("the other run has been freed");
    return this.#live.relate(other.#run);
  }

  /** A view of the run as SVG or LaTeX, or the whole run as JSON. */
  export(options?: wire.ExportOptions): string {
    return this.#live.export(shape.exported(options, "options"));
  }

  /** The same, of the conversation. */
  exportConversation(options?: wire.ExportOptions): string {
    return this.#live.exportConversation(shape.exported(options, "options"));
  }

  /** Releases the run's memory now, rather than when it is collected. Freeing twice is harmless. */
  free(): void {
    this.#run?.free();
    this.#run = undefined;
  }
}
