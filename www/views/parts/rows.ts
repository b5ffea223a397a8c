/**
 * A list box of any length, of which only what is on screen exists. Browsers cap an element's
 * height well below ten million rows, so the scrollbar covers a span of the list, which slides.
 */

import { css, html, nothing, type ReactiveController, type TemplateResult } from "lit";
import { createRef, ref } from "lit/directives/ref.js";
import { repeat } from "lit/directives/repeat.js";
import { grouped } from "./notation.ts";
import { onPaper } from "./paper.ts";
import type { View } from "./view.ts";

const SPAN = 2000;
/** The span slides when the reader comes this many rows from its edge. */
const EDGE = 200;
/** Windows onto the list are whole pages, so that a little scrolling asks nothing new. */
const PAGE = 32;
const NEAR = 8;
const ROW_EM = { wide: 1.8, narrow: 3 };
const NARROW_EM = 34;

export const rowStyles = css`
  .rows { flex: 1 1 var(--overhear-list-height, 11em); contain: strict; overflow: hidden auto; overflow-anchor: none; }
  .rows:focus-visible { outline-offset: -2px; }
  .row { display: flex; align-items: center; gap: 0.8em; height: var(--row); padding-inline: 1em; cursor: pointer; }
  .row:hover { background: var(--wash); }
  .row[aria-selected="true"] { background: var(--mark); }
  .row:has(.linked) { box-shadow: inset 0.25em 0 var(--line); background: var(--wash); }
  .row .text { flex: 1; min-width: 0; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  .narrow .row { gap: 0.5em; padding-inline: 0.6em; }
  .narrow .row .text { display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 2; white-space: normal; font-size: 0.92em; }
  .paper-only .row { align-items: baseline; padding-block: 0.15em; break-inside: avoid; }
  .paper-only .row .text { white-space: normal; overflow-wrap: anywhere; }
`;

export interface List {
  label: string;
  count: number;
  selected: number | null;
  /** Null while the row is on its way. */
  row: (index: number) => TemplateResult | null;
  select: (index: number) => void;
  /** On Enter or a double click. */
  activate?: (index: number) => void;
}

export class Rows implements ReactiveController {
  readonly #host: View;
  readonly #element = createRef<HTMLElement>();
  readonly #resizes = new ResizeObserver(() => this.#measure());
  #measured: HTMLElement | undefined;
  /** Null until the list has been laid out. */
  #size: { width: number; height: number } | null = null;
  /** How far the span is scrolled, in pixels. */
  #offset = 0;
  #base = 0;
  #first = 0;
  #shown = 0;
  #rowHeight = 30;
  #em = 16;
  #wanted: number | null = null;
  #above = 0;
  #scrollTo: number | null = null;
  #keyed = { first: 0, shift: 0 };

  constructor(host: View) {
    this.#host = host;
    host.addController(this);
  }

