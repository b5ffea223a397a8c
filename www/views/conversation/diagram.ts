/** The diagram on screen: names that stay at the top, and steps that can be picked, as a list box. */

import { html, nothing, svg, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import type {
  ChannelName,
  Conversation,
  Happening,
  Part,
  Range,
  Scene,
} from "../../package/index.ts";
import { drawMarks, drawPart, UNIT } from "../parts/marks.ts";
import { clamp } from "../parts/rows.ts";

export interface Interaction {
  latest: number;
  selected: number | null;
  followed: number | null;
  isLinked: (range: Range | null) => boolean;
  pick: (happening: Happening) => void;
  follow: (actor: number) => void;
  overhear: (channel: ChannelName) => void;
}

export function diagram(scene: Scene, told: Conversation, reader: Interaction): TemplateResult {
  const { heads, parts, backdrop, width, height, headHeight } = scene;
  const size = (tall: number) => `width:${width / UNIT}em;height:${tall / UNIT}em`;
  const rows = parts.map(({ item }) => told.steps[item] as Happening);
  const selected = rows.findIndex(({ step }) => step === reader.selected);

  const head = (part: Part) => {
    const lifeline = told.lifelines[part.item];
    if (!lifeline) return drawPart(part);
    const follow = () => reader.follow(lifeline.actor);
    const onKey = (event: KeyboardEvent) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      follow();
    };
    const { x, y, width, height } = part;
    // The button has the whole name, which the drawing may cut short.
    return svg`<g class="lifeline"><g aria-hidden="true">${drawPart(part)}</g>
      <rect role="button" tabindex="0" aria-label="Only ${lifeline.name}" aria-pressed=${lifeline.actor === reader.followed} fill="transparent"
        x=${x - width / 2} y=${y - height / 2} width=${width} height=${height} @click=${follow} @keydown=${onKey}><title>${lifeline.name}</title></rect></g>`;
  };

  const option = ({ x, y, width, height }: Part, index: number) => {
    const happening = rows[index] as Happening;
    const { step, text, range } = happening;
    const look = reader.isLinked(range) ? "linked" : step === reader.latest ? "latest" : "";
    return svg`<rect role="option" id="step-${step}" class=${look} aria-label="Step ${step}: ${text.replaceAll("`", "")}"
      aria-selected=${index === selected} x=${x - width / 2} y=${y - height / 2} width=${width} height=${height} rx="6"
      @click=${() => reader.pick(happening)}/>`;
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
    reader.pick(row);
  };

  return html`<svg class="heads" role="group" aria-label="Lifelines" viewBox="0 0 ${width} ${headHeight}" .style=${size(headHeight)}>${heads.map(head)}</svg>
    <svg role=${rows.length ? "listbox" : "img"} tabindex="0" aria-label=${rows.length ? "Who said what" : "Nothing has been said"}
      viewBox="0 ${headHeight} ${width} ${height - headHeight}" .style=${size(height - headHeight)}
      aria-activedescendant=${selected < 0 ? nothing : `step-${reader.selected}`} @keydown=${onKey}>
      ${parts.map(option)}<g class="drawn" aria-hidden="true">${guard([scene], () => drawMarks(backdrop, reader.overhear))}</g>
    </svg>`;
}
