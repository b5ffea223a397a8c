/**
 * Observation trees as SVG, one channel under another. What the process sends is round and blue;
 * what it receives is square and brown.
 */

import { css, nothing, svg } from "lit";
import type { Node, Observation } from "../../package/index.ts";
import { type Part, turn } from "../parts/drawing.ts";
import { counted, grouped, shortened, symbols } from "../parts/notation.ts";
import { type Box, type Edge, type Placed, SPECK } from "./blocks.ts";
import { layOutTree } from "./layout.ts";

/** Up to this many keep their word, however little room there is. */
const FEW_UNFOLDS = 4;
const LEAST_WIDTH = 280;
const HEADING = 30;
const INDENT = 12;
const BETWEEN_CHANNELS = 16;
/** A tree is drawn plain if it fits so, or else dense, at the largest scale at which it fits. */
const PLAIN = [1, 1.15, 1.3, 1.5, 1.75].map((scale) => ({ scale, dense: false }));
const DENSE = [0.9, 1, 1.15].map((scale) => ({ scale, dense: true }));
const SMALLEST = { scale: 0.8, dense: true };

export const treeStyles = css`
  .edge { stroke: var(--line); stroke-width: 1.4; }
  .loop { stroke: var(--ink); stroke-width: 1.3; }
  svg .barb { fill: var(--ink); }
  .box { fill: var(--wash); stroke: var(--line); stroke-width: 0.8; }
  .times { font: 600 13px var(--mono); }
  .heading { font-size: 17px; }
  .heading .name { font-style: italic; font-weight: 600; }
  .heading .role { fill: var(--muted); font-size: 13px; font-style: italic; }
  .part text { font: 15px var(--mono); text-anchor: middle; }
  .part { color: var(--sent); --tint: var(--sent-wash); }
  .part.incoming { color: var(--received); --tint: var(--received-wash); }
  .body { fill: var(--tint); stroke: currentColor; stroke-width: 1.3; }
  .label text { font-weight: 600; }
  .unfold text, .repeat text, .gap text { font-size: 12px; }
  .unfold .body, .repeat .body { fill: var(--paper); stroke-width: 0.9; }
  .pair .body { fill: currentColor; }
  .part:is(.silent, .pending, .deeper, .gap, .back) { color: var(--ink); }
  :is(.silent, .pending, .deeper, .gap) .body { fill: var(--paper); stroke: none; }
  :is(.silent, .pending, .deeper, .close) text { font: 21px var(--serif); }
  .pending .body, .gap .body { stroke: var(--line); stroke-dasharray: 2.5 3; stroke-width: 1; }
  .pending text { font-size: 17px; }
  .back .body { fill: var(--ink); scale: 0.45; }
  .part.open { color: var(--received); }
  .open .body { fill: var(--tint); stroke: currentColor; stroke-dasharray: 4 2.5; }
  .part.speck .body { fill: currentColor; stroke: none; }
  .speck:is(.deeper, .pending, .gap) .body { fill: var(--paper); stroke: var(--line); stroke-dasharray: none; stroke-width: 1; }
  .part.differs .halo { fill: var(--mark); stroke: var(--error); stroke-width: 2.2; }
  .part .unequal { fill: var(--error); font: 600 17px var(--serif); }
`;

export interface TreePart extends Part {
  /** Which observation, and which of its nodes. */
  channel: number;
  index: number;
  node: Node;
}

export interface Forest {
  width: number;
  height: number;
  scale: number;
  backdrop: unknown;
  parts: TreePart[];
}

export function drawForest(
  observations: Observation[],
  roomWidth: number,
  roomHeight: number,
  hideUnfold: boolean,
): Forest {
  const unfolds = observations
    .flatMap(({ nodes }) => nodes)
    .filter(({ kind }) => kind === "unfold").length;
  const layOut = (setting: typeof SMALLEST) => {
    const { scale } = setting;
    const dense = setting.dense && unfolds > FEW_UNFOLDS;
    const share = roomHeight / scale / observations.length - HEADING - 8;
    const options = {
      width: roomWidth / scale - INDENT,
      height: setting === SMALLEST ? share : Infinity,
      hideUnfold,
      dense,
    };
    let height = -BETWEEN_CHANNELS;
    const trees = observations.map((observation) => {
      const layout = layOutTree(observation, options);
      const top = height + BETWEEN_CHANNELS;
      height = top + HEADING + layout.height + 4;
      return { observation, layout, top };
    });
    const width = INDENT + Math.max(0, ...trees.map(({ layout }) => layout.width));
    return { trees, width, height, scale, dense };
  };
  const fitted = (setting: typeof SMALLEST) => {
    const laid = layOut(setting);
    const { width, height, scale } = laid;
    const fits = width * scale <= roomWidth && height * scale <= roomHeight;
    return fits && roomWidth / scale > LEAST_WIDTH ? laid : null;
  };
  // From the smallest up, so that a large tree is laid out the fewest times.
  const largest = (settings: (typeof SMALLEST)[]) => {
    let best = null;
    for (const setting of settings) {
      const laid = fitted(setting);
      if (!laid) break;
      best = laid;
    }
    return best;
  };
  const tight = largest(DENSE);
  const { trees, dense, ...extent } = tight ? (largest(PLAIN) ?? tight) : layOut(SMALLEST);

  const backdrop = trees.map(
    ({ observation, layout, top }) => svg`
      ${heading(observation, top, dense && !hideUnfold)}
      <g transform="translate(${INDENT} ${top + HEADING})">
        ${layout.boxes.toReversed().map(box)}
        <path class="edge" d=${layout.edges.map(straight).join("")}/>
        <path class="turn" d=${layout.edges.map((edge) => turning(edge, layout.width)).join("")}/>
        ${layout.loops.map(loop)}
      </g>`,
  );
  const parts = trees.flatMap(({ observation, layout, top }, channel) =>
    layout.nodes.map((placed) => ({
      ...placed,
      channel,
      x: placed.x + INDENT,
      y: placed.y + top + HEADING,
      label: `${observation.channel}: ${describe(placed.node)}`,
      look: `${placed.node.kind} ${placed.node.incoming ? "incoming" : ""} ${placed.node.inputs?.length ? "open" : ""} ${placed.width <= SPECK ? "speck" : ""}`,
      shape: shape(placed),
    })),
  );
  return { ...extent, backdrop, parts };
}

