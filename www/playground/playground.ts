/** The playground: the editor on the left, and on the right the views of one session. */

import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import "../editor/editor.ts";
import type { Session } from "../engine/session.ts";
import type { Entry, Language } from "../package/index.ts";
import { base } from "../styles/base.ts";
import "../views/analyze.ts";
import "../views/causality.ts";
import "../views/compare.ts";
import "../views/configuration.ts";
import "../views/controls.ts";
import "../views/derivation.ts";
import type { DerivationView } from "../views/derivation.ts";
import { choiceField } from "../views/fields.ts";
import "../views/network.ts";
import { prose } from "../views/notation.ts";
import "../views/observation.ts";
import type { ObservationView } from "../views/observation.ts";
import { processField } from "../views/process-field.ts";
import "../views/schedule.ts";
import "../views/side-by-side.ts";
import "../views/trace.ts";
import { define, View } from "../views/view.ts";
import { type Example, tour } from "./catalog.ts";
import { Desk } from "./desk.ts";
import type { Shown } from "./downloads.ts";
import { layout } from "./layout.ts";
import "./masthead.ts";
import { splitter, tabs } from "./widgets.ts";

/** Each tab, its title, and the one language that it is for, if it is not for both. */
type Tab = [id: string, title: string, only?: Language];

const MODES: Tab[] = [
  ["watch", "Watch"],
  ["side-by-side", "Side by side"],
  ["compare", "Compare", "sill"],
  ["analyze", "Analyze", "mrs"],
  ["derivation", "Derivation", "sill"],
];
const DETAILS: Tab[] = [
  ["trace", "Trace"],
  ["configuration", "Configuration"],
  ["schedule", "Schedule"],
  ["network", "Network", "sill"],
  ["causality", "Causality"],
];

/** The views that need more room than a list does. */
const ROOMY = ["configuration", "schedule", "network", "causality"];
/** The observation's percentage of the height, until the reader moves the divider. */
const UPPER_SHARE = { sill: 62, mrs: 34, besideRoomy: 42 };

export class Playground extends View {
  static override styles = [base, layout];

  readonly #desk: Desk;
  #mode = "watch";
  #detail = "trace";
  #split = { across: 39, down: 58 };
  #divided = false;
  #seen = { openings: 0, playing: false };
  /** What to offer while the text is being typed and has not been checked. */
  #processes: Entry[] = [];

