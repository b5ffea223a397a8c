/** The steps as a partial order, in which they can be moved: a stretch of the trace, or a step's past. */

import { css, html, nothing, type TemplateResult } from "lit";
import type { PictureOptions, Step } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { pictureStyles } from "../parts/drawing.ts";
import { grouped } from "../parts/notation.ts";
import { offerScene } from "../parts/on-screen.ts";
import { Picture } from "../parts/picture.ts";
import { Query } from "../parts/query.ts";
import "../run/step.ts";
import { define, View } from "../parts/view.ts";
import type { StepView } from "../run/step.ts";

export class CausalityView extends View {
  static override styles = [
    base,
    pictureStyles,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; }
      .inspector { padding-block: 0.25em; }
    `,
  ];

  readonly #picture = new Picture(this);
  /** The engine draws the steps after `from`, and moves them as little as it must to `reveal` one. */
  #window: Pick<PictureOptions, "from" | "reveal"> = {};
  /** Or else this step is drawn, with the latest of those that led to it. */
  #pastOf: { step: number; history: number } | null = null;
  #seen = { now: -1, selected: 0, width: 0 };

  readonly #drawn = new Query(this, () => {
    const { session } = this;
    const { run, history, progress, now, selection } = session;
    if (run === null || !progress) return null;
    const [{ room }, pastOf, selected] = [this.#picture, this.#pastOf?.step, selection?.step];
    const options = { view: "causality", ...room, ...this.#window, pastOf, selected } as const;
    const ask = async () => {
      const { scene, steps } = await session.ask("picture", run, options);
      const parts = scene.parts.map((part) => ({
        ...part,
        label: describe(steps[part.item] as Step),
      }));
      return { scene, room, parts, steps, pastOf };
    };
    return { key: [run, history, now, progress.length, room, this.#window, pastOf, selected], ask };
  });

  constructor() {
    super();
    offerScene(this, () => ["causality", this.#drawn.value?.scene]);
  }

  protected override willUpdate(): void {
    const { now, selection, history } = this.session;
    if (this.#pastOf?.history !== history) this.#pastOf = null;
    const seen = { now, selected: selection?.step ?? 0, width: this.#picture.room.width };
    const { steps, pastOf } = this.#drawn.value ?? {};
    const from = steps?.[0] && !pastOf ? steps[0].step - 1 : this.#window.from;
    const isPicked = seen.selected && seen.selected !== this.#seen.selected;
    if (isPicked || seen.width !== this.#seen.width)
      this.#window = { from, reveal: seen.selected || now };
    else if (now !== this.#seen.now) this.#window = { from, reveal: now };
    this.#seen = seen;
  }

  protected override render(): TemplateResult {
    const { session } = this;
    const { value, error } = this.#drawn;
    if (!value) return this.placeholder(error);
    const { scene, room, parts, steps } = value;
    const [first] = steps;
    if (!first) return html`<p class="empty">No steps yet.</p>`;
    const chosen = session.selection?.step ?? null;
    const found = steps.findIndex(({ step }) => step === chosen);
    const select = (index: number) => {
      const { step = null, range = null } = steps[index] ?? {};
      session.update({ selection: { step, range } });
    };
    return html`<section aria-label="Causality" @keydown=${this.#key}>
      ${this.#picture.render({
        scene,
        room,
        parts,
        label: "Steps and their causes",
        listable: true,
        selected: found < 0 ? null : found,
        focus: parts.at(found),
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
      this.#window = { from: Math.max(0, first - 1 + by) };
      this.requestUpdate();
    };
    const buttons = html`<button class="small" ?disabled=${first === 1} @click=${turn(-count)}>Earlier</button>
      <button class="small" ?disabled=${last >= length} @click=${turn(count)}>Later</button>`;
    return html`<div class="inspector bar">
      <span class="muted">Steps ${grouped(first)} to ${grouped(last)} of ${grouped(length)}. <span class="screen-only">${chosen ? "" : "Pick one to see its causes, or drag it."}</span></span>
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

function describe({ step, rule, causes }: Step): string {
  return `step ${step}, ${rule}, caused by ${causes.join(" and ") || "no step"}`;
}

define("overhear-causality", CausalityView);
