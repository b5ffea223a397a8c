/**
 * Where each message of an observation goes. A tree that is small or bushy is drawn as trees are,
 * from left to right. But most are long and thin, and are set as text is: the channel runs
 * along a line and wraps, and each channel that it carries hangs from it, as in a bar chart.
 */

import type { Observation } from "../../package/index.ts";
import {
  type Block,
  type Box,
  type Edge,
  GAP,
  join,
  merge,
  type Placed,
  SPECK,
  shift,
} from "./blocks.ts";
import { inColumns } from "./columns.ts";
import { blockOf, type Item, isFork, itemsOf } from "./items.ts";

const LINE_GAP = 24;
/** Room for back edges to arch in. */
const ARCH = 34;
const FEW_FORKS = 3;

export interface TreeLayout {
  nodes: Placed[];
  boxes: Box[];
  edges: Edge[];
  /** From a `μ` variable to the node that it stands for. */
  loops: Edge[];
  width: number;
  height: number;
}

export interface TreeOptions {
  width: number;
  /** What a bushy tree is squeezed into. */
  height: number;
  hideUnfold: boolean;
  dense: boolean;
}

export function layOutTree({ nodes }: Observation, options: TreeOptions): TreeLayout {
  const items = itemsOf(nodes, options.hideUnfold, options.dense);
  const forks = items.filter(isFork);
  const arch = nodes.some(({ kind }) => kind === "back") ? ARCH : 0;
  const bushy = arch > 0 || forks.some(({ inner }) => inner.some(isFork));
  const room = { width: options.width, height: bushy ? options.height - 2 * arch : Infinity };
  let edges: Edge[] = [];
  const short = forks.length <= FEW_FORKS && items.length * (SPECK + GAP.x) <= options.width;
  let whole = bushy || short ? inColumns(items, edges, room) : null;
  if (!whole || (!bushy && whole.right - whole.left > options.width)) {
    edges = [];
    const blocks = items.map((item) => hanging(item, edges));
    whole = stack(breakLines(blocks, options.width - GAP.x), edges);
  }
  const { nodes: placed, boxes } = whole;
  const loops = placed.flatMap((from) => {
    const { target } = from.node;
    const to = target !== undefined && placed.find(({ index }) => index === target);
    return to ? [{ from, to }] : [];
  });
  shift(whole, -whole.left, arch - whole.top);
  const below = loops.some(({ from, to }) => from.y > to.y) ? arch : 0;
  return { nodes: placed, boxes, edges, loops, width: whole.right, height: whole.bottom + below };
}

function hanging(item: Item, edges: Edge[]): Block {
  const block = blockOf(item, "x", edges);
  if (!isFork(item)) return block;
  const sent = item.inner.map((each) => blockOf(each, "y", edges));
  return { ...join([block, ...sent], "y", edges), last: block.first };
}

function breakLines(blocks: Block[], width: number): Block[][] {
  const lines: Block[][] = [];
  let used = Infinity;
  for (const block of blocks) {
    const needed = block.right - block.left + GAP.x;
    if (lines.length === 0 || used + needed > width) {
      lines.push([]);
      used = 0;
    }
    lines.at(-1)?.push(block);
    used += needed;
  }
  return lines;
}

function stack(lines: Block[][], edges: Edge[]): Block {
  return lines
    .map((line) => join(line, "x", edges))
    .reduce((whole, line) => {
      shift(line, whole.left - line.left, whole.bottom + LINE_GAP - line.top);
      const turn = whole.bottom + LINE_GAP / 2 - line.first.y;
      edges.push({ from: whole.last, to: line.first, turn });
      return merge(whole, line);
    });
}
