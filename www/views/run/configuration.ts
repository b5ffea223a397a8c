/** The current multiset: a configuration's judgments, or a rewriting system's facts. */

import { css, html, nothing, type TemplateResult } from "lit";
import type { Fact } from "../../package/index.ts";
import { base } from "../../styles/base.ts";
import { counted, fact, grouped } from "../parts/notation.ts";
import { runQuery } from "../parts/query.ts";
import { Rows, rowStyles } from "../parts/rows.ts";
import { define, View } from "../parts/view.ts";

export class ConfigurationView extends View {
  static override styles = [
    base,
    rowStyles,
    css`
      section { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 0; }
      .inspector { max-height: 6em; overflow: auto; }
      .aside { flex: none; color: var(--muted); font-size: 0.85em; }
    `,
  ];

  readonly #rows = new Rows(this);
  #selected: { index: number; revision: number } | null = null;

  readonly #page = runQuery(
    this,
    async (run) => {
      const window = this.#rows.window();
      return { ...window, ...(await this.session.ask("configuration", run, window)) };
    },
    () => Object.values(this.#rows.window()),
  );

  protected override render(): TemplateResult {
    return html`<section aria-label="Configuration">${this.#list()}</section>`;
  }

  #list(): TemplateResult {
    const { session } = this;
    const page = this.#page.value;
    if (!page) return this.placeholder(this.#page.error);
    if (page.total === 0) return html`<p class="empty">The multiset is empty.</p>`;
    const factAt = (index: number) => page.facts[index - page.from];
    const selected = this.#selected?.revision === session.revision ? this.#selected.index : null;
    const chosen = selected === null ? undefined : factAt(selected);
    const list = this.#rows.render({
      label: "Facts",
      count: page.total,
      selected,
      row: (index) => {
        const each = factAt(index);
        return each ? this.#row(each) : null;
      },
      select: (index) => {
        const { step = null, range = null } = factAt(index) ?? {};
        this.#selected = { index, revision: session.revision };
        session.update({ selection: { step: step || null, range } });
      },
    });
    const noun = session.program.language === "sill" ? "judgment" : "distinct fact";
    return html`${list}<p class="inspector bar" tabindex=${chosen ? 0 : nothing}>
      ${chosen ? fact(chosen.text, chosen.kind) : html`<span class="muted">${counted(page.total, noun)}</span>`}
    </p>`;
  }

  #row({ text, kind, copies, step, range }: Fact): TemplateResult {
    const origin = step === null ? "" : step === 0 ? "from the start" : `step ${grouped(step)}`;
    return html`<span class="text ${this.underCursor(range) ? "linked" : ""}">${fact(text, kind)}${copies > 1 ? ` × ${grouped(copies)}` : ""}</span>
      <span class="aside">${origin}</span>`;
  }
}

define("overhear-configuration", ConfigurationView);
