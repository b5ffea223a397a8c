/** The nodes of an observation that are to be drawn, channel by channel. */

import type { Node } from "../../package/index.ts";
import { grouped } from "../parts/notation.ts";
import { type Axis, type Block, boxed, type Edge, join, leaf } from "./blocks.ts";

/** Beyond these, the rest of a tree is drawn as `…`. */
export const MOST_NODES = 500;
const MOST_NESTING = 40;

/** A node to draw, in the list of those on its channel. */
export interface Item {
  index: number;
  node: Node;
  /** The channel that a pair carries, or the messages that a repeat repeats. */
  inner: Item[];
  dense: boolean;
}

export function isFork({ node }: Item): boolean {
  return node.kind === "pair";
}

export function itemsOf(nodes: Node[], hideUnfold: boolean, dense: boolean): Item[] {
  const targets = new Set(nodes.map((node) => node.target));
  let budget = MOST_NODES;
  const channel = (start: number | undefined, nesting: number, length = Infinity) => {
    const items: Item[] = [];
    let index = start;
    for (let taken = 0; index !== undefined && taken < length; taken++) {
      const found = nodes[index];
      if (!found) break;
      const cut = found.children.length > 0 && (budget < 0 || nesting > MOST_NESTING);
      const node: Node = cut ? { ...found, kind: "deeper", children: [] } : found;
      const item: Item = { index, node, inner: [], dense };
      if (node.kind !== "unfold" || !hideUnfold || targets.has(index)) items.push(item);
      budget -= 1;
      index = node.children.at(-1);
      if (isFork(item)) item.inner = channel(node.children[0], nesting + 1).items;
      if (node.kind === "repeat")
        ({ items: item.inner, next: index } = channel(index, nesting, node.period));
    }
    return { items, next: index };
  };
  return channel(0, 0).items;
}

/** An item without the channel that it carries. */
export function blockOf({ index, node, inner, dense }: Item, axis: Axis, edges: Edge[]): Block {
  if (node.kind !== "repeat") return leaf(index, node, dense);
  const repeated = inner.map((each) => leaf(each.index, each.node, dense));
  const body = repeated.length > 0 ? join(repeated, axis, edges) : leaf(index, node, dense);
  return boxed(body, `×${grouped(node.count ?? 1)}`);
}
