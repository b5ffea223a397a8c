// What a demo shows: the playground's own editor, controls and views, in their compact forms.

import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import "../editor/editor.ts";
import { lawsOf } from "../engine/laws.ts";
import { entryOf } from "../engine/names.ts";
import "../views/states/analyze.ts";
import "../views/causality/causality.ts";
import "../views/verdicts/compare.ts";
import "../views/run/configuration.ts";
import "../views/run/controls.ts";
import "../views/conversation/conversation.ts";
import "../views/derivation/derivation.ts";
import "../views/verdicts/laws.ts";
import "../views/network/network.ts";
import "../views/observation/observation.ts";
import "../views/run/schedule.ts";
import "../views/states/diagram.ts";
import "../views/states/explore.ts";
import "../views/run/trace.ts";
import "../views/run/side-by-side.ts";
import "../views/exercise/exercise.ts";
import type { DemoSession } from "./demo-session.ts";
import type { ViewName } from "./marks.ts";

type Panel = (session: DemoSession) => TemplateResult;

/** The views that have buttons to send input. */
const WITH_INPUT: ViewName[] = ["observation", "side-by-side"];

const PANELS: Record<ViewName | "editor" | "exercise" | "controls" | "compare" | "laws", Panel> = {
  editor: (session) => html`<overhear-editor compact .session=${session}
    .prelude=${session.sources.prelude.length} ?readonly=${session.settings.readonly}></overhear-editor>`,
  exercise: (session) =>
    html`<overhear-exercise .session=${session} .hints=${session.exercise.hints}></overhear-exercise>`,
  "side-by-side": (session) =>
    html`<overhear-side-by-side .session=${session}></overhear-side-by-side>`,
  controls: (session) => html`<overhear-controls compact .session=${session}></overhear-controls>`,
  observation: (session) =>
    html`<overhear-observation compact .session=${session}></overhear-observation>`,
  conversation: (session) =>
    html`<overhear-conversation .session=${session}
      ?takesInput=${!session.settings.views.some((view) => WITH_INPUT.includes(view))}></overhear-conversation>`,
  trace: (session) => html`<overhear-trace brief .session=${session}></overhear-trace>`,
  configuration: (session) =>
    html`<overhear-configuration .session=${session}></overhear-configuration>`,
  schedule: (session) => html`<overhear-schedule .session=${session}></overhear-schedule>`,
  network: (session) => html`<overhear-network .session=${session}></overhear-network>`,
  causality: (session) => html`<overhear-causality .session=${session}></overhear-causality>`,
  derivation: (session) => html`<overhear-derivation .session=${session}></overhear-derivation>`,
  states: (session) =>
    html`<overhear-diagram kind="states" .session=${session}></overhear-diagram>`,
  net: (session) => html`<overhear-diagram kind="net" .session=${session}></overhear-diagram>`,
  explore: (session) =>
    html`<overhear-explore .session=${session} ?autorun=${session.settings.autorun}></overhear-explore>`,
  laws: (session) => html`<overhear-laws compact .session=${session}></overhear-laws>`,
  analyze: (session) =>
    html`<overhear-analyze .session=${session} ?autorun=${session.settings.autorun}></overhear-analyze>`,
  compare: (
    session,
  ) => html`<overhear-compare compact .session=${session} .pair=${session.settings.compare}
    ?autorun=${session.settings.autorun}></overhear-compare>`,
};

/** Before the demo has started its panels are empty, and keep its place on the page. */
export function panels(session: DemoSession, started: boolean): unknown {
  const { views, compare } = session.settings;
  const names: (keyof typeof PANELS)[] = ["editor"];
  if (session.goals !== null) names.push("exercise");
  if (session.showsRun) names.push("controls", ...views);
  if (compare) names.push("compare");
  if (lawsOf(session).listed.length > 0) names.push("laws");
  const signature = entryOf(session.proc, session.checked?.entries ?? [])?.signature;
  // A closed process's observation is most often one line of messages.
  const tall = session.exact || /^(\[.*?\])?\(/.test(signature ?? "");
  const panel = (name: keyof typeof PANELS) =>
    html`<div class="panel ${name} ${tall ? "tall" : ""}">${started ? PANELS[name](session) : nothing}</div>`;
  return keyed(session, names.map(panel));
}
