/** The selected step in full: its judgments, its causes, its wait, and moving it in the trace. */

import { css, html, nothing, type TemplateResult } from "lit";
import { messageOf } from "../../engine/protocol.ts";
import type { Step } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { facts, formula, grouped, prose, rewrite } from "../parts/notation.ts";
import { Query } from "../parts/query.ts";
import { define, fieldValue, View } from "../parts/view.ts";

export class StepView extends View {
  static override styles = [
    base,
    css`
      :host { flex: 0 1 auto; max-height: 55%; }
      .inspector { flex: 0 1 auto; min-height: 0; overflow: auto; padding-bottom: 0.4em; }
      .bar { padding-block: 0.25em 0.1em; column-gap: 0.5em; }
      p { padding-inline: 1em; }
      .buttons { display: flex; flex-wrap: wrap; align-items: center; gap: 0.3em; }
    `,
  ];

  /** What came of the last move, and the step that it left selected. */
  #outcome: { step: number; history: number; text: string; refused: boolean } | null = null;

  readonly #step = new Query(this, () => {
    const { session } = this;
    const { run, history, selection } = session;
    const number = selection?.step;
    if (run === null || !number) return null;
    return {
      key: [run, history, number],
      ask: async () => {
        const [step] = await session.ask("trace", run, number - 1, number);
        // A step may be picked by its number alone, and its source is then found here.
        if (step?.range && session.selection === selection && !selection.range) {
          session.update({ selection: { step: number, range: step.range } });
        }
        return step;
      },
    };
  });

  /** Moves the selected step, and says what came of it. */
  async move(to: number): Promise<void> {
    const { session } = this;
    const from = session.selection?.step;
    const length = session.progress?.length ?? 0;
    if (!from || to === from) return;
    const inside = Number.isInteger(to) && to >= 1 && to <= length;
    const moved = inside ? await session.move(from, to) : null;
    if (inside && !moved) return;
    const text = !moved
      ? `The trace has steps 1 to ${grouped(length)}.`
      : (moved.obstacle?.explanation ??
        `Step ${grouped(from)} is now step ${grouped(to)}. ${moved.note ?? ""}`);
    const refused = !moved || moved.obstacle !== null;
    this.#outcome = { step: refused ? from : to, history: session.history, text, refused };
    this.requestUpdate();
  }

  protected override render(): TemplateResult | typeof nothing {
    const { session } = this;
    const step = this.#step.value;
    if (!step) return nothing;
    const number = session.selection?.step ?? step.step;
    const last = this.#outcome;
    const outcome = last?.step === number && last.history === session.history ? last : null;
    return html`<div class="inspector" role="group" aria-label="Selected step">
      <div class="bar">
        <span><b>Step ${grouped(step.step)}</b> (${step.rule}) ${chooserTag(step)}</span>
        <span class="muted">${this.#origins(step)}</span>
        <span class="spacer"></span>
        <span class="buttons screen-only"><button class="small" @click=${() => session.seek(number)}>Go here</button>
        <button class="small" @click=${() => this.#keepCauses(number)}>Only its causes</button>
        <button class="small" @click=${() => this.move(number - 1)}>Move earlier</button>
        <button class="small" @click=${() => this.move(number + 1)}>Move later</button>
        <input class="small" type="number" min="1" aria-label="Move to position" .value=${String(number)}
          @change=${(event: Event) => this.move(Number(fieldValue(event)))}>
        <button class="quiet" aria-label="Deselect" @click=${() => session.update({ selection: null })}>×</button></span>
      </div>
      <p role="status" class=${outcome?.refused ? "error" : ""}>${outcome ? prose(outcome.text) : nothing}</p>
      <p>${rewrite(step)}</p>
      <p class="muted">${step.read.length ? html`Reads ${facts(step.read, step.brief && 0)}.` : nothing}
        ${step.fresh.length ? html`Fresh: ${formula(step.fresh.join(", "))}.` : nothing}</p>
    </div>`;
  }

  /** Replaces the run with one that takes this step, and only what it rests on. */
  async #keepCauses(step: number): Promise<void> {
    const { session } = this;
    if (session.run === null) return;
    try {
      const { trace, choices } = await session.ask("causes", session.run, step);
      await session.open({ ...session.moment, choices, step: trace.length });
      session.update({ selection: { step: trace.length, range: null } });
    } catch (error) {
      session.update({ problem: messageOf(error) });
    }
  }

  #origins({ causes, since, step, by }: Step): TemplateResult {
    const select = (cause: number) =>
      this.session.update({ selection: { step: cause, range: null } });
    const links = causes.map(
      (cause, index) =>
        html`${index ? ", " : ""}<button class="link wording" @click=${() => select(cause)}>${grouped(cause)}</button>`,
    );
    const debt = html` · owed since ${grouped(since)}, so <i>φ</i>(${grouped(since)}) = ${grouped(step)}`;
    return html`${causes.length ? html`caused by ${links}` : "caused by no step"}${by === "outside" ? nothing : debt}`;
  }
}

/** Marks a step that the scheduler did not choose. */
export function chooserTag({ by }: Step): TemplateResult | typeof nothing {
  if (by === "scheduler") return nothing;
  return html`<span class="tag">${by === "outside" ? "your input" : "your choice"}</span>`;
}

define("overhear-step", StepView);
