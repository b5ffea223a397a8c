/** Each run numbers its observed channels as they appear, so two runs agree only on places in the tree. */

import type { Node, Observation, Run } from "../package/index.ts";

const FIRST_DEPTH = 8;

/** A leaf where input is due, and has been since a step. */
export interface Opening {
  channel: number;
  since: number;
}

/** For each of `run`'s channels, the same place in `other`'s observation, if input is due there. */
export function counterparts(run: Run, other: Run, channels: number[]): (Opening | null)[] {
  const open = new Map<number | undefined, Opening>();
  const { depth, trees } = observationHolding(run, channels);
  const others = other.observation({ depth });
  for (const [root, { nodes }] of trees.entries()) {
    const theirs = others[root]?.nodes ?? [];
    const pending = [{ here: 0, there: 0, since: 0 }];
    for (const { here, there, since } of pending) {
      const [mine, counterpart] = [nodes[here], theirs[there]] as [Node, Node];
      // A channel that was forwarded has two places, and is open once it has both.
      if (
        counterpart.inputs?.length &&
        counterpart.id !== undefined &&
        since >= (open.get(mine.id)?.since ?? 0)
      )
        open.set(mine.id, { channel: counterpart.id, since });
      for (const [index, here] of mine.children.entries()) {
        const there = counterpart.children[index];
        if (there !== undefined)
          pending.push({ here, there, since: Math.max(since, counterpart.step ?? 0) });
      }
    }
  }
  return channels.map((channel) => open.get(channel) ?? null);
}

/** Input is mostly near the root of a tree that may be huge. */
function observationHolding(run: Run, channels: number[]): { depth: number; trees: Observation[] } {
  for (let depth = FIRST_DEPTH, size = 0; ; depth *= 2) {
    const trees = run.observation({ depth });
    const nodes = trees.flatMap((each) => each.nodes);
    const ids = new Set(nodes.map(({ id }) => id));
    if (nodes.length === size || channels.every((channel) => ids.has(channel)))
      return { depth, trees };
    size = nodes.length;
  }
}
