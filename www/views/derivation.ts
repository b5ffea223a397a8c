/** The typing derivation of a process, as a proof tree under the paper's rule names. */

import { css, html, nothing, type TemplateResult } from "lit";
import type { Inference } from "../package/index.ts";
import { base } from "../styles/base.ts";
import { choiceField, switchField } from "./fields.ts";
import { sequent } from "./notation.ts";
import { Query } from "./query.ts";
import { clamp } from "./rows.ts";
import { define, View } from "./view.ts";

/** How many inferences high the tree is drawn. What lies above opens on its own. */
const HEIGHT = 14;

export class DerivationView extends View {
  static override styles = [
    base,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; }
      .bar { border-bottom: 1px solid var(--rule); }
      .scroll { display: flex; padding: 1em; }
      .proof { margin: auto; white-space: nowrap; }
      .inference { display: grid; grid-template-columns: 1fr auto; }
      .premises { display: flex; grid-area: 1 / 1 / 2 / 3; align-items: end; justify-content: center; gap: 1.4em; min-height: 0.9em; }
      .conclusion { grid-area: 2 / 1; padding: 0.2em 0.5em; border: 0; border-top: 1px solid var(--ink); border-radius: 0; background: none; }
      button.conclusion:hover:enabled { border-color: var(--ink); background: var(--wash); }
      button.conclusion[aria-pressed="true"] { background: var(--mark); }
      .rule { grid-area: 2 / 2; padding-inline-start: 0.3em; translate: 0 -0.72em; color: var(--sent); font-size: 0.85em; }
      .rule.wrong { color: var(--error); }
      .outline li { padding-inline-start: var(--indent); }
      .outline i.by { color: var(--sent); }
    `,
  ];

  #name: string | null = null;
  #root = 0;
  #asText = false;
  #centred: unknown = null;

  readonly #derivation = new Query(this, () => {
    const { session } = this;
    const { checked, program, failure } = session;
    const derivation = this.name;
    if (failure || (checked && !derivation)) return null;
    const ask = async (): Promise<Inference[] | null> => {
      if (!checked || !derivation) return this.#derivation.value;
      this.#root = 0;
      return session.ask("derivation", program.source, derivation);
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
    return (
      [this.#name, this.session.proc].find((name) => name && names.includes(name)) ??
      names[0] ??
      null
    );
  }

  protected override render(): TemplateResult {
    const derivation = this.#derivation.value;
    const set = (change: () => void) => {
      change();
      this.requestUpdate();
    };
    const proof = () =>
      this.#asText
        ? html`<ol class="outline">${outline(derivation ?? [])}</ol>`
        : html`<div class="proof">${this.#inference(derivation ?? [], this.#root, HEIGHT)}</div>`;
    return html`<section aria-label="Derivation">
      <div class="bar">
        ${choiceField("Derivation of", this.#names, this.name, (name) =>
          set(() => {
            this.#name = name;
          }),
        )}
        ${this.#root ? html`<button class="small" @click=${() => this.#showFrom(0)}>Show the conclusion</button>` : nothing}
        <span class="spacer"></span>
        ${switchField("As text", this.#asText, (on) =>
          set(() => {
            this.#asText = on;
          }),
        )}
      </div>
      ${
        derivation
          ? html`<div class="scroll" tabindex="0" role="group" aria-label="Proof">${proof()}</div>`
          : html`<p class="empty">${this.#derivation.error ?? (this.name ? "…" : "There is no process to derive.")}</p>`
      }
    </section>`;
  }

  /** Sizes a new proof to the view, and scrolls to its conclusion. */
  protected override updated(): void {
    const root = this.#derivation.value?.[this.#root];
    const scroller = this.renderRoot.querySelector(".scroll");
    if (!scroller || root === this.#centred) return;
    this.#centred = root;
    const proof = scroller.querySelector<HTMLElement>(".proof");
    if (proof) {
      proof.style.fontSize = "1em";
      proof.style.fontSize = `${clamp((0.92 * scroller.clientWidth) / proof.offsetWidth, 0.8, 1.4)}em`;
    }
    scroller.scrollTo(
      (scroller.scrollWidth - scroller.clientWidth) / 2,
      this.#asText ? 0 : scroller.scrollHeight,
    );
  }

  #inference(
    derivation: Inference[],
    index: number,
    height: number,
  ): TemplateResult | typeof nothing {
    const inference = derivation[index];
    if (!inference) return nothing;
    const { rule, conclusion, premises, range } = inference;
    const above =
      height === 0 && premises.length > 0
        ? html`<button class="link" aria-label="Show the premises" @click=${() => this.#showFrom(index)}>⋮</button>`
        : premises.map((premise) => this.#inference(derivation, premise, height - 1));
    return html`<div class="inference" role="group" aria-label="by ${rule}">
      <button class="conclusion" aria-pressed=${this.session.selection?.range === range}
        @click=${() => this.session.update({ selection: { step: null, range } })}>${sequent(conclusion, 22)}</button>
      <span class="rule ${rule === "error" ? "wrong" : ""}" aria-hidden="true">(${rule})</span>
      <div class="premises">${above}</div>
    </div>`;
  }

  #showFrom(index: number): void {
    this.#root = index;
    this.requestUpdate();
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
