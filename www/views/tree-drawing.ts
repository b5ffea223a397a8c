/**
 * Observation trees as SVG, one channel under another. What the process sends is round and blue;
 * what it receives is square and brown.
 */

import { css, nothing, svg } from "lit";
import type { Node, Observation } from "../package/index.ts";
import type { Part } from "./drawing.ts";
import { counted, grouped, shortened, symbols } from "./notation.ts";
import { type Box, type Edge, type Placed, SPECK } from "./tree-blocks.ts";
import { layOutTree } from "./tree-layout.ts";

/** Up to this many keep their word, however little room there is. */
const FEW_UNFOLDS = 4;
const HEADING = 30;
const INDENT = 12;
const BETWEEN_CHANNELS = 16;
/** A tree is drawn in the first of these ways in which it fits, or else in the last. */
const SETTINGS = [
  ...[1.75, 1.5, 1.3, 1.15, 1].map((scale) => ({ scale, dense: false })),
  ...[1.15, 1, 0.9].map((scale) => ({ scale, dense: true })),
];
const SMALLEST = { scale: 0.8, dense: true };

export const treeStyles = css`
  .edge { stroke: var(--line); stroke-width: 1.4; }
  .edge.turn { stroke-width: 1; stroke-dasharray: 1 4; stroke-linecap: round; }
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
  const fits = (setting: typeof SMALLEST) => {
    const { width, height, scale } = layOut(setting);
    return width * scale <= roomWidth && height * scale <= roomHeight && roomWidth / scale > 280;
  };
  const { trees, dense, ...extent } = layOut(
    (SETTINGS.slice(-1).some(fits) && SETTINGS.find(fits)) || SMALLEST,
  );

  const backdrop = trees.map(
    ({ observation, layout, top }) => svg`
      ${heading(observation, top, dense && !hideUnfold)}
      <g transform="translate(${INDENT} ${top + HEADING})">
        ${layout.boxes.toReversed().map(box)}
        <path class="edge" d=${layout.edges.map(straight).join("")}/>
        <path class="edge turn" d=${layout.edges.map((edge) => turning(edge, layout.width)).join("")}/>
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

export function describe(node: Node): string {
  const when = node.step === undefined ? "" : ` at step ${grouped(node.step)}`;
  const how = `${node.incoming ? "received" : "sent"}${when}`;
  const descriptions: Record<Node["kind"], string> = {
    close: `close, ${how}`,
    label: `label ${node.label}, ${how}`,
    unfold: `unfold, ${how}`,
    pair: `a channel, ${how}`,
    silent: node.inputs?.length ? "⊥, unless you send something" : "⊥, no message ever comes",
    pending: "no message yet",
    deeper: "more messages, not drawn",
    back: "the tree goes on as it did from an earlier message",
    repeat: `unfold, ${counted(node.count ?? 1, "time")}`,
    gap: `${counted(node.count ?? 0, "message")}, not drawn`,
  };
  return descriptions[node.kind];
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

function straight({ from, to, turn }: Edge): string {
  if (turn !== undefined) return "";
  if (from.x === to.x || from.y === to.y) return `M${from.x} ${from.y}L${to.x} ${to.y}`;
  const end = to.x - to.width / 2;
  const middle = (from.x + end) / 2;
  return `M${from.x} ${from.y}C${middle} ${from.y} ${middle} ${to.y} ${end} ${to.y}`;
}

/** From the end of one line, round to the start of the next. */
function turning({ from, to, turn }: Edge, width: number): string {
  if (turn === undefined) return "";
  const r = 7;
  return `M${from.x} ${from.y}H${width + 2}q${r} 0 ${r} ${r}V${to.y + turn - r}q0 ${r} ${-r} ${r}H-2q${-r} 0 ${-r} ${r}V${to.y - r}q0 ${r} ${r} ${r}H${to.x}`;
}

/** A back edge arches over the tree, or under it when it starts lower than it ends. */
function loop({ from, to }: Edge) {
  const side = from.y > to.y ? 1 : -1;
  const crest = from.y + side * Math.min(46, 32 + Math.abs(from.x - to.x) / 12);
  const end = to.y + side * (to.height / 2 + 1);
  return svg`<path class="loop" d="M${from.x} ${from.y}C${from.x} ${crest} ${to.x} ${crest + side * 8} ${to.x} ${end + side * 7}"/>
    <path class="barb" d="M${to.x} ${end}l-4 ${side * 8}h8z"/>`;
}
