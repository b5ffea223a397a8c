/** What Analyze and Explore share: a search of all that a rewriting system can reach, within a budget. */

import { css, html, nothing, type TemplateResult } from "lit";
import type { Result } from "../../engine/protocol.ts";
import type { Choice, Step } from "../../package/index.ts";
import { budgetField } from "../parts/fields.ts";
import { grouped, rewrite } from "../parts/notation.ts";
import { reportStyles } from "../parts/report.ts";
import { Search } from "../parts/search.ts";
import { View } from "../parts/view.ts";

const RAISE = 10;
export const MOST_LISTED_STEPS = 50;

export const surveyStyles = css`
  ${reportStyles}
  section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; }
  .finding { display: flex; flex-direction: column; gap: 0.5em; }
`;

/** The names of the region, of its button and of its report, and what stands there before a search. */
interface Wording {
  region: string;
  button: string;
  report: string;
  invitation: TemplateResult;
}

export abstract class SurveyView<M extends "analyze" | "explore"> extends View {
  static override properties = { autorun: { type: Boolean } };

  /** Searches without being asked, once. */
  declare autorun: boolean;

  readonly #search: Search<"analyze" | "explore">;
  readonly #wording: Wording;
  #budget: number | null = null;
  #source: string | null = null;

  constructor(method: M, wording: Wording) {
    super();
    this.#search = new Search<"analyze" | "explore">(this, method);
    this.#wording = wording;
  }

  protected abstract report(found: Result<M>): TemplateResult;

  /** Whether a larger budget might answer more. */
  protected abstract isOpen(found: Result<M>): boolean;

  protected override willUpdate(): void {
    const { program, checked } = this.session;
    if (program.source !== this.#source) this.#search.clear();
    if (this.autorun && this.#source === null && checked) this.#start();
  }

  protected override render(): TemplateResult {
    const { region, button, report, invitation } = this.#wording;
    const found = this.#search.result as Result<M> | null;
    const setBudget = (budget: number | null) => {
      this.#budget = budget;
    };
    return html`<section aria-label=${region}>
      <div class="bar question">
        ${budgetField(this.#budget, setBudget)}
        <button class="primary" @click=${this.#start}>${button}</button>
      </div>
      <div class="report scroll" tabindex="0" role="group" aria-label=${report}>
        ${this.#search.render() ?? (found ? this.#found(found) : html`<p class="empty">${invitation}</p>`)}
      </div>
    </section>`;
  }

  /** Makes the run the one that `choices` steer, at `step`, and asks for a view of it. */
  protected load(choices: Choice[], step: number, view: string): Promise<void> {
    this.dispatchEvent(new CustomEvent("show", { detail: view, bubbles: true, composed: true }));
    return this.session.open({ ...this.session.program, scheduler: "fair", choices, step });
  }

  #found(found: Result<M>): TemplateResult {
    const raise = () => {
      this.#budget = Math.min(found.budget * RAISE, Number.MAX_SAFE_INTEGER);
      this.#start();
    };
    return html`${this.report(found)}
      ${this.isOpen(found) ? html`<p><button @click=${raise}>Try ${RAISE} times the budget</button></p>` : nothing}`;
  }

  #start(): void {
    this.#source = this.session.program.source;
    void this.#search.start(this.#source, this.#budget);
  }
}

/** Steps after `loopFrom` are marked as those that repeat. */
export function stepTable(steps: Step[], title: string, loopFrom = Infinity): TemplateResult {
  const row = (step: Step) => html`<tr class=${step.step > loopFrom ? "loop" : ""}>
    <td class="tight">${grouped(step.step)}</td><td class="tight">${step.rule}</td><td>${rewrite(step)}</td></tr>`;
  return html`<table aria-label=${title}>
    <thead><tr><th>step</th><th>rule</th><th class="wide">${title}</th></tr></thead><tbody>${steps.map(row)}</tbody></table>`;
}
