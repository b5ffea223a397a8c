/** The scheduler's desk: what is owed and for how long, what was paid and when, and the overlap. */

import { css, html, nothing, type TemplateResult } from "lit";
import type { Fairness, Instantiation, Step } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { GradualList } from "../parts/gradual-list.ts";
import { briefRewrite, counted, grouped } from "../parts/notation.ts";
import { runQuery } from "../parts/query.ts";
import { reportStyles } from "../parts/report.ts";
import { define, View } from "../parts/view.ts";
import { overlapReport } from "../states/overlap.ts";
import { chooserTag } from "./step.ts";

const PAGE = 20;
const RECENTLY_PAID = 8;
const ROWS_A_FRAME = 8;

export class ScheduleView extends View {
  static override styles = [
    base,
    reportStyles,
    css`
      :host { container-type: inline-size; }
      .report { gap: 0.45em; padding-top: 0.5em; flex-basis: var(--overhear-list-height, auto); }
      /* Or the table would try every way to break each formula. */
      .rewrite { contain: inline-size; }
      .disabled, .disabled .head { color: var(--muted); }
      meter { width: 3.5em; height: 0.7em; margin-inline-end: 0.4em; appearance: none; }
      meter::-webkit-meter-bar { height: 0.45em; border: 0; background: var(--rule); }
      meter::-webkit-meter-optimum-value { background: var(--received); }
      meter::-moz-meter-bar { background: var(--received); }
      td.tight:last-child { padding-inline-end: 0; }
      button[aria-pressed="true"] { border-color: var(--received); background: var(--received-wash); color: var(--received); }
      @container (width < 34em) {
        .owed thead { display: none; }
        .owed tr { display: flex; flex-wrap: wrap; align-items: baseline; justify-content: space-between; }
        .owed td.tight { width: auto; }
        .owed td:nth-child(3), meter { display: none; }
        .owed td:not(.tight) { order: 1; width: 100%; }
      }
    `,
  ];

  readonly #gradual = new GradualList(this);
  #from = 0;

  readonly #audit = runQuery(
    this,
    async (run) => {
      const { session } = this;
      const { now } = session;
      const from = this.#from;
      const [fairness, paid, overlap] = await Promise.all([
        session.ask("fairness", run, { from, limit: PAGE }),
        session.ask("trace", run, Math.max(0, now - RECENTLY_PAID), now),
        session.program.language === "mrs" ? session.ask("overlap", run) : null,
      ]);
      if (from > 0 && from >= fairness.total) this.#turnTo(0);
      return { fairness, paid: paid.filter(({ by }) => by !== "outside"), overlap, now, from };
    },
    () => [this.#from],
  );

  protected override render(): TemplateResult {
    const audit = this.#audit.value;
    if (!audit) return this.placeholder(this.#audit.error);
    const { fairness, paid, overlap, now, from } = audit;
    const { owed } = fairness;
    const rows = this.#gradual.allow(owed.length + paid.length, ROWS_A_FRAME);
    const latest = paid.toReversed().slice(0, Math.max(0, rows - owed.length));
    return html`<section class="report scroll" aria-label="Schedule" tabindex="0" aria-busy=${this.#gradual.pending}>
      <p>${summary(fairness)}</p>
      ${owed.length ? this.#owed(owed.slice(0, rows), now) : nothing}
      ${fairness.total > PAGE ? this.#pages(from, fairness.total) : nothing}
      ${fairness.starvedActors.length ? this.#starved(fairness.starvedActors) : nothing}
      ${overlap && fairness.applicable ? html`<h3>Overlap</h3>${overlapReport(overlap)}` : nothing}
      ${latest.length ? this.#paid(latest) : nothing}
    </section>`;
  }

  #owed(owed: Instantiation[], now: number): TemplateResult {
    const longest = Math.max(10, ...owed.map(({ since }) => now - since));
    return html`<table class="owed" aria-label="Owed">
      <thead><tr><th>rule</th><th class="wide">instantiation</th><th>since</th><th>has waited</th><th class="screen-only">you decide</th></tr></thead>
      <tbody>${owed.map((each) => this.#debt(each, Math.max(0, now - each.since), longest))}</tbody>
    </table>`;
  }

