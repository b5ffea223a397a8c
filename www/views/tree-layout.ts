/**
 * Where each message of an observation goes. A tree that is small or bushy is drawn as trees are,
 * a column for each depth. But most are long and thin, and are set as text is: the channel runs
 * along a line and wraps, and each channel that it carries hangs from it, as in a bar chart.
 */

import { hierarchy, tree } from "d3-hierarchy";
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
const ROW = 34;
const FORK_GAP = 28;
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
}

/** A node to draw, in the list of those on its channel. */
interface Item {
  index: number;
  node: Node;
  /** The channel that a pair carries, or the messages that a repeat repeats. */
  inner: Item[];
}

export function layOutTree({ nodes }: Observation, options: TreeOptions): TreeLayout {
  const items = itemsOf(nodes, options.hideUnfold);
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

function itemsOf(nodes: Node[], hideUnfold: boolean): Item[] {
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
      const item: Item = { index, node, inner: [] };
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
function blockOf({ index, node, inner }: Item, axis: Axis, edges: Edge[]): Block {
  if (node.kind !== "repeat") return leaf(index, node);
  const repeated = inner.map((each) => leaf(each.index, each.node));
  const body = repeated.length > 0 ? join(repeated, axis, edges) : leaf(index, node);
  return boxed(body, `×${grouped(node.count ?? 1)}`);
}

/** At a fork, the channel that was sent goes up and the continuation down. */
function inColumns(items: Item[], edges: Edge[]): Block {
  interface Branch {
    block: Block;
    children: Branch[];
  }
  const branches = (channel: Item[]): Branch[] =>
    channel.reduceRight<Branch[]>((rest, item) => {
      const sent = isFork(item) ? branches(item.inner) : [];
      return [{ block: blockOf(item, "x", edges), children: sent.concat(rest) }];
    }, []);
  const [top] = branches(items) as [Branch];
  const height = ({ data: { block } }: { data: Branch }) => (block.boxes.length ? 1.4 : 1);
  const layOut = tree<Branch>()
    .nodeSize([ROW, 1])
    .separation((a, b) => (height(a) + height(b)) / 2);
  const columns: { x: number; data: Branch }[][] = [];
  for (const each of layOut(hierarchy(top)))
    columns[each.depth] = [...(columns[each.depth] ?? []), each];
  let left = 0;
  for (const column of columns) {
    const width = Math.max(...column.map(({ data: { block } }) => block.right - block.left));
    for (const { x, data } of column) {
      const { block, children } = data;
      shift(block, left + (width - block.right - block.left) / 2, x);
      edges.push(...children.map((child) => ({ from: block.last, to: child.block.first })));
    }
    left += width + (column.some(({ data }) => data.children.length > 1) ? FORK_GAP : GAP.x);
  }
  return columns
    .flat()
    .map(({ data }) => data.block)
    .reduce(merge);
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
