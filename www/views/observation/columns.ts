/**
 * A tree from left to right. Each leaf has a row. At a fork, the channel that was sent goes up and
 * the continuation down. Labels line up by how many labels precede them. Where the rows must be
 * squeezed, messages with too few rows below them shrink to specks, and the shape still shows.
 * In a narrow room the same tree may run downwards, where a word takes less of its length.
 */

import { clamp } from "../parts/rows.ts";
import { type Axis, type Block, type Edge, GAP, merge, SPECK, shift, speck } from "./blocks.ts";
import { blockOf, type Item, isFork, MOST_NODES } from "./items.ts";

const ROW = { plain: 32, withRepeats: 44, least: 6 };
const FORK_GAP = { x: 24, y: 16 };
/** A tree that would keep no more words than this is better panned. */
const FEW_WORDS = 3;
/** A room is narrow below this ratio of width to height. */
const NARROW = 1.6;

interface Room {
  width: number;
  height: number;
}

interface Branch {
  item: Item;
  column: number;
  parent: Branch | null;
  /** The leaves above it, and those that it leads to. */
  above: number;
  rows: number;
  /** Spelled out, with the edges inside it, and as a speck. */
  full: Block;
  edges: Edge[];
  speck: Block;
  isLeaf: boolean;
}

interface Plan {
  axis: Axis;
  /** The breadth of a row, and how much a message needs to be spelled out. */
  row: number;
  needed: number;
}

export function inColumns(items: Item[], edges: Edge[], room: Room): Block {
  const branches: Branch[] = [];
  const leaves = grow(items, null, 0, branches);
  const byColumn = branches.toSorted((a, b) => a.column - b.column);
  const plan = planFor(byColumn, leaves, room);
  const { starts } = along(byColumn, plan);
  byColumn.forEach((branch, index) => {
    const block = blockIn(plan, branch);
    const [start = 0, middle] = [starts[index], (branch.above + branch.rows / 2) * plan.row];
    if (plan.axis === "x") shift(block, start - block.left, middle);
    else shift(block, middle, start - block.top);
    if (block === branch.full) edges.push(...branch.edges);
    if (!branch.parent) return;
    edges.push({ from: blockIn(plan, branch.parent).last, to: block.first, axis: plan.axis });
  });
  return branches.map((branch) => blockIn(plan, branch)).reduce(merge);
}

function planFor(branches: Branch[], leaves: number, { width, height }: Room): Plan {
  const has = (kind: string) => branches.some(({ item }) => item.node.kind === kind);
  const full = has("repeat") ? ROW.withRepeats : ROW.plain;
  const row = clamp(height / leaves, ROW.least, full);
  const plain: Plan = { axis: "x", row, needed: full - 4 };
  const across = row < full ? squeezed(branches, plain, width) : null;
  const otherwise =
    row < full ? { ...plain, needed: Math.max(plain.needed, (leaves * row) / 4) } : plain;
  // Repeats and back edges are drawn for a tree that runs across.
  const mayTurn = height < Infinity && width <= NARROW * height && !has("repeat") && !has("back");
  if (!mayTurn || along(branches, plain).length <= width) return across ?? otherwise;
  const breadth = Math.max(ROW.least, width / leaves);
  const down = squeezed(branches, { ...plain, axis: "y", row: breadth }, height);
  const words = (plan: Plan) => branches.filter((each) => blockIn(plan, each).first.text).length;
  return down && words(down) > (across ? words(across) : FEW_WORDS) ? down : (across ?? otherwise);
}

/** Specks are short too, so more of them may bring a tree within `length`. */
function squeezed(branches: Branch[], plan: Plan, length: number): Plan | null {
  const whole = (branches[0]?.rows ?? 0) * plan.row;
  for (let { needed } = plan; ; needed = Math.min(whole, needed * 1.25)) {
    if (along(branches, { ...plan, needed }).length <= length) return { ...plan, needed };
    if (needed >= whole) return null;
  }
}

function blockIn({ axis, row, needed }: Plan, { rows, full, speck }: Branch): Block {
  const breadth = axis === "y" ? full.right - full.left + 2 : 0;
  return rows * row >= Math.max(needed, breadth) ? full : speck;
}

/** Where each branch starts, when they are in order of column. */
function along(branches: Branch[], plan: Plan): { starts: number[]; length: number } {
  let current = 0;
  let start = 0;
  let next = 0;
  let length = 0;
  const starts = branches.map((branch) => {
    if (branch.column !== current) start = next;
    current = branch.column;
    const { left, right, top, bottom, first } = blockIn(plan, branch);
    const end = start + (plan.axis === "x" ? right - left : bottom - top);
    const gap =
      (isFork(branch.item) ? FORK_GAP : GAP)[plan.axis] * (first.width <= SPECK ? 0.4 : 1);
    // Nothing follows a leaf in its row, so its length holds up no other.
    if (!branch.isLeaf) next = Math.max(next, end + gap);
    length = Math.max(length, end);
    return start;
  });
  return { starts, length };
}

/** Adds a channel's branches to `all`, parents first, and gives how many rows they take. */
function grow(items: Item[], from: Branch | null, above: number, all: Branch[]): number {
  const own: Branch[] = [];
  let parent = from;
  let rows = 0;
  for (const item of items) {
    const previous = parent?.column ?? 0;
    const nextLabel = (Math.floor(previous / MOST_NODES) + 1) * MOST_NODES;
    const edges: Edge[] = [];
    const branch: Branch = {
      item,
      column: item.node.kind === "label" ? nextLabel : previous + 1,
      parent,
      above: above + rows,
      rows: 0,
      full: blockOf(item, "x", edges),
      edges,
      speck: speck(item.index, item.node),
      isLeaf: item === items.at(-1),
    };
    own.push(branch);
    all.push(branch);
    if (isFork(item)) rows += grow(item.inner, branch, above + rows, all);
    parent = branch;
  }
  for (const branch of own) branch.rows = above + rows + 1 - branch.above;
  return rows + 1;
}
