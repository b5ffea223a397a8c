/**
 * A tree from left to right. Each leaf has a row. At a fork, the channel that was sent goes up and
 * the continuation down. Labels line up by how many labels precede them. Where the rows must be
 * squeezed, messages with too few rows below them shrink to specks, and the shape still shows.
 */

import { type HierarchyNode, hierarchy } from "d3-hierarchy";
import { type Block, type Edge, GAP, merge, SPECK, shift, speck } from "./tree-blocks.ts";
import { blockOf, type Item, isFork, MOST_NODES } from "./tree-items.ts";

const ROW = { plain: 32, withRepeats: 44, least: 6 };
const FORK_GAP = 24;

interface Branch {
  item: Item;
  column: number;
  children: Branch[];
}

export function inColumns(
  items: Item[],
  edges: Edge[],
  room: { width: number; height: number },
): Block {
  const [top] = branches(items, 0) as [Branch];
  const root = hierarchy(top).count();
  const leaves = root.value ?? 1;
  const repeats = root.descendants().some(({ data }) => data.item.node.kind === "repeat");
  const full = repeats ? ROW.withRepeats : ROW.plain;
  const row = Math.max(ROW.least, Math.min(full, room.height / leaves));
  // Specks are narrow too, so a squeezed tree that is too wide gets more of them.
  for (let rowsNeeded = Math.ceil((full - 4) / row); ; rowsNeeded = Math.ceil(rowsNeeded * 1.4)) {
    const tried: Edge[] = [];
    const whole = arrange(root, row, rowsNeeded, tried);
    if (row === full || whole.right <= room.width || rowsNeeded > leaves / 4) {
      edges.push(...tried);
      return whole;
    }
  }
}

function arrange(
  root: HierarchyNode<Branch>,
  row: number,
  rowsNeeded: number,
  edges: Edge[],
): Block {
  const placed = new Map<Branch, Block>();
  let rowsAbove = 0;
  root.eachBefore(({ data, value: rows = 1, children }) => {
    const { item } = data;
    const block = rows >= rowsNeeded ? blockOf(item, "x", edges) : speck(item.index, item.node);
    shift(block, 0, (rowsAbove + rows / 2) * row);
    placed.set(data, block);
    if (!children) rowsAbove += 1;
  });
  const inOrder = [...placed].sort(([a], [b]) => a.column - b.column);
  let [current, left, right] = [0, 0, 0];
  for (const [{ column, children }, block] of inOrder) {
    if (column !== current) [current, left] = [column, right];
    shift(block, left - block.left, 0);
    for (const child of children)
      edges.push({ from: block.last, to: (placed.get(child) as Block).first });
    const gap = (children.length > 1 ? FORK_GAP : GAP.x) * (block.first.width <= SPECK ? 0.4 : 1);
    // Nothing follows a leaf in its row, so its width holds up no other.
    if (children.length > 0) right = Math.max(right, block.right + gap);
  }
  return [...placed.values()].reduce(merge);
}

function branches([item, ...rest]: Item[], previous: number): Branch[] {
  if (!item) return [];
  const nextLabel = (Math.floor(previous / MOST_NODES) + 1) * MOST_NODES;
  const column = item.node.kind === "label" ? nextLabel : previous + 1;
  const sent = isFork(item) ? branches(item.inner, column) : [];
  return [{ item, column, children: sent.concat(branches(rest, column)) }];
}
