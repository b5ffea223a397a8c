/** A conversation's layout as SVG, for the screen and for a file alike. */

import { nothing, render, svg, type TemplateResult } from "lit";
import type { ChannelName, Exchange } from "../../package/index.ts";
import { textWidth } from "../parts/drawing.ts";
import { grouped, messageName, shortened } from "../parts/notation.ts";
import { type Arrow, type Column, HEAD, type Layout, type Row } from "./layout.ts";

const PRINTED = {
  paper: "#ffffff",
  wash: "#f6f3ec",
  ink: "#1e1c19",
  muted: "#625c52",
  line: "#8a8477",
  sent: "#1a4c8c",
  received: "#8c4300",
  serif: '"STIX Two Text", Cambria, Georgia, serif',
  mono: '"Source Code Pro", Menlo, Consolas, "DejaVu Sans Mono", monospace',
};

/** A file cannot count on custom properties, so the rules take their values from `of`. */
export const diagramRules = (of: (token: keyof typeof PRINTED) => string) => `
  svg text { fill: ${of("ink")}; font: 13px ${of("mono")}; }
  svg path { fill: none; }
  .name rect { fill: ${of("paper")}; stroke: ${of("ink")}; }
  .name text { font-weight: 600; text-anchor: middle; }
  .name.ended rect { stroke: ${of("line")}; stroke-dasharray: 3 3; }
  .name.outside rect { fill: ${of("wash")}; stroke: none; }
  .name.ended text { fill: ${of("muted")}; font-weight: 400; }
  .name.outside text { fill: ${of("muted")}; font: italic 15px ${of("serif")}; }
  .guide { stroke: ${of("line")}; stroke-dasharray: 1 5; opacity: 0.6; }
  .life { stroke: ${of("line")}; stroke-width: 1.5; }
  .life.outside { stroke-width: 6; opacity: 0.3; }
  .end { stroke: ${of("ink")}; stroke-width: 2.5; }
  .sent { color: ${of("sent")}; }
  .incoming { color: ${of("received")}; }
  .spawn { color: ${of("muted")}; }
  .flight path { stroke: currentColor; stroke-width: 1.4; }
  .flight .tip, .flight circle, .flight rect { fill: currentColor; }
  .flight.faint path { stroke-width: 0.8; }
  .flight.underway .way { stroke-dasharray: 5 3; }
  .flight.spawn .way { stroke-dasharray: 2 3; stroke-width: 1; }
  .flight.underway .tip, .flight.spawn circle { fill: ${of("paper")}; }
  svg .said { fill: currentColor; font-weight: 600; stroke: ${of("paper")}; stroke-width: 4; stroke-linejoin: round; paint-order: stroke; }
  svg .said.faint { font-weight: 400; }
  svg .aside { fill: ${of("muted")}; font: italic 14px ${of("serif")}; }
`;

/** Hears of a click on a channel's name. */
type OnChannel = (channel: ChannelName) => void;

export function drawHead({ lifeline, x }: Column, columnWidth: number): TemplateResult {
  const fits = Math.floor((columnWidth - 12) / textWidth("m", 13));
  const { name = "outside", title = name, ordinal = 1 } = lifeline ?? {};
  // A crowded name gives up letters, and never the number that tells it from its like.
  const tight = name.length > fits && lifeline !== null;
  const lines = tight
    ? [shortened(title, fits + 1), ...(ordinal > 1 ? [`#${ordinal}`] : [])]
    : [name];
  const width = Math.min(columnWidth - 4, textWidth(name, 13) + 18);
  const look = lifeline ? (lifeline.live ? "" : "ended") : "outside";
  return svg`<g class="name ${look}" transform="translate(${x} ${HEAD / 2})"><title>${name}</title>
    <rect x=${-width / 2} y="-14" width=${width} height="28" rx="5"/>
    ${lines.map((line, at) => svg`<text y=${lines.length > 1 ? at * 11 - 2 : 4.5} .style=${tight ? "font-size:11px" : ""}>${line}</text>`)}</g>`;
}

