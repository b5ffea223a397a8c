/** The steps of a run, one to a row, as the paper writes them. */

import { css, html, nothing, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import type { Step } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { briefRewrite, grouped } from "../parts/notation.ts";
import { Query } from "../parts/query.ts";
import { Rows, rowStyles } from "../parts/rows.ts";
import { define, View } from "../parts/view.ts";
import { chooserTag } from "./step.ts";

/** How many steps are kept on screen before the current one. */
const CONTEXT = 4;

interface Page {
  run: number;
  history: number;
  steps: Step[];
  from: number;
  length: number;
  now: number;
  /** The step that the page was fetched to show. */
  anchor: number | null;
}

export class TraceView extends View {
  static override properties = {
    label: {},
    brief: { type: Boolean },
    counterparts: { attribute: false },
  };
  static override styles = [
    base,
    rowStyles,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; }
      .number { flex: none; min-width: var(--digits); color: var(--muted); font-variant-numeric: tabular-nums; text-align: end; }
      .rule { flex: none; min-width: 3.2em; max-width: 9em; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
      .narrow .rule { min-width: 2.5em; max-width: 5em; }
      .row:has(.now) { box-shadow: inset 0 -2px var(--sent); }
      .now { color: var(--sent); font-weight: 600; }
      .row:has(.ahead), .row:has(.ahead) .head { color: var(--muted); font-weight: 400; font-style: italic; }
    `,
  ];

  /** The region's name, where there are several. */
  declare label: string | undefined;
  /** Leaves out the account of the selected step. */
  declare brief: boolean;
  /** For each step, its number in another run. */
  declare counterparts: (number | null)[] | undefined;

  readonly #rows = new Rows(this);
  /** The step to bring on screen. */
  #anchor: number | null = null;
  #seen = { run: 0, now: -1, selected: 0 };
  #shown: Page | null = null;
  /** The reader scrolled away while the run was playing. */
  #strayed = false;

  readonly #page: Query<Page> = new Query<Page>(this, () => {
    const { session } = this;
    const { run, progress, history, now } = session;
    if (run === null || !progress) return null;
    const anchor = this.#anchor;
    const row = anchor === null ? null : Math.max(0, anchor - 1);
    const { from, limit } = this.#rows.window(row);
    const needed = this.#rows.needed(row);
    const { length } = progress;
    return {
      key: [run, history, from, limit, length, now, anchor],
      ask: async () => {
        const held = this.#page.value;
        const page = { run, history, length, now, anchor };
        // Steps are described by replaying them, so those in hand are used while they do.
        const covered =
          held?.run === run &&
          held.history === history &&
          held.from <= needed.from &&
          held.from + held.steps.length >= Math.min(needed.to, length);
        if (covered) return { ...held, ...page };
        return { ...page, from, steps: await session.ask("trace", run, from, from + limit) };
      },
    };
  });

  protected override willUpdate(): void {
    const { run, now, selection, playing } = this.session;
    const seen = { run: run ?? 0, now, selected: selection?.step ?? 0 };
    const moved = seen.run !== this.#seen.run || seen.now !== this.#seen.now;
    if (!playing) this.#strayed = false;
    const page = this.#page.value;
    if (page && page !== this.#shown && page.anchor !== null) {
      this.#rows.reveal(Math.max(0, page.anchor - 1), page.anchor === page.now ? CONTEXT : 0);
      if (page.anchor === this.#anchor) this.#anchor = null;
    }
    this.#shown = page;
    if (seen.selected && seen.selected !== this.#seen.selected) {
      this.#anchor = seen.selected;
      this.#strayed = playing;
    } else if (moved && !this.#strayed) this.#anchor = seen.now;
    this.#seen = seen;
  }

  protected override render(): TemplateResult {
    const { session } = this;
    const stray = () => {
      this.#strayed = true;
    };
    const listener = { handleEvent: stray, passive: true };
    const detailed = !this.brief && session.run !== null && session.selection?.step;
    return html`<section aria-label=${this.label ?? "Trace"} @wheel=${listener} @touchmove=${listener}
      .style=${`--digits:${grouped(this.#page.value?.length ?? 0).length * 0.5}em`}>
      ${this.#list()}
      ${detailed ? html`<overhear-step .session=${session}></overhear-step>` : nothing}
    </section>`;
  }

  #list(): TemplateResult {
    const { session } = this;
    const page = this.#page.value;
    if (!page) return this.placeholder(this.#page.error);
    if (page.length === 0) {
      return html`<p class="empty">${session.progress?.canAdvance ? "No steps yet." : "No step applies."}</p>`;
    }
    const stepAt = (index: number) => page.steps[index - page.from];
    return this.#rows.render({
      label: "Steps",
      count: page.length,
      selected: session.selection?.step ? session.selection.step - 1 : null,
      row: (index) => {
        const step = stepAt(index);
        return step ? this.#row(step, page.now) : null;
      },
      select: (index) =>
        session.update({ selection: { step: index + 1, range: stepAt(index)?.range ?? null } }),
      activate: (index) => session.seek(index + 1),
    });
  }

  #row(step: Step, now: number): TemplateResult {
    const when = step.step === now ? "now" : step.step > now ? "ahead" : "";
    const other = this.counterparts?.[step.step - 1];
    return html`<span class="number ${when} ${this.underCursor(step.range) ? "linked" : ""}">${grouped(step.step)}</span>
      <span class="rule">${step.rule}</span> ${chooserTag(step)}
      <span class="text">${guard([step], () => briefRewrite(step))}</span>
      ${other === undefined ? nothing : html`<span class="muted small">${other === null ? "no match" : `↔ ${grouped(other)}`}</span>`}`;
  }
}

define("overhear-trace", TraceView);
