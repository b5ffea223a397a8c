/**
 * Where each process of a network goes. The tree runs from left to right, a column for each depth.
 * What would pass the right edge goes on in a band below, as a line of text does.
 */

import { hierarchy, tree } from "d3-hierarchy";
import type { NetworkNode } from "../../package/index.ts";

const ROW = 56;
const MARGIN = 28;
export const BEND = 26;
/** Room for the way to a later band, and for the way in from an earlier one. */
export const LEAD = 22;

export interface Widths {
  wire: (node: NetworkNode) => number;
  body: (node: NetworkNode) => number;
}

export interface Spot {
  /** Where its channel's straight stretch starts, and where its body does. */
  wire: number;
  body: number;
  y: number;
  /** Where its channel comes from. */
  from: { x: number; y: number } | null;
}

/** A client whose providers are drawn in a later band. */
export interface Break {
  client: number;
  /** Where that band starts: its top, and the height of its root. */
  top: number;
  y: number;
  /** Nothing else leaves the client's band, so a line can lead on without crossing another. */
  alone: boolean;
}

export function layOutNetwork(nodes: NetworkNode[], widths: Widths, room: number) {
  const providers = nodes.map((): number[] => []);
  for (const [index, { parent }] of nodes.entries()) providers[parent ?? -1]?.push(index);
  const below = (index: number) => providers[index] ?? [];
  const widest = (indices: number[], part: keyof Widths) =>
    Math.max(...indices.map((index) => widths[part](nodes[index] as NetworkNode)));
  const spots: Spot[] = [];
  const breaks: Break[] = [];
  let [width, height] = [0, 0];

  const pending = [{ client: 0, alone: false }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { client } = next;
    const columns = [{ wire: 0, body: 0 }];
    let right = spots[client] ? LEAD : widest([client], "body");
    const drawn = new Set([client]);
    let last = [client];
    for (let level = below(client); level.length > 0; level = level.flatMap(below)) {
      const body = right + BEND + widest(level, "wire");
      const end = body + widest(level, "body");
      if (end + LEAD + MARGIN > room && columns.length > 1) break;
      columns.push({ wire: right + BEND, body });
      for (const index of level) drawn.add(index);
      [right, last] = [end, level];
    }
    const root = tree<number>()
      .nodeSize([ROW, 1])
      .separation(() => 1)(
      hierarchy(client, (index) => below(index).filter((each) => drawn.has(each))),
    );
    const rows = root.descendants().map(({ x }) => x);
    const down = height + MARGIN + 6 - Math.min(...rows);
    const continues = client in spots;
    if (continues) breaks.push({ ...next, top: height, y: root.x + down });
    root.each(({ data, depth, x, parent }) => {
      if (!parent && continues) return;
      const start = parent && !(continues && parent === root) && spots[parent.data];
      const from = parent && {
        x: start ? start.body + widest([parent.data], "body") : LEAD,
        y: parent.x + down,
      };
      spots[data] = { wire: 0, body: 0, ...columns[depth], y: x + down, from };
    });
    const cut = last.filter((index) => below(index).length > 0);
    pending.push(...cut.toReversed().map((client) => ({ client, alone: cut.length === 1 })));
    width = Math.max(width, right + MARGIN + (cut.length > 0 ? LEAD : 0));
    height = Math.max(...rows) + down + MARGIN;
  }
  return { spots, breaks, width, height };
}
