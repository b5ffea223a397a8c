/** Run, pause, step and reset; the timeline; the speed and the scheduler; how the run stands. */

import { css, html, noChange, nothing, svg, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Speed } from "../../engine/pace.ts";
import { isCount } from "../../engine/program.ts";
import type { Gap, Progress } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { schedulerFields } from "../parts/fields.ts";
import { counted, grouped, prose, sequent, statusWord } from "../parts/notation.ts";
import { define, fieldValue, View } from "../parts/view.ts";

const SPEEDS: [Speed, string][] = [
  ["gathering", "speeding up"],
  [1, "1 a second"],
  [4, "4 a second"],
  [20, "20 a second"],
  [200, "200 a second"],
  [5000, "5,000 a second"],
  [Infinity, "full speed"],
];

const ICONS = {
  Run: "M3 1l10 6-10 6z",
  Pause: "M2.5 1.5h3.2v11h-3.2zM8.3 1.5h3.2v11h-3.2z",
  Back: "M12.5 2l-8 5 8 5zM1.5 2h2v10h-2z",
  Step: "M1.5 2l8 5-8 5zM10.5 2h2v10h-2z",
  Reset: "M7 2.5V0L3 3.3l4 3.3V4.1a3.9 3.9 0 1 1-3.9 3.9H1.5A5.5 5.5 0 1 0 7 2.5z",
};

export class ControlsView extends View {
  static override properties = { compact: { type: Boolean, reflect: true } };
  static override styles = [
    base,
    css`
      :host { flex: none; container-type: inline-size; }
      .buttons { display: flex; gap: 0.3em; }
      .buttons button { display: inline-flex; align-items: center; gap: 0.4em; }
      .buttons svg { width: 0.75em; height: 0.75em; fill: currentColor; }
      .settings { display: flex; flex-wrap: wrap; gap: inherit; margin-inline-start: auto; }
      .idle { color: var(--muted); }
      .timeline { padding-top: 0; }
      input[type="range"] { flex: 1 1 8em; min-width: 0; height: 24px; margin: 0; cursor: pointer; }
      .status { flex: 0 1 13.5em; color: var(--muted); font-variant-numeric: tabular-nums; text-align: end; }
      .ended { color: var(--ink); font-weight: 600; }
      .problem { padding: 0 1em 0.5em; white-space: pre-line; overflow-wrap: anywhere; }
      .gaps { max-height: 5.4em; overflow: auto; padding: 0 1em 0.4em; overflow-wrap: anywhere; }
      :host([compact]) input[type="range"] { flex-basis: 2em; }
      :host([compact]) .status { flex-basis: auto; }
      @container (width < 30em) {
        .buttons { flex: 1 1 100%; }
        .buttons button { flex: 1; justify-content: center; padding-inline: 0.3em; gap: 0.25em; }
        .status { flex-basis: 100%; text-align: start; }
        .settings { margin-inline-start: 0; }
      }
      @media print {
        .buttons { display: none; }
        .settings { margin: 0; }
        .status { flex: auto; text-align: start; }
      }
      @container (width < 23em) {
        .buttons svg { display: none; }
      }
    `,
  ];

  /** One line, without the speed and the scheduler. */
  declare compact: boolean;
  /** The reader is typing a step's number, which a run that moves must not write over. */
  #typing = false;

