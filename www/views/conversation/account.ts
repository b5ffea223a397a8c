/** In plain words: what has just happened, what can happen next, and who waits for input. */

import { html, nothing, type TemplateResult } from "lit";
import type { Session } from "../../engine/session.ts";
import type { Conversation, Happening } from "../../package/index.ts";
import { counted, grouped, prose } from "../parts/notation.ts";

export function sentence({ step, text }: Happening): TemplateResult {
  return html`<span class="when">Step ${grouped(step)}</span> ${prose(text)}`;
}

export function account(told: Conversation, { moving, progress }: Session): TemplateResult {
  const last = told.steps.at(-1);
  const ahead = told.next.filter(({ starved }) => !starved);
  const [next] = ahead;
  const [waiting] = told.waiting;
  const more = told.possible > 1 ? `, or ${counted(told.possible - 1, "other step")}` : "";
  const idle = told.possible
    ? "what has waited longest is starved"
    : told.processes === 0
      ? "nothing: every process has ended"
      : progress?.gaps?.length
        ? "nothing, until a gap is filled"
        : "nothing";
  const outlook = next
    ? html`${prose(next.text)}<span class="muted" title=${ahead.map(({ text }) => text.replaceAll("`", "")).join("\n")}>${more}</span>`
    : prose(waiting && !told.possible ? waiting.text : idle);
  return html`<div class="account" aria-live=${moving ? "off" : "polite"}>
    <p>${last ? sentence(last) : html`<span class="when">Start</span> nothing has happened yet`}</p>
    <p><span class="when">Next</span> ${outlook}${next && waiting ? html`; ${prose(waiting.text)}` : nothing}</p>
  </div>`;
}
