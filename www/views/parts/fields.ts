/** Form fields that several views use. */

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { isCount, type Program, SCHEDULERS } from "../../engine/program.ts";
import { fieldValue } from "./view.ts";

/** A longer list is slow to draw and useless to scroll, so the choice is typed instead. */
const MOST_OPTIONS = 500;

export function choiceField<T extends string>(
  label: string,
  options: readonly T[],
  chosen: T | null,
  choose: (option: T) => unknown,
): TemplateResult {
  const change = (event: Event) => {
    const option = options.find((each) => each === fieldValue(event));
    if (option === undefined) (event.target as HTMLInputElement).value = chosen ?? "";
    else choose(option);
  };
  const field =
    options.length > MOST_OPTIONS
      ? html`<input size="10" .value=${chosen ?? ""} @change=${change}>`
      : html`<select aria-label=${label} @change=${change}>
          ${options.map((option) => html`<option value=${option} .selected=${live(option === chosen)}>${option}</option>`)}
        </select>`;
  return html`<label class="small"><span class="muted">${label}</span>${field}</label>`;
}

export function switchField(
  label: string,
  on: boolean,
  set: (on: boolean) => unknown,
): TemplateResult {
  return html`<label class="small"><input type="checkbox" .checked=${live(on)} @change=${() => set(!on)}>${label}</label>`;
}

export type Scheduling = Pick<Program, "scheduler" | "seed">;

/** The scheduler, and the seed when it is the random one. `whose` starts their labels. */
export function schedulerFields(
  { scheduler, seed }: Scheduling,
  set: (scheduling: Scheduling) => unknown,
  whose = "",
): TemplateResult {
  const named = (what: string) => (whose ? `${whose} ${what.toLowerCase()}` : what);
  const setSeed = (event: Event) => {
    const wanted = Number(fieldValue(event));
    set({ scheduler, seed: isCount(wanted) ? wanted : seed });
  };
  const seedField = html`<label class="small"><span class="muted">${named("Seed")}</span>
    <input type="number" min="0" .value=${String(seed)} @change=${setSeed}></label>`;
  return html`
    ${choiceField(named("Scheduler"), SCHEDULERS, scheduler, (next) => set({ scheduler: next, seed }))}
    ${scheduler === "random" ? seedField : nothing}
  `;
}

/** The steps of work that a search may spend. Empty is the engine's default. */
export function budgetField(
  budget: number | null,
  set: (budget: number | null) => unknown,
): TemplateResult {
  const change = (event: Event) => {
    const wanted = Number(fieldValue(event));
    set(isCount(wanted) && wanted > 0 ? wanted : null);
  };
  return html`<label class="small screen-only"><span class="muted">Budget</span>
    <input class="budget" type="number" min="1" placeholder="default" .value=${String(budget ?? "")} @change=${change}></label>`;
}
