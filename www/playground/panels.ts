/** The right side of the playground: the tabs, and the views of the session that they show. */

import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import type { Session } from "../engine/session.ts";
import "../views/causality/causality.ts";
import "../views/conversation/conversation.ts";
import "../views/derivation/derivation.ts";
import "../views/network/network.ts";
import "../views/observation/observation.ts";
import "../views/run/configuration.ts";
import "../views/run/controls.ts";
import "../views/run/schedule.ts";
import "../views/run/side-by-side.ts";
import "../views/run/trace.ts";
import "../views/states/analyze.ts";
import "../views/states/diagram.ts";
import "../views/states/explore.ts";
import "../views/verdicts/compare.ts";
import "../views/verdicts/laws.ts";
import type { Arrangement } from "./arrangement.ts";
import { splitter, tabs } from "./widgets.ts";
import type { Workspace } from "./workspace.ts";

export interface Panels {
  session: Session;
  workspace: Workspace;
  arrangement: Arrangement;
  presenting: boolean;
  /** The reader has chosen a view. */
  visit: (view: string) => void;
  /** The reader has moved the divider. */
  divide: (percent: number) => void;
  /** The divider has moved by itself. */
  rearranged: () => void;
}

export function panels(page: Panels): TemplateResult {
  const { modes, mode } = page.arrangement;
  return html`${tabs("Mode", "mode", modes, mode, page.visit)}
    <div id="mode" role="tabpanel" aria-labelledby="tab-${mode}">${modePanel(page)}</div>`;
}

/** A search stays in the page while it is hidden, so that it goes on and its result is kept. */
function modePanel(page: Panels): TemplateResult {
  const { session } = page;
  const { compare, openings } = page.workspace;
  const { mode } = page.arrangement;
  const search =
    session.program.language === "sill"
      ? html`<overhear-compare autorun ?hidden=${mode !== "compare"} .session=${session} .pair=${compare ?? undefined}></overhear-compare>`
      : html`<overhear-analyze ?hidden=${mode !== "analyze"} .session=${session}></overhear-analyze>
          <overhear-explore ?hidden=${mode !== "explore"} .session=${session}></overhear-explore>`;
  const runs = mode === "watch" || mode === "side-by-side";
  return html`${runs ? html`<overhear-controls ?compact=${page.presenting} .session=${session}></overhear-controls>` : nothing}
      ${mode === "watch" ? watchPanel(page) : nothing}
      ${mode === "side-by-side" ? keyed(openings, html`<overhear-side-by-side .session=${session}></overhear-side-by-side>`) : nothing}
      ${mode === "laws" ? html`<overhear-laws .session=${session}></overhear-laws>` : nothing}
      ${mode === "derivation" ? keyed(openings, html`<overhear-derivation .session=${session}></overhear-derivation>`) : nothing}
      ${keyed(openings, search)}`;
}

function watchPanel({
  session,
  arrangement,
  presenting,
  visit,
  divide,
  rearranged,
}: Panels): TemplateResult {
  const views: Record<string, TemplateResult> = {
    conversation: html`<overhear-conversation ?takesInput=${presenting} .session=${session}></overhear-conversation>`,
    trace: html`<overhear-trace .session=${session}></overhear-trace>`,
    configuration: html`<overhear-configuration .session=${session}></overhear-configuration>`,
    schedule: html`<overhear-schedule .session=${session}></overhear-schedule>`,
    network: html`<overhear-network .session=${session}></overhear-network>`,
    states: html`<overhear-diagram exports kind="states" .session=${session}></overhear-diagram>`,
    net: html`<overhear-diagram exports kind="net" .session=${session}></overhear-diagram>`,
    causality: html`<overhear-causality .session=${session}></overhear-causality>`,
  };
  const { down, details, detail } = arrangement;
  const makeRoom = ({ target, currentTarget, detail: lack }: CustomEvent<number>) => {
    const pane = (target as Element).closest("overhear-observation, .details") as Element;
    const percent = (100 * (pane.clientHeight + lack)) / (currentTarget as Element).clientHeight;
    const which = pane.matches(".details") ? "lower" : "upper";
    if (!presenting && arrangement.need(which, percent)) rearranged();
  };
  return html`<div class="watch" .style=${`--split:${down}%`} @room=${makeRoom}>
    <overhear-observation .session=${session}></overhear-observation>
    ${splitter("Height of the upper view", "horizontal", down, divide)}
    <div class="stack details">
      ${tabs("View", "detail", details, detail, visit)}
      <div id="detail" role="tabpanel" aria-labelledby="tab-${detail}">${views[detail]}</div>
    </div>
  </div>`;
}
