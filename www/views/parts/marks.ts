/** The marks of a scene that the engine has laid out, as SVG in the page's colours. */

import { nothing, svg, type TemplateResult } from "lit";
import type { ChannelName, Colour, Mark, Part, Span } from "../../package/index.ts";

/** Scenes are laid out beside text of this size, and scaled with the text around them. */
export const UNIT = 16;

/** Hears of a click on a channel's name. */
type OnChannel = (channel: ChannelName) => void;

export function drawMarks(marks: Mark[], onChannel?: OnChannel): TemplateResult[] {
  return marks.map((mark) => drawMark(mark, onChannel));
}

/** A part in its place, where it cannot be picked. */
export function drawPart({ x, y, marks }: Part): TemplateResult {
  return svg`<g transform="translate(${x} ${y})">${drawMarks(marks)}</g>`;
}

function drawMark(mark: Mark, onChannel?: OnChannel): TemplateResult {
  if (mark.kind === "text") {
    const spans = mark.spans.map((span) => drawSpan(span, onChannel));
    return svg`<text x=${mark.x} y=${mark.y} text-anchor=${mark.anchor} stroke=${mark.halo ? paint("paper") : nothing}
      stroke-width="4" stroke-linejoin="round" paint-order="stroke">${spans}</text>`;
  }
  const { role, fill, stroke, weight, dash } = mark.pen;
  const dashes = dash?.join(" ") ?? nothing;
  return mark.kind === "path"
    ? svg`<path class=${role ?? nothing} d=${mark.d} fill=${paint(fill)} stroke=${paint(stroke)} stroke-width=${weight} stroke-dasharray=${dashes}/>`
    : svg`<rect class=${role ?? nothing} x=${mark.x} y=${mark.y} width=${mark.width} height=${mark.height} rx=${mark.radius}
        fill=${paint(fill)} stroke=${paint(stroke)} stroke-width=${weight} stroke-dasharray=${dashes}/>`;
}

function drawSpan({ text, font, channel }: Span, onChannel?: OnChannel): TemplateResult {
  const { size, colour, mono, bold, italic, subscript } = font;
  const face = `font:${italic ? "italic " : ""}${bold ? 600 : 400} ${size}px var(--${mono ? "mono" : "serif"});white-space:pre`;
  const pick = channel && onChannel ? () => onChannel(channel) : nothing;
  return svg`<tspan class=${channel ? "channel" : nothing} fill=${paint(colour)} .style=${face} baseline-shift=${subscript ? "-0.2em" : nothing} @click=${pick}>${text}</tspan>`;
}

function paint(colour: Colour | null): string {
  return colour ? `var(--${colour.replace("Wash", "-wash")})` : "none";
}
