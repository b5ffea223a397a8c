/** The states and dead ends of a rewriting system, and the answers to its questions. */

import { css, html, nothing, type TemplateResult } from "lit";
import type { Applies, Execution, Exploration, Question, Reply } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { budgetField } from "../parts/fields.ts";
import { counted, facts, grouped, prose, rewrite } from "../parts/notation.ts";
import { reportStyles } from "../parts/report.ts";
import { Search } from "../parts/search.ts";
import { define, View } from "../parts/view.ts";

const RAISE = 10;
const MOST_LISTED_STEPS = 50;
const FATES: Record<Applies, string> = {
  always: "starves, though it applies all the time",
  sometimes: "starves, though it applies again and again",
  never: "stays owed, and never applies again",
};

export class ExploreView extends View {
  static override properties = { autorun: { type: Boolean } };
  static override styles = [
    base,
    reportStyles,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; }
      .finding, .evidence { display: flex; flex-direction: column; gap: 0.5em; }
      .finding { padding-top: 0.6em; border-top: 1px solid var(--rule); }
      .finding .verdict { font-size: 1.2em; }
      .kinds { display: grid; grid-template-columns: repeat(4, minmax(0, 7em)); gap: 0.4em; }
      .kinds button { display: flex; flex-direction: column; align-items: center; padding: 0.3em 0; }
      .kinds [aria-pressed="true"] { border-color: var(--ink); background: var(--wash); }
      summary { min-height: 24px; color: var(--muted); cursor: pointer; }
      tr.loop td:first-child { padding-inline-start: 0.4em; border-inline-start: 3px solid var(--ink); }
    `,
  ];

  /** Explores the program without being asked, once. */
  declare autorun: boolean;

  readonly #search = new Search(this, "explore");
  /** Of each `eventually`, the kind whose evidence the reader has asked for. */
  readonly #picked = new WeakMap<Question, Reply>();
  #budget: number | null = null;
  #source: string | null = null;

  protected override willUpdate(): void {
    const { program, checked } = this.session;
    if (program.source !== this.#source) this.#search.clear();
    if (this.autorun && this.#source === null && checked) this.#explore();
  }

  protected override render(): TemplateResult {
    const { result } = this.#search;
    const invitation = html`<p class="empty">Explore counts the states and dead ends, and answers the program's <code>reach</code>, <code>never</code> and <code>eventually</code> questions.</p>`;
    return html`<section aria-label="Exploration">
      <div class="bar question">
        ${budgetField(this.#budget, (budget) => {
          this.#budget = budget;
        })}
        <button class="primary" @click=${this.#explore}>Explore</button>
      </div>
      <div class="report scroll" tabindex="0" role="group" aria-label="Answers">
        ${this.#search.render() ?? (result ? this.#answers(result) : invitation)}
      </div>
    </section>`;
  }

  #explore(): void {
    this.#source = this.session.program.source;
    void this.#search.start(this.#source, this.#budget);
  }

  #answers(found: Exploration): TemplateResult {
    const { complete, questions, fairExecution, budget } = found;
    const raise = () => {
      this.#budget = Math.min(budget * RAISE, Number.MAX_SAFE_INTEGER);
      this.#explore();
    };
    const bound = complete ? "" : "at least ";
    const isOpen = questions.some(({ replies }) =>
      replies.some(({ answer }) => answer === "unknown"),
    );
    return html`<p class="verdict" role="status"><span>states: <b>${bound}${grouped(found.states)}</b></span>
        <span>dead ends: <b>${bound}${grouped(found.deadEnds)}</b></span></p>
      <p>${prose(found.explanation)}</p>
      ${found.fault ? this.#evidence(found.fault, "the way there") : nothing}
      ${found.deadEnd ? this.#evidence(found.deadEnd, "the nearest dead end") : nothing}
      ${questions.map((question) => this.#question(question))}
      ${this.#finding(html`a fair execution exists`, "a fair execution exists", fairExecution)}
      ${isOpen || !complete ? html`<p><button @click=${raise}>Try ${RAISE} times the budget</button></p>` : nothing}`;
  }

  #question(question: Question): TemplateResult | typeof nothing {
    const { kind, name, replies } = question;
    // The fairest counterexample says the most.
    const shown =
      this.#picked.get(question) ?? replies.filter(({ evidence }) => evidence).at(-1) ?? replies[0];
    const title = html`${kind} <code>${name}</code>`;
    if (!shown) return nothing;
    if (kind !== "eventually") return this.#finding(title, `${kind} ${name}`, shown);
    const cell = (reply: Reply) => {
      const pick = () => {
        this.#picked.set(question, reply);
        this.requestUpdate();
      };
      return html`<button aria-pressed=${reply === shown} @click=${pick}><span class="small muted">${reply.fairness}</span> <b class=${reply.answer}>${reply.answer}</b></button>`;
    };
    return html`<div class="finding" role="group" aria-label="${kind} ${name}">
      <p class="verdict"><span>${title}</span></p>
      <div class="kinds" role="group" aria-label="Kinds of fairness">${replies.map(cell)}</div>
      ${this.#reasons(shown)}</div>`;
  }

  #finding(title: TemplateResult, name: string, reply: Reply): TemplateResult {
    return html`<div class="finding" role="group" aria-label=${name}>
      <p class="verdict"><span>${title}: <b class=${reply.answer}>${reply.answer}</b></span></p>
      ${this.#reasons(reply)}</div>`;
  }

  #reasons({ explanation, evidence }: Reply): TemplateResult {
    return html`<p>${prose(explanation)}</p>${evidence ? this.#evidence(evidence, "the trace") : nothing}`;
  }

  #evidence(way: Execution, what: string): TemplateResult {
    const { session } = this;
    const { trace, steps, loopFrom, choices, playable, matched, starving } = way;
    const load = (step: number) => {
      this.dispatchEvent(
        new CustomEvent("show", { detail: "states", bubbles: true, composed: true }),
      );
      return session.open({ ...session.program, scheduler: "fair", choices, step });
    };
    const play = () => load(loopFrom ?? 0).then(() => session.play(playable));
    const rows = trace.slice(0, MOST_LISTED_STEPS).map(
      (step) => html`<tr class=${step.step > (loopFrom ?? Infinity) ? "loop" : ""}>
        <td class="tight">${grouped(step.step)}</td><td class="tight">${step.rule}</td><td>${rewrite(step)}</td></tr>`,
    );
    const repeats =
      loopFrom === null ? "" : `, of which those from step ${grouped(loopFrom + 1)} repeat`;
    const table = html`<details><summary>${counted(steps, "step")}${repeats}</summary><table>
      <thead><tr><th>step</th><th>rule</th><th class="wide">${what}</th></tr></thead><tbody>${rows}</tbody></table>
      ${steps > rows.length ? html`<p class="small muted">Load it to see the rest.</p>` : nothing}</details>`;
    return html`<div class="evidence">
      ${matched.length ? html`<p>It matches ${facts(matched)}.</p>` : nothing}
      ${starving.map(({ rule, premises, applies }) => html`<p><code>${rule}</code> on ${facts(premises)} ${FATES[applies]}.</p>`)}
      ${rows.length ? table : nothing}
      <p class="actions"><button @click=${() => load(steps)}>Load ${what}</button>
        ${loopFrom === null ? nothing : html`<button @click=${play}>Play the loop</button>`}</p></div>`;
  }
}

define("overhear-explore", ExploreView);
