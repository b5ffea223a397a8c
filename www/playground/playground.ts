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
import { processField } from "../views/parts/process-field.ts";
import { define, View } from "../views/parts/view.ts";
import { Arrangement } from "./arrangement.ts";
import { HOME } from "./catalog.ts";
import { exercisePanel } from "./course/exercise.ts";
import { guide } from "./course/guide.ts";
import { courseStyles } from "./course/styles.ts";
import type { Shown } from "./downloads.ts";
import { layout } from "./layout.ts";
import { Workspace } from "./workspace.ts";
import "./masthead.ts";
import { Navigation } from "./navigation.ts";
import { panels } from "./panels.ts";
import { Presenter } from "./presenter.ts";
import { printedName, printedProgram, printStyles } from "./print.ts";
import { STARTERS } from "./starters.ts";
import { splitter } from "./widgets.ts";

export class Playground extends View {
  static override styles = [base, courseStyles, layout, printStyles];

  readonly #workspace: Workspace;
  readonly #navigation: Navigation;
  readonly #presenter = new Presenter(this);
  readonly #arrangement: Arrangement;
  #seen = { openings: 0, playing: false };
  #presenting: Workspace["presenting"] | null = null;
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
    this.#synchronizePresenter();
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
      ${printedName(workspace.name)}
      <main .style=${`--split:${arrangement.across}%`} tabindex=${presenter.active ? -1 : nothing} ?data-observing=${observing} ?data-program=${presenter.withProgram}
        @show=${({ detail }: CustomEvent<string>) => visit(detail)} @pair=${this.#pair}>
        <div class="stack writing">
          ${this.#sourceBar()}
          ${workspace.example ? guide(workspace, workspace.example) : nothing}
          ${keyed(workspace.openings, html`<overhear-editor class="fills" .session=${session}></overhear-editor>`)}
        </div>
        ${splitter("Width of the editor", "vertical", arrangement.across, (across) => this.#resize({ across }))}
        <div class="stack modes">
          ${workspace.exercise ? exercisePanel(session, workspace, workspace.exercise) : nothing}
          ${panels({ session, workspace, arrangement, presenting: presenter.active, visit, divide, rearranged: () => this.requestUpdate() })}
        </div>
      </main>
      ${printedProgram(session)}`;
  }

  #welcome(): TemplateResult {
    return html`<aside class="welcome bar" aria-label="Welcome">
      <p>Overhear runs programs that talk over typed channels, and shows you what they say.</p>
      <button class="link" @click=${() => this.#workspace.open(this.#workspace.courseKey)}>Take the course</button>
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
    return html`<div class="bar source" ?hidden=${language === "mrs" && !!this.#workspace.exercise}>
      ${language === "sill" ? process : nothing}
      <span class="spacer"></span>
      ${this.#workspace.exercise ? nothing : choiceField<Language>("Language", ["sill", "mrs"], language, (next) => session.reset({ language: next }))}
    </div>`;
  }

  /** Present follows an address that has changed, and otherwise the address follows Present. */
  #synchronizePresenter(): void {
    const [presenter, workspace] = [this.#presenter, this.#workspace];
    const { present, editor } = workspace.presenting;
    if (workspace.presenting !== this.#presenting) {
      if (present) presenter.withProgram = editor;
      void (present ? presenter.enter(present === "observation") : presenter.leave());
    }
    const { active, observing, withProgram } = presenter;
    const shown = observing && this.#arrangement.mode === "watch" ? "observation" : "view";
    this.#presenting = { present: active ? shown : null, editor: active && withProgram };
    workspace.presenting = this.#presenting;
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
