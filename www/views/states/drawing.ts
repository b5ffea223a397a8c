/** A diagram that the engine has laid out, as SVG and as a list. */

import { css, html, nothing, svg, type TemplateResult } from "lit";
import { classMap } from "lit/directives/class-map.js";
import type { Diagram, DiagramEdge, DiagramLabel, DiagramNode } from "../../package/index.ts";

/** The engine measures text at this size, and the picture grows with the reader's. */
const FONT_PIXELS = 12;
const EM = 0.8;

export const diagramStyles = css`
  svg { display: block; margin: auto; font: ${FONT_PIXELS}px var(--mono); text-anchor: middle; }
  text { fill: var(--ink); pointer-events: none; }
  text.remark { fill: var(--muted); font-style: italic; }
  marker path { fill: var(--line); }
  .node rect { fill: var(--wash); stroke: var(--line); }
  .node.place rect { fill: var(--paper); stroke: var(--ink); }
  .node.dead rect { stroke: var(--error); stroke-width: 2; }
  .node.open rect { stroke-dasharray: 4 3; }
  .node.current rect { fill: var(--mark); stroke: var(--ink); stroke-width: 2.5; }
  .edge .line { fill: none; stroke: var(--line); }
  .edge.looping .line { stroke-width: 2; }
  .edge .target { fill: none; stroke: transparent; stroke-width: 14; }
  .edge text { fill: var(--muted); stroke: var(--paper); stroke-width: 6; paint-order: stroke; }
  .offered { cursor: pointer; }
  .edge.offered .line { stroke: var(--sent); }
  .edge.offered text { fill: var(--sent); font-weight: 600; pointer-events: auto; }
  .node.offered:hover rect { stroke: var(--sent); stroke-width: 2.5; }
  .listed { padding: 0.5em 1em; overflow-wrap: anywhere; }
  .listed ul { margin: 0 0 0.4em 1.5em; color: var(--muted); }
  .listed button { white-space: normal; text-align: start; }
`;

type Fire = (id: number) => unknown;

export function drawing(diagram: Diagram, fire: Fire): TemplateResult {
  const { width, height, nodes, edges, caption } = diagram;
  const ems = (pixels: number) => `${(pixels / FONT_PIXELS) * EM}em`;
  return html`<div .style=${`margin:auto;width:${ems(width)};height:${ems(height)}`}>
    <svg viewBox="0 0 ${width} ${height}" width="100%" height="100%" role="img" aria-label=${caption}>
      <marker id="head" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7"
        markerUnits="userSpaceOnUse" orient="auto-start-reverse"><path d="M0 0 8 4 0 8z"/></marker>
      ${edges.map((each) => edge(each, fire))}${nodes.map((each) => node(each, fire))}
    </svg></div>`;
}

function edge(each: DiagramEdge, fire: Fire): TemplateResult {
  const { points, id, looping } = each;
  const [start, ...curves] = points.map((point) => point.join(" "));
  const path = `M${start}C${curves.join(" ")}`;
  return svg`<g class=${classMap({ edge: true, looping, offered: id !== null })} @click=${() => id === null || fire(id)}>
    <title>${each.text}</title>
    <path class="line" d=${path} marker-end="url(#head)" marker-start=${each.bothWays ? "url(#head)" : nothing}/>
    ${id === null ? nothing : svg`<path class="target" d=${path}/>`}${each.label ? label(each.label) : nothing}</g>`;
}

function node(each: DiagramNode, fire: Fire): TemplateResult {
  const { shape, x, y, width, height, id, current, deadEnd: dead, open } = each;
  const radius = shape === "place" ? width / 2 : shape === "state" && !dead ? 8 : 0;
  const marks = { node: true, place: shape === "place", current, dead, open, offered: id !== null };
  return svg`<g class=${classMap(marks)} @click=${() => id === null || fire(id)}>
    <title>${each.text}</title>
    <rect x=${x - width / 2} y=${y - height / 2} width=${width} height=${height} rx=${radius}/>
    ${each.labels.map(label)}</g>`;
}

function label({ text, x, y, remark }: DiagramLabel): TemplateResult {
  return svg`<text x=${x} y=${y + 4} class=${remark ? "remark" : ""}>${text}</text>`;
}

/** Each node with the edges that belong to it: a state's steps, or a transition's arcs. */
export function listing({ nodes, edges }: Diagram, fire: Fire): TemplateResult {
  const words = (text: string, id: number | null) =>
    id === null ? text : html`<button class="link" @click=${() => fire(id)}>${text}</button>`;
  const owner = ({ from, to }: DiagramEdge) => (nodes[from]?.shape === "place" ? to : from);
  const item = ({ shape, text, id }: DiagramNode, index: number) => {
    const own = edges.filter((each) => owner(each) === index);
    const list = html`<ul>${own.map((each) => html`<li>${words(each.text, each.id)}</li>`)}</ul>`;
    return html`<li>${words(text, shape === "state" ? null : id)}${own.length ? list : nothing}</li>`;
  };
  return html`<ol class="listed">${nodes.map(item)}</ol>`;
}
