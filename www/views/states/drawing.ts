/** A diagram that the engine has laid out, as SVG and as a list. */

import { css, html, nothing, svg, type TemplateResult } from "lit";
import { classMap } from "lit/directives/class-map.js";
import type { Diagram, DiagramEdge, DiagramNode, Part, Scene } from "../../package/index.ts";
import { drawMarks, UNIT } from "../parts/marks.ts";

export const diagramStyles = css`
  svg { display: block; margin: auto; }
  .target { fill: none; stroke: transparent; stroke-width: 14; }
  .offered { cursor: pointer; }
  .node.offered:hover rect { stroke: var(--sent); stroke-width: 2.5; }
  .listed { padding: 0.5em 1em; overflow-wrap: anywhere; }
  .listed ul { margin: 0 0 0.4em 1.5em; color: var(--muted); }
  .listed button { white-space: normal; text-align: start; }
`;

type Fire = (id: number) => unknown;

/** The scene's parts are the diagram's edges, and then its nodes. */
export function drawing(
  scene: Scene,
  { nodes, edges, caption }: Diagram,
  fire: Fire,
): TemplateResult {
  const { width, height, scale } = scene;
  const ems = (length: number) => `${(length * scale) / UNIT}em`;
  const part = ({ item, marks }: Part, index: number) => {
    const [edge, [line]] = [index < edges.length, marks];
    const { id, text } = (edge ? edges : nodes)[item] as DiagramEdge | DiagramNode;
    const node = edge ? undefined : nodes[item];
    const look = {
      edge,
      node: !edge,
      current: !!node?.current,
      place: node?.shape === "place",
      offered: id !== null,
    };
    const target =
      id !== null && line?.kind === "path" ? svg`<path class="target" d=${line.d}/>` : nothing;
    return svg`<g class=${classMap(look)} @click=${() => id === null || fire(id)}><title>${text}</title>${target}${drawMarks(marks)}</g>`;
  };
  return html`<div .style=${`margin:auto;width:${ems(width)};height:${ems(height)}`}>
    <svg viewBox="0 0 ${width} ${height}" width="100%" height="100%" role="img" aria-label=${caption}>${scene.parts.map(part)}</svg></div>`;
}

/** Each node with the edges that belong to it: a state's steps, or a transition's arcs. */
export function listing({ nodes, edges }: Diagram, fire: Fire): TemplateResult {
  const words = (text: string, id: number | null) =>
    id === null
      ? text
      : html`<button class="link wording" @click=${() => fire(id)}>${text}</button>`;
  const owner = ({ from, to }: DiagramEdge) => (nodes[from]?.shape === "place" ? to : from);
  const item = ({ shape, text, id }: DiagramNode, index: number) => {
    const own = edges.filter((each) => owner(each) === index);
    const list = html`<ul>${own.map((each) => html`<li>${words(each.text, each.id)}</li>`)}</ul>`;
    return html`<li>${words(text, shape === "state" ? null : id)}${own.length ? list : nothing}</li>`;
  };
  return html`<ol class="listed">${nodes.map(item)}</ol>`;
}
