/**
 * Where each message of an observation goes. What follows on a channel runs straight on, and a
 * channel that was sent leaves at a right angle, so a stream of numbers hangs like a bar chart.
 * The outermost channel is broken into lines, as text is.
 */

import type { Node, Observation } from "../package/index.ts";
import { grouped, shortened } from "./notation.ts";
import { type Point, textWidth } from "./picture.ts";

export const LABEL_SIZE = 15;
export const SMALL_SIZE = 12;
const NODE_HEIGHT = 26;
const GAP = { x: 14, y: 10 };
const BOX_PADDING = 6;
const LINE_GAP = 26;
/** Beyond these, the rest of a tree is drawn as `…`. */
const MOST_NODES = 500;
const MOST_NESTING = 40;

type Axis = "x" | "y";

export interface Placed extends Point {
  /** In the observation's nodes. */
  index: number;
  node: Node;
  text: string;
  width: number;
  height: number;
}

/** The frame around messages that repeat. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
  text: string;
}

export interface Edge {
  from: Placed;
  to: Placed;
  /** Where the line breaks, the height at which the edge runs back to the left. */
  turn?: number;
}

/** A part of the drawing, with its extent about the origin. */
interface Block extends Omit<Box, "text"> {
  nodes: Placed[];
  boxes: Box[];
  /** Of the nodes on the block's own channel. */
  first: Placed;
  last: Placed;
}

/** Blocks along one channel, and the node that follows them. */
interface Stretch {
  blocks: Block[];
  next: number | undefined;
}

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

export function layOutTree({ nodes }: Observation, options: TreeOptions): TreeLayout {
  const targets = new Set(nodes.map((node) => node.target));
  const edges: Edge[] = [];
  let budget = MOST_NODES;

  /** The blocks along one channel, from node `start`, for at most `length` nodes. */
  function channel(start: number, axis: Axis, nesting: number, length = Infinity): Stretch {
    const blocks: Block[] = [];
    let at: number | undefined = start;
    for (let taken = 0; at !== undefined && taken < length; taken++) {
      const index: number = at;
      const found: Node | undefined = nodes[index];
      if (!found) break;
      const cut: boolean = found.children.length > 0 && (budget < 0 || nesting > MOST_NESTING);
      const node: Node = cut ? { ...found, kind: "deeper", children: [] } : found;
      at = node.children.at(-1);
      if (node.kind === "repeat" && at !== undefined) {
        const inner = channel(at, axis, nesting, node.period ?? 1);
        const hidden = () => leaf(index, node, "unfold");
        const body = inner.blocks.length ? join(inner.blocks, axis, edges) : hidden();
        blocks.push(boxed(body, `×${grouped(node.count ?? 1)}`));
        at = inner.next;
      } else if (node.kind !== "unfold" || !options.hideUnfold || targets.has(index)) {
        budget -= 1;
        blocks.push(withSentChannel(leaf(index, node, textOf(node)), axis, nesting));
      }
    }
    return { blocks, next: at };
  }

  function withSentChannel(block: Block, axis: Axis, nesting: number): Block {
    const { kind, children } = block.first.node;
    if (kind !== "pair" || children[0] === undefined) return block;
    const across = axis === "x" ? "y" : "x";
    const sent = channel(children[0], across, nesting + 1).blocks;
    return { ...join([block, ...sent], across, edges), last: block.first };
  }

  const { blocks } = channel(0, "x", 0);
  const looping = nodes.some((node) => node.kind === "back");
  const whole = stack(breakLines(blocks, looping ? Infinity : options.width - 2 * GAP.x), edges);
  const loops = whole.nodes.flatMap((from) => {
    const to = whole.nodes.find(({ index }) => index === from.node.target);
    return to ? [{ from, to }] : [];
  });
  const headroom = looping ? 34 : 0;
  shift(whole, -whole.left, headroom - whole.top);
  for (const edge of edges) if (edge.turn !== undefined) edge.turn += edge.to.y;
  return { ...whole, edges, loops, width: whole.right + headroom, height: whole.bottom };
}

function textOf({ kind, label, count }: Node): string {
  const texts: Partial<Record<Node["kind"], string>> = {
    close: "∗",
    unfold: "unfold",
    silent: "⊥",
    pending: "?",
    deeper: "…",
    gap: `${grouped(count ?? 0)} more`,
    label: shortened(label ?? "", 24),
  };
  return texts[kind] ?? "";
}

function leaf(index: number, node: Node, text: string): Block {
  const small = node.kind === "unfold" || node.kind === "gap" || node.kind === "repeat";
  const dot = node.kind === "pair" || node.kind === "back";
  const height = dot ? 13 : small ? 20 : NODE_HEIGHT;
  const width = dot
    ? height
    : Math.max(height, textWidth(text, small ? SMALL_SIZE : LABEL_SIZE) + (small ? 10 : 16));
  const placed = { index, node, text, x: 0, y: 0, width, height };
  const extent = { left: -width / 2, right: width / 2, top: -height / 2, bottom: height / 2 };
  return { ...extent, nodes: [placed], boxes: [], first: placed, last: placed };
}

function boxed(block: Block, text: string): Block {
  const box = {
    left: block.left - BOX_PADDING,
    top: block.top - BOX_PADDING,
    right: block.right + BOX_PADDING,
    bottom: block.bottom + BOX_PADDING,
    text,
  };
  // The count stands like an exponent, above the right corner.
  const right = box.right + textWidth(text, SMALL_SIZE + 1) + 3;
  return { ...block, ...box, top: box.top - 4, right, boxes: [...block.boxes, box] };
}

/** Puts blocks one after another along `axis`, each joined to the next by an edge. */
function join(blocks: Block[], axis: Axis, edges: Edge[]): Block {
  return blocks.reduce((whole, block) => {
    if (axis === "x") shift(block, whole.right + GAP.x - block.left, 0);
    else shift(block, 0, whole.bottom + GAP.y - block.top);
    edges.push({ from: whole.last, to: block.first });
    return merge(whole, block);
  });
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

function merge(whole: Block, block: Block): Block {
  whole.nodes.push(...block.nodes);
  whole.boxes.push(...block.boxes);
  return {
    ...whole,
    last: block.last,
    left: Math.min(whole.left, block.left),
    top: Math.min(whole.top, block.top),
    right: Math.max(whole.right, block.right),
    bottom: Math.max(whole.bottom, block.bottom),
  };
}

function shift(block: Block, x: number, y: number): void {
  for (const node of block.nodes) {
    node.x += x;
    node.y += y;
  }
  for (const box of [block, ...block.boxes]) {
    box.left += x;
    box.right += x;
    box.top += y;
    box.bottom += y;
  }
}
