/** What stands behind a verdict on a pair or a law: a witness, a proof, or what was tried. */

import { css, html, nothing, type TemplateResult } from "lit";
import type { Comparison, Effort, Witness } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { counted, grouped, prose } from "../parts/notation.ts";
import { reportStyles } from "../parts/report.ts";
import { define, View } from "../parts/view.ts";
import { checkedByKernel, downloadProof } from "./kernel.ts";
import "./witness.ts";
import "./relation.ts";

const RAISE = 10;

type Found = Omit<Comparison, "verdict" | "proof">;

/** It fires `raise`, with a budget, to ask for another try. */
export class EvidenceView extends View {
  static override properties = {
    found: { attribute: false },
    proof: { attribute: false },
    sign: { attribute: false },
    compact: { type: Boolean },
  };
  static override styles = [
    base,
    reportStyles,
    css`
      .report { padding: 0; }
      .heard { display: flex; flex-wrap: wrap; gap: 0 2.5em; }
      summary { min-height: 24px; color: var(--muted); cursor: pointer; }
    `,
  ];

  declare found: Found;
  declare proof: string | null | undefined;
  /** What relates the two sides of a claim. */
  declare sign: string | undefined;
  /** A witness comes in a few lines, and the rest of the evidence is folded away. */
  declare compact: boolean;
  #isUnfolded = false;

  protected override render(): TemplateResult {
    const { explanation, witness } = this.found;
    const evidence = this.compact && witness ? this.#inBrief(witness) : this.#inFull();
    return html`<div class="report"><p>${prose(explanation)}</p>${evidence}</div>`;
  }

  #inBrief({ source, runs, channel }: Witness): TemplateResult {
    const toggle = ({ target }: Event) => {
      this.#isUnfolded = (target as HTMLDetailsElement).open;
      this.requestUpdate();
    };
    const heard = runs.map(({ proc, observations }) => {
      const observed = observations[channel];
      const text = this.session.paper ? observed?.text : observed?.pretty;
      return html`<li><code>${proc}</code> gives <code>${observed?.channel}: ${text}</code></li>`;
    });
    return html`<pre role="group" aria-label="The context">${source.trim()}</pre>
      <ul class="heard" aria-label="What it hears">${heard}</ul>
      <details @toggle=${toggle}><summary class="small">The trees, both runs, and the proof</summary>
        ${this.#isUnfolded ? html`<div class="report">${this.#inFull()}</div>` : nothing}</details>`;
  }

  #inFull(): TemplateResult {
    const { session, proof } = this;
    const { witness, relation, effort, lemmas = [], stuck } = this.found;
    const detail = Math.min(effort.budget * RAISE, Number.MAX_SAFE_INTEGER);
    const raise = () => this.dispatchEvent(new CustomEvent("raise", { detail }));
    return html`
      ${stuck ? laws("A lemma that might help", [stuck]) : nothing}
      ${proof ? html`<p class="small muted">${checkedByKernel(session.fullSource, () => downloadProof(proof))}</p>` : nothing}
      ${witness ? html`<overhear-witness .session=${session} .witness=${witness}></overhear-witness>` : nothing}
      ${lemmas.length && !witness ? laws("Lemmas", lemmas) : nothing}
      ${relation.length ? html`<overhear-relation .pairs=${relation} .size=${effort.pairs} .sign=${this.sign ?? "≈"}></overhear-relation>` : nothing}
      <p class="small muted">${spent(effort)}</p>
      ${effort.wantsMore ? html`<p><button @click=${raise}>Try ${RAISE} times the budget</button></p>` : nothing}`;
  }
}

function laws(title: string, texts: string[]): TemplateResult {
  return html`<h3>${title}</h3><pre role="group" aria-label=${title}>${texts.join("\n")}</pre>`;
}

function spent({ steps, budget, pairs, contexts, depth }: Effort): string {
  return `Tried ${counted(contexts, "context")} and ${counted(pairs, "pair")} of configurations, up to ${counted(depth, "message")} deep, in ${grouped(steps)} of ${grouped(budget)} steps.`;
}

define("overhear-evidence", EvidenceView);
