/** Two runs next to each other, each as its observation above its trace. */

import { css, html, type TemplateResult } from "lit";
import type { Session } from "../../engine/session.ts";
import "../observation/observation.ts";
import type { ObservationView } from "../observation/observation.ts";
import "./trace.ts";
import type { TraceView } from "./trace.ts";

export const columnStyles = css`
  :host { container-type: inline-size; }
  .columns { display: grid; flex: 1 1 auto; grid-template-columns: 1fr 1fr; min-height: 0; }
  .column { display: flex; flex-direction: column; min-width: 0; min-height: 0; }
  .column + .column { border-inline-start: 1px solid var(--rule); }
  .column > .bar { min-height: 2.6em; padding-block: 0.3em; }
  .column > overhear-observation { flex: 5 1 12em; }
  .column.mrs > overhear-observation { flex: 2 1 8em; }
  .column > overhear-trace { flex: 4 1 10em; border-top: 1px solid var(--rule); font-size: 0.92em; }
  @container (width < 36em) {
    .columns { grid-template-columns: 1fr; flex: none; }
    .columns .column > overhear-observation { flex: 0 0 auto; }
    .column + .column { border-inline-start: 0; border-top: 1px solid var(--line); }
  }
  @media print { .column { display: block; } }
`;

export interface Column {
  session: Session;
  /** Tells its regions from the other column's. */
  side: "Left" | "Right";
  heading: unknown;
  locate?: ObservationView["locate"];
  counterparts?: TraceView["counterparts"];
}

export function column({ session, side, heading, locate, counterparts }: Column): TemplateResult {
  return html`<div class="column ${session.program.language}">
    <div class="bar">${heading}</div>
    <overhear-observation .session=${session} compact label="${side} observation" .locate=${locate}></overhear-observation>
    <overhear-trace .session=${session} brief label="${side} trace" .counterparts=${counterparts}></overhear-trace>
  </div>`;
}
