/** The playground: the editor on the left, and on the right the views of one session. */

import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import "../editor/editor.ts";
import type { Editor } from "../editor/editor.ts";
import { readLook } from "../engine/link.ts";
import type { Session } from "../engine/session.ts";
import type { Entry, Language } from "../package/index.ts";
import { base } from "../styles/base.ts";
import "../views/states/analyze.ts";
import "../views/causality/causality.ts";
import "../views/verdicts/compare.ts";
import "../views/run/configuration.ts";
import "../views/run/controls.ts";
import "../views/conversation/conversation.ts";
import "../views/derivation/derivation.ts";
import type { DerivationView } from "../views/derivation/derivation.ts";
import { choiceField } from "../views/parts/fields.ts";
import "../views/verdicts/laws.ts";
import "../views/network/network.ts";
import { prose } from "../views/parts/notation.ts";
import "../views/observation/observation.ts";
import type { ObservationView } from "../views/observation/observation.ts";
import { processField } from "../views/parts/process-field.ts";
import "../views/run/schedule.ts";
import "../views/run/side-by-side.ts";
import "../views/states/diagram.ts";
import "../views/states/explore.ts";
import "../views/run/trace.ts";
import { define, View } from "../views/parts/view.ts";
import { type Example, HOME, tour } from "./catalog.ts";
import { Desk } from "./desk.ts";
import type { Shown } from "./downloads.ts";
import { layout } from "./layout.ts";
import "./masthead.ts";
import { Navigation } from "./navigation.ts";
import { Presenter } from "./presenter.ts";
import { STARTERS } from "./starters.ts";
import { splitter, tabs } from "./widgets.ts";

/** Each tab, its title, and the one language that it is for, if it is not for both. */
type Tab = [id: string, title: string, only?: Language];

const MODES: Tab[] = [
  ["watch", "Watch"],
  ["side-by-side", "Side by side"],
  ["compare", "Compare", "sill"],
  ["laws", "Laws", "sill"],
  ["analyze", "Analyze", "mrs"],
  ["explore", "Explore", "mrs"],
  ["derivation", "Derivation", "sill"],
];
const DETAILS: Tab[] = [
  ["conversation", "Conversation", "sill"],
  ["trace", "Trace"],
  ["configuration", "Configuration"],
  ["schedule", "Schedule"],
  ["network", "Network", "sill"],
  ["causality", "Causality"],
  ["states", "States", "mrs"],
  ["net", "Petri net", "mrs"],
];

/** The views that need more room than a list does. */
const ROOMY = [
  "conversation",
  "configuration",
  "schedule",
  "network",
  "causality",
  "states",
  "net",
];
/** The observation's percentage of the height, until the reader moves the divider. */
const UPPER_SHARE = { sill: 62, mrs: 34, besideRoomy: 42 };

export class Playground extends View {
  static override styles = [base, layout];

