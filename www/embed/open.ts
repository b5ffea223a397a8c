// The link to the playground. It is a real link, always ready to be followed or copied, and it
// leads to the step at which the demo last stood still.

import { css, html, nothing, type TemplateResult } from "lit";
import { encodeLink } from "../engine/link.ts";
import { base } from "../styles/base.ts";
import { Query } from "../views/parts/query.ts";
import { define, View } from "../views/parts/view.ts";
import type { DemoSession } from "./demo-session.ts";

class OpenLink extends View {
  static override properties = { playground: {} };
  static override styles = [base, css`a { line-height: 24px; }`];

  declare session: DemoSession;
  declare playground: string;

  readonly #fragment = new Query(this, () => {
    const { program, playing, history, moment, exact, paper, settings, showsRun } = this.session;
    const { compare, views } = settings;
    const view = showsRun ? views.find((name) => name !== "observation") : "compare";
    const ask = () => encodeLink(moment, { view, compare, exact, paper });
    return { key: [program, history, playing || moment.step, exact, paper], ask };
  });

  protected override render(): TemplateResult {
    const fragment = this.#fragment.value;
    const href = fragment ? `${this.playground}#${fragment}` : nothing;
    return html`<a href=${href} target="_blank" rel="noopener">Open in the playground</a>`;
  }
}

define("overhear-open", OpenLink);
