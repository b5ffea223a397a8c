/** The lists below the program: its errors with their fixes, and its warnings and gaps. */

import type { EditorView } from "@codemirror/view";
import { css, html, nothing, type TemplateResult } from "lit";
import type { Diagnostic, Fix, Related } from "../package/index.ts";
import { prose } from "../views/parts/notation.ts";
import { applyFix, reveal } from "./assistance.ts";

export const problemStyles = css`
  .problems { flex: none; max-height: min(40%, 14em); overflow: auto; }
  .problems li { padding: 0.4em 1em; box-shadow: inset 0.2em 0 var(--error); white-space: pre-wrap; }
  .problems li + li { border-top: 1px solid var(--rule); }
  .problems .fix { margin: 0.25em 0.4em 0.1em 0; white-space: normal; text-align: start; }
  .warnings li { box-shadow: none; border-inline-start: 0.2em dotted var(--line); padding-inline-start: 0.8em; }
`;

export interface Listing {
  readonly: boolean;
  /** Makes a handler that acts on the editor, if its text is still the one that was checked. */
  whenCurrent: (act: (view: EditorView) => void) => () => void;
}

export function errorList(errors: Diagnostic[], listing: Listing): TemplateResult {
  const items = errors.map((each) =>
    item(each, html`<span class="error">${prose(each.message)}</span>`, listing),
  );
  return html`<ul class="problems inspector" aria-label="Errors">${items}</ul>`;
}

/** Only the next gap from the cursor makes its offers, and it comes first. */
export function warningList(
  warnings: Diagnostic[],
  text: string,
  cursor: number,
  listing: Listing,
): TemplateResult | typeof nothing {
  if (warnings.length === 0) return nothing;
  const isGap = ({ from, to }: Diagnostic) => text.slice(from, to) === "?";
  const gaps = warnings.filter(isGap);
  const next = gaps.find(({ to }) => cursor <= to) ?? gaps[0];
  const items = warnings
    .toSorted((a, b) => Number(b === next) - Number(a === next))
    .map((each) => {
      const shown = isGap(each) && each !== next ? { ...each, fixes: [] } : each;
      return item(shown, html`<i>Warning:</i> ${prose(each.message)}`, listing, each === next);
    });
  return html`<ul class="problems warnings inspector" aria-label="Warnings">${items}</ul>`;
}

function item(
  { hints, related, fixes, ...place }: Diagnostic,
  message: TemplateResult,
  { readonly, whenCurrent }: Listing,
  offers = false,
): TemplateResult {
  const link = (at: Related) =>
    html`<button class="link" @click=${whenCurrent((view) => reveal(view, at))}>${at.line}:${at.column}</button> `;
  const button = (fix: Fix) =>
    html`<button class="fix small" @click=${whenCurrent((view) => applyFix(view, fix))}>${
      offers ? html`<code>${fix.text}</code>` : html`Fix: ${prose(fix.title)}`
    }</button>`;
  return html`<li><p>${link(place)}${message}</p>${[
    related.map((each) => html`<p>${link(each)}${prose(each.message)}</p>`),
    hints.map((hint) => html`<p class="muted">${prose(hint)}</p>`),
    (readonly ? [] : fixes).map(button),
  ]}</li>`;
}
