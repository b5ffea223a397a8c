/**
 * A view's question to the engine, asked again whenever what it depends on changes. One is under
 * way at a time, and while the run plays, a slow one is asked less often, so the run keeps moving.
 */

import type { ReactiveController } from "lit";
import { sleep } from "../../engine/pace.ts";
import { messageOf } from "../../engine/protocol.ts";
import { Interrupted } from "../../engine/thread.ts";
import type { View } from "./view.ts";

/** While the run plays, a query rests for this many times as long as it took. */
const REST = 3;
const LONGEST_REST_MS = 1000;

export interface Question<T> {
  /** The question is new when any of these differs. */
  key: unknown[];
  ask: () => Promise<T>;
}

export class Query<T> implements ReactiveController {
  /** The latest answer. It stands until the next one comes. */
  value: T | null = null;
  error: string | null = null;
  readonly #host: View;
  readonly #question: () => Question<T> | null;
  #key: unknown[] | null = null;
  #busy = false;
  #resting = false;

  constructor(host: View, question: () => Question<T> | null) {
    this.#host = host;
    this.#question = question;
    host.addController(this);
  }

  hostUpdate(): void {
    const question = this.#question();
    const waits = this.#busy || (this.#resting && this.#host.session.moving);
    if (!question) this.value = this.error = this.#key = null;
    else if (!waits && !sameKey(question.key, this.#key)) void this.#ask(question);
  }

  /** Rendering may itself change the question, as when a list scrolls. */
  hostUpdated(): void {
    this.hostUpdate();
  }

  async #ask({ key, ask }: Question<T>): Promise<void> {
    this.#busy = true;
    this.#key = key;
    const asked = performance.now();
    try {
      this.value = await ask();
      this.error = null;
    } catch (error) {
      // A question that is out of date may well fail, as when its run has been freed.
      if (!(error instanceof Interrupted) && sameKey(key, this.#question()?.key ?? null)) {
        this.value = null;
        this.error = messageOf(error);
      }
    }
    this.#busy = false;
    this.#resting = this.#host.session.moving;
    this.#host.requestUpdate();
    if (!this.#resting) return;
    await sleep(Math.min(REST * (performance.now() - asked), LONGEST_REST_MS));
    this.#resting = false;
    this.#host.requestUpdate();
  }
}

/** A query about the run as it stands, which also depends on `more`. */
export function runQuery<T>(
  host: View,
  ask: (run: number) => Promise<T>,
  more: () => unknown[] = () => [],
): Query<T> {
  return new Query(host, () => {
    const { run, revision } = host.session;
    return run === null ? null : { key: [run, revision, ...more()], ask: () => ask(run) };
  });
}

export function sameKey(a: unknown[], b: unknown[] | null): boolean {
  return a.length === b?.length && a.every((each, index) => each === b[index]);
}

/** `held` where `fresh` says the same, so that nothing is drawn again. */
export function unlessSame<T>(fresh: T, held: T | null): T {
  return held !== null && JSON.stringify(fresh) === JSON.stringify(held) ? held : fresh;
}

/** Remembers its last result, for as long as the arguments stay the same. */
export function remember<A extends unknown[], R>(compute: (...args: A) => R): (...args: A) => R {
  let last: { args: A; result: R } | null = null;
  return (...args) => {
    if (!last || !sameKey(args, last.args)) last = { args, result: compute(...args) };
    return last.result;
  };
}