export function drawBody(layout: Layout, onChannel?: OnChannel): TemplateResult {
  const { columns, rows, arrows, height } = layout;
  const named = (channel: ChannelName) =>
    svg`<tspan class="channel" @click=${() => onChannel?.(channel)}>${shortened(channel.name, 14)}</tspan>`;
  const lifelines = columns.map(
    ({
      lifeline,
      x,
      top,
      bottom,
    }) => svg`<path class="guide" d="M${x} 0V${lifeline ? (bottom ? top : height) : 0}"/>
      <path class="life ${lifeline ? "" : "outside"}" d="M${x} ${top}V${bottom}"/>`,
  );
  const said = ({ message, from, to, early }: Arrow) => {
    const { payload, channel, sent } = message;
    const what = payload ? svg`⟨${named(payload)}⟩` : shortened(messageName(message.message), 18);
    const when = early ? `, from step ${grouped(sent)}` : "";
    const words = svg`${what}<tspan class="aside"> on ${named(channel)}${when}</tspan>`;
    const length =
      textWidth(`${payload?.name ?? messageName(message.message)}${channel.name}${when}`, 12) + 24;
    return label(from.x, from.y, to.x, lookOf(message), words, length, layout.width);
  };
  const noted = ({ happening: { channel, callee }, x, y, child }: Row) => {
    const words = channel
      ? svg`spawns on ${named(channel)}`
      : callee && `as ${shortened(callee, 18)}`;
    if (!words) return nothing;
    const length = textWidth(`spawns on ${channel?.name ?? callee}`, 11);
    return label(
      x,
      callee ? y + 6 : y,
      child ?? x,
      "",
      svg`<tspan class="aside">${words}</tspan>`,
      length,
      layout.width,
    );
  };
  return svg`${lifelines}${arrows.map(flight)}${rows.map(mark)}${arrows.map(said)}${rows.map(noted)}`;
}

/** As in a tree: a provider's messages, and all that the outside hears, are round and blue. */
function lookOf({ from, to, upward, message }: Exchange): string {
  const isSent = from !== null && (upward || to === null);
  return `${isSent ? "sent" : "incoming"} ${message.kind === "unfold" ? "faint" : ""}`;
}

/** Beside the lifeline at `x`, on the side of `towards` unless that would cut it off. */
function label(
  x: number,
  y: number,
  towards: number,
  look: string,
  words: unknown,
  length: number,
  width: number,
) {
  const leftwards = towards < x ? x - length > 8 : x + length + 8 > width && x - length > 8;
  return svg`<text class="said ${look}" x=${x + (leftwards ? -9 : 9)} y=${y - 6} text-anchor=${leftwards ? "end" : "start"}>${words}</text>`;
}

function flight({ message, from, to, early }: Arrow): TemplateResult {
  const underway = message.received === null;
  const across = to.x - from.x || 24;
  const [dx, dy] = underway ? [across - Math.sign(across) * 18, 7] : [across, to.y - from.y];
  const look = lookOf(message);
  const start = look.startsWith("sent")
    ? svg`<circle r="3.5"/>`
    : svg`<rect x="-3.2" y="-3.2" width="6.4" height="6.4"/>`;
  return svg`<g class="flight ${look} ${underway ? "underway" : ""}" transform="translate(${from.x} ${from.y})">
    ${arrow(dx, dy, 2)}${early ? nothing : start}</g>`;
}

function arrow(dx: number, dy: number, short: number): TemplateResult {
  const length = Math.hypot(dx, dy) - short;
  return svg`<g transform="rotate(${((Math.atan2(dy, dx) * 180) / Math.PI).toFixed(2)})">
    <path class="way" d="M0 0H${(length - 7).toFixed(1)}"/><path class="tip" d="M${length.toFixed(1)} 0l-7 -3v6z"/></g>`;
}

function mark({ happening, x, y, child }: Row) {
  if (happening.ends) return svg`<path class="end" d="M${x - 7} ${y + 5}h14"/>`;
  if (child === undefined) return nothing;
  return svg`<g class="flight spawn" transform="translate(${x} ${y})">${arrow(child - x, 0, 5)}<circle cx=${child - x} r="4" stroke="currentColor"/></g>`;
}

/** The picture that is on screen, as a file on white paper. */
export function conversationFile(layout: Layout, title: string): string {
  const { columns, columnWidth, rows, width, height } = layout;
  const file = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  const size = {
    width,
    height: HEAD + height,
    viewBox: `0 0 ${width} ${HEAD + height}`,
    role: "img",
  };
  for (const [name, value] of Object.entries(size)) file.setAttribute(name, String(value));
  const part = (name: string, textContent: string) =>
    Object.assign(document.createElementNS(file.namespaceURI, name), { textContent });
  file.append(
    part("title", title),
    part("desc", rows.map(({ happening }) => happening.text).join("; ")),
    part(
      "style",
      diagramRules((token) => PRINTED[token]),
    ),
  );
  render(
    svg`<rect width=${width} height=${HEAD + height} fill=${PRINTED.paper}/>
      ${columns.map((column) => drawHead(column, columnWidth))}<g transform="translate(0 ${HEAD})">${drawBody(layout)}</g>`,
    file,
  );
  // Users' text is escaped, so these can only be Lit's markers.
  return `${new XMLSerializer().serializeToString(file).replace(/<!--.*?-->/g, "")}\n`;
}
