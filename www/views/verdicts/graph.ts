/** A proof as a graph: a tree of its claims, and dashed edges back to those that were made already. */

import { css, html, svg, type TemplateResult } from "lit";
import type { RelatedPair } from "../../package/index.ts";
import { shortened } from "../parts/notation.ts";

const STEP = { across: 92, down: 58 };
const RADIUS = 12;
const MARGIN = { across: 22, down: 52 };
const LABEL_LENGTH = 10;
/** How high an edge to a claim in the same row arches. */
const ARCH = 46;
/** The size of the text that these lengths are for. */
const EM = 15;

export const graphStyles = css`
  .graph { max-height: 26em; overflow: auto; border: 1px solid var(--rule); border-radius: 0.3em; }
  svg { display: block; }
  svg text { fill: var(--ink); font-size: 12px; text-anchor: middle; }
  svg .label { fill: var(--muted); font: 10.5px var(--mono); paint-order: stroke; stroke: var(--paper); stroke-width: 3px; }
  .edge { fill: none; stroke: var(--line); }
  .edge.back { stroke: var(--ink); stroke-dasharray: 4 3; }
  svg .label.back { fill: var(--ink); }
  marker path { fill: var(--ink); }
  .claim { cursor: pointer; }
  .claim circle { fill: var(--paper); stroke: var(--ink); }
  .claim.closed circle { fill: var(--wash); stroke: var(--line); }
  .claim:hover circle { fill: var(--mark); }
  @media print { .graph svg { max-width: 100%; height: auto !important; max-height: 85vh; } }
`;

interface Point {
  x: number;
  y: number;
}

export function graph(pairs: RelatedPair[], pick: (index: number) => void): TemplateResult {
  const places = layOut(pairs);
  const edges = pairs.flatMap(({ moves }, from) =>
    moves.flatMap(({ brief = "", to }, at) => {
      const [start, end] = [places[from], to === null ? undefined : places[to]];
      if (!start || !end || to === null) return [];
      const isFirst =
        pairs[to]?.origin === from && moves.findIndex((move) => move.to === to) === at;
      const label = shortened(brief, LABEL_LENGTH);
      return isFirst ? onward(start, end, label) : back(start, end, label);
    }),
  );
  const claims = places.map(({ x, y }, index) => {
    const isClosed = pairs[index]?.moves.every(({ to }) => to === null);
    return svg`<g class="claim ${isClosed ? "closed" : ""}" @click=${() => pick(index)}><title>${pairs[index]?.reason}</title>
      <circle cx=${x} cy=${y} r=${RADIUS}></circle><text x=${x} y=${y + 4}>${index + 1}</text></g>`;
  });
  const width = Math.max(...places.map(({ x }) => x)) + 2 * MARGIN.across;
  const height = Math.max(...places.map(({ y }) => y)) + MARGIN.down / 2;
  return html`<div class="graph" tabindex="0" role="img" aria-label="The proof as a graph. Its claims are listed below.">
    <svg viewBox="0 0 ${width} ${height}" .style=${`width:${width / EM}em;height:${height / EM}em`}>
      <marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0 8 4 0 8z"></path></marker>
      ${edges}${claims}
    </svg></div>`;
}

/** A claim stands right of its origin, whose row the first of them continues. An origin comes first. */
function layOut(pairs: RelatedPair[]): Point[] {
  const below = pairs.map(() => 0);
  for (const [index, { origin }] of [...pairs.entries()].reverse()) {
    if (origin != null) below[origin] = (below[origin] ?? 0) + (below[index] || 1);
  }
  const top = { x: MARGIN.across - STEP.across, free: MARGIN.down };
  const places: (Point & { free: number })[] = [];
  for (const [index, { origin }] of pairs.entries()) {
    const parent = places[origin ?? -1] ?? top;
    places.push({ x: parent.x + STEP.across, y: parent.free, free: parent.free });
    parent.free += STEP.down * (below[index] || 1);
  }
  return places;
}

function onward(from: Point, to: Point, label: string): TemplateResult {
  const turn = from.y === to.y ? "" : `V${to.y - 8}q0 8 8 8`;
  return svg`<path class="edge" d="M${from.x} ${from.y}${turn}H${to.x}"></path>
    <text class="label" x=${(from.x + to.x) / 2} y=${to.y - 4}>${label}</text>`;
}

/** It leaves and arrives from above, where no other edge does. */
function back(from: Point, to: Point, label: string): TemplateResult {
  const spread = from === to ? RADIUS * 2 : 0;
  const rise = Math.min(from.y, to.y) - (from.y === to.y ? ARCH : RADIUS * 3);
  const side = to.x <= from.x ? 1 : -1;
  const start = { x: from.x, y: from.y - RADIUS };
  const end = { x: to.x + side * 7, y: to.y - 10 };
  const [out, home] = [from.x - spread - side * 8, to.x + spread + side * 24];
  const middle = (a: number, b: number, c: number, d: number) => (a + 3 * b + 3 * c + d) / 8;
  return svg`<path class="edge back" marker-end="url(#head)" d="M${start.x} ${start.y}C${out} ${rise} ${home} ${rise} ${end.x} ${end.y}"></path>
    <text class="label back" x=${middle(start.x, out, home, end.x)} y=${middle(start.y, rise, rise, end.y) + 3}>${label}</text>`;
}
