/** The playground on paper: the program's name, the views that were on screen, and its whole text. */

import { css, html, type TemplateResult } from "lit";
import type { Session } from "../engine/session.ts";
import { prose } from "../views/parts/notation.ts";
import { onPaper } from "../views/parts/paper.ts";

export const printStyles = css`
  @media print {
    :host, :host([presenting]) { height: auto; min-height: 0; background: none; font-size: 10.5pt; }
    overhear-masthead, overhear-editor, .lectern, .welcome, .notice, .tabs, .splitter, .guide .bar { display: none !important; }
    main, .stack, .watch, [role="tabpanel"] { display: block; }
    :host([presenting]) :is(main, .watch) { display: block; }
    :host([presenting]) .writing, .lesson summary { display: none; }
    .source { min-height: 0; border: 0; }
    .name { padding: 0 0.625em 0.3em; font-size: 1.6em; font-weight: 600; overflow-wrap: anywhere; }
    .listing { padding: 0.8em 1em 0; border-top: 1px solid var(--rule); }
    .listing h2 { margin-bottom: 0.4em; break-after: avoid; }
    .listing pre { white-space: pre-wrap; overflow-wrap: anywhere; }
  }
`;

export function printedName(name: string): TemplateResult {
  return onPaper(() => html`<h1 class="name">${name}</h1>`);
}

/** The editor holds only the lines that it shows. */
export function printedProgram(session: Session): TemplateResult {
  return onPaper(() => {
    const { program, checked } = session;
    const errors = checked?.diagnostics.map(
      ({ line, message }) => html`<p class="error">Line ${line}: ${prose(message)}</p>`,
    );
    return html`<div class="listing"><h2>Program</h2><pre>${program.source}</pre>${errors}</div>`;
  });
}