  readonly #desk: Desk;
  readonly #navigation: Navigation;
  readonly #presenter = new Presenter(this);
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
    this.#navigation = new Navigation(this.#desk, session);
    void this.#navigation.start();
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
    else if (playing && !this.#seen.playing && this.#mode !== "side-by-side") this.#show("watch");
    const { view } = this.#desk;
    if (view && view !== this.#view) this.#show(view);
    this.#seen = { openings, playing };
    if (!this.#offered(MODES).some(([id]) => id === this.#mode)) this.#mode = "watch";
    if (!this.#offered(DETAILS).some(([id]) => id === this.#detail)) this.#detail = "trace";
    this.#desk.view = this.#view;
    this.#navigation.changed();
    if (checked)
      this.#processes = checked.entries.filter(({ kind }) => kind === "proc" || kind === "plugged");
    const title = name ? `${name} · Overhear` : "Overhear";
    if (document.title !== title) document.title = title;
  }

  protected override render(): TemplateResult {
    const { session } = this;
    const desk = this.#desk;
    const presenter = this.#presenter;
    const views = this.#offered([...DETAILS, ...MODES]).filter(([id]) => id !== "watch");
    const observing = presenter.observing && this.#mode === "watch";
    const notice = html`<div class="notice bar"><p role="alert">${desk.notice}</p><span class="spacer"></span>
      <button class="small" @click=${() => desk.tell(null)}>Dismiss</button></div>`;
    return html`<overhear-masthead .session=${session} .desk=${desk} .shown=${this.#shown} ?hidden=${presenter.active}
        @new=${({ detail }: CustomEvent<Language>) => this.#begin(detail)} @present=${() => presenter.enter(this.#detail === "trace")}></overhear-masthead>
      ${presenter.bar(desk.name, views, observing ? "" : this.#view, (view) => this.#visit(view))}
      ${desk.example?.key === HOME ? this.#welcome() : nothing}
      ${desk.notice ? notice : nothing}
      <main .style=${`--split:${this.#split.across}%`} tabindex=${presenter.active ? -1 : nothing} ?data-observing=${observing} ?data-program=${presenter.withProgram}
        @show=${({ detail }: CustomEvent<string>) => this.#visit(detail)} @pair=${this.#pair}>
        <div class="stack writing">
          ${this.#sourceBar()}
          ${desk.example ? this.#guide(desk.example) : nothing}
          ${keyed(desk.openings, html`<overhear-editor class="fills" .session=${session}></overhear-editor>`)}
        </div>
        ${splitter("Width of the editor", "vertical", this.#split.across, (across) => this.#resize({ across }))}
        <div class="stack modes">
          ${tabs("Mode", "mode", this.#offered(MODES), this.#mode, (mode) => this.#visit(mode))}
          <div id="mode" role="tabpanel" aria-labelledby="tab-${this.#mode}">${this.#panels()}</div>
        </div>
      </main>`;
  }

  /** The view that an address names: the mode, or under Watch the view below the observation. */
  get #view(): string {
    return this.#mode === "watch" ? this.#detail : this.#mode;
  }

  /** Shows the view that the address asks for, else the one that an example is about. */
  #arrange(example: Example | null): void {
    const asked = this.#desk.view;
    if (!this.#divided) this.#split.down = UPPER_SHARE[this.session.program.language];
    const usual = this.session.program.language === "sill" ? "conversation" : "trace";
    const { down } = this.#split;
    this.#show(example?.view ?? (example?.compare ? "compare" : usual));
    // An example that names no view is about its observation, which keeps its room.
    if (example && !example.view) this.#split.down = down;
    this.#desk.usualView = this.#view;
    if (asked) this.#show(asked);
  }

  #welcome(): TemplateResult {
    return html`<aside class="welcome bar" aria-label="Welcome">
      <p>Overhear runs programs that talk over typed channels, and shows you what they say.</p>
      <button class="link" @click=${() => this.#desk.open(tour[0]?.key ?? "")}>Take the tour</button>
    </aside>`;
  }

  async #begin(language: Language): Promise<void> {
    const [before, after] = STARTERS[language];
    this.#desk.create(language, "Untitled", before + after);
    await this.updateComplete;
    await this.renderRoot.querySelector<Editor>("overhear-editor")?.putCursor(before.length);
  }

  #pair({ detail }: CustomEvent<unknown>): void {
    this.#desk.compare = readLook({ compare: detail }).compare;
    this.requestUpdate();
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
    return html`<section class="guide ${example.collection}" aria-label="About this example">
      <details open aria-live="polite"><summary><h2>${example.title}</h2></summary><p>${prose(example.text)}</p></details>
      ${index < 0 ? nothing : navigation}
    </section>`;
  }

  /** A search stays in the page while it is hidden, so that it goes on and its result is kept. */
  #panels(): TemplateResult {
    const { session } = this;
    const { compare, openings } = this.#desk;
    const mode = this.#mode;
    const search =
      session.program.language === "sill"
        ? html`<overhear-compare ?hidden=${mode !== "compare"} .session=${session} .pair=${compare ?? undefined}></overhear-compare>`
        : html`<overhear-analyze ?hidden=${mode !== "analyze"} .session=${session}></overhear-analyze>
          <overhear-explore ?hidden=${mode !== "explore"} .session=${session}></overhear-explore>`;
    const runs = mode === "watch" || mode === "side-by-side";
    return html`${runs ? html`<overhear-controls ?compact=${this.#presenter.active} .session=${session}></overhear-controls>` : nothing}
      ${mode === "watch" ? this.#watch() : nothing}
      ${mode === "side-by-side" ? keyed(openings, html`<overhear-side-by-side .session=${session}></overhear-side-by-side>`) : nothing}
      ${mode === "laws" ? html`<overhear-laws .session=${session}></overhear-laws>` : nothing}
      ${mode === "derivation" ? keyed(openings, html`<overhear-derivation .session=${session}></overhear-derivation>`) : nothing}
      ${keyed(openings, search)}`;
  }

  #watch(): TemplateResult {
    const { session } = this;
    const views: Record<string, TemplateResult> = {
      conversation: html`<overhear-conversation .session=${session}></overhear-conversation>`,
      trace: html`<overhear-trace .session=${session}></overhear-trace>`,
      configuration: html`<overhear-configuration .session=${session}></overhear-configuration>`,
      schedule: html`<overhear-schedule .session=${session}></overhear-schedule>`,
      network: html`<overhear-network .session=${session}></overhear-network>`,
      states: html`<overhear-diagram exports kind="states" .session=${session}></overhear-diagram>`,
      net: html`<overhear-diagram exports kind="net" .session=${session}></overhear-diagram>`,
      causality: html`<overhear-causality .session=${session}></overhear-causality>`,
    };
    const { progress, choices } = session;
    // A run that is over leaves its network nothing to do, and its result needs the room.
    const over = progress?.status === "finished" && progress.steps > 0 && choices.length === 0;
    const yields = over && this.#detail === "network" && !this.#divided;
    const down = yields ? UPPER_SHARE.sill : this.#split.down;
    return html`<div class="watch" .style=${`--split:${down}%`}>
      <overhear-observation .session=${session}></overhear-observation>
      ${splitter("Height of the upper view", "horizontal", down, (next) => this.#resize({ down: next }))}
      <div class="stack details">
        ${tabs("View", "detail", this.#offered(DETAILS), this.#detail, (detail) => this.#visit(detail))}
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

  /** Shows a view that the reader chose, so that Back returns to the one before. */
  #visit(view: string): void {
    if (view !== this.#view && view !== this.#mode) this.#navigation.addEntry();
    this.#show(view);
  }

  #show(view: string): void {
    const isDetail = DETAILS.some(([id]) => id === view);
    if (isDetail) this.#detail = view;
    this.#mode = isDetail ? "watch" : view;
    this.#desk.view = this.#view;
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
