/** An exercise of the course: the view that checks it, joined to the reader's kept work. */

import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import type { Session } from "../../engine/session.ts";
import { isSolved, type Verdicts } from "../../views/exercise/exercise.ts";
import { type Example, stops } from "../catalog.ts";
import type { Workspace } from "../workspace.ts";

const OVERWRITE = "Replace what you have written here?";

export function exercisePanel(session: Session, workspace: Workspace, exercise: Example): unknown {
  const { source } = session.program;
  const { solution, hints } = workspace.progress.of(exercise.id);
  const next = stops[stops.indexOf(exercise) + 1];
  const record = ({ detail }: CustomEvent<Verdicts>) => {
    if (isSolved(detail)) workspace.keepWork({ solution: session.program.source });
  };
  const replaceBy = (title: string, text: string | null): TemplateResult | typeof nothing => {
    if (text === null || text === source) return nothing;
    const losesNothing = source === solution || source === exercise.source;
    const replace = () => (losesNothing || confirm(OVERWRITE)) && session.reset({ source: text });
    return html`<button class="link small" @click=${replace}>${title}</button>`;
  };
  return keyed(
    workspace.openings,
    html`<overhear-exercise .session=${session} .hints=${hints} @verdict=${record}
        @hint=${({ detail }: CustomEvent<number>) => workspace.keepWork({ hints: detail })}>
      ${next && source === solution ? html`<button class="onward" @click=${() => workspace.open(next.key)}>Continue</button>` : nothing}
      <span class="spacer"></span>
      ${replaceBy("Bring back my solution", solution)}${replaceBy("Start again", exercise.source)}
    </overhear-exercise>`,
  );
}