  constructor(session: Session) {
    super();
    this.session = session;
    this.#desk = new Desk(session, () => this.requestUpdate());
    void this.#desk.resume();
    addEventListener("keydown", (event) => {
      const runs = event.key === "Enter" && (event.ctrlKey || event.metaKey);
      if (runs && !event.defaultPrevented) void session.play();
    });
    // A dropped file is opened, and not pasted into the editor in whatever encoding.
    addEventListener(
      "dragover",
      (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(),
    );
    addEventListener("drop", (event) => this.#drop(event), { capture: true });
  }

  protected override willUpdate(): void {
    const { openings, example, name } = this.#desk;
    const { playing, checked } = this.session;
    if (openings !== this.#seen.openings) this.#arrange(example);
    else if (playing && !this.#seen.playing && this.#mode !== "side-by-side") this.#mode = "watch";
    this.#seen = { openings, playing };
    if (!this.#offered(MODES).some(([id]) => id === this.#mode)) this.#mode = "watch";
    if (!this.#offered(DETAILS).some(([id]) => id === this.#detail)) this.#detail = "trace";
    if (checked)
      this.#processes = checked.entries.filter(({ kind }) => kind === "proc" || kind === "plugged");
    const title = name ? `${name} · Overhear` : "Overhear";
    if (document.title !== title) document.title = title;
  }

  protected override render(): TemplateResult {
    const { session } = this;
    const desk = this.#desk;
    const notice = html`<div class="notice bar"><p role="alert">${desk.notice}</p><span class="spacer"></span>
      <button class="small" @click=${() => desk.tell(null)}>Dismiss</button></div>`;
    return html`<overhear-masthead .session=${session} .desk=${desk} .shown=${this.#shown}></overhear-masthead>
      ${desk.notice ? notice : nothing}
      <main .style=${`--split:${this.#split.across}%`} @show=${({ detail }: CustomEvent<string>) => this.#show(detail)}>
        <div class="stack">
          ${this.#sourceBar()}
          ${desk.example ? this.#guide(desk.example) : nothing}
          ${keyed(desk.openings, html`<overhear-editor class="fills" .session=${session}></overhear-editor>`)}
        </div>
        ${splitter("Width of the editor", "vertical", this.#split.across, (across) => this.#resize({ across }))}
        <div class="stack modes">
          ${tabs("Mode", "mode", this.#offered(MODES), this.#mode, (mode) => this.#show(mode))}
          <div id="mode" role="tabpanel" aria-labelledby="tab-${this.#mode}">${this.#panels()}</div>
        </div>
      </main>`;
  }

  /** Shows the view that an example is about. */
  #arrange(example: Example | null): void {
    if (!this.#divided) this.#split.down = UPPER_SHARE[this.session.program.language];
    this.#show(example?.view ?? (example?.compare ? "compare" : "trace"));
  }

  #sourceBar(): TemplateResult {
    const { session } = this;
    const { language } = session.program;
    const process = processField("Process", this.#processes, session.proc, (proc) =>
      session.reset({ proc }),
    );
    return html`<div class="bar source">
      ${language === "sill" ? process : nothing}
      <span class="spacer"></span>
      ${choiceField<Language>("Language", ["sill", "mrs"], language, (next) => session.reset({ language: next }))}
    </div>`;
  }

  #guide(example: Example): TemplateResult {
    const index = tour.indexOf(example);
    const turn = (title: string, stop: Example | undefined) =>
      html`<button class="small" ?disabled=${!stop} @click=${() => stop && this.#desk.open(stop.key)}>${title}</button>`;
    const navigation = html`<div class="bar">${turn("Previous", tour[index - 1])}${turn("Next", tour[index + 1])}
      <span class="muted small">Stop ${index + 1} of ${tour.length}</span></div>`;
    return html`<section class="guide" aria-label="About this example">
      <details open aria-live="polite"><summary><h2>${example.title}</h2></summary><p>${prose(example.text)}</p></details>
      ${index < 0 ? nothing : navigation}
    </section>`;
  }

  /** A search stays in the page while it is hidden, so that it goes on and its result is kept. */
  #panels(): TemplateResult {
    const { session } = this;
    const { example, openings } = this.#desk;
    const mode = this.#mode;
    const search =
      session.program.language === "sill"
        ? html`<overhear-compare ?hidden=${mode !== "compare"} .session=${session} .pair=${example?.compare}></overhear-compare>`
        : html`<overhear-analyze ?hidden=${mode !== "analyze"} .session=${session}></overhear-analyze>`;
    const runs = mode === "watch" || mode === "side-by-side";
    return html`${runs ? html`<overhear-controls .session=${session}></overhear-controls>` : nothing}
      ${mode === "watch" ? this.#watch() : nothing}
      ${mode === "side-by-side" ? keyed(openings, html`<overhear-side-by-side .session=${session}></overhear-side-by-side>`) : nothing}
      ${mode === "derivation" ? keyed(openings, html`<overhear-derivation .session=${session}></overhear-derivation>`) : nothing}
      ${keyed(openings, search)}`;
  }

  #watch(): TemplateResult {
    const { session } = this;
    const views: Record<string, TemplateResult> = {
      trace: html`<overhear-trace .session=${session}></overhear-trace>`,
      configuration: html`<overhear-configuration .session=${session}></overhear-configuration>`,
      schedule: html`<overhear-schedule .session=${session}></overhear-schedule>`,
      network: html`<overhear-network .session=${session}></overhear-network>`,
      causality: html`<overhear-causality .session=${session}></overhear-causality>`,
    };
    const { down } = this.#split;
    return html`<div class="watch" .style=${`--split:${down}%`}>
      <overhear-observation .session=${session}></overhear-observation>
      ${splitter("Height of the upper view", "horizontal", down, (next) => this.#resize({ down: next }))}
      <div class="stack details">
        ${tabs("View", "detail", this.#offered(DETAILS), this.#detail, (detail) => this.#show(detail))}
        <div id="detail" role="tabpanel" aria-labelledby="tab-${this.#detail}">${views[this.#detail]}</div>
      </div>
    </div>`;
  }

  #offered(all: Tab[]): [string, string][] {
    const { language } = this.session.program;
    return all
      .filter(([, , only = language]) => only === language)
      .map(([id, title]) => [id, title]);
  }

  #show(view: string): void {
    const isDetail = DETAILS.some(([id]) => id === view);
    if (isDetail) this.#detail = view;
    this.#mode = isDetail ? "watch" : view;
    // The divider only rises, so that the tabs do not jump about under the pointer.
    if (ROOMY.includes(view) && !this.#divided)
      this.#split.down = Math.min(this.#split.down, UPPER_SHARE.besideRoomy);
    this.requestUpdate();
  }

  #resize(change: { across: number } | { down: number }): void {
    Object.assign(this.#split, change);
    this.#divided ||= "down" in change;
    this.requestUpdate();
  }

  #drop(event: DragEvent): void {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    event.stopPropagation();
    void this.#desk.openFile(file);
  }

  readonly #shown = (): Shown => ({
    name: this.#desk.name,
    hideUnfold:
      !!this.renderRoot.querySelector<ObservationView>("overhear-observation")?.hideUnfold,
    derivation:
      this.renderRoot.querySelector<DerivationView>("overhear-derivation")?.name ??
      this.session.proc,
  });
}

define("overhear-playground", Playground);
