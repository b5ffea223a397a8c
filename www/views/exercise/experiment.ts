/** The experiment that refuted a goal, played on the reader's own program. */

import { css, html, type PropertyValues, type TemplateResult } from "lit";
import { Session } from "../../engine/session.ts";
import type { MarkedGoal } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import "../conversation/conversation.ts";
import "../observation/observation.ts";
import { define, View } from "../parts/view.ts";
import "../run/controls.ts";
import "../run/trace.ts";

/** A run longer than this is not worth watching step by step. */
const WATCHABLE_STEPS = 3000;

export class ExperimentView extends View {
  static override properties = { experiment: { attribute: false } };
  static override styles = [
    base,
    css`
      :host { border: 1px solid var(--rule); border-radius: 0.3em; --overhear-picture-height: 9em; --overhear-list-height: 9em; }
      overhear-controls { background: var(--wash); }
      overhear-observation, overhear-conversation, overhear-trace { flex: none; border-top: 1px solid var(--rule); }
      overhear-conversation { --overhear-picture-height: 17em; --overhear-list-height: 17em; }
    `,
  ];

  declare experiment: NonNullable<MarkedGoal["watch"]>;
  #played: Session | null = null;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#played?.dispose();
    this.#played = null;
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (this.#played && !changed.has("experiment")) return;
    const { engine, program, paper, hiddenLines } = this.session;
    const { source, proc, choices, steps } = this.experiment;
    this.#played?.dispose();
    const played = new ExperimentSession(engine, hiddenLines);
    this.#played = played;
    played.update({ paper, speed: steps > WATCHABLE_STEPS ? Infinity : "gathering" });
    void played.open({ source, language: program.language, proc, choices });
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    void (still ? played.seek(steps) : played.play(steps));
  }

  protected override render(): TemplateResult {
    const played = this.#played;
    const steps =
      this.session.program.language === "sill"
        ? html`<overhear-conversation label="Conversation in the experiment" .session=${played}></overhear-conversation>`
        : html`<overhear-trace brief label="Steps of the experiment" .session=${played}></overhear-trace>`;
    return html`<overhear-controls compact .session=${played}></overhear-controls>
      <overhear-observation compact label="Result of the experiment" .session=${played}></overhear-observation>
      ${steps}`;
  }
}

/** It counts lines as the reader's session does. */
class ExperimentSession extends Session {
  readonly #hiddenLines: number;

  constructor(engine: Session["engine"], hiddenLines: number) {
    super(engine);
    this.#hiddenLines = hiddenLines;
  }

  override get hiddenLines(): number {
    return this.#hiddenLines;
  }
}

define("overhear-experiment", ExperimentView);
