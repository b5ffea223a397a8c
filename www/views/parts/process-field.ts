/** The choice of a process, and of its types if it is polymorphic. */

import { html, nothing, type TemplateResult } from "lit";
import { entryOf, instanceName, splitName } from "../../engine/names.ts";
import type { Entry } from "../../package/index.ts";
import { choiceField } from "./fields.ts";
import { fieldValue } from "./view.ts";

/** `choose` is given a bare name when no types are written. */
export function processField(
  label: string,
  entries: Entry[],
  chosen: string | null,
  choose: (name: string) => unknown,
): TemplateResult {
  const entry = entryOf(chosen, entries);
  const names = entries.map(({ name }) => name);
  // An instance in a context is no entry.
  if (chosen && !entry && chosen.includes("[")) names.push(chosen);
  const choice = choiceField(label, names, entry?.name ?? chosen, choose);
  const types = ({ name, parameters = [] }: Entry) =>
    html`<label class="small"><i class="muted">${parameters.join(", ")} =</i>
      <input size="8" aria-label="${label}: types" placeholder="any" autocapitalize="off" spellcheck="false"
        .value=${splitName(chosen ?? "")[1]}
        @change=${(event: Event) => choose(instanceName(name, fieldValue(event)))}></label>`;
  return html`${choice}${entry?.parameters?.length ? types(entry) : nothing}`;
}
