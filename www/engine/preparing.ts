/**
 * A conversation's names come from following the run from its start. A worker does that in its
 * idle time, so that the first look at a long run's conversation need not wait for it.
 */

import type { Run } from "../package/index.ts";

const IDLE_MS = 250;
const STEPS_A_SLICE = 40_000;
/** Further than this, it would keep a processor busy for too long unasked. */
const FURTHEST_STEP = 4_000_000;

export class ConversationPreparer {
  readonly #find: (id: number) => Run | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #prepared = { id: 0, to: 0 };

  /** `find` gives a run unless it has been freed. */
  constructor(find: (id: number) => Run | undefined) {
    this.#find = find;
  }

  /** Call whenever a run moves. Preparing waits until it rests, so that it holds up no jump. */
  moved(id: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#prepare(id), IDLE_MS);
  }

  /** A conversation has been followed this far, which need not be done again. */
  followed(id: number, to: number): void {
    this.#prepared = { id, to: Math.max(to, this.#reach(id)) };
  }

  #reach(id: number): number {
    return id === this.#prepared.id ? this.#prepared.to : 0;
  }

  #prepare(id: number): void {
    const [run, to] = [this.#find(id), this.#reach(id) + STEPS_A_SLICE];
    if (!run || to > Math.min(run.progress().length, FURTHEST_STEP)) return;
    run.conversation({ to, limit: 0 });
    this.followed(id, to);
    this.#timer = setTimeout(() => this.#prepare(id));
  }
}
