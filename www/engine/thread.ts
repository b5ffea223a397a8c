/** One worker, from its start to its end, with its calls as promises. */

import {
  type Arguments,
  type Method,
  messageOf,
  type Reply,
  type Request,
  type Result,
} from "./protocol.ts";

/** The worker ended before it answered. Whoever ended it says why, so callers need not. */
export class Interrupted extends Error {}

export interface Failure {
  message: string;
  /** The engine never started, as when a content security policy forbids it. */
  atStart: boolean;
  /** Who made the call that the worker was serving. */
  owner: unknown;
}

export interface ThreadOptions {
  worker: () => Worker;
  wasm: Promise<BufferSource>;
  onFailure: (failure: Failure) => void;
  onProgress?: (spent: number, budget: number) => void;
  /** How many seconds one call may take. By default, any number. */
  patience?: number;
}

interface Waiting {
  resolve: (value: unknown) => void;
  reject: (error: Error) => void;
  owner: unknown;
}

export class Thread {
  readonly #options: ThreadOptions;
  readonly #waiting: Waiting[] = [];
  /** Calls made before the module has loaded. Null once it has. */
  #held: Request[] | null = [];
  #worker: Worker | null = null;
  #ended = false;
  #silentSeconds = 0;
  // Ticks are counted, not time, so that a machine that slept is not taken for a worker that hung.
  readonly #watchdog = setInterval(() => this.#tick(), 1000);

  constructor(options: ThreadOptions) {
    this.#options = options;
    // In a later task, so that even a worker that cannot be made fails after the first call.
    Promise.resolve()
      .then(() => this.#start())
      .catch((error) => this.#fail(messageOf(error)));
  }

  call<M extends Method>(owner: unknown, method: M, args: Arguments<M>): Promise<Result<M>> {
    return new Promise((resolve, reject) => {
      if (this.#ended) throw new Interrupted();
      this.#waiting.push({ resolve: (value) => resolve(value as Result<M>), reject, owner });
      const request: Request = { kind: "call", method, args };
      if (this.#held) this.#held.push(request);
      else this.#worker?.postMessage(request);
    });
  }

  end(): void {
    this.#ended = true;
    this.#worker?.terminate();
    clearInterval(this.#watchdog);
    for (const { reject } of this.#waiting.splice(0)) reject(new Interrupted());
  }

  async #start(): Promise<void> {
    if (this.#ended) return;
    const worker = this.#options.worker();
    this.#worker = worker;
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#receive(data);
    worker.onmessageerror = () => this.#fail("an answer of the worker could not be read");
    worker.onerror = (event) => {
      event.preventDefault();
      this.#fail(event.message || "the worker was blocked or could not be fetched");
    };
    worker.postMessage({ kind: "load", wasm: await this.#options.wasm } satisfies Request);
  }

  #receive(reply: Reply): void {
    this.#silentSeconds = 0;
    if (reply.kind === "failure") this.#fail(reply.message);
    else if (reply.kind === "progress") this.#options.onProgress?.(reply.spent, reply.budget);
    else if (this.#held) {
      for (const request of this.#held) this.#worker?.postMessage(request);
      this.#held = null;
    } else if (reply.kind === "error") this.#waiting.shift()?.reject(new Error(reply.message));
    else this.#waiting.shift()?.resolve(reply.value);
  }

  #tick(): void {
    const { patience = Infinity } = this.#options;
    this.#silentSeconds = this.#waiting.length > 0 && !this.#held ? this.#silentSeconds + 1 : 0;
    if (this.#silentSeconds > patience) this.#fail(`it gave no answer for ${patience} seconds`);
  }

  #fail(message: string): void {
    if (this.#ended) return;
    const failure = { message, atStart: this.#held !== null, owner: this.#waiting[0]?.owner };
    this.end();
    this.#options.onFailure(failure);
  }
}
