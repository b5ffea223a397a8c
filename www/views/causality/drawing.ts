/** Steps from left to right, on lines, with an arrow from each cause to its effect. */

import { nothing, svg } from "lit";
import type { Step } from "../../package/index.ts";
import { type Part, textWidth } from "../parts/drawing.ts";
import { grouped, shortened } from "../parts/notation.ts";
import { clamp } from "../parts/rows.ts";

const LANE = { least: 34, most: 72 };
const ARCH = 26;
const HEIGHT = 24;
const LEFT = 26;
const LONGEST_NAME = 14;

export interface Setting {
  /** The width of a step's column. */
  column: number;
  /** A line is a process. Otherwise it is a chain of causes, since a rule is no thread. */
  byActor: boolean;
}

export function settingFor(rules: string[]): Setting {
  const column = rules.reduce((widest, rule) => Math.max(widest, nodeWidth(rule) + 20), 56);
  return { column, byActor: rules.length === 0 };
}

export function columnsIn(width: number, { column }: Setting): number {
  return Math.floor((width - LEFT) / column);
}

function nodeWidth(rule: string): number {
  return Math.max(30, textWidth(shortened(rule, LONGEST_NAME), 11) + 14);
}

export function draw(
  steps: Step[],
  chosen: number | null,
  now: number,
  { column, byActor }: Setting,
  room: number,
) {
  const lanes = byActor ? lanesByActor(steps) : lanesByChain(steps);
  const lane = clamp(room / (Math.max(...lanes) + 2), LANE.least, LANE.most);
  const { before, after } = cone(steps, chosen);
  const parts = steps.map((step, index): Part => {
    const text = shortened(step.rule, LONGEST_NAME);
    const width = Math.min(nodeWidth(step.rule), column - 10);
    const relation = before.has(step.step) ? "before" : after.has(step.step) ? "after" : "";
    const causes = step.causes.length
      ? `caused by ${step.causes.join(" and ")}`
      : "caused by no step";
    return {
      x: LEFT + (index + 0.5) * column,
      y: 38 + (lanes[index] ?? 0) * lane,
      width,
      height: HEIGHT,
      label: `step ${step.step}, ${step.rule}, ${causes}`,
      look: `${relation} ${step.step > now ? "ahead" : ""} ${step.by === "scheduler" ? "" : "yours"}`,
      shape: svg`<rect class="body" x=${-width / 2} y=${-HEIGHT / 2} width=${width} height=${HEIGHT} rx=${step.by === "scheduler" ? 12 : 2}/><text>${text}</text>`,
    };
  });
  const indexOf = new Map(steps.map(({ step }, index) => [step, index]));
  const arrows = steps.flatMap(({ step, causes }, index) =>
    causes.map((cause) => {
      const inCone = (set: Set<number>) => set.has(cause) && set.has(step);
      const [from, to] = [parts[indexOf.get(cause) ?? -1], parts[index]];
      const skips = parts
        .slice((indexOf.get(cause) ?? index) + 1, index)
        .some(({ y }) => y === to?.y);
      return to && arrow(from, to, inCone(before) || inCone(after), skips);
    }),
  );
  const width = LEFT + steps.length * column;
  const rules = [...new Set(parts.map(({ y }) => y))].map((y) => `M0 ${y}H${width}`).join("");
  // Long numbers would run into each other.
  const every = (steps.at(-1)?.step ?? 0) > 999_999 ? 2 : 1;
  const numbers = parts.map(({ x }, index) =>
    index % every
      ? nothing
      : svg`<text class="number" x=${x} y="7">${grouped(steps[index]?.step ?? 0)}</text>`,
  );
  const height = Math.max(...parts.map(({ y }) => y)) + HEIGHT;
  return {
    parts,
    width,
    height,
    backdrop: [svg`<path class="lane" d=${rules}/>`, numbers, arrows],
  };
}

/** A line for each actor, handed on to another once the first has taken its last step in view. */
function lanesByActor(steps: Step[]): number[] {
  const lastStep = new Map(steps.map(({ actor }, index) => [actor, index]));
  const laneOf = new Map<number, number>();
  const busyUntil: number[] = [];
  const crowded = lastStep.size > 6;
  return steps.map(({ actor }, index) => {
    const free = crowded ? busyUntil.findIndex((until) => until < index - 1) : -1;
    const lane = laneOf.get(actor) ?? (free < 0 ? busyUntil.length : free);
    laneOf.set(actor, lane);
    busyUntil[lane] = lastStep.get(actor) ?? index;
    return lane;
  });
}

/** A step goes on the line that its latest cause ends, or else on one that nothing will continue. */
function lanesByChain(steps: Step[]): number[] {
  const ends: number[] = [];
  return steps.map(({ step, causes }, index) => {
    const continued = causes.map((cause) => ends.indexOf(cause)).findLast((lane) => lane >= 0);
    const awaited = new Set(steps.slice(index).flatMap((later) => later.causes));
    const free = ends.findIndex((end) => !awaited.has(end) && end < step - 2);
    const lane = continued ?? (free < 0 ? ends.length : free);
    ends[lane] = step;
    return lane;
  });
}

/** The steps in view that the arrows join to the chosen one, which is in both sets. */
function cone(steps: Step[], chosen: number | null) {
  const start = chosen === null ? [] : [chosen];
  const [before, after] = [new Set(start), new Set(start)];
  for (const { step, causes } of steps.toReversed()) {
    if (before.has(step)) for (const cause of causes) before.add(cause);
  }
  for (const { step, causes } of steps)
    if (causes.some((cause) => after.has(cause))) after.add(step);
  return { before, after };
}

/** A cause that lies before the steps in view is a dashed stub. */
function arrow(from: Part | undefined, to: Part, strong: boolean, skips: boolean) {
  const { curve, barb } =
    from && skips && from.y !== to.y ? across(from, to) : along(from, to, skips);
  return svg`<g class="${strong ? "strong" : ""} ${from ? "" : "distant"}">
    <path class="cause" d=${curve}/><path class="barb" d=${barb}/></g>`;
}

/** Arrives from the left, arching over the steps that it skips. */
function along(from: Part | undefined, to: Part, skips: boolean) {
  const end = to.x - to.width / 2 - 1;
  const start = from ? from.x + from.width / 2 : end - 24;
  const y = from?.y ?? to.y;
  const pull = Math.min(40, Math.abs(y - to.y) / 2 + 6);
  const lift = from && skips ? ARCH : 0;
  return {
    curve: `M${start} ${y}C${start + pull} ${y - lift} ${end - 5 - pull} ${to.y - lift} ${end - 5} ${to.y}`,
    barb: `M${end} ${to.y}l-6.5 -3.5v7z`,
  };
}

/** Arrives from above or below, so as not to seem to end at an earlier step of the same line. */
function across(from: Part, to: Part) {
  const side = Math.sign(from.y - to.y);
  const start = from.x + from.width / 2;
  const tip = to.y + side * (HEIGHT / 2 + 1);
  const between = to.y + side * Math.max(ARCH, (Math.abs(from.y - to.y) * 2) / 3);
  return {
    curve: `M${start} ${from.y}C${start + ARCH} ${between} ${to.x} ${between} ${to.x} ${tip + side * 5}`,
    barb: `M${to.x} ${tip}l-3.5 ${side * 6.5}h7z`,
  };
}
