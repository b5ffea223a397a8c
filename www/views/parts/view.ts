/** What all views have in common: an element that shows a session, and follows it. */

import { html, LitElement, type PropertyDeclarations, type TemplateResult } from "lit";
import type { Session } from "../../engine/session.ts";
import type { Range } from "../../package/index.ts";
import { counted } from "./notation.ts";

export abstract class View extends LitElement {
  static override properties: PropertyDeclarations = { session: { attribute: false } };

  /** Must be set before the element first renders. */
  declare session: Session;
  #followed: Session | null = null;
  #unsubscribe = () => {};

  override connectedCallback(): void {
    super.connectedCallback();
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#unsubscribe();
    this.#followed = null;
  }

  protected override shouldUpdate(): boolean {
    if (!this.session || !this.isConnected) return false;
    if (this.session !== this.#followed) {
      this.#unsubscribe();
      this.#followed = this.session;
      this.#unsubscribe = this.session.subscribe(() => this.requestUpdate());
    }
    return true;
  }

  /** Whether the reader's cursor is in this piece of source. */
  protected underCursor(range: Range | null | undefined): boolean {
    const { cursor } = this.session;
    return cursor !== null && !!range && range.from <= cursor && cursor <= range.to;
  }

  /** What stands in for a view that has nothing to show. */
  protected placeholder(error?: string | null): TemplateResult {
    const { checked, problem, run } = this.session;
    const errors = checked?.diagnostics.length ?? 0;
    const reason =
      errors > 0
        ? `The program has ${counted(errors, "error")}.`
        : run === null && problem
          ? "There is no run to show."
          : "…";
    return html`<p class="empty">${error ?? reason}</p>`;
  }
}

/** A page may load these elements twice. The first definition stands. */
export function define(name: string, element: CustomElementConstructor): void {
  if (!customElements.get(name)) customElements.define(name, element);
}

/** The value of the field that an event came from. */
export function fieldValue(event: Event): string {
  return (event.target as HTMLInputElement | HTMLSelectElement).value;
}
