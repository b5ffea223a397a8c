/** Present mode: one view on the whole screen, stepped by the keys that a clicker sends. */

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { switchField } from "../views/parts/fields.ts";
import { fieldValue, type View } from "../views/parts/view.ts";

const DIRECTIONS: Record<string, 1 | -1> = {
  PageDown: 1,
  ArrowRight: 1,
  ArrowDown: 1,
  " ": 1,
  PageUp: -1,
  ArrowLeft: -1,
  ArrowUp: -1,
};

/** What keeps a key for itself while it has the focus. Page Up and Page Down always step. */
const TYPED_IN = "[contenteditable], [role=listbox], input:not([type=checkbox])";
const KEPT_BY: Record<string, string> = {
  ArrowLeft: TYPED_IN,
  ArrowRight: TYPED_IN,
  ArrowUp: `${TYPED_IN}, select`,
  ArrowDown: `${TYPED_IN}, select`,
  " ": `${TYPED_IN}, select, button, input, summary`,
};

export class Presenter {
  active = false;
  withProgram = false;
  /** Of the two views that Watch has, the observation is the one that is shown. */
  observing = true;
  readonly #host: View;

  constructor(host: View) {
    this.#host = host;
    addEventListener("keydown", (event) => this.active && this.#step(event), { capture: true });
    addEventListener("keydown", (event) => {
      if (event.key === "Escape" && !event.defaultPrevented) void this.leave();
    });
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || this.leave());
  }

  async enter(observing: boolean): Promise<void> {
    this.observing = observing;
    // Where the screen is refused, as on an iPhone, the window is filled.
    document.documentElement.requestFullscreen?.().catch(() => {});
    await this.#set(true);
    this.#host.renderRoot.querySelector("main")?.focus();
  }

  async leave(): Promise<void> {
    if (!this.active) return;
    if (document.fullscreenElement) document.exitFullscreen().catch(() => {});
    await this.#set(false);
    const masthead = this.#host.renderRoot.querySelector("overhear-masthead");
    masthead?.shadowRoot?.querySelector<HTMLElement>("#present")?.focus();
  }

  /** What stands in for the masthead. `views` are ids with their titles. */
  bar(title: string, views: [string, string][], view: string, show: (view: string) => void) {
    if (!this.active) return nothing;
    const choose = (event: Event) => {
      this.observing = fieldValue(event) === "";
      show(fieldValue(event) || "watch");
    };
    const option = ([id, name]: [string, string]): TemplateResult =>
      html`<option value=${id} .selected=${live(id === view)}>${name}</option>`;
    return html`<header class="bar lectern">
      <h1>${title}</h1>
      <select class="small" aria-label="View" @change=${choose}>${option(["", "Observation"])}${views.map(option)}</select>
      ${switchField("Show the program", this.withProgram, (on) => {
        this.withProgram = on;
        this.#host.requestUpdate();
      })}
      <button class="small" @click=${() => this.leave()}>Leave</button>
    </header>`;
  }

  async #set(active: boolean): Promise<void> {
    this.active = active;
    this.#host.toggleAttribute("presenting", active);
    this.#host.requestUpdate();
    await this.#host.updateComplete;
  }

  #step(event: KeyboardEvent): void {
    const direction = DIRECTIONS[event.key];
    if (!direction || event.ctrlKey || event.metaKey || event.altKey) return;
    const [origin] = event.composedPath();
    const keepers = KEPT_BY[event.key];
    if (keepers && origin instanceof Element && origin.closest(keepers)) return;
    event.preventDefault();
    event.stopPropagation();
    const { session, renderRoot } = this.#host;
    if (renderRoot.querySelector("overhear-controls")) {
      void (direction > 0 ? session.step() : session.seek(session.moment.step - 1));
      return;
    }
    // A view without a run, such as a proof, is turned like pages.
    const view = renderRoot.querySelector("#mode > :not([hidden])");
    const text = view?.shadowRoot?.querySelector(".scroll");
    text?.scrollBy(0, direction * 0.8 * text.clientHeight);
  }
}
