/** A long piece of work in a worker of its own: its progress, its result, and its cancelling. */

import { html, type ReactiveController, type TemplateResult } from "lit";
import type { Arguments, Method, Result } from "../../engine/protocol.ts";
import { messageOf } from "../../engine/protocol.ts";
import { grouped } from "./notation.ts";
import type { View } from "./view.ts";

export class Search<M extends Method> implements ReactiveController {
  result: Result<M> | null = null;
  error: string | null = null;
  readonly #host: View;
  readonly #method: M;
  #running: AbortController | null = null;
  #cancelled = false;
  #spent = 0;
  #budget = 0;

  constructor(host: View, method: M) {
    this.#host = host;
    this.#method = method;
    host.addController(this);
  }

  get busy(): boolean {
    return this.#running !== null;
  }

  async start(...args: Arguments<M>): Promise<void> {
    this.clear();
    const running = new AbortController();
    this.#running = running;
    this.#host.requestUpdate();
    const onProgress = (spent: number, budget: number) => {
      this.#spent = spent;
      this.#budget = budget;
      this.#host.requestUpdate();
    };
    try {
      const control = { signal: running.signal, onProgress };
      const result = await this.#host.session.engine.search(control, this.#method, ...args);
      if (!running.signal.aborted) this.result = result;
    } catch (error) {
      if (!running.signal.aborted) this.error = messageOf(error);
    }
    if (this.#running === running) this.#running = null;
    this.#host.requestUpdate();
  }

  clear(): void {
    this.#running?.abort();
    this.#running = this.result = this.error = null;
    this.#cancelled = false;
    this.#spent = this.#budget = 0;
  }

  hostDisconnected(): void {
    if (this.busy) this.#cancel();
  }

  /** The progress bar with its Cancel button, or how the search ended without a result. */
  render(): TemplateResult | null {
    if (this.error) return html`<p class="error failure" role="alert">${this.error}</p>`;
    if (this.#cancelled) {
      return html`<p class="muted" role="status">Cancelled after ${grouped(this.#spent)} steps of work.</p>`;
    }
    if (!this.busy) return null;
    return html`<div class="working">
      <progress aria-label="Work done" max=${this.#budget || 1} value=${this.#spent}></progress>
      <span class="muted small">${grouped(this.#spent)}${this.#budget ? ` of ${grouped(this.#budget)}` : ""} steps</span>
      <button @click=${() => this.#cancel()}>Cancel</button>
    </div>`;
  }

  #cancel(): void {
    this.#running?.abort();
    this.#running = null;
    this.#cancelled = true;
    this.#host.requestUpdate();
  }
}
