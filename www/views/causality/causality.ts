/** The steps as a partial order, in which they can be moved: a stretch of the trace, or a step's past. */

import { css, html, nothing, type TemplateResult } from "lit";
import type { Checked, Step } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { pictureStyles } from "../parts/drawing.ts";
import { grouped } from "../parts/notation.ts";
import { Picture } from "../parts/picture.ts";
import { Query, remember } from "../parts/query.ts";
import { clamp } from "../parts/rows.ts";
import { columnsIn, draw, settingFor } from "./drawing.ts";
import "../run/step.ts";
import { define, View } from "../parts/view.ts";
import type { StepView } from "../run/step.ts";

export class CausalityView extends View {
  static override styles = [
    base,
    pictureStyles,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; }
      .lane { stroke: var(--rule); stroke-dasharray: 1 4; }
      .cause { stroke: var(--line); stroke-width: 1.2; }
      svg .barb { fill: var(--line); }
      .strong .cause { stroke: var(--ink); stroke-width: 1.9; }
      svg .strong .barb { fill: var(--ink); }
      .distant .cause { stroke-dasharray: 3 3; }
      svg .number { fill: var(--muted); font-size: 12px; text-anchor: middle; }
      .part text { font: 14px var(--serif); text-anchor: middle; }
      .body { fill: var(--paper); stroke: var(--line); }
      .before .body, .after .body { fill: var(--sent-wash); stroke: var(--sent); stroke-width: 2; }
      .yours .body { fill: var(--received-wash); stroke: var(--received); }
      .ahead .body { stroke-dasharray: 3 2; }
      .ahead text { fill: var(--muted); }
      .inspector { padding-block: 0.25em; }
    `,
  ];

  readonly #picture = new Picture(this);
  readonly #drawing = remember(draw);
  readonly #setting = remember((checked: Checked | null) =>
    settingFor(
      checked?.entries.filter(({ kind }) => kind === "rule").map(({ name }) => name) ?? [],
    ),
  );
  /** The steps after this one are drawn. */
  #from = 0;
  /** Or else this step is drawn, with the latest of those that led to it. */
  #pastOf: { step: number; history: number } | null = null;
  #seen = { now: -1, selected: 0, columns: 0 };

  readonly #window = new Query(this, () => {
    const { session } = this;
    const { run, history, progress } = session;
    if (run === null || !progress) return null;
    const pastOf = this.#pastOf?.step;
    if (pastOf) return { key: [run, history, pastOf], ask: () => this.#past(run, pastOf) };
    const [from, to] = [this.#from, Math.min(progress.length, this.#from + this.#columns)];
    return { key: [run, history, from, to], ask: () => session.ask("trace", run, from, to) };
  });

  get #columns(): number {
    return clamp(columnsIn(this.#picture.room.width, this.#setting(this.session.checked)), 5, 40);
  }

  protected override willUpdate(): void {
    const { progress, now, selection, history } = this.session;
    if (this.#pastOf?.history !== history) this.#pastOf = null;
    const seen = { now, selected: selection?.step ?? 0, columns: this.#columns };
    // One step of slack on each side lets the arrow keys walk on through the whole trace.
    const show = (step: number) => clamp(this.#from, step + 1 - this.#columns, step - 2);
    if (seen.columns !== this.#seen.columns) this.#from = show(seen.selected || seen.now);
    else if (seen.selected && seen.selected !== this.#seen.selected)
      this.#from = show(seen.selected);
    else if (seen.now !== this.#seen.now) this.#from = show(seen.now);
    this.#from = clamp(this.#from, 0, (progress?.length ?? 0) - this.#columns);
    this.#seen = seen;
  }

  protected override render(): TemplateResult {
    const { session } = this;
    const steps = this.#window.value;
    if (!steps) return this.placeholder(this.#window.error);
    const [first] = steps;
    if (!first) return html`<p class="empty">No steps yet.</p>`;
    const chosen = session.selection?.step ?? null;
    const found = steps.findIndex(({ step }) => step === chosen);
    const drawing = this.#drawing(
      steps,
      chosen,
      session.now,
      this.#setting(session.checked),
      this.#picture.room.height,
    );
    const select = (index: number) => {
      const { step = null, range = null } = steps[index] ?? {};
      session.update({ selection: { step, range } });
    };
    return html`<section aria-label="Causality" @keydown=${this.#key}>
      ${this.#picture.render({
        ...drawing,
        label: "Steps and their causes",
        listable: true,
        selected: found < 0 ? null : found,
        focus: drawing.parts.at(found),
        select,
        drop: (index, onto) => {
          select(index);
          void this.#move(steps[onto]?.step ?? 0);
        },
      })}
      ${this.#bar(first.step, steps.length, chosen)}
      ${chosen ? html`<overhear-step .session=${session}></overhear-step>` : nothing}
    </section>`;
  }

  async #past(run: number, of: number): Promise<Step[]> {
    const steps: Step[] = [];
    const wanted = new Set([of]);
    while (wanted.size > 0 && steps.length < this.#columns) {
      const latest = Math.max(...wanted);
      wanted.delete(latest);
      for (const step of await this.session.ask("trace", run, latest - 1, latest)) {
        steps.unshift(step);
        for (const cause of step.causes) wanted.add(cause);
      }
    }
    return steps;
  }

  #bar(first: number, count: number, chosen: number | null): TemplateResult {
    const showPast = (step: number | null) => () => {
      this.#pastOf = step === null ? null : { step, history: this.session.history };
      this.requestUpdate();
    };
    const pastButton = chosen
      ? html`<button class="small" @click=${showPast(chosen)}>Show only what led to it</button>`
      : nothing;
    if (this.#pastOf) {
      return html`<div class="inspector bar">
        <span class="muted">The latest of what led to step ${grouped(this.#pastOf.step)}.</span><span class="spacer"></span>
        ${chosen === this.#pastOf.step ? nothing : pastButton}
        <button class="small" @click=${showPast(null)}>Show the neighbours</button>
      </div>`;
    }
    const length = this.session.progress?.length ?? 0;
    const last = first + count - 1;
    const turn = (by: number) => () => {
      this.#from += by;
      this.requestUpdate();
    };
    const buttons = html`<button class="small" ?disabled=${first === 1} @click=${turn(-count)}>Earlier</button>
      <button class="small" ?disabled=${last >= length} @click=${turn(count)}>Later</button>`;
    return html`<div class="inspector bar">
      <span class="muted">Steps ${grouped(first)} to ${grouped(last)} of ${grouped(length)}. ${chosen ? "" : "Pick one to see its causes, or drag it."}</span>
      <span class="spacer"></span>${pastButton}
      ${count < length ? buttons : nothing}
    </div>`;
  }

  #key(event: KeyboardEvent): void {
    const step = this.session.selection?.step;
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!event.shiftKey || !by || !step || !(event.target instanceof SVGElement)) return;
    event.preventDefault();
    void this.#move(step + by);
  }

  /** The selected step's panel moves it, since that is where a refusal is explained. */
  async #move(to: number): Promise<void> {
    await this.updateComplete;
    await this.renderRoot.querySelector<StepView>("overhear-step")?.move(to);
  }
}

define("overhear-causality", CausalityView);
