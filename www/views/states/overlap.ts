/** The overlap Ω of what is applicable, and who fails to preserve it. */

import { html, nothing, type TemplateResult } from "lit";
import type { Overlap } from "../../package/index.ts";
import { fact, facts, grouped, rewrite } from "../parts/notation.ts";

export function overlapReport(overlap: Overlap): TemplateResult {
  const partial = overlap.partial
    ? " This speaks only of those that were found before a limit was reached."
    : "";
  if (overlap.nonOverlapping) {
    return html`<p>Ω = ∅: the applicable instantiations do not overlap, so they commute.${partial}</p>`;
  }
  const shortages = overlap.facts.map(
    ({ fact: text, present, wanted }, index) =>
      html`${index ? "; " : ""}${fact(text)} <span class="muted">(${grouped(wanted)} wanted, ${grouped(present)} present)</span>`,
  );
  const culprits = overlap.culprits.map(
    ({ instantiation, facts: lost }) => html`<tr>
      <td class="tight">${instantiation.rule}</td><td>${rewrite(instantiation)}</td><td>${facts(lost)}</td></tr>`,
  );
  const table = html`<table aria-label="Instantiations that fail to preserve the overlap">
    <thead><tr><th>rule</th><th class="wide">instantiation</th><th class="wide">does not give back</th></tr></thead>
    <tbody>${culprits}</tbody></table>`;
  return html`<p>Ω holds ${shortages}.
      ${overlap.commutes ? "They overlap, yet every order of them is a trace: they commute." : "Not every order of them is a trace: they do not commute."}${partial}</p>
    ${culprits.length ? table : nothing}`;
}
