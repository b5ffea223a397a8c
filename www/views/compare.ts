/** Whether two processes are observationally congruent: the question, the verdict, the evidence. */

import { css, html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { entryOf } from "../engine/names.ts";
import type { Comparison, Effort, RelatedPair } from "../package/index.ts";
import { base } from "../styles/base.ts";
import { budgetField } from "./fields.ts";
import { checkedByKernel, downloadProof } from "./kernel.ts";
import { counted, fact, grouped, prose } from "./notation.ts";
import { processField } from "./process-field.ts";
import { reportStyles } from "./report.ts";
import { Search } from "./search.ts";
import { define, View } from "./view.ts";
import "./witness.ts";

const RAISE = 10;
const PAIRS_AT_A_TIME = 30;
const BLANK_CHANNEL = /[( ]_[,.;) ]/;
const SIGNS = { congruent: "≈", distinguished: "≉", unknown: "≟" };

export class CompareView extends View {
  static override properties = { pair: { attribute: false }, autorun: { type: Boolean } };
  static override styles = [
    base,
    reportStyles,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; container-type: inline-size; }
      .relation > li { display: grid; grid-template-columns: 2.2em 1fr 1.6em 1fr; gap: 0.2em 0.4em; padding-block: 0.5em; border-top: 1px solid var(--rule); }
      .relation > li:focus { outline: none; background: var(--mark); }
      .number { grid-row: span 2; color: var(--muted); }
      .why { grid-column: 2 / -1; font-size: 0.92em; }
      .why p { color: var(--muted); font-style: italic; }
      .why ul { display: flex; flex-wrap: wrap; gap: 0 2em; }
      @container (width < 32em) {
        .relation > li { grid-template-columns: 2.2em 1fr; }
        .number { grid-row: span 4; }
      }
    `,
  ];

  /** The processes to compare at first. */
  declare pair: readonly [string, string] | undefined;
  /** Compares `pair` as soon as the program has been checked. */
  declare autorun: boolean;

  readonly #search = new Search(this, "compare");
  #chosen: (string | undefined)[] = [];
  #budget: number | null = null;
  #asked = { source: "", first: "", second: "" };
  #due = false;
  #shownPairs = PAIRS_AT_A_TIME;

  get #candidates() {
    return this.session.checked?.entries.filter((entry) => entry.interface !== null) ?? [];
  }

  /** What the reader chose, else the last two processes that have one interface. */
  get #names(): [string | undefined, string | undefined] {
    const entries = this.#candidates.toReversed();
    const [first, second] = this.#chosen.map((name) => entryOf(name, entries));
    const counts = new Map<number | null, number>();
    for (const each of entries) counts.set(each.interface, (counts.get(each.interface) ?? 0) + 1);
    const declared = entries.filter(({ kind }) => kind === "proc");
    const right =
      second ?? declared.find((each) => (counts.get(each.interface) ?? 0) > 1) ?? entries[0];
    const alike = entries.filter((each) => each !== right && each.interface === right?.interface);
    const left = first ?? alike.find(({ kind }) => kind === "proc") ?? alike[0] ?? right;
    return [first ? this.#chosen[0] : left?.name, second ? this.#chosen[1] : right?.name];
  }

  protected override willUpdate(changed: PropertyValues): void {
    const { program, checked } = this.session;
    if (changed.has("pair")) {
      this.#chosen = [...(this.pair ?? [])];
      this.#due = this.autorun && !!this.pair;
      this.#search.clear();
    }
    if (program.source !== this.#asked.source) this.#search.clear();
    if (this.#due && checked) {
      this.#due = false;
      this.#compare(this.pair);
    }
  }

  protected override render(): TemplateResult {
    const names = this.#names;
    const all = this.#candidates;
    const choose = (side: number) => (name: string) => {
      this.#chosen = names.with(side, name);
      this.dispatchEvent(new CustomEvent("pair", { detail: this.#chosen, bubbles: true }));
      this.#search.clear();
      this.requestUpdate();
    };
    const { result } = this.#search;
    return html`<section aria-label="Comparison">
      <div class="bar question">
        ${processField("First", all, names[0] ?? null, choose(0))}
        ${processField("Second", all, names[1] ?? null, choose(1))}
        ${budgetField(this.#budget, (budget) => {
          this.#budget = budget;
        })}
        <button class="primary" @click=${() => this.#compare()}>Compare</button>
      </div>
      <div class="report scroll" tabindex="0" role="group" aria-label="Verdict and evidence">
        <div role="status">${result ? this.#verdict(result) : nothing}</div>
        ${this.#search.render() ?? (result ? this.#evidence(result) : this.#invitation())}
      </div>
    </section>`;
  }

  #invitation(): TemplateResult {
    if (this.session.checked?.diagnostics.length) return this.placeholder();
    if (this.session.checked && this.#candidates.length === 0)
      return html`<p class="empty">The program has no processes to compare.</p>`;
    return html`<p class="empty">P ≈ Q when no typed context hears a difference between them. Compare looks for a proof of that, or for the context.</p>`;
  }

  #compare([first, second] = this.#names as readonly (string | undefined)[]): void {
    if (!first || !second) return;
    const { source } = this.session.program;
    this.#asked = { source, first, second };
    this.#shownPairs = PAIRS_AT_A_TIME;
    void this.#search.start(source, first, second, this.#budget);
  }

  #verdict({ verdict }: Comparison): TemplateResult {
    const { first, second } = this.#asked;
    return html`<p class="verdict"><b class=${verdict}>${verdict}</b> <span><code>${first}</code> ${SIGNS[verdict]} <code>${second}</code></span></p>`;
  }

  #evidence({
    verdict,
    explanation,
    witness,
    relation,
    effort,
    proof,
  }: Comparison): TemplateResult {
    const raise = () => {
      this.#budget = Math.min(effort.budget * RAISE, Number.MAX_SAFE_INTEGER);
      this.#compare();
    };
    return html`<p>${prose(explanation)}</p>
      ${proof ? html`<p class="small muted">${checkedByKernel(this.#asked.source, () => downloadProof(proof))}</p>` : nothing}
      ${witness ? html`<overhear-witness .session=${this.session} .witness=${witness}></overhear-witness>` : nothing}
      ${relation.length ? this.#relation(relation, effort.pairs) : nothing}
      <p class="small muted">${spent(effort)}</p>
      ${verdict === "unknown" ? html`<p><button @click=${raise}>Try ${RAISE} times the budget</button></p>` : nothing}`;
  }

  #relation(relation: RelatedPair[], size: number): TemplateResult {
    const shown = relation.slice(0, this.#shownPairs);
    const more = () => {
      this.#shownPairs += PAIRS_AT_A_TIME;
      this.requestUpdate();
    };
    const blanks = shown.some(({ left, right }) => BLANK_CHANNEL.test([...left, ...right].join()));
    return html`<h3>The relation</h3>
      ${blanks ? html`<p class="small muted"><code>_</code> is a channel that has no bearing on its pair.</p>` : nothing}
      <ol class="relation" aria-label="Related configurations">${shown.map((pair, index) => this.#pair(pair, index, relation.length))}</ol>
      ${shown.length < relation.length ? html`<p><button @click=${more}>Show more pairs</button></p>` : nothing}
      ${relation.length < size && shown.length === relation.length ? html`<p class="small muted">${grouped(relation.length)} of the ${counted(size, "pair")} examined are listed.</p>` : nothing}`;
  }

  #pair(
    { left, right, reason, moves }: RelatedPair,
    index: number,
    listed: number,
  ): TemplateResult {
    const side = (facts: string[]) =>
      html`<ul>${facts.length ? facts.map((each) => html`<li>${fact(each)}</li>`) : html`<li>∅</li>`}</ul>`;
    const onward = moves.map(({ label, to }) => {
      const target =
        to === null
          ? "done"
          : to < listed
            ? html`<button class="link" @click=${() => this.#goTo(to)}>(${to + 1})</button>`
            : `(${to + 1})`;
      return html`<li>${prose(label)} <span class="arrow">⟶</span> ${target}</li>`;
    });
    return html`<li tabindex="-1"><span class="number">(${index + 1})</span>${side(left)}<span>≈</span>${side(right)}
      <div class="why"><p>${prose(reason)}</p><ul>${onward}</ul></div></li>`;
  }

  async #goTo(index: number): Promise<void> {
    this.#shownPairs = Math.max(this.#shownPairs, index + 1);
    this.requestUpdate();
    await this.updateComplete;
    this.renderRoot.querySelectorAll<HTMLElement>(".relation > li")[index]?.focus();
  }
}

function spent({ steps, budget, pairs, contexts, depth }: Effort): string {
  return `Tried ${counted(contexts, "context")} and ${counted(pairs, "pair")} of configurations, up to ${counted(depth, "message")} deep, in ${grouped(steps)} of ${grouped(budget)} steps.`;
}

define("overhear-compare", CompareView);
