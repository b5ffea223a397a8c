/** Whether two processes are observationally congruent: the question, the verdict, the evidence. */

import { css, html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { entryOf } from "../../engine/names.ts";
import type { Comparison, Entry } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { budgetField } from "../parts/fields.ts";
import "./evidence.ts";
import { processField } from "../parts/process-field.ts";
import { sameKey } from "../parts/query.ts";
import { reportStyles } from "../parts/report.ts";
import { Search } from "../parts/search.ts";
import { define, View } from "../parts/view.ts";

const SIGNS = { congruent: "≈", distinguished: "≉", unknown: "≟" };

export class CompareView extends View {
  static override properties = {
    pair: { attribute: false },
    autorun: { type: Boolean },
    compact: { type: Boolean },
  };
  static override styles = [
    base,
    reportStyles,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; container-type: inline-size; }
    `,
  ];

  /** The processes to compare at first. */
  declare pair: readonly [string, string] | undefined;
  /** Compares `pair` as soon as the program has been checked. */
  declare autorun: boolean;
  declare compact: boolean;

  readonly #search = new Search(this, "compare");
  #chosen: (string | undefined)[] = [];
  #budget: number | null = null;
  #asked = { source: "", first: "", second: "" };
  #due = false;
  /** Until then the lists are empty, and filling them would move the button under the pointer. */
  #hasBeenChecked = false;

  get #candidates() {
    return this.session.checked?.entries.filter((entry) => entry.interface !== null) ?? [];
  }

  get #names(): [string | undefined, string | undefined] {
    return pairToCompare(this.#candidates, this.#chosen);
  }

  protected override willUpdate(changed: PropertyValues): void {
    const { fullSource, checked } = this.session;
    // A pair that only comes back from the event `pair` is nothing new.
    if (changed.has("pair") && !sameKey(this.#chosen, [...(this.pair ?? [])])) {
      this.#chosen = [...(this.pair ?? [])];
      this.#due = this.autorun && !!this.pair;
      this.#search.clear();
    }
    this.#hasBeenChecked ||= checked !== null;
    if (fullSource !== this.#asked.source) this.#search.clear();
    if (this.#due && checked) {
      this.#due = false;
      this.#compare(this.#chosen.length > 0 ? this.#chosen : undefined);
    }
  }

  protected override render(): TemplateResult {
    const names = this.#names;
    const all = this.#candidates;
    const choose = (side: number) => (name: string) => {
      this.#choose(names.with(side, name));
      this.#search.clear();
      this.requestUpdate();
    };
    const compare = () => {
      this.#choose(names);
      this.#compare();
    };
    const { result } = this.#search;
    return html`<section aria-label="Comparison">
      <div class="bar question">
        ${processField("First", all, names[0] ?? null, choose(0))}
        ${processField("Second", all, names[1] ?? null, choose(1))}
        ${budgetField(this.#budget, (budget) => {
          this.#budget = budget;
        })}
        <button class="primary" ?disabled=${!this.#hasBeenChecked} @click=${compare}>Compare</button>
      </div>
      <div class="report scroll" tabindex="0" role="group" aria-label="Verdict and evidence">
        <div role="status">${result ? this.#verdict(result) : nothing}</div>
        ${this.#search.render() ?? (result ? this.#evidence(result) : this.#invitation())}
      </div>
    </section>`;
  }

  #choose(pair: (string | undefined)[]): void {
    this.#chosen = pair;
    this.dispatchEvent(new CustomEvent("pair", { detail: pair, bubbles: true }));
  }

  #invitation(): TemplateResult {
    if (this.session.checked?.diagnostics.length) return this.placeholder();
    if (this.session.checked && this.#candidates.length === 0)
      return html`<p class="empty">The program has no processes to compare.</p>`;
    return html`<p class="empty">P ≈ Q when no typed context hears a difference between them. Compare looks for a proof of that, or for the context.</p>`;
  }

  #compare([first, second] = this.#names as readonly (string | undefined)[]): void {
    // A click may come before the program has been checked.
    this.#due = !this.session.checked;
    if (this.#due || !first || !second) return;
    const source = this.session.fullSource;
    this.#asked = { source, first, second };
    void this.#search.start(source, first, second, this.#budget);
  }

  #verdict({ verdict }: Comparison): TemplateResult {
    const { first, second } = this.#asked;
    return html`<p class="verdict"><b class=${verdict}>${verdict}</b> <span><code>${first}</code> ${SIGNS[verdict]} <code>${second}</code></span></p>`;
  }

  #evidence(found: Comparison): TemplateResult {
    const raise = ({ detail }: CustomEvent<number>) => {
      this.#budget = detail;
      this.#compare();
    };
    return html`<overhear-evidence .session=${this.session} .found=${found} ?compact=${this.compact} .proof=${found.proof} @raise=${raise}></overhear-evidence>`;
  }
}

/** What the reader chose, else the last two processes that have one interface. */
export function pairToCompare(
  all: Entry[],
  chosen: readonly (string | undefined)[],
): [string | undefined, string | undefined] {
  const entries = all.filter((entry) => entry.interface !== null).toReversed();
  const [first, second] = chosen.map((name) => entryOf(name, entries));
  const counts = new Map<number | null, number>();
  for (const each of entries) counts.set(each.interface, (counts.get(each.interface) ?? 0) + 1);
  const declared = entries.filter(({ kind }) => kind === "proc");
  const right =
    second ?? declared.find((each) => (counts.get(each.interface) ?? 0) > 1) ?? entries[0];
  const alike = entries.filter((each) => each !== right && each.interface === right?.interface);
  const left = first ?? alike.find(({ kind }) => kind === "proc") ?? alike[0] ?? right;
  return [first ? chosen[0] : left?.name, second ? chosen[1] : right?.name];
}

define("overhear-compare", CompareView);
