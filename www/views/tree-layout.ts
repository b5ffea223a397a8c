/**
 * Where each message of an observation goes. A tree that is small or bushy is drawn as trees are,
 * from left to right. But most are long and thin, and are set as text is: the channel runs
 * along a line and wraps, and each channel that it carries hangs from it, as in a bar chart.
 */

import { cluster, hierarchy } from "d3-hierarchy";
import type { Node, Observation } from "../package/index.ts";
import { grouped } from "./notation.ts";
import {
  type Axis,
  type Block,
  type Box,
  boxed,
  type Edge,
  GAP,
  join,
  leaf,
  merge,
  type Placed,
  shift,
} from "./tree-blocks.ts";

const LINE_GAP = 24;
const ROW = 32;
const FORK_GAP = 24;
/** Room for back edges to arch in. */
const ARCH = 34;
const FEW_FORKS = 3;
/** Beyond these, the rest of a tree is drawn as `…`. */
const MOST_NODES = 500;
const MOST_NESTING = 40;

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
  hideUnfold: boolean;
  dense: boolean;
}

/** A node to draw, in the list of those on its channel. */
interface Item {
  index: number;
  node: Node;
  /** The channel that a pair carries, or the messages that a repeat repeats. */
  inner: Item[];
  dense: boolean;
}

export function layOutTree({ nodes }: Observation, options: TreeOptions): TreeLayout {
  const items = itemsOf(nodes, options);
  const forks = items.filter(isFork);
  const arch = nodes.some(({ kind }) => kind === "back") ? ARCH : 0;
  const bushy = arch > 0 || forks.some(({ inner }) => inner.some(isFork));
  let edges: Edge[] = [];
  let whole = bushy || forks.length <= FEW_FORKS ? inColumns(items, edges) : null;
  if (!whole || (!bushy && whole.right - whole.left > options.width)) {
    edges = [];
    const blocks = items.map((item) => hanging(item, edges));
    whole = stack(breakLines(blocks, options.width - GAP.x), edges);
  }
  const { nodes: placed, boxes } = whole;
  const loops = placed.flatMap((from) => {
    const to = placed.find(({ index }) => index === from.node.target);
    return to ? [{ from, to }] : [];
  });
  shift(whole, -whole.left, arch - whole.top);
  const below = loops.some(({ from, to }) => from.y > to.y) ? arch : 0;
  return { nodes: placed, boxes, edges, loops, width: whole.right, height: whole.bottom + below };
}

function isFork({ node }: Item): boolean {
  return node.kind === "pair";
}

function itemsOf(nodes: Node[], { hideUnfold, dense }: TreeOptions): Item[] {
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
function blockOf({ index, node, inner, dense }: Item, axis: Axis, edges: Edge[]): Block {
  if (node.kind !== "repeat") return leaf(index, node, dense);
  const repeated = inner.map((each) => leaf(each.index, each.node, dense));
  const body = repeated.length > 0 ? join(repeated, axis, edges) : leaf(index, node, dense);
  return boxed(body, `×${grouped(node.count ?? 1)}`);
}

/**
 * Each leaf has a row. At a fork, the channel that was sent goes up and the continuation down.
 * Labels line up by how many labels precede them, and other messages fall in between.
 */
function inColumns(items: Item[], edges: Edge[]): Block {
  interface Branch {
    block: Block;
    column: number;
    children: Branch[];
  }
  const branches = ([item, ...rest]: Item[], previous: number): Branch[] => {
    if (!item) return [];
    const isLabel = item.node.kind === "label";
    const column = isLabel ? (Math.floor(previous / MOST_NODES) + 1) * MOST_NODES : previous + 1;
    const sent = isFork(item) ? branches(item.inner, column) : [];
    return [
      { block: blockOf(item, "x", edges), column, children: sent.concat(branches(rest, column)) },
    ];
  };
  const [top] = branches(items, 0) as [Branch];
  const root = hierarchy(top);
  const tall = root.descendants().some(({ data }) => data.block.boxes.length > 0);
  const laid = cluster<Branch>()
    .nodeSize([tall ? ROW * 1.35 : ROW, 1])
    .separation(() => 1)(root)
    .descendants();
  let left = 0;
  for (const column of [...new Set(laid.map(({ data }) => data.column))].sort((a, b) => a - b)) {
    let right = left;
    for (const { x: y, data } of laid.filter(({ data }) => data.column === column)) {
      const { block, children } = data;
      shift(block, left - block.left, y);
      edges.push(...children.map((child) => ({ from: block.last, to: child.block.first })));
      // Nothing follows a leaf in its row, so its width holds up no other.
      if (children.length > 0)
        right = Math.max(right, block.right + (children.length > 1 ? FORK_GAP : GAP.x));
    }
    left = right;
  }
  return laid.map(({ data }) => data.block).reduce(merge);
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
