/** A scene as a still figure, for paper. */

import { html, svg, type TemplateResult } from "lit";
import type { Scene } from "../../package/index.ts";
import { drawMarks, drawPart, UNIT } from "./marks.ts";

const MARGIN = 14;
/** Of a scene that scrolls under its heads, no more than this is shown: its end. */
const TALLEST_SCROLL = 480;

export function figure(scene: Scene): TemplateResult {
  const { heads, backdrop, parts, width, height, headHeight, description } = scene;
  const skipped = headHeight ? Math.max(0, height - TALLEST_SCROLL) : 0;
  const [wide, tall] = [width + 2 * MARGIN, height - skipped + 2 * MARGIN];
  const body = [
    drawMarks([...backdrop, ...parts.flatMap((part) => part.behind)]),
    parts.map(drawPart),
  ];
  const window = svg`<svg y=${headHeight} width=${width} height=${height - headHeight - skipped}
    viewBox="0 ${headHeight + skipped} ${width} ${height - headHeight - skipped}">${body}</svg>`;
  return html`<svg role="img" aria-label=${description} viewBox="${-MARGIN} ${-MARGIN} ${wide} ${tall}" preserveAspectRatio="xMinYMin"
    .style=${`display:block;overflow:visible;width:${wide / UNIT}em;max-width:100%;max-height:85vh`}>${heads.map(drawPart)}${headHeight ? window : body}</svg>`;
}
