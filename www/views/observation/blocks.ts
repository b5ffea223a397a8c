/** The pieces that a tree's layout is put together from: nodes, and groups of them with an extent. */

import type { Node } from "../../package/index.ts";
import { type Point, textWidth } from "../parts/drawing.ts";
import { grouped, shortened } from "../parts/notation.ts";

const LABEL_SIZE = 15;
const SMALL_SIZE = 12;
const NODE_HEIGHT = 26;
export const SPECK = 5;
const BOX_PADDING = 6;
export const GAP = { x: 11, y: 8 };

export type Axis = "x" | "y";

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
  /** The direction in which it leaves and arrives, if it bends. */
  axis?: Axis;
  /** Where the line breaks, the height, relative to `to`, at which the edge runs back to the left. */
  turn?: number;
}

/** A part of the drawing, with its extent about the origin. */
export interface Block extends Omit<Box, "text"> {
  nodes: Placed[];
  boxes: Box[];
  /** Of the nodes on the block's own channel. */
  first: Placed;
  last: Placed;
}

const TEXTS: Partial<Record<Node["kind"], string>> = {
  close: "∗",
  unfold: "unfold",
  repeat: "unfold",
  silent: "⊥",
  pending: "?",
  deeper: "…",
};

function textOf({ kind, label, count }: Node): string {
  if (kind === "label") return shortened(label ?? "", 24);
  return kind === "gap" ? `${grouped(count ?? 0)} more` : (TEXTS[kind] ?? "");
}

/** In a `dense` tree, `unfold` is a ring without its word. */
export function leaf(index: number, node: Node, dense: boolean): Block {
  const text = dense && node.kind === "unfold" ? "" : textOf(node);
  const small = node.kind === "unfold" || node.kind === "gap" || node.kind === "repeat";
  const dot = text === "";
  const height = dot ? (small ? 9 : 13) : small ? 20 : NODE_HEIGHT;
  const width = dot
    ? height
    : Math.max(height, textWidth(text, small ? SMALL_SIZE : LABEL_SIZE) + (small ? 10 : 16));
  return single({ index, node, text, x: 0, y: 0, width, height });
}

/** A node for which there is no room. */
export function speck(index: number, node: Node): Block {
  const size = node.kind === "unfold" ? SPECK / 2 : SPECK;
  return single({ index, node, text: "", x: 0, y: 0, width: size, height: size });
}

function single(placed: Placed): Block {
  const right = placed.width / 2;
  const bottom = placed.height / 2;
  const nodes = [placed];
  return {
    left: -right,
    right,
    top: -bottom,
    bottom,
    nodes,
    boxes: [],
    first: placed,
    last: placed,
  };
}

export function boxed(block: Block, text: string): Block {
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
export function join(blocks: Block[], axis: Axis, edges: Edge[]): Block {
  return blocks.reduce((whole, block) => {
    if (axis === "x") shift(block, whole.right + GAP.x - block.left, 0);
    else shift(block, 0, whole.bottom + GAP.y - block.top);
    edges.push({ from: whole.last, to: block.first });
    return merge(whole, block);
  });
}

/** Adds `block` to `whole`. */
export function merge(whole: Block, block: Block): Block {
  whole.nodes.push(...block.nodes);
  whole.boxes.push(...block.boxes);
  whole.last = block.last;
  whole.left = Math.min(whole.left, block.left);
  whole.top = Math.min(whole.top, block.top);
  whole.right = Math.max(whole.right, block.right);
  whole.bottom = Math.max(whole.bottom, block.bottom);
  return whole;
}

export function shift(block: Block, x: number, y: number): void {
  for (const node of block.nodes) {
    node.x += x;
    node.y += y;
  }
  for (const box of block.boxes) shiftExtent(box, x, y);
  shiftExtent(block, x, y);
}

function shiftExtent(extent: Omit<Box, "text">, x: number, y: number): void {
  extent.left += x;
  extent.right += x;
  extent.top += y;
  extent.bottom += y;
}