  #debt(debt: Instantiation, waited: number, longest: number): TemplateResult {
    const { session } = this;
    const { id, rule, actor, starved, applicable, range } = debt;
    return html`<tr class=${applicable ? "" : "disabled"}>
      <td class="tight"><button class="link wording" @click=${() => session.update({ selection: { step: null, range } })}>${rule}</button></td>
      <td><div class="rewrite">${briefRewrite(debt)} ${applicable ? nothing : html`<span class="tag">disabled</span>`}</div></td>
      <td class="tight">step ${grouped(debt.since)}</td>
      <td class="tight"><meter aria-hidden="true" max=${longest} value=${waited}></meter>${counted(waited, "step")}</td>
      <td class="tight screen-only">
        <button class="small" ?disabled=${!applicable} @click=${() => session.choose({ kind: "fire", id })}>Fire</button>
        <button class="small" aria-pressed=${starved} @click=${() => session.choose({ kind: starved ? "release" : "starve", actor })}>Starve</button>
      </td>
    </tr>`;
  }

  #pages(from: number, total: number): TemplateResult {
    return html`<div class="actions small">
      <button ?disabled=${from === 0} @click=${() => this.#turnTo(from - PAGE)}>Older</button>
      <button ?disabled=${from + PAGE >= total} @click=${() => this.#turnTo(from + PAGE)}>Newer</button>
      <span class="muted">${grouped(from + 1)} to ${grouped(Math.min(total, from + PAGE))} of ${grouped(total)}</span>
    </div>`;
  }

  #turnTo(from: number): void {
    this.#from = from;
    this.requestUpdate();
  }

  #starved(actors: number[]): TemplateResult {
    const { session } = this;
    const release = () =>
      Promise.all(actors.map((actor) => session.choose({ kind: "release", actor })));
    const starved =
      session.program.language === "sill"
        ? counted(actors.length, "process", "processes")
        : counted(actors.length, "rule");
    return html`<p class="actions">You are starving ${starved}. <button class="small" @click=${release}>Release all</button></p>`;
  }

  #paid(steps: Step[]): TemplateResult {
    const row = (step: Step) => {
      const select = () =>
        this.session.update({ selection: { step: step.step, range: step.range } });
      return html`<tr>
        <td class="tight">${step.rule}</td>
        <td><div class="rewrite">${briefRewrite(step)} ${chooserTag(step)}</div></td>
        <td class="tight"><i>φ</i>(${grouped(step.since)}) = <button class="link wording" @click=${select}>${grouped(step.step)}</button></td>
      </tr>`;
    };
    return html`<h3>Last paid</h3>
      <table aria-label="Paid">
        <thead><tr><th>rule</th><th class="wide">instantiation</th><th>φ(owed since) = paid at</th></tr></thead>
        <tbody>${steps.map(row)}</tbody>
      </table>`;
  }
}

function summary({
  fair,
  exactTotal: total,
  exactApplicable: applicable,
}: Fairness): TemplateResult {
  const owed = `${counted(total, "instantiation")} ${total === 1 ? "is" : "are"}`;
  if (fair)
    return html`<b class="yes">A fair execution:</b> the run has ended, and every debt was paid.`;
  if (fair === false) {
    return html`<b>Rules competed:</b> the run has ended, and ${owed} still owed, for facts that other steps took. Not a fair execution in the paper's sense, but no error.`;
  }
  return html`${owed} owed, ${applicable === total ? "" : `${grouped(applicable)} of them applicable, `}the longest waiting first.`;
}

define("overhear-schedule", ScheduleView);
