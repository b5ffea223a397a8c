/** A network as SVG: a box for each process, and on its channel the messages that are queued. */

import { nothing, svg } from "lit";
import type { Network, NetworkNode } from "../../package/index.ts";
import { type Part, type Point, textWidth, turn } from "../parts/drawing.ts";
import { counted, drawnName, grouped, shortened, symbols } from "../parts/notation.ts";
import { clamp } from "../parts/rows.ts";
import { BEND, LEAD, layOutNetwork, type Spot } from "./layout.ts";

const NODE_HEIGHT = 32;
const SHOWN_MESSAGES = 3;
const SCALE = { narrowest: 0.7, least: 0.85, most: 1.25 };

export function drawNetwork(
  { nodes }: Network,
  starvedActors: number[],
  roomWidth: number,
  roomHeight: number,
) {
  const widths = { wire: wireWidth, body: bodyWidth };
  const { spots, breaks, width, height } = layOutNetwork(nodes, widths, roomWidth / SCALE.least);
  const parts = nodes.map((node, index): Part => {
    const spot = spots[index] as Spot;
    const starved = node.actor !== null && starvedActors.includes(node.actor);
    const isClient = nodes.some(({ parent }) => parent === index);
    return {
      x: spot.body + bodyWidth(node) / 2,
      y: spot.y,
      width: bodyWidth(node),
      height: NODE_HEIGHT,
      look: node.state,
      label: spoken(node, nodes[node.parent ?? -1]) + (starved ? "; starved" : ""),
      shape: body(node, starved, isClient),
      behind: channel(node, spot),
    };
  });
  let joins = 0;
  const backdrop = breaks.map(({ client, top, y, alone }) => {
    const from = parts[client] as Part;
    if (alone) return svg`<path class="turn" d=${turn(from, { x: LEAD, y }, width - 14, top)}/>`;
    const end = from.x + from.width / 2 + LEAD;
    joins += 1;
    return [
      svg`<path class="wire" d="M${from.x} ${from.y}H${end}"/>`,
      join(joins, end, from.y),
      join(joins, LEAD / 2, y),
    ];
  });
  const fitted = clamp(roomHeight / height, SCALE.least, SCALE.most);
  const scale = clamp(roomWidth / width, SCALE.narrowest, fitted);
  return { backdrop, parts, spots, width, height, scale };
}

function body(node: NetworkNode, starved: boolean, isClient: boolean) {
  const width = bodyWidth(node);
  const [x, y] = isClient ? [-width / 2, -NODE_HEIGHT / 2 - 9] : [width / 2 + 6, 0];
  return svg`<rect class="body" x=${-width / 2} y=${-NODE_HEIGHT / 2} width=${width} height=${NODE_HEIGHT} rx="6"/>
    <text>${title(node)}</text>
    ${starved ? svg`<text class="starved" y=${NODE_HEIGHT / 2 + 9}>starved</text>` : nothing}
    ${node.omitted ? svg`<text class="more" x=${x} y=${y}>+${grouped(node.omitted)}</text>` : nothing}`;
}

function channel(node: NetworkNode, { from, wire, body, y }: Spot) {
  if (!from) return nothing;
  const [bend, middle] = [wire - BEND, (wire + body) / 2];
  return svg`<path class="wire" d=${from.y === y ? `M${from.x} ${y}H${body}` : fork(from, bend, y, body)}/>
    <text class="channel" x=${middle} y=${y - (node.queued ? 21 : 12)}>${drawnName(node.channel)}<tspan class="of"> : ${typeLabel(node.type)}</tspan></text>
    ${queue(node, middle, y)}`;
}

/** A client's channels share one upright line, so that many of them make no tangle. */
function fork(from: Point, bend: number, y: number, end: number): string {
  const r = Math.min(BEND, Math.abs(y - from.y)) / 2;
  const down = Math.sign(y - from.y) * r;
  return `M${from.x} ${from.y}H${bend}q${r} 0 ${r} ${down}V${y - down}q0 ${down} ${r} ${down}H${end}`;
}

/** The same number stands where a channel breaks off, and where it goes on. */
function join(number: number, x: number, y: number) {
  return svg`<g class="join" transform="translate(${x} ${y})"><circle r=${LEAD / 2}/><text>${number}</text></g>`;
}

function title({ state, name }: NetworkNode): string {
  return state === "outside" || state === "ended" ? state : shortened(name, 16);
}

function typeLabel(type: string): string {
  return shortened(symbols(type), 16);
}

function queueLabel({ messages, queued, upward }: NetworkNode): string {
  const shown = messages.slice(0, SHOWN_MESSAGES).map((message) => shortened(message, 10));
  if (queued > shown.length) shown.push(`+${grouped(queued - shown.length)}`);
  return upward ? `◂ ${shown.join(" ")}` : `${shown.reverse().join(" ")} ▸`;
}

function queue(node: NetworkNode, x: number, y: number) {
  if (node.queued === 0) return nothing;
  const text = queueLabel(node);
  const width = textWidth(text, 12) + 14;
  return svg`<g class="queue ${node.upward ? "upward" : ""}" transform="translate(${x} ${y})">
    <rect x=${-width / 2} y="-10" width=${width} height="20" rx=${node.upward ? 10 : 2}/><text>${text}</text></g>`;
}

function wireWidth(node: NetworkNode): number {
  const label = textWidth(`${node.channel} : ${typeLabel(node.type)}`, 11);
  return Math.max(label, node.queued ? textWidth(queueLabel(node), 12) + 14 : 0) + 16;
}

function bodyWidth(node: NetworkNode): number {
  return textWidth(title(node), 14) + 20;
}

function spoken(data: NetworkNode, parent: NetworkNode | undefined): string {
  if (data.state === "outside") return "the outside world";
  const who = data.state === "ended" ? "a process that has ended" : `${data.name}, ${data.state}`;
  const client = parent ? ` to ${title(parent)}` : "";
  const queued = data.queued
    ? `; ${counted(data.queued, "message")} queued: ${data.messages.join(", ")}`
    : "";
  const omitted = data.omitted ? `; ${counted(data.omitted, "provider")} not drawn` : "";
  return `${who}, provides ${data.channel} : ${data.type}${client}${queued}${omitted}`;
}
