/** The message that the last step sent or received, on its way along a channel of the network. */

import { css, svg, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import type { Conversation, Exchange, NetworkNode } from "../../package/index.ts";
import { textWidth } from "../parts/drawing.ts";
import { messageName, shortened } from "../parts/notation.ts";
import type { Spot } from "./layout.ts";

export const travelStyles = css`
  .travels { opacity: 0; animation: travel 0.5s ease-in-out; }
  @keyframes travel {
    from { opacity: 1; transform: translateX(var(--start)); }
    80% { opacity: 1; }
    to { opacity: 0; transform: translateX(var(--stop)); }
  }
`;

export function wantsMotion(): boolean {
  return !matchMedia("(prefers-reduced-motion: reduce)").matches;
}

export function drawTravel(told: Conversation, nodes: NetworkNode[], spots: Spot[]): unknown[] {
  return told.messages.flatMap((message) => {
    const spot = spots[providerOf(message, nodes)];
    return spot?.from ? [keyed(told.to, token(message, spot, told.to))] : [];
  });
}

/** The node at the far end of the message's channel. One that has ended has no actor any more. */
function providerOf({ from, to, upward }: Exchange, nodes: NetworkNode[]): number {
  const [provider, client] = upward ? [from, to] : [to, from];
  const live = nodes.findIndex(({ actor }) => actor !== null && actor === provider);
  if (live >= 0) return live;
  const state = provider === null ? "outside" : "ended";
  return nodes.findIndex(
    (node) => node.state === state && nodes[node.parent ?? -1]?.actor === client,
  );
}

/** A send goes as far as the queue, in the middle, and a receipt goes on from there. */
function token(message: Exchange, { wire, body, y }: Spot, step: number): TemplateResult {
  const [sender, receiver] = message.upward ? [body, wire] : [wire, body];
  const middle = (wire + body) / 2;
  const start = message.sent === step ? sender : middle;
  const stop = message.received === step ? receiver : middle;
  const text = shortened(message.payload ? "channel" : messageName(message.message), 10);
  const width = textWidth(text, 12) + 14;
  return svg`<g class="travels queue ${message.upward ? "upward" : ""}" .style=${`--start:${start}px;--stop:${stop}px`}>
    <rect x=${-width / 2} y=${y - 10} width=${width} height="20" rx=${message.upward ? 10 : 2}/><text y=${y}>${text}</text></g>`;
}
