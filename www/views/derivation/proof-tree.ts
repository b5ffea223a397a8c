/** A derivation set as a paper would set it: what is too wide or too tall is named, and set apart. */

import type { Inference } from "../../package/index.ts";

/** How much of a process a judgment shows. */
export const PROCESS_LENGTH = 22;
const MOST_HEIGHT = 14;
const RULE_NAME_WIDTH = 6;
const GAP = 3;

/** The inferences that stand as the roots of proofs of their own, for lines of `room` characters. */
export function setApart(derivation: Inference[], room: number): number[] {
  const apart = new Set([0]);
  const extents = new Map<number, { width: number; height: number }>();
  const extent = (index: number) =>
    (!apart.has(index) && extents.get(index)) || { width: GAP, height: 1 };
  // An inference comes before its premises.
  for (const [index, inference] of [...derivation.entries()].reverse()) {
    const { premises } = inference;
    const own = widthOf(inference);
    const above = () => premises.reduce((sum, premise) => sum + extent(premise).width + GAP, -GAP);
    for (const premise of premises.toSorted((a, b) => extent(b).width - extent(a).width)) {
      const crowded = premises.length > 1 && above() > Math.max(room, own);
      if (crowded || extent(premise).height >= MOST_HEIGHT) apart.add(premise);
    }
    const height = 1 + Math.max(0, ...premises.map((premise) => extent(premise).height));
    extents.set(index, { width: Math.max(own, above()), height });
  }
  return [...apart].sort((a, b) => a - b);
}

function widthOf({ conclusion: { uses, process, provides } }: Inference): number {
  const typings = [...uses, provides].map(({ channel, type }) => `${channel} : ${type}, `).join("");
  return typings.length + 1.25 * Math.min(process.length, PROCESS_LENGTH) + 6 + RULE_NAME_WIDTH;
}
