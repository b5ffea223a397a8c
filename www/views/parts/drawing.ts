/** What a picture shows: a scene, with words for its parts, which can be picked. */

import { css } from "lit";
import type { Part, Scene } from "../../package/index.ts";

export const pictureStyles = css`
  .frame { position: relative; flex: 1 1 clamp(var(--overhear-picture-height, 11em), var(--wanted), var(--tallest-picture, 0em)); min-height: 4em; contain: strict; }
  .frame > svg { position: absolute; top: 0; left: 0; cursor: grab; user-select: none; font-size: 16px; text-rendering: geometricPrecision; }
  .frame > svg:focus:not(:focus-visible) { outline: none; }
  .frame > svg:focus-visible { outline-offset: -2px; }
  .glides { transition: transform 0.22s ease-out; }
  .frame > ol { position: absolute; inset: 0; overflow: auto; padding: 0.5em 1em; outline-offset: -2px; }
  .tools { position: absolute; right: 0.6em; bottom: 0.3em; display: flex; gap: 0.2em; font-size: 0.85em; }
  .tools button { min-width: 1.9em; padding-inline: 0.4em; }
  @media (hover: hover) { .frame:not(:hover, :focus-within) .tools :not(.shown) { opacity: 0; } }
  .part { cursor: pointer; }
  .halo { fill: none; pointer-events: all; }
  .part:hover .halo, .part.linked .halo { fill: var(--mark); }
  .part[aria-selected="true"] .halo { fill: var(--mark); stroke: var(--ink); stroke-width: 1.2; }
  .carried { pointer-events: none; opacity: 0.8; }
  .carried > path { stroke: var(--sent); stroke-width: 2; stroke-dasharray: 4 3; }
`;

export interface Point {
  x: number;
  y: number;
}

export interface NamedPart extends Part {
  /** What it is, in words. */
  label: string;
  /** Its classes. */
  look?: string;
}

/** What a scene is laid out to fit, in its own units. */
export interface Room {
  width: number;
  height: number;
}

export interface Drawing {
  label: string;
  scene?: Scene | undefined;
  /** The picture's room when the scene was asked for. */
  room?: Room | undefined;
  /** Kept on screen. */
  focus?: Point;
  /** Keeps the focus half way up, rather than moving as little as it can. */
  centred?: boolean;
  /** Offers the parts' descriptions as a list, in place of the drawing. */
  listable?: boolean;
  /** The most parts that one frame adds. By default, all. */
  partsPerFrame?: number;
  /** Drawn over the parts, and only for the eye. */
  overlay?: unknown;
  /** Those of the scene. */
  parts: NamedPart[];
  selected: number | null;
  select: (index: number) => void;
  /** On a click or Enter, after `select`. */
  activate?: (index: number) => void;
  /** Lets a part be dragged sideways, to the place of another. */
  drop?: (index: number, onto: number) => void;
}

/** The part nearest to the selected one, below it (1) or above it (-1). */
export function nearest(parts: Point[], selected: number | null, direction: number): number {
  const from = selected === null ? undefined : parts[selected];
  if (!from) return 0;
  const distances = parts.map(({ x, y }) =>
    (y - from.y) * direction > 1 ? Math.abs(y - from.y) + 2 * Math.abs(x - from.x) : Infinity,
  );
  const least = Math.min(...distances);
  return least === Infinity ? (selected ?? 0) : distances.indexOf(least);
}
