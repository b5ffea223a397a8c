/** The diagram on screen: names that stay at the top, and steps that can be picked, as a list box. */

import { html, nothing, svg, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import type { ChannelName, Happening, Range } from "../../package/index.ts";
import { clamp } from "../parts/rows.ts";
import { drawBody, drawHead } from "./drawing.ts";
import { type Column, HEAD, type Layout, ROW, type Row } from "./layout.ts";

/** The diagram is made at this font size, and scaled with the text around it. */
export const UNIT = 16;

export interface Marks {
  latest: number;
  selected: number | null;
  followed: number | null;
  isLinked: (range: Range | null) => boolean;
  pick: (happening: Happening) => void;
  follow: (actor: number) => void;
  overhear: (channel: ChannelName) => void;
}

export function diagram(layout: Layout, marks: Marks): TemplateResult {
  const { columns, columnWidth, rows, width, height } = layout;
  const size = (tall: number) => `width:${width / UNIT}em;height:${tall / UNIT}em`;
  const selected = rows.findIndex(({ happening }) => happening.step === marks.selected);

  const head = (column: Column) => {
    const { lifeline } = column;
    if (!lifeline) return drawHead(column, columnWidth);
    const follow = () => marks.follow(lifeline.actor);
    const onKey = (event: KeyboardEvent) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      follow();
    };
    return svg`<g role="button" tabindex="0" aria-label="Only ${lifeline.name}" aria-pressed=${lifeline.actor === marks.followed}
      @click=${follow} @keydown=${onKey}>${drawHead(column, columnWidth)}</g>`;
  };

  const option = ({ happening, x, y, child }: Row, index: number) => {
    const { step, text, range, kind } = happening;
    const arrow = layout.arrows.find(({ message }) => message.sent === step);
    const far = kind === "receive" ? x : (arrow?.to.x ?? child ?? x + columnWidth / 2);
    // A send stops short of its receipt, which may be on the same row.
    const reach = far - Math.sign(far - x) * (arrow?.message.to == null ? 0 : 26);
    const look = marks.isLinked(range) ? "linked" : step === marks.latest ? "latest" : "";
    return svg`<rect role="option" id="step-${step}" class=${look} aria-label="Step ${step}: ${text.replaceAll("`", "")}"
      aria-selected=${index === selected} x=${Math.min(x, reach) - 12} y=${y - ROW + 8} width=${Math.abs(reach - x) + 24} height=${ROW - 1} rx="6"
      @click=${() => marks.pick(happening)}/>`;
  };

  const onKey = (event: KeyboardEvent) => {
    const from = selected < 0 ? rows.length : selected;
    const targets: Record<string, number> = {
      ArrowUp: from - 1,
      ArrowLeft: from - 1,
      ArrowRight: from + 1,
      ArrowDown: from + 1,
      Home: 0,
      End: Infinity,
    };
    const row = rows[clamp(targets[event.key] ?? Number.NaN, 0, rows.length - 1)];
    if (!row || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    marks.pick(row.happening);
  };

  return html`<svg class="heads" role="group" aria-label="Lifelines" viewBox="0 0 ${width} ${HEAD}" .style=${size(HEAD)}>${columns.map(head)}</svg>
    <svg role=${rows.length ? "listbox" : "img"} tabindex="0" aria-label=${rows.length ? "Who said what" : "Nothing has been said"} viewBox="0 0 ${width} ${height}" .style=${size(height)}
      aria-activedescendant=${selected < 0 ? nothing : `step-${marks.selected}`} @keydown=${onKey}>
      ${rows.map(option)}<g class="drawn" aria-hidden="true">${guard([layout], () => drawBody(layout, marks.overhear))}</g>
    </svg>`;
}
