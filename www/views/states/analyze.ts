/** Whether a rewriting system is non-overlapping and interference-free on all that it can reach. */

import { css, html, nothing, type TemplateResult } from "lit";
import type { Analysis, Conflict, Finding } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { budgetField } from "../parts/fields.ts";
import { counted, grouped, prose, rewrite } from "../parts/notation.ts";
import { reportStyles } from "../parts/report.ts";
import { Search } from "../parts/search.ts";
import { define, View } from "../parts/view.ts";
import { overlapReport } from "./overlap.ts";

const RAISE = 10;
const MOST_LISTED_STEPS = 50;

export class AnalyzeView extends View {
  static override properties = { autorun: { type: Boolean } };
  static override styles = [
    base,
    reportStyles,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; }
      .finding { display: flex; flex-direction: column; gap: 0.5em; margin-bottom: 0.8em; }
    `,
  ];

  /** Analyzes the program without being asked, once. */
  declare autorun: boolean;

  readonly #search = new Search(this, "analyze");
  #budget: number | null = null;
  #source: string | null = null;

  protected override willUpdate(): void {
    const { program, checked } = this.session;
    if (program.source !== this.#source) this.#search.clear();
    if (this.autorun && this.#source === null && checked) this.#analyze();
  }

  protected override render(): TemplateResult {
    const { result } = this.#search;
    const invitation = html`<p class="empty">Analyze explores every multiset that can be reached from the start, looking for instantiations that get in each other's way.</p>`;
    return html`<section aria-label="Analysis">
      <div class="bar question">
        ${budgetField(this.#budget, (budget) => {
          this.#budget = budget;
        })}
        <button class="primary" @click=${this.#analyze}>Analyze</button>
      </div>
      <div class="report scroll" tabindex="0" role="group" aria-label="Findings">
        ${this.#search.render() ?? (result ? this.#findings(result) : invitation)}
      </div>
    </section>`;
  }

  #analyze(): void {
    this.#source = this.session.program.source;
    void this.#search.start(this.#source, this.#budget);
  }

  #findings({
    nonOverlapping,
    interferenceFree,
    multisets,
    depth,
    steps,
    budget,
  }: Analysis): TemplateResult {
    const raise = () => {
      this.#budget = Math.min(budget * RAISE, Number.MAX_SAFE_INTEGER);
      this.#analyze();
    };
    const open = [nonOverlapping, interferenceFree].some(({ answer }) => answer === "unknown");
    return html`${this.#finding("non-overlapping", nonOverlapping)}${this.#finding("interference-free", interferenceFree)}
      <p class="small muted" ?hidden=${multisets === 0}>Saw ${counted(multisets, "multiset")}, up to ${counted(depth, "step")} deep, in ${grouped(steps)} of ${grouped(budget)} steps.</p>
      ${open ? html`<p><button @click=${raise}>Try ${RAISE} times the budget</button></p>` : nothing}`;
  }

  #finding(property: string, { answer, explanation, conflict }: Finding): TemplateResult {
    return html`<div class="finding" role="group" aria-label=${property}>
      <p class="verdict" role="status"><span>${property}: <b class=${answer}>${answer}</b></span></p>
      <p>${prose(explanation)}</p>
      ${conflict ? this.#conflict(conflict) : nothing}
    </div>`;
  }

  #conflict({ trace, choices, overlap }: Conflict): TemplateResult {
    const load = () => {
      const { session } = this;
      void session.open({ ...session.program, scheduler: "fair", choices, step: trace.length });
      this.dispatchEvent(
        new CustomEvent("show", { detail: "schedule", bubbles: true, composed: true }),
      );
    };
    const rows = trace
      .slice(-MOST_LISTED_STEPS)
      .map(
        (step) =>
          html`<tr><td class="tight">${grouped(step.step)}</td><td class="tight">${step.rule}</td><td>${rewrite(step)}</td></tr>`,
      );
    const table = html`<table aria-label="A shortest trace to the conflict">
      <thead><tr><th>step</th><th>rule</th><th class="wide">a shortest trace to the conflict</th></tr></thead><tbody>${rows}</tbody></table>`;
    return html`${rows.length ? table : nothing}${overlapReport(overlap)}
      <p><button @click=${load}>Load the conflict</button></p>`;
  }
}

define("overhear-analyze", AnalyzeView);