  protected override render(): TemplateResult {
    const { session } = this;
    const { progress, moving, destination } = session;
    const step = destination ?? progress?.steps ?? 0;
    const problem = session.problem ?? (progress?.limit && `Paused: ${progress.limit}.`);
    const buttons = html`<div class="buttons">
      ${button("Run", () => session.play(), moving ? "idle" : "primary")}
      ${button("Pause", () => session.pause(), moving ? "primary" : "idle")}
      ${button("Back", () => session.seek(step - 1), step ? "" : "idle")}
      ${button("Step", () => session.step())}
      ${button("Reset", () => session.reset())}
    </div>`;
    const slider = html`<input type="range" aria-label="Timeline" min="0" max=${progress?.length ?? 0}
      .value=${live(String(step))} aria-valuetext="step ${grouped(step)} of ${grouped(progress?.length ?? 0)}"
      @input=${(event: Event) => session.seek(Number(fieldValue(event)))}>`;
    const status = html`<span class="status small" role="status" aria-live=${moving ? "off" : "polite"}>${this.#status(progress)}</span>`;
    return html`
      ${
        this.compact
          ? html`<div class="bar">${buttons}${slider}${status}</div>`
          : html`<div class="bar">${buttons}<div class="settings">${this.#settings()}</div></div>
            <div class="bar timeline">${slider}${this.#stepField(step)}${status}</div>`
      }
      ${problem ? html`<p class="problem error small" role="alert">${prose(problem)}</p>` : nothing}
      ${progress?.gaps?.length ? html`<ul class="gaps small" aria-label="Gaps reached">${progress.gaps.map((gap) => this.#gap(gap))}</ul>` : nothing}
    `;
  }

  #gap({ range, line, column, judgment }: Gap): TemplateResult {
    const { session } = this;
    const show = () => session.update({ selection: { step: null, range } });
    const place =
      line > session.hiddenLines
        ? html`at <button class="link wording" @click=${show}>${line - session.hiddenLines}:${column}</button>`
        : "in the prelude";
    return html`<li>Reached the gap ${place}, where ${sequent(judgment, 1)}</li>`;
  }

  #stepField(step: number): TemplateResult {
    const setTyping = (typing: boolean) => {
      this.#typing = typing;
      this.requestUpdate();
    };
    const go = (event: Event) => {
      const wanted = Number(fieldValue(event));
      setTyping(false);
      if (isCount(wanted)) void this.session.seek(wanted);
    };
    return html`<input class="small screen-only" type="number" min="0" aria-label="Go to step" .value=${this.#typing ? noChange : live(String(step))}
      @focus=${() => setTyping(this.session.moving)} @input=${() => setTyping(true)} @blur=${() => setTyping(false)} @change=${go}>`;
  }

  #settings(): TemplateResult {
    const { session } = this;
    const setSpeed = (event: Event) =>
      session.update({ speed: SPEEDS[Number(fieldValue(event))]?.[0] ?? "gathering" });
    return html`
      <label class="small screen-only"><span class="muted">Speed</span><select aria-label="Speed" @change=${setSpeed}>
        ${SPEEDS.map(([speed, name], index) => html`<option value=${index} .selected=${live(speed === session.speed)}>${name}</option>`)}
      </select></label>
      ${schedulerFields(session.program, (settings) => session.reset(settings))}
    `;
  }

  #status(progress: Progress | null): TemplateResult | string {
    const errors = this.session.checked?.diagnostics.length;
    if (errors) return html`<span class="error">${counted(errors, "error")} to fix first</span>`;
    if (!progress) return this.session.problem ? "no run" : "starting…";
    const { status, steps, length, canAdvance } = progress;
    const after = `after ${counted(steps, "step")}`;
    if (this.session.moving) return `running: ${counted(steps, "step")}`;
    if (steps < length) return `at step ${grouped(steps)} of ${grouped(length)}`;
    if (steps === 0 && progress.awaitsInput)
      return html`<span class="ended">waiting for input</span>`;
    if (status !== "stopped")
      return html`<span class="ended">${statusWord(progress)} ${after}</span>`;
    if (!canAdvance) return `all starved ${after}`;
    return steps === 0 ? "ready" : `paused ${after}`;
  }
}

function button(name: keyof typeof ICONS, act: () => unknown, look = ""): TemplateResult {
  return html`<button class=${look} @click=${act}><svg viewBox="0 0 14 14" aria-hidden="true">${svg`<path d=${ICONS[name]}/>`}</svg>${name}</button>`;
}

define("overhear-controls", ControlsView);
