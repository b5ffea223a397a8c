/** A scene as a still figure, for paper. */

import { html, svg, type TemplateResult } from "lit";
import type { Scene } from "../../package/index.ts";
import { drawMarks, drawPart, UNIT } from "./marks.ts";

const MARGIN = 14;
/** Of a scene that scrolls under its heads, no more than this is in one figure. */
const TALLEST_SCROLL = 480;

/** Of a scene that scrolls, it shows the end. */
export function figure(scene: Scene): TemplateResult {
  const { height, headHeight } = scene;
  const skipped = headHeight ? Math.max(0, height - TALLEST_SCROLL) : 0;
  return stretch(scene, headHeight + skipped, height);
}

/** All of a scene that scrolls, cut between rows into figures that each have the heads. */
export function figures(scene: Scene): TemplateResult[] {
  const tops = [scene.headHeight];
  for (const { y, height } of scene.parts) {
    if (y + height / 2 - (tops.at(-1) ?? 0) > TALLEST_SCROLL) tops.push(y - height / 2);
  }
  return tops.map((top, index) => stretch(scene, top, tops[index + 1] ?? scene.height));
}

function stretch(scene: Scene, top: number, bottom: number): TemplateResult {
  const { heads, backdrop, parts, width, headHeight, description } = scene;
  const [wide, tall] = [width + 2 * MARGIN, headHeight + bottom - top + 2 * MARGIN];
  const body = [
    drawMarks([...backdrop, ...parts.flatMap((part) => part.behind)]),
    parts.map(drawPart),
  ];
  const window = svg`<svg y=${headHeight} width=${width} height=${bottom - top}
    viewBox="0 ${top} ${width} ${bottom - top}">${body}</svg>`;
  return html`<svg role="img" aria-label=${description} viewBox="${-MARGIN} ${-MARGIN} ${wide} ${tall}" preserveAspectRatio="xMinYMin"
    .style=${`display:block;overflow:visible;width:${wide / UNIT}em;max-width:100%;max-height:85vh`}>${heads.map(drawPart)}${headHeight ? window : body}</svg>`;
}
