/** The run beside a second run of the same program, which keeps in step under another scheduler. */

import { css, html, nothing, type TemplateResult } from "lit";
import { SecondRun } from "../../engine/second-run.ts";
import type { Session } from "../../engine/session.ts";
import type { Correspondence } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { type Scheduling, schedulerFields } from "../parts/fields.ts";
import { counted, fact, grouped, prose, statusWord } from "../parts/notation.ts";
import { Query } from "../parts/query.ts";
import { define, View } from "../parts/view.ts";
import { column, columnStyles } from "./two-runs.ts";

/** Longer runs are related only when the reader asks. */
const RELATED_UNASKED = 20_000;

export class SideBySideView extends View {
  static override styles = [
    base,
    columnStyles,
    css`
      :host { overflow-y: auto; }
      .inspector { max-height: 9em; min-height: 4.2em; overflow: auto; padding: 0.4em 1em; }
      summary { min-height: 24px; color: var(--muted); cursor: pointer; }
      .answers { display: flex; flex-wrap: wrap; gap: 0 1.6em; }
    `,
  ];

  #second: SecondRun | null = null;
  #chosen: Scheduling | null = null;
  #selected: number | null = null;
  #askedAt = -1;

  readonly #relation = new Query(this, () => {
    const { session } = this;
    const second = this.#second;
    const [run, other] = [session.run, second?.run ?? null];
    if (run === null || other === null || !second || !session.checked) return null;
    const long = session.now > RELATED_UNASKED;
    if (long && this.#askedAt !== session.revision) return null;
    const key = [run, other, session.revision, second.revision];
    return { key, ask: () => session.ask("relate", run, other) };
  });

  /** Until the reader chooses, the second run is unfair beside a fair one, and else fair. */
  get #scheduling(): Scheduling {
    const scheduler = this.session.program.scheduler === "fair" ? "unfair" : "fair";
    return this.#chosen ?? { scheduler, seed: 1 };
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#second?.dispose();
    this.#second = null;
  }

  protected override willUpdate(): void {
    const { session } = this;
    if (!this.#second) {
      this.#second = new SecondRun(session);
      this.#second.subscribe(() => this.requestUpdate());
    }
    this.#second.follow(this.#scheduling);
    this.#mirrorSelection(this.#second);
  }

  /** A step that is picked on one side is picked on the other too. */
  #mirrorSelection(second: Session): void {
    const steps = this.#relation.value?.steps ?? [];
    const [here, there] = [this.session.selection?.step ?? null, second.selection?.step ?? null];
    const counterpart = here === null ? null : (steps[here - 1] ?? null);
    if (here !== this.#selected) {
      this.#selected = here;
      second.update({ selection: { step: counterpart, range: null } });
    } else if (there !== null && there !== counterpart && second.selection?.range) {
      this.#selected = steps.indexOf(there) + 1 || null;
      const { range } = second.selection;
      second.update({ selection: { step: there, range: null } });
      this.session.update({ selection: { step: this.#selected, range } });
    }
  }

  protected override render(): TemplateResult {
    const { session } = this;
    const second = this.#second;
    if (!second || session.run === null) return this.placeholder();
    const { scheduler } = session.program;
    const own = session.choices.some(({ action }) => action.kind !== "send")
      ? ", with your choices"
      : "";
    const reschedule = (scheduling: Scheduling) => {
      this.#chosen = scheduling;
      this.requestUpdate();
    };
    return html`<div class="columns">
        ${column({
          session,
          side: "Left",
          heading: html`<span><b>${scheduler}</b>${own}</span>${standing(session)}`,
          counterparts: this.#relation.value?.steps,
        })}
        ${column({
          session: second,
          side: "Right",
          heading: html`${schedulerFields(this.#scheduling, reschedule, "Second")}${standing(second)}`,
        })}
      </div>
      <section class="inspector" aria-label="How the runs relate" tabindex="0">${lag(second)}${this.#account()}</section>`;
  }

  #account(): TemplateResult {
    const { value, error } = this.#relation;
    if (value) return related(value);
    if (error) return html`<p class="error">${error}</p>`;
    const ask = () => {
      this.#askedAt = this.session.revision;
      this.requestUpdate();
    };
    const long = this.session.now > RELATED_UNASKED;
    return long && this.#askedAt !== this.session.revision
      ? html`<p>Past ${grouped(RELATED_UNASKED)} steps this takes a moment. <button class="small" @click=${ask}>Relate the two</button></p>`
      : html`<p class="muted">…</p>`;
  }
}

/** How far a run has got, for a column's heading. */
export function standing({ progress, problem }: Session): TemplateResult {
  const ended = progress && progress.status !== "stopped" ? `${statusWord(progress)} after ` : "";
  return html`<span class="spacer"></span>
    <span class="small ${problem ? "error" : "muted"}">${problem ?? (progress ? ended + counted(progress.steps, "step") : "")}</span>`;
}

function lag({ behind }: SecondRun): TemplateResult | typeof nothing {
  return behind > 0
    ? html`<p><b>The second run has yet to take ${counted(behind, "input")} of yours,</b> and will when it is ready.</p>`
    : nothing;
}

function related(relation: Correspondence): TemplateResult {
  const { ended, permutation, unionEquivalent, onlyHere, onlyThere, explanation } = relation;
  const only = (side: string, texts: string[]) =>
    texts.length > 0
      ? html`<details><summary>Seen only on the ${side}</summary><ul>${texts.map((text) => html`<li>${fact(text)}</li>`)}</ul></details>`
      : nothing;
  const soFar = ended ? "" : " so far";
  return html`<p class="answers">
      <span>Permutations of each other${soFar}: <b>${permutation}</b></span>
      <span>Union-equivalent${soFar}: <b>${unionEquivalent}</b></span>
    </p>
    <p>${prose(explanation)}</p>
    ${only("left", onlyHere)}${only("right", onlyThere)}`;
}

define("overhear-side-by-side", SideBySideView);
