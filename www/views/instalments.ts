/** Laying out much that is new is one long task, so a long list is drawn over a few frames. */

import type { ReactiveControllerHost } from "lit";

export class Instalments {
  /** Some of the list is still to be drawn. */
  pending = false;
  readonly #host: ReactiveControllerHost;
  #drawn = 0;
  #waiting = false;

  constructor(host: ReactiveControllerHost) {
    this.#host = host;
  }

  /** How many of `count` items to draw now, when a frame may add `size`. */
  allow(count: number, size: number): number {
    const room = this.#waiting && size < Infinity ? 0 : size;
    this.#drawn = Math.min(count, this.#drawn + room);
    this.pending = this.#drawn < count;
    if (this.pending && !this.#waiting) {
      this.#waiting = true;
      requestAnimationFrame(() => setTimeout(() => this.#resume()));
    }
    return this.#drawn;
  }

  #resume(): void {
    this.#waiting = false;
    this.#host.requestUpdate();
  }
}
