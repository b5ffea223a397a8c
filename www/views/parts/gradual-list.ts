/** Laying out much that is new is one long task, so a long list is drawn over a few frames. */

import type { ReactiveControllerHost } from "lit";

export class GradualList {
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
    if (count <= this.#drawn + (this.#waiting && size < Infinity ? 0 : size)) this.#drawn = count;
    this.pending = this.#drawn < count;
    if (this.pending && !this.#waiting) {
      this.#waiting = true;
      // Not in this task, which has just worked out what to draw.
      setTimeout(() => this.#add(size));
    }
    return this.#drawn;
  }

  #add(size: number): void {
    this.#waiting = this.pending;
    if (!this.pending) return;
    this.#drawn += size;
    // The host asks again if it still shows the list.
    this.pending = false;
    this.#host.requestUpdate();
    requestAnimationFrame(() => setTimeout(() => this.#add(size)));
  }
}
