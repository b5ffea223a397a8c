/** The typing derivation of a process, as a proof tree under the paper's rule names. */

import { css, html, nothing, type TemplateResult } from "lit";
import { splitName } from "../../engine/names.ts";
import type { Inference } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { choiceField, switchField } from "../parts/fields.ts";
import { sequent } from "../parts/notation.ts";
import { Query, remember, sameKey } from "../parts/query.ts";
import { clamp } from "../parts/rows.ts";
import { define, View } from "../parts/view.ts";
import { PROCESS_LENGTH, setApart } from "./proof-tree.ts";

const CHARACTER_EM = 0.41;

export class DerivationView extends View {
  static override styles = [
    base,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; }
      .bar { border-bottom: 1px solid var(--rule); }
      .scroll { display: flex; padding: 1em; }
      .proofs { display: grid; flex: none; justify-items: center; gap: 2em; width: max-content; margin: auto; white-space: nowrap; }
      .proof { display: flex; align-items: center; gap: 1em; outline-offset: 0.5em; }
      .premises > .link { margin: 0 0.8em 0.25em; text-decoration: none; }
      .inference { display: grid; flex: none; grid-template-columns: 1fr auto; }
      .premises { display: flex; grid-area: 1 / 1 / 2 / 3; align-items: end; justify-content: center; gap: 1.4em; min-height: 0.9em; }
      .conclusion { grid-area: 2 / 1; padding: 0.2em 0.5em; border: 0; border-top: 1px solid var(--ink); border-radius: 0; background: none; }
      button.conclusion:hover:enabled { border-color: var(--ink); background: var(--wash); }
      button.conclusion[aria-pressed="true"] { background: var(--mark); }
      .rule { grid-area: 2 / 2; padding-inline-start: 0.3em; translate: 0 -0.72em; color: var(--sent); font-size: 0.85em; }
      .rule.wrong { color: var(--error); }
      .outline li { padding-inline-start: var(--indent); }
      .outline i.by { color: var(--sent); }
      @media print {
        .scroll { display: block; container-type: inline-size; }
        .proofs { display: block; font-size: min(1em, 96cqw / var(--ems-wide)) !important; }
        .proof { justify-content: center; margin-bottom: 2em; break-inside: avoid; }
      }
    `,
  ];

  #name: string | null = null;
  #asText = false;
  #fitted: unknown[] | null = null;
  readonly #setApart = remember(setApart);

  readonly #derivation = new Query(this, () => {
    const { session } = this;
    const { checked, fullSource, failure } = session;
    const derivation = this.name;
    if (failure || (checked && !derivation)) return null;
    const ask = async (): Promise<Inference[] | null> => {
      if (!checked || !derivation) return this.#derivation.value;
      return session.ask("derivation", fullSource, derivation);
    };
    return { key: [checked, derivation], ask };
  });

  get #names(): string[] {
    const entries = this.session.checked?.entries ?? [];
    return entries
      .filter(({ kind }) => kind === "proc" || kind === "context")
      .map(({ name }) => name);
  }

  /** The declaration whose derivation is shown. */
  get name(): string | null {
    const names = this.#names;
    const [running] = splitName(this.session.proc ?? "");
    return [this.#name, running].find((name) => name && names.includes(name)) ?? names[0] ?? null;
  }

  protected override render(): TemplateResult {
    const { value: derivation, error } = this.#derivation;
    const choose = (name: string) => {
      this.#name = name;
      this.requestUpdate();
    };
    const setAsText = (on: boolean) => {
      this.#asText = on;
      this.requestUpdate();
    };
    const body = derivation
      ? html`<div class="scroll" tabindex="0" role="group" aria-label="Proof">${this.#asText ? html`<ol class="outline">${outline(derivation)}</ol>` : this.#proofs(derivation)}</div>`
      : html`<p class="empty">${error ?? (this.name ? "…" : "There is no process to derive.")}</p>`;
    return html`<section aria-label="Derivation">
      <div class="bar">
        ${choiceField("Derivation of", this.#names, this.name, choose)}
        <span class="spacer"></span>
        ${switchField("As text", this.#asText, setAsText)}
      </div>
      ${body}
    </section>`;
  }

  /** Sizes new proofs to the view. */
  protected override updated(): void {
    const proofs = this.renderRoot.querySelector<HTMLElement>(".proofs");
    const fitted = [proofs, this.#derivation.value];
    if (!proofs || sameKey(fitted, this.#fitted)) return;
    this.#fitted = fitted;
    proofs.style.fontSize = "1em";
    const em = Number.parseFloat(getComputedStyle(proofs).fontSize);
    proofs.style.setProperty("--ems-wide", String(proofs.offsetWidth / em));
    proofs.style.fontSize = `${clamp((0.92 * this.clientWidth) / proofs.offsetWidth, 0.72, 1.4)}em`;
  }

  #proofs(derivation: Inference[]): TemplateResult {
    const em = Number.parseFloat(getComputedStyle(this).fontSize);
    const roots = this.#setApart(derivation, Math.round(this.clientWidth / em / CHARACTER_EM));
    const name = (root: number) => html`𝒟<sub>${roots.indexOf(root)}</sub>`;
    const show = (root: number) =>
      this.renderRoot.querySelector<HTMLElement>(`#proof-${root}`)?.focus();
    const inference = (index: number): TemplateResult | typeof nothing => {
      const found = derivation[index];
      if (!found) return nothing;
      const { rule, conclusion, premises, range } = found;
      const above = premises.map((premise) =>
        roots.includes(premise)
          ? html`<button class="link wording" @click=${() => show(premise)}>${name(premise)}</button>`
          : inference(premise),
      );
      return html`<div class="inference" role="group" aria-label="by ${rule}">
        <button class="conclusion wording" aria-pressed=${this.session.selection?.range === range}
          @click=${() => this.session.update({ selection: { step: null, range } })}>${sequent(conclusion, PROCESS_LENGTH)}</button>
        <span class="rule ${rule === "error" ? "wrong" : ""}" aria-hidden="true">(${rule})</span>
        <div class="premises">${above}</div>
      </div>`;
    };
    return html`<div class="proofs">${roots.map(
      (root) =>
        html`<div class="proof" id="proof-${root}" tabindex="-1">${root ? html`<span>${name(root)} =</span>` : nothing}${inference(root)}</div>`,
    )}</div>`;
  }
}

/** The conclusion first, and under each inference its premises; indented only where it forks. */
function outline(derivation: Inference[]): TemplateResult[] {
  const lines: TemplateResult[] = [];
  const pending = [{ index: 0, indent: 0 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const inference = derivation[next.index];
    if (!inference) continue;
    const { rule, conclusion, premises } = inference;
    lines.push(
      html`<li .style=${`--indent:${next.indent}em`}>${sequent(conclusion, 60)} <i class="by">by ${rule}</i></li>`,
    );
    const indent = next.indent + (premises.length > 1 ? 1.2 : 0);
    pending.push(...premises.toReversed().map((index) => ({ index, indent })));
  }
  return lines;
}

define("overhear-derivation", DerivationView);
