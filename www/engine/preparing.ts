/**
 * A conversation's names come from following the run from its start. A worker does that in its
 * idle time, so that the first look at a long run's conversation need not wait for it.
 */

import type { Run } from "../package/index.ts";

const IDLE_MS = 60;
const STEPS_A_SLICE = 40_000;
/** Further than this, it would keep a processor busy for too long unasked. */
const FURTHEST_STEP = 4_000_000;

/** Gives what to call whenever a run advances. `find` gives a run unless it has been freed. */
export function conversationPreparer(find: (id: number) => Run | undefined): (id: number) => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let prepared = { id: 0, to: 0 };
  const prepare = (id: number) => {
    const [run, to] = [find(id), prepared.to + STEPS_A_SLICE];
    if (!run || to > Math.min(run.progress().length, FURTHEST_STEP)) return;
    run.conversation({ to, limit: 0 });
    prepared = { id, to };
    timer = setTimeout(prepare, 0, id);
  };
  return (id) => {
    if (id !== prepared.id) prepared = { id, to: 0 };
    clearTimeout(timer);
    timer = setTimeout(prepare, IDLE_MS, id);
  };
}