const DESCRIPTIONS: Record<Node["kind"], (node: Node) => string> = {
  close: (node) => `close, ${origin(node)}`,
  label: (node) => `label ${node.label}, ${origin(node)}`,
  unfold: (node) => `unfold, ${origin(node)}`,
  pair: (node) => `a channel, ${origin(node)}`,
  silent: ({ inputs }) =>
    inputs?.length ? "⊥, unless you send something" : "⊥, no message ever comes",
  pending: () => "no message yet",
  deeper: () => "more messages, not drawn",
  back: () => "the tree goes on as it did from an earlier message",
  repeat: ({ count }) => `unfold, ${counted(count ?? 1, "time")}`,
  gap: ({ count }) => `${counted(count ?? 0, "message")}, not drawn`,
};

export function describe(node: Node): string {
  return DESCRIPTIONS[node.kind](node);
}

function origin({ incoming, step }: Node): string {
  return `${incoming ? "received" : "sent"}${step === undefined ? "" : ` at step ${grouped(step)}`}`;
}

/** Marks the node at which two trees first differ. */
export function markedAsDifferent(part: TreePart): TreePart {
  const sign = svg`<text class="unequal" x=${part.width / 2 + 12} y=${-part.height / 2 - 4}>≠</text>`;
  return {
    ...part,
    label: `${part.label}; the first difference`,
    look: `${part.look} differs`,
    shape: [part.shape, sign],
  };
}

function heading({ channel, type, provided, nodes }: Observation, top: number, ringed: boolean) {
  const rings = ringed && nodes.some(({ kind }) => kind === "unfold");
  return svg`<text class="heading" y=${top + 11}><tspan class="name">${channel}</tspan> : ${shortened(symbols(type), 60)}<tspan
    class="role" dx="10">${provided ? "provided" : "used"}${rings ? "; a small ring is an unfold" : ""}</tspan></text>`;
}

function shape({ node, text, width, height }: Placed) {
  const square = node.incoming && node.kind !== "back";
  return svg`<rect class="body" x=${-width / 2} y=${-height / 2} width=${width} height=${height} rx=${square ? 2 : height / 2}/>
    ${text ? svg`<text>${text}</text>` : nothing}`;
}

function box({ left, top, right, bottom, text }: Box) {
  return svg`<rect class="box" x=${left} y=${top} width=${right - left} height=${bottom - top} rx="10"/>
    <text class="times" x=${right + 3} y=${top + 4}>${text}</text>`;
}

function straight({ from, to, axis, turn }: Edge): string {
  if (turn !== undefined) return "";
  if (from.x === to.x || from.y === to.y) return `M${from.x} ${from.y}L${to.x} ${to.y}`;
  if (axis === "y") {
    const end = to.y - to.height / 2;
    const middle = (from.y + end) / 2;
    return `M${from.x} ${from.y}C${from.x} ${middle} ${to.x} ${middle} ${to.x} ${end}`;
  }
  const end = to.x - to.width / 2;
  const middle = (from.x + end) / 2;
  return `M${from.x} ${from.y}C${middle} ${from.y} ${middle} ${to.y} ${end} ${to.y}`;
}

function turning({ from, to, turn: above }: Edge, width: number): string {
  return above === undefined ? "" : turn(from, to, width + 2, to.y + above);
}

/** A back edge arches over the tree, or under it when it starts lower than it ends. */
function loop({ from, to }: Edge) {
  const side = from.y > to.y ? 1 : -1;
  const crest = from.y + side * Math.min(46, 32 + Math.abs(from.x - to.x) / 12);
  const end = to.y + side * (to.height / 2 + 1);
  return svg`<path class="loop" d="M${from.x} ${from.y}C${from.x} ${crest} ${to.x} ${crest + side * 8} ${to.x} ${end + side * 7}"/>
    <path class="barb" d="M${to.x} ${end}l-4 ${side * 8}h8z"/>`;
}
