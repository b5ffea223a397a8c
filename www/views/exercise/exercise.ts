/** The reader's side of an exercise: Check, hints, and a verdict on each of the session's goals. */

import { css, html, nothing, type TemplateResult } from "lit";
import { typeNames } from "../../engine/names.ts";
import type { MarkedGoal, Marking } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { counted, grouped, prose } from "../parts/notation.ts";
import { sameKey } from "../parts/query.ts";
import { reportStyles } from "../parts/report.ts";
import { Search } from "../parts/search.ts";
import { define, View } from "../parts/view.ts";
import { MARKS } from "../verdicts/law-follower.ts";
import "./experiment.ts";
import { hintsIn } from "./hints.ts";

/** The detail of the event `verdict`. It is about the text that the session has at that moment. */
export interface Verdicts {
  laws: Pick<MarkedGoal, "name" | "verdict">[];
}

export function isSolved({ laws }: Verdicts): boolean {
  return laws.length > 0 && laws.every(({ verdict }) => verdict === "proved");
}

/**
 * It fires `verdict` when a check is over, and `hint`, with the number now open, when one is opened.
 * Its children stand beside the buttons. It has the attribute `watching` while it needs room for a run.
 */
export class ExerciseView extends View {
  static override properties = { hints: { type: Number } };
  static override styles = [
    base,
    reportStyles,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; }
      .bar { flex: none; }
      .report { gap: 0.6em; padding-block: 0.1em 0.8em; }
      .hints, .goals, .goals > li { display: flex; flex-direction: column; gap: 0.35em; }
      .hints li { padding-inline-start: 0.6em; border-inline-start: 3px solid var(--rule); }
      .goals > li { padding-inline-start: 1.4em; }
      .mark { display: inline-block; width: 1.4em; margin-inline-start: -1.4em; }
      b { font-weight: 600; }
      .proved { color: var(--good); }
      .refuted { color: var(--error); }
      dl { display: grid; grid-template-columns: auto 1fr; align-items: baseline; gap: 0.1em 0.9em; padding: 0.4em 0.7em; border-radius: 0.3em; background: var(--wash); }
      dt { color: var(--muted); font-style: italic; }
      dd code { white-space: pre-wrap; }
      summary { min-height: 24px; color: var(--muted); cursor: pointer; }
    `,
  ];

  /** How many hints are open. */
  declare hints: number | undefined;

  readonly #search = new Search(this, "mark");
  #asked: unknown[] | null = null;
  #watched: MarkedGoal | null = null;

  get #question() {
    const { program, goals, hiddenLines } = this.session;
    return [program.source, goals ?? "", program.language, hiddenLines] as const;
  }

  async check(): Promise<void> {
    const question = this.#question;
    const asked = [...question];
    this.#asked = asked;
    await this.#search.start(...question);
    const { result } = this.#search;
    if (!result || asked !== this.#asked || !sameKey([...this.#question], asked)) return;
    const detail: Verdicts = { laws: result.laws.map(({ name, verdict }) => ({ name, verdict })) };
    this.dispatchEvent(new CustomEvent("verdict", { detail, bubbles: true }));
    await this.updateComplete;
    this.#reveal(".goals > li:has(b:not(.proved))");
  }

  protected override willUpdate(): void {
    // A verdict is of one text, and goes with it.
    if (!sameKey([...this.#question], this.#asked)) this.#search.clear();
  }

  protected override render(): TemplateResult {
    const { goals, given, program } = this.session;
    const { result, busy } = this.#search;
    const hints = hintsIn(goals ?? "");
    const open = hints.slice(0, this.hints ?? 0);
    const report = [
      given.trim() &&
        html`<details ?open=${typeNames(given).some((name) => program.source.includes(name))}><summary class="small">Types that you are given</summary><pre>${given.trim()}</pre></details>`,
      open.length &&
        html`<ol class="hints" aria-label="Hints" aria-live="polite">${open.map((hint, index) => html`<li><i class="muted">Hint ${index + 1}.</i> ${prose(hint)}</li>`)}</ol>`,
      this.#search.render() ?? (result && this.#findings(result)),
    ].filter(Boolean);
    const status = busy ? "Checking…" : result && this.#summary(result);
    return html`<section aria-label="Exercise">
      <div class="bar">
        <button class="primary" @click=${this.check}>Check</button>
        ${hints.length ? this.#hintButton(open.length, hints.length) : nothing}
        <span role="status">${status}</span>
        <slot></slot>
      </div>
      <div class="report scroll" tabindex="0" role="group" aria-label="Hints and verdicts" ?hidden=${report.length === 0}>${report}</div>
    </section>`;
  }

  protected override updated(): void {
    this.toggleAttribute("watching", !!this.renderRoot.querySelector("overhear-experiment"));
  }

  #hintButton(open: number, all: number): TemplateResult {
    const next = async () => {
      if (open === all) return;
      this.hints = open + 1;
      this.dispatchEvent(new CustomEvent("hint", { detail: this.hints, bubbles: true }));
      await this.updateComplete;
      this.#reveal(".hints li:last-child");
    };
    // A disabled button would drop the keyboard's focus.
    return html`<button class=${open === all ? "muted" : ""} aria-disabled=${open === all} @click=${next}>${
      open === all ? "No more hints" : `Hint ${open + 1} of ${all}`
    }</button>`;
  }

  #summary({ diagnostics, misfit, laws }: Marking): TemplateResult {
    if (diagnostics.length)
      return html`<span class="error">Not checked: fix ${counted(diagnostics.length, "error")} first.</span>`;
    if (misfit) return html`<span class="error">Not checked.</span>`;
    if (isSolved({ laws }))
      return html`<b class="proved">Solved: ${laws.length > 1 ? "every" : "the"} goal is proved.</b>`;
    const proved = laws.filter(({ verdict }) => verdict === "proved");
    return html`Not solved: ${grouped(proved.length)} of ${counted(laws.length, "goal")} proved.`;
  }

  #findings({ diagnostics, misfit, laws }: Marking): TemplateResult | null {
    if (diagnostics.length) return null;
    if (misfit) return html`<p>${prose(misfit)}</p>`;
    return html`<ul class="goals" aria-label="Goals">${laws.map((goal) => this.#goal(goal))}</ul>`;
  }

  #goal(goal: MarkedGoal): TemplateResult {
    const { name, verdict, explanation, experiment, results, watch } = goal;
    const open = this.session.program.language === "sill" ? "no difference found" : "not decided";
    const isWatched = goal === this.#watched;
    const toggle = async () => {
      this.#watched = isWatched ? null : goal;
      this.requestUpdate();
      await this.updateComplete;
      this.#reveal("[aria-expanded=true]");
    };
    return html`<li>
      <p><b class=${verdict}><span class="mark" aria-hidden="true">${MARKS[verdict]}</span><code>${name}</code>: ${verdict === "unknown" ? open : verdict}.</b>
        ${prose(explanation)}</p>
      ${experiment ? html`<p><i class="muted">The experiment.</i> ${prose(experiment)}</p>` : nothing}
      ${results.length ? html`<dl>${results.map(({ of, says }) => html`<dt>${prose(of)}</dt><dd><code>${says}</code></dd>`)}</dl>` : nothing}
      ${watch ? html`<p><button class="small" aria-expanded=${isWatched} @click=${toggle}>${isWatched ? "Put it away" : "Watch it on your program"}</button></p>` : nothing}
      ${watch && isWatched ? html`<overhear-experiment .session=${this.session} .experiment=${watch}></overhear-experiment>` : nothing}
    </li>`;
  }

  /** Scrolls the report alone, and not the page around it. */
  #reveal(selector: string): void {
    const report = this.renderRoot.querySelector(".report");
    const part = this.renderRoot.querySelector<HTMLElement>(selector);
    if (part) report?.scrollTo(0, part.offsetTop);
  }
}

define("overhear-exercise", ExerciseView);
