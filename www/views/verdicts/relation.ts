/** The claims of a proof: as a graph, and one by one with what is new in each marked. */

import { css, html, LitElement, nothing, type PropertyValues, type TemplateResult } from "lit";
import type { RelatedPair } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { counted, fact, grouped, prose } from "../parts/notation.ts";
import { define } from "../parts/view.ts";
import { graph, graphStyles } from "./graph.ts";

const PAIRS_AT_A_TIME = 30;
/** A side that is no list of these is one process, as a law would have it. */

export class RelationView extends LitElement {
  static override properties = {
    pairs: { attribute: false },
    size: { attribute: false },
    sign: { attribute: false },
  };
  static override styles = [
    base,
    graphStyles,
    css`
      :host { gap: 0.7em; container-type: inline-size; }
      .relation > li { display: grid; grid-template-columns: 2.6em 1fr 1.6em 1fr; gap: 0.2em 0.4em; padding-block: 0.5em; border-top: 1px solid var(--rule); }
      .relation > li:focus { outline: none; background: var(--mark); }
      .number { grid-row: span 2; color: var(--muted); }
      .side li { padding-inline-start: 0.5em; }
      .side .kept { color: var(--muted); }
      .side .new { box-shadow: inset 2px 0 var(--ink); }
      .why { grid-column: 2 / -1; padding-inline-start: 0.5em; font-size: 0.92em; }
      .why p { color: var(--muted); font-style: italic; }
      .why ul { display: flex; flex-wrap: wrap; gap: 0 2em; }
      @container (width < 32em) {
        .relation > li { grid-template-columns: 2.6em 1fr; }
        .number { grid-row: span 4; }
      }
    `,
  ];

  declare pairs: RelatedPair[];
  /** How many there are, listed or not. */
  declare size: number;
  declare sign: string;
  #shown = PAIRS_AT_A_TIME;

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("pairs")) this.#shown = PAIRS_AT_A_TIME;
  }

  protected override render(): TemplateResult {
    const { pairs, size } = this;
    const shown = pairs.slice(0, this.#shown);
    const more = () => {
      this.#shown += PAIRS_AT_A_TIME;
      this.requestUpdate();
    };
    const drawing = html`${graph(pairs, (index) => this.#goTo(index))}
      <p class="small muted"><code>a?l</code> is a message that comes in on <code>a</code>, and <code>a!l</code> one that goes out.
        A dashed edge leads back to a claim that was made already. Below, a bar marks each judgment that is new in its claim.
        Any <code>_</code> is a channel that has no bearing on it.</p>`;
    return html`<h3>The relation</h3>
      ${pairs.length > 1 || pairs[0]?.moves.length ? drawing : nothing}
      <ol class="relation" aria-label="Related configurations">${shown.map((pair, index) => this.#pair(pair, index))}</ol>
      ${shown.length < pairs.length ? html`<p><button @click=${more}>Show more pairs</button></p>` : nothing}
      ${pairs.length < size && shown.length === pairs.length ? html`<p class="small muted">${grouped(pairs.length)} of the ${counted(size, "pair")} examined are listed.</p>` : nothing}`;
  }

  #pair({ left, right, reason, moves, origin }: RelatedPair, index: number): TemplateResult {
    const before = this.pairs[origin ?? -1];
    const side = (facts: string[], earlier: string[] | undefined) => {
      const kind = (text: string) => (!earlier ? "" : earlier.includes(text) ? "kept" : "new");
      const items = facts.map((each) => html`<li class=${kind(each)}>${fact(each)}</li>`);
      return html`<ul class="side">${facts.length ? items : html`<li>∅</li>`}</ul>`;
    };
    const onward = moves.map(({ label, to }) => {
      const target =
        to === null
          ? "done"
          : to < this.pairs.length
            ? html`<button class="link wording" @click=${() => this.#goTo(to)}>(${to + 1})</button>`
            : `(${to + 1})`;
      return html`<li>${prose(label)} <span class="arrow">⟶</span> ${target}</li>`;
    });
    return html`<li tabindex="-1"><span class="number">(${index + 1})</span>${side(left, before?.left)}<span>${this.sign}</span>${side(right, before?.right)}
      <div class="why"><p>${prose(reason)}</p><ul>${onward}</ul></div></li>`;
  }

  async #goTo(index: number): Promise<void> {
    this.#shown = Math.max(this.#shown, index + 1);
    this.requestUpdate();
    await this.updateComplete;
    this.renderRoot.querySelectorAll<HTMLElement>(".relation > li")[index]?.focus();
  }
}

define("overhear-relation", RelationView);
