/** The playground: the editor on the left, and on the right the views of one session. */

import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import "../editor/editor.ts";
import type { Editor } from "../editor/editor.ts";
import { readViewSettings } from "../engine/link.ts";
import type { Session } from "../engine/session.ts";
import type { Entry, Language } from "../package/index.ts";
import { base } from "../styles/base.ts";
import type { DerivationView } from "../views/derivation/derivation.ts";
import type { ObservationView } from "../views/observation/observation.ts";
import { choiceField } from "../views/parts/fields.ts";
import { prose } from "../views/parts/notation.ts";
import { processField } from "../views/parts/process-field.ts";
import { define, View } from "../views/parts/view.ts";
import { Arrangement } from "./arrangement.ts";
import { type Example, HOME, tour } from "./catalog.ts";
import type { Shown } from "./downloads.ts";
import { layout } from "./layout.ts";
import { Workspace } from "./workspace.ts";
import "./masthead.ts";
import { Navigation } from "./navigation.ts";
import { panels } from "./panels.ts";
import { Presenter } from "./presenter.ts";
import { STARTERS } from "./starters.ts";
import { splitter } from "./widgets.ts";

export class Playground extends View {
  static override styles = [base, layout];

  readonly #workspace: Workspace;
  readonly #navigation: Navigation;
  readonly #presenter = new Presenter(this);
  readonly #arrangement: Arrangement;
  #seen = { openings: 0, playing: false };
  /** What to offer while the text is being typed and has not been checked. */
  #processes: Entry[] = [];

  constructor(session: Session) {
    super();
    this.session = session;
    this.#arrangement = new Arrangement(session);
    this.#workspace = new Workspace(session, () => this.requestUpdate());
    this.#navigation = new Navigation(this.#workspace, session);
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
    const { openings, example, name } = this.#workspace;
    const { playing, checked } = this.session;
    const { view } = this.#workspace;
    const arrangement = this.#arrangement;
    const isNew = openings !== this.#seen.openings;
    if (isNew) {
      arrangement.begin(example);
      this.#workspace.usualView = arrangement.view;
    }
    if (view && (isNew || view !== arrangement.view)) arrangement.show(view);
    if (!isNew && playing && !this.#seen.playing && arrangement.mode !== "side-by-side")
      arrangement.show("watch");
    this.#seen = { openings, playing };
    arrangement.fitLanguage();
    this.#workspace.view = arrangement.view;
    this.#navigation.changed();
    if (checked)
      this.#processes = checked.entries.filter(({ kind }) => kind === "proc" || kind === "plugged");
    const title = name ? `${name} · Overhear` : "Overhear";
    if (document.title !== title) document.title = title;
  }

  protected override render(): TemplateResult {
    const { session } = this;
    const workspace = this.#workspace;
    const presenter = this.#presenter;
    const arrangement = this.#arrangement;
    const views = [...arrangement.details, ...arrangement.modes].filter(([id]) => id !== "watch");
    const observing = presenter.observing && arrangement.mode === "watch";
    const visit = (view: string) => this.#visit(view);
    const divide = (down: number) => this.#resize({ down });
    const notice = html`<div class="notice bar"><p role="alert">${workspace.notice}</p><span class="spacer"></span>
      <button class="small" @click=${() => workspace.notify(null)}>Dismiss</button></div>`;
    return html`<overhear-masthead .session=${session} .workspace=${workspace} .shown=${this.#shown} ?hidden=${presenter.active}
        @new=${({ detail }: CustomEvent<Language>) => this.#begin(detail)} @present=${() => presenter.enter(arrangement.detail === "trace")}></overhear-masthead>
      ${presenter.bar(workspace.name, views, observing ? "" : arrangement.view, visit)}
      ${workspace.example?.key === HOME ? this.#welcome() : nothing}
      ${workspace.notice ? notice : nothing}
      <main .style=${`--split:${arrangement.across}%`} tabindex=${presenter.active ? -1 : nothing} ?data-observing=${observing} ?data-program=${presenter.withProgram}
        @show=${({ detail }: CustomEvent<string>) => visit(detail)} @pair=${this.#pair}>
        <div class="stack writing">
          ${this.#sourceBar()}
          ${workspace.example ? this.#guide(workspace.example) : nothing}
          ${keyed(workspace.openings, html`<overhear-editor class="fills" .session=${session}></overhear-editor>`)}
        </div>
        ${splitter("Width of the editor", "vertical", arrangement.across, (across) => this.#resize({ across }))}
        <div class="stack modes">
          ${panels({ session, workspace, arrangement, presenting: presenter.active, visit, divide })}
        </div>
      </main>`;
  }

  #welcome(): TemplateResult {
    return html`<aside class="welcome bar" aria-label="Welcome">
      <p>Overhear runs programs that talk over typed channels, and shows you what they say.</p>
      <button class="link" @click=${() => this.#workspace.open(tour[0]?.key ?? "")}>Take the tour</button>
    </aside>`;
  }

  async #begin(language: Language): Promise<void> {
    const [before, after] = STARTERS[language];
    this.#workspace.create(language, "Untitled", before + after);
    await this.updateComplete;
    await this.renderRoot.querySelector<Editor>("overhear-editor")?.putCursor(before.length);
  }

  #pair({ detail }: CustomEvent<unknown>): void {
    this.#workspace.compare = readViewSettings({ compare: detail }).compare;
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
      html`<button class="small" ?disabled=${!stop} @click=${() => stop && this.#workspace.open(stop.key)}>${title}</button>`;
    const navigation = html`<div class="bar">${turn("Previous", tour[index - 1])}${turn("Next", tour[index + 1])}
      <span class="muted small">Stop ${index + 1} of ${tour.length}</span></div>`;
    return html`<section class="guide ${example.collection}" aria-label="About this example">
      <details open aria-live="polite"><summary><h2>${example.title}</h2></summary><p>${prose(example.text)}</p></details>
      ${index < 0 ? nothing : navigation}
    </section>`;
  }

  /** Shows a view that the reader chose, so that Back returns to the one before. */
  #visit(view: string): void {
    const arrangement = this.#arrangement;
    if (view !== arrangement.view && view !== arrangement.mode) this.#navigation.addEntry();
    arrangement.show(view);
    this.#workspace.showView(arrangement.view);
  }

  #resize(change: { across: number } | { down: number }): void {
    Object.assign(this.#arrangement, change);
    this.requestUpdate();
  }

  #drop(event: DragEvent): void {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    event.stopPropagation();
    void this.#workspace.openFile(file);
  }

  readonly #shown = (): Shown => ({
    name: this.#workspace.name,
    hideUnfold:
      !!this.renderRoot.querySelector<ObservationView>("overhear-observation")?.hideUnfold,
    derivation:
      this.renderRoot.querySelector<DerivationView>("overhear-derivation")?.name ??
      this.session.proc,
  });
}

define("overhear-playground", Playground);
