// The foot of a demo: what runs and under which scheduler, how an exercise stands, and the ways out.

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { isCount, SCHEDULERS } from "../engine/program.ts";
import { fieldValue } from "../views/parts/view.ts";
import type { DemoSession } from "./demo-session.ts";
import { playgroundAddress } from "./host.ts";
import "./open.ts";

export function footer(session: DemoSession): TemplateResult {
  const { edited, discarded, text, exercise, showsRun } = session;
  const playground = playgroundAddress();
  const restore = edited ? "Restore the original" : "Bring back my edits";
  const solved = exercise.solution === text ? "✓ Solved" : "✓ Solved earlier";
  return html`<div class="footer bar small">
    ${showsRun ? scheduling(session) : nothing}
    ${exercise.solution === null ? nothing : html`<span class="solved">${solved}</span>`}
    ${session.unkept ? html`<span class="error" role="alert">This browser will not keep your edits.</span>` : nothing}
    <span class="spacer"></span>
    ${edited || discarded !== null ? html`<button class="link" @click=${() => session.restore()}>${restore}</button>` : nothing}
    ${playground ? html`<overhear-open .session=${session} .playground=${playground}></overhear-open>` : nothing}
  </div>`;
}

function scheduling(session: DemoSession): TemplateResult {
  const { proc, program } = session;
  const choose = (event: Event) => {
    const scheduler = SCHEDULERS.find((each) => each === fieldValue(event));
    if (scheduler) void session.reschedule({ scheduler });
  };
  const reseed = (event: Event) => {
    const seed = Number(fieldValue(event));
    void session.reschedule({ seed: isCount(seed) ? seed : program.seed });
  };
  const option = (name: string) =>
    html`<option value=${name} .selected=${live(name === program.scheduler)}>${name} scheduler</option>`;
  return html`<span class="scheduling muted">
    ${proc ? html`<code>${proc}</code>` : nothing}
    <select aria-label="Scheduler" @change=${choose}>${SCHEDULERS.map(option)}</select>
    ${program.scheduler === "random" ? html`<label>Seed <input type="number" min="0" .value=${live(String(program.seed))} @change=${reseed}></label>` : nothing}
  </span>`;
}