  /** The rows on screen or close to it, or those that may be once `index` is revealed. */
  needed(revealed: number | null = null): { from: number; to: number } {
    const index = revealed ?? this.#wanted;
    const shown = Math.ceil(this.#height / this.#rowHeight);
    const from = index === null ? this.#first : index - shown;
    return { from: Math.max(0, from - NEAR), to: (index ?? this.#first) + shown + NEAR };
  }

  /** The whole pages that hold those rows. */
  window(index: number | null = null): { from: number; limit: number } {
    const needed = this.needed(index);
    const from = Math.floor(needed.from / PAGE) * PAGE;
    return { from, limit: Math.ceil(needed.to / PAGE) * PAGE - from };
  }

  /** Scrolls as little as it must for this row to be on screen, with `above` rows before it. */
  reveal(index: number, above = 0): void {
    this.#wanted = index;
    this.#above = above;
  }

  hostConnected(): void {
    this.#host.requestUpdate();
  }

  hostDisconnected(): void {
    this.#resizes.disconnect();
    this.#measured = undefined;
  }

  hostUpdated(): void {
    const element = this.#element.value;
    if (element !== this.#measured) {
      this.#resizes.disconnect();
      this.#measured = element;
      if (element) this.#resizes.observe(element);
      this.#scrollTo ??= this.#offset || null;
    }
    if (element && this.#scrollTo !== null) element.scrollTop = this.#scrollTo;
    this.#scrollTo = null;
  }

  #measure(): void {
    const { offsetWidth: width = 0, offsetHeight: height = 0 } = this.#measured ?? {};
    this.#size = height > 0 ? { width, height } : null;
    this.#em = Number.parseFloat(getComputedStyle(this.#host).fontSize) || this.#em;
    this.#host.requestUpdate();
  }

  #scrolled(offset: number): void {
    const [before, after] = [this.#offset, offset].map((at) => Math.floor(at / this.#rowHeight));
    this.#offset = offset;
    if (before !== after) this.#host.requestUpdate();
  }

  render(list: List): TemplateResult {
    const narrow = (this.#size?.width ?? Infinity) < NARROW_EM * this.#em;
    this.#position(list, Math.round(this.#em * ROW_EM[narrow ? "narrow" : "wide"]));
    const end = Math.min(list.count, this.#base + SPAN);
    const from = Math.max(this.#base, this.#first - 1);
    const to = this.#size ? Math.min(end, this.#first + Math.ceil(this.#shown) + 2) : from;
    const indices = Array.from({ length: to - from }, (_, at) => from + at);
    this.#rekey(indices);
    const active = list.selected !== null && indices.includes(list.selected);
    const pixels = (index: number) => `${(index - this.#base) * this.#rowHeight}px`;
    const box = `--row:${this.#rowHeight}px;height:${pixels(end)};padding-top:${pixels(from)}`;
    return html`<div class="rows screen-only ${narrow ? "narrow" : ""}" role="listbox" tabindex="0" aria-label=${list.label}
      aria-busy=${indices.length === 0} aria-activedescendant=${active ? `row-${list.selected}` : nothing}
      ${ref(this.#element)} @keydown=${(event: KeyboardEvent) => this.#key(event, list)}
      @scroll=${() => this.#scrolled(this.#element.value?.scrollTop ?? 0)}>
      <div role="presentation" .style=${box}>${repeat(
        indices,
        (index) => index - this.#keyed.shift,
        (
          index,
        ) => html`<div class="row" role="option" id="row-${index}" aria-selected=${index === list.selected}
          aria-posinset=${index + 1} aria-setsize=${list.count}
          @click=${() => list.select(index)} @dblclick=${() => list.activate?.(index)}
        >${list.row(index) ?? html`<span class="muted">…</span>`}</div>`,
      )}</div>
    </div>${onPaper(() => printed(list, indices))}`;
  }

  get #height(): number {
    return this.#size?.height ?? 400;
  }

  /** After a leap no row stays, so the new rows take over the old ones' elements. */
  #rekey(indices: number[]): void {
    const { first, shift } = this.#keyed;
    const by = (indices[0] ?? first) - first;
    this.#keyed = { first: first + by, shift: Math.abs(by) < indices.length ? shift : shift + by };
  }

  /** Settles which span the scrollbar covers, and where in it the list is scrolled to. */
  #position({ count, selected }: List, rowHeight: number): void {
    const shown = this.#height / rowHeight;
    let top = this.#base + this.#offset / this.#rowHeight;
    // A list that shrinks keeps its selected row on screen, if it was, and else its last.
    if (shown < this.#shown) {
      const seen = selected !== null && selected >= top - 1 && selected < top + this.#shown;
      this.#wanted ??= seen ? selected : top > 0 ? top + this.#shown - 1 : null;
    }
    this.#shown = shown;
    if (this.#wanted !== null)
      top = clamp(top, this.#wanted + 1 - shown, this.#wanted - this.#above);
    // Until the list has been measured, it is not known how far it must scroll.
    if (this.#size) this.#wanted = null;
    top = clamp(top, 0, count - shown);
    if (top < this.#base + EDGE || top + shown > this.#base + SPAN - EDGE) {
      this.#base = Math.round(top - SPAN / 2);
    }
    this.#base = clamp(this.#base, 0, count - SPAN);
    this.#first = Math.floor(top);
    const next = (top - this.#base) * rowHeight;
    if (Math.abs(next - this.#offset) >= 1) this.#offset = this.#scrollTo = next;
    this.#rowHeight = rowHeight;
  }

  #key(event: KeyboardEvent, { selected, count, select, activate }: List): void {
    const page = Math.max(1, Math.floor(this.#height / this.#rowHeight) - 1);
    const jumps: Record<string, number> = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -page,
      PageDown: page,
      Home: -count,
      End: count,
    };
    const jump = jumps[event.key];
    if (event.key === "Enter" && selected !== null) activate?.(selected);
    if (jump === undefined) return;
    event.preventDefault();
    const from = selected ?? (Math.abs(jump) === count ? 0 : this.#first - jump);
    const index = clamp(from + jump, 0, count - 1);
    select(index);
    this.reveal(index);
    this.#host.requestUpdate();
  }
}

function printed({ label, count, row }: List, indices: number[]): TemplateResult {
  const [first = 0, last = 0] = [indices[0], indices.at(-1)];
  return html`<h3 class="bar">${label} ${grouped(first + 1)} to ${grouped(last + 1)} of ${grouped(count)}</h3>
    ${indices.map((index) => html`<div class="row">${row(index)}</div>`)}`;
}

/** Where the bounds cross, the lower one wins. */
export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}
