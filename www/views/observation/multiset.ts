/** What there is to observe of a rewriting system: its multiset, with the last step's work marked. */

import { css, html, nothing, type TemplateResult } from "lit";
import type { Fact, Step } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { counted, fact, grouped } from "../parts/notation.ts";
import { runQuery } from "../parts/query.ts";
import { askForRoom } from "../parts/room.ts";
import { define, View } from "../parts/view.ts";

const MOST_FACTS = 120;
/** Up to this many facts are set large. */
const FEW_FACTS = 16;

export class MultisetView extends View {
  static override styles = [
    base,
    css`
      :host { flex: 1 1 auto; }
      .scroll { display: flex; padding: 0.5em 1em; }
      .groups { display: grid; gap: 0.45em; margin: auto 0; min-width: 0; }
      .few { font-size: 1.2em; }
      ul { display: flex; flex-wrap: wrap; gap: 0.35em; }
      li { padding: 0.1em 0.7em; border: 1px solid var(--line); border-radius: 1em; overflow-wrap: anywhere; }
      li.persistent { border: 3px double var(--line); border-radius: 0.25em; }
      li.new { border-color: var(--sent); background: var(--sent-wash); color: var(--sent); box-shadow: 0 0 0 1px var(--sent); }
      .copies { padding-inline-start: 0.4em; font-weight: 600; }
      .bar { color: var(--muted); }
    `,
  ];

  readonly #state = runQuery(
    this,
    async (run) => {
      const { session } = this;
      const { now } = session;
      const marked = session.selection?.step ?? now;
      const [configuration, [step]] = await Promise.all([
        session.ask("configuration", run, { limit: MOST_FACTS }),
        session.ask("trace", run, Math.max(0, marked - 1), marked),
      ]);
      return { ...configuration, step };
    },
    () => [this.session.selection?.step],
  );

  protected override updated(): void {
    const groups = this.renderRoot.querySelector(".groups");
    if (groups) askForRoom(this, groups.parentElement, groups);
  }

  protected override render(): TemplateResult {
    const state = this.#state.value;
    if (!state) return this.placeholder(this.#state.error);
    const { facts, total, step } = state;
    if (total === 0) return html`<p class="empty">The multiset is empty.</p>`;
    const rest = total - facts.length;
    return html`<div class="scroll" tabindex="0" role="group" aria-label="Multiset">
        <div class="groups ${total <= FEW_FACTS ? "few" : ""}">
          ${byPredicate(facts).map((group) => html`<ul>${group.map((each) => token(each, step))}</ul>`)}
        </div>
      </div>
      <p class="bar small">${counted(total, "distinct fact")}${rest ? `, of which the first ${grouped(facts.length)} are shown` : ""}.
        ${step && facts.some(({ text }) => step.produced.includes(text)) ? `In bold outline: made by step ${grouped(step.step)}.` : ""}</p>`;
  }
}

function token({ text, kind, copies }: Fact, step: Step | undefined): TemplateResult {
  const count = html`<span class="copies">× ${grouped(copies)}</span>`;
  return html`<li class="${kind} ${step?.produced.includes(text) ? "new" : ""}">${fact(text)}${copies > 1 ? count : nothing}</li>`;
}

/** Predicates without arguments share one group, as a Petri net's places do. */
function byPredicate(facts: Fact[]): Fact[][] {
  const groups = new Map<string, Fact[]>();
  for (const each of facts) {
    const { predicate = "" } = each;
    groups.set(predicate, [...(groups.get(predicate) ?? []), each]);
  }
  return [...groups.values()];
}

define("overhear-multiset", MultisetView);
