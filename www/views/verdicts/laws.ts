/** The laws of the program with their verdicts, and the evidence for the one that is picked. */

import { css, html, nothing, type TemplateResult } from "lit";
import type { LawStatus } from "../../engine/laws.ts";
import { base } from "../../styles/base.ts";
import { counted, grouped, prose, symbols } from "../parts/notation.ts";
import { reportStyles } from "../parts/report.ts";
import { define, View } from "../parts/view.ts";
import "./evidence.ts";
import { LawFollower, MARKS, wordFor } from "./law-follower.ts";

const INVITATION =
  "Write a law in the program, as in `law l(a: nat) |- o: nat = copy(a) ~ a -> o`. Its verdict appears in the margin as you type, and its evidence here.";

export class LawsView extends View {
  static override properties = { compact: { type: Boolean } };
  static override styles = [
    base,
    reportStyles,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; }
      .question { max-height: 11em; overflow: auto; }
      .question:last-child { border: 0; }
      .question button[aria-pressed="true"] { border-color: var(--ink); background: var(--mark); }
      .question b { display: inline-block; width: 1.1em; }
      .working { flex: none; padding: 0.4em 1em; }
      .proved { color: var(--good); }
      .refuted { color: var(--error); }
      .undecided { color: var(--muted); }
      @media print { .question button { border: 0; } }
    `,
  ];

  /** It shows no evidence until a law is picked. */
  declare compact: boolean;

  readonly #follower = new LawFollower(this);

  protected override render(): TemplateResult {
    const { laws } = this.#follower;
    const statuses = laws.listed;
    if (statuses.length === 0) {
      return html`<section aria-label="Laws"><p class="empty">${prose(INVITATION)}</p></section>`;
    }
    const picked =
      statuses.find(({ law }) => law.name === laws.picked) ??
      (this.compact ? undefined : statuses[0]);
    const button = (each: LawStatus) => {
      const [word, { name }] = [wordFor(each), each.law];
      const pick = () => laws.pick(this.compact && each === picked ? null : name);
      return html`<button class="small wording" aria-pressed=${each === picked} aria-label="${name}: ${word}" @click=${pick}><b class=${word}>${MARKS[word]}</b> <code>${name}</code></button>`;
    };
    return html`<section aria-label="Laws">
      <div class="bar question">${statuses.map(button)}<span class="small muted" role="status">${summary(statuses)}</span></div>
      ${this.#work()}
      ${picked ? html`<div class="report scroll" tabindex="0" role="group" aria-label="Verdict and evidence">${this.#report(picked)}</div>` : nothing}
    </section>`;
  }

  #work(): TemplateResult | typeof nothing {
    const { laws } = this.#follower;
    if (laws.isStopped) {
      return html`<div class="working small"><span class=${laws.trouble ? "error" : "muted"}>${laws.trouble ?? "The search was cancelled."}</span>
        <button @click=${() => laws.resume()}>Go on</button></div>`;
    }
    // Most laws are settled before any progress is reported.
    if (!laws.working?.spent) return nothing;
    const { name, spent, budget } = laws.working;
    return html`<div class="working small"><code>${name}</code>
      <progress aria-label="Work done" max=${budget} value=${spent}></progress>
      <button @click=${() => laws.cancel()}>Cancel</button>
      <span class="muted">${grouped(spent)} of ${grouped(budget)} steps</span></div>`;
  }

  #report(status: LawStatus): TemplateResult {
    const { laws } = this.#follower;
    const [{ law, result, proof }, word] = [status, wordFor(status)];
    const heading = html`<p class="verdict"><b class=${word}>${word}</b> <code>${law.name}</code></p>`;
    if (!laws.isCorrect) return html`${heading}${this.placeholder()}`;
    const statement = this.session.program.source.slice(law.range.from, law.range.to);
    const raise = ({ detail }: CustomEvent<number>) => laws.retry(law.name, detail);
    const sign = law.relation === "below" ? "⊑" : "≈";
    return html`${heading}<pre>${symbols(statement)}</pre>
      ${result ? html`<overhear-evidence .session=${this.session} .found=${result} .proof=${proof} .sign=${sign} @raise=${raise}></overhear-evidence>` : nothing}`;
  }
}

function summary(statuses: LawStatus[]): string {
  if (statuses.some(({ result }) => !result)) return "";
  const proved = statuses.filter(({ result }) => result?.verdict === "proved");
  return `${grouped(proved.length)} of ${counted(statuses.length, "law")} proved`;
}

define("overhear-laws", LawsView);
