/** What a picture shows: a backdrop, and parts that can be picked. */

import { css } from "lit";

export const pictureStyles = css`
  .frame { position: relative; flex: 1 1 var(--overhear-picture-height, 11em); min-height: 4em; contain: strict; }
  .frame > svg { position: absolute; top: 0; left: 0; cursor: grab; user-select: none; font-size: 16px; text-rendering: geometricPrecision; }
  .frame > svg:focus:not(:focus-visible) { outline: none; }
  .frame > svg:focus-visible { outline-offset: -2px; }
  .glides { transition: transform 0.22s ease-out; }
  .frame > ol { position: absolute; inset: 0; overflow: auto; padding: 0.5em 1em; outline-offset: -2px; }
  .tools { position: absolute; right: 0.6em; bottom: 0.3em; display: flex; gap: 0.2em; font-size: 0.85em; }
  .tools button { min-width: 1.9em; padding-inline: 0.4em; }
  @media (hover: hover) { .frame:not(:hover, :focus-within) .tools :not(.shown) { opacity: 0; } }
  svg text { fill: currentColor; dominant-baseline: central; }
  svg path { fill: none; }
  .turn { stroke: color-mix(in srgb, var(--line) 50%, var(--paper)); }
  .part { cursor: pointer; }
  .halo { fill: none; pointer-events: all; }
  .part:hover .halo, .part.linked .halo { fill: var(--mark); }
  .part[aria-selected="true"] .halo { fill: var(--mark); stroke: var(--ink); stroke-width: 1.2; }
  .carried { pointer-events: none; opacity: 0.8; }
  .carried > path { stroke: var(--sent); stroke-width: 2; stroke-dasharray: 4 3; }
  @media print { .tools { display: none; } }
`;

export interface Point {
  x: number;
  y: number;
}

/** Something in a drawing that can be picked. `x` and `y` are its centre. */
export interface Part extends Point {
  width: number;
  height: number;
  /** What it is, in words. */
  label: string;
  look?: string;
  /** Drawn around the origin. */
  shape: unknown;
  /** Goes with it, but is not picked with it. In the drawing's coordinates. */
  behind?: unknown;
}

export interface Drawing {
  label: string;
  width: number;
  height: number;
  /** Of the text around it. By default as large as fits, within limits. */
  scale?: number;
  /** Kept on screen. */
  focus?: Point;
  /** Keeps the focus half way up, rather than moving as little as it can. */
  centred?: boolean;
  /** Offers the parts' descriptions as a list, in place of the drawing. */
  listable?: boolean;
  /** The most parts that one frame adds. By default, all. */
  instalment?: number;
  backdrop: unknown;
  /** Drawn over the parts, and only for the eye. */
  overlay?: unknown;
  parts: Part[];
  selected: number | null;
  select: (index: number) => void;
  /** On a click or Enter, after `select`. */
  activate?: (index: number) => void;
  /** Lets a part be dragged sideways, to the place of another. */
  drop?: (index: number, onto: number) => void;
}

/** The part nearest to the selected one, below it (1) or above it (-1). */
export function nearest(parts: Part[], selected: number | null, direction: number): number {
  const from = selected === null ? undefined : parts[selected];
  if (!from) return 0;
  const distances = parts.map(({ x, y }) =>
    (y - from.y) * direction > 1 ? Math.abs(y - from.y) + 2 * Math.abs(x - from.x) : Infinity,
  );
  const least = Math.min(...distances);
  return least === Infinity ? (selected ?? 0) : distances.indexOf(least);
}

/** A path from the end of one line, by way of `right` and back at height `y`, to the start of the next. */
export function turn(from: Point, to: Point, right: number, y: number): string {
  const r = 7;
  return `M${from.x} ${from.y}H${right}q${r} 0 ${r} ${r}V${y - r}q0 ${r} ${-r} ${r}H-2q${-r} 0 ${-r} ${r}V${to.y - r}q0 ${r} ${r} ${r}H${to.x}`;
}

/** Drawings set names in the monospaced font, so their width is known without measuring. */
export function textWidth(text: string, size: number): number {
  let columns = 0;
  for (const character of text) columns += (character.codePointAt(0) ?? 0) < 0x2e80 ? 1 : 1.7;
  return columns * size * 0.61;
}
