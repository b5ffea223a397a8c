/** Whether a rewriting system is non-overlapping and interference-free on all that it can reach. */

import { css, html, nothing, type TemplateResult } from "lit";
import type { Analysis, Conflict, Finding } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { counted, grouped, prose } from "../parts/notation.ts";
import { define } from "../parts/view.ts";
import { overlapReport } from "./overlap.ts";
import { MOST_LISTED_STEPS, SurveyView, stepTable, surveyStyles } from "./survey.ts";

export class AnalyzeView extends SurveyView<"analyze"> {
  static override styles = [base, surveyStyles, css`.finding { margin-bottom: 0.8em; }`];

  constructor() {
    super("analyze", {
      region: "Analysis",
      button: "Analyze",
      report: "Findings",
      invitation: html`Analyze explores every multiset that can be reached from the start, looking for instantiations that get in each other's way.`,
    });
  }

  protected override isOpen({ nonOverlapping, interferenceFree }: Analysis): boolean {
    return [nonOverlapping, interferenceFree].some(({ answer }) => answer === "unknown");
  }

  protected override report(found: Analysis): TemplateResult {
    const { nonOverlapping, interferenceFree, multisets, depth, steps, budget } = found;
    return html`${this.#finding("non-overlapping", nonOverlapping)}${this.#finding("interference-free", interferenceFree)}
      <p class="small muted" ?hidden=${multisets === 0}>Saw ${counted(multisets, "multiset")}, up to ${counted(depth, "step")} deep, in ${grouped(steps)} of ${grouped(budget)} steps.</p>`;
  }

  #finding(property: string, { answer, explanation, conflict }: Finding): TemplateResult {
    return html`<div class="finding" role="group" aria-label=${property}>
      <p class="verdict" role="status"><span>${property}: <b class=${answer}>${answer}</b></span></p>
      <p>${prose(explanation)}</p>
      ${conflict ? this.#conflict(conflict) : nothing}
    </div>`;
  }

  #conflict({ trace, choices, overlap }: Conflict): TemplateResult {
    const table = stepTable(trace.slice(-MOST_LISTED_STEPS), "a shortest trace to the conflict");
    return html`${trace.length ? table : nothing}${overlapReport(overlap)}
      <p><button @click=${() => this.load(choices, trace.length, "schedule")}>Load the conflict</button></p>`;
  }
}

define("overhear-analyze", AnalyzeView);
