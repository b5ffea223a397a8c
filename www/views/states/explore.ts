/** The states and dead ends of a rewriting system, and the answers to its questions. */

import { css, html, nothing, type TemplateResult } from "lit";
import type { Applies, Execution, Exploration, Question, Reply } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { counted, facts, grouped, prose } from "../parts/notation.ts";
import { define } from "../parts/view.ts";
import { MOST_LISTED_STEPS, SurveyView, stepTable, surveyStyles } from "./survey.ts";

const FATES: Record<Applies, string> = {
  always: "starves, though it applies all the time",
  sometimes: "starves, though it applies again and again",
  never: "stays owed, and never applies again",
};

export class ExploreView extends SurveyView<"explore"> {
  static override styles = [
    base,
    surveyStyles,
    css`
      .evidence { display: flex; flex-direction: column; gap: 0.5em; }
      .finding { padding-top: 0.6em; border-top: 1px solid var(--rule); }
      .finding .verdict { font-size: 1.2em; }
      .kinds { display: grid; grid-template-columns: repeat(4, minmax(0, 7em)); gap: 0.4em; }
      .kinds button { display: flex; flex-direction: column; align-items: center; padding: 0.3em 0; }
      .kinds [aria-pressed="true"] { border-color: var(--ink); background: var(--wash); }
      summary { min-height: 24px; color: var(--muted); cursor: pointer; }
      tr.loop td:first-child { padding-inline-start: 0.4em; border-inline-start: 3px solid var(--ink); }
    `,
  ];

  /** Of each `eventually`, the kind whose evidence the reader has asked for. */
  readonly #picked = new WeakMap<Question, Reply>();

  constructor() {
    super("explore", {
      region: "Exploration",
      button: "Explore",
      report: "Answers",
      invitation: html`Explore counts the states and dead ends, and answers the program's <code>reach</code>, <code>never</code> and <code>eventually</code> questions.`,
    });
  }

  protected override isOpen({ complete, questions }: Exploration): boolean {
    const replies = questions.flatMap((question) => question.replies);
    return !complete || replies.some(({ answer }) => answer === "unknown");
  }

  protected override report(found: Exploration): TemplateResult {
    const { complete, questions, fairExecution } = found;
    const bound = complete ? "" : "at least ";
    return html`<p class="verdict" role="status"><span>states: <b>${bound}${grouped(found.states)}</b></span>
        <span>dead ends: <b>${bound}${grouped(found.deadEnds)}</b></span></p>
      <p>${prose(found.explanation)}</p>
      ${found.fault ? this.#evidence(found.fault, "the way there") : nothing}
      ${found.deadEnd ? this.#evidence(found.deadEnd, "the nearest dead end") : nothing}
      ${questions.map((question) => this.#question(question))}
      ${this.#finding(html`a fair execution exists`, "a fair execution exists", fairExecution)}`;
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
      return html`<button class="wording" aria-pressed=${reply === shown} @click=${pick}><span class="small muted">${reply.fairness}</span> <b class=${reply.answer}>${reply.answer}</b></button>`;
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
    const load = (step: number) => this.load(choices, step, "states");
    const play = () => load(loopFrom ?? 0).then(() => session.play(playable));
    const rows = trace.slice(0, MOST_LISTED_STEPS);
    const repeats =
      loopFrom === null ? "" : `, of which those from step ${grouped(loopFrom + 1)} repeat`;
    const table = html`<details><summary>${counted(steps, "step")}${repeats}</summary>${stepTable(rows, what, loopFrom ?? Infinity)}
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
