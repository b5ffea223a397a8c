/**
 * The engine as a page sees it. One worker serves every run, and is replaced when it fails.
 * A search gets a worker of its own, so that it delays no run and cancelling it is ending it.
 */

import type { Arguments, Method, Result } from "./protocol.ts";
import { type Failure, Thread } from "./thread.ts";

const PATIENCE_SECONDS = 30;

type Wasm = string | URL | BufferSource;

type Call = <M extends Method>(method: M, ...args: Arguments<M>) => Promise<Result<M>>;

export interface EngineOptions {
  /** Starts `worker.ts`. */
  worker: () => Worker;
  /** The module's bytes or address, or a way to get them when they are first needed. */
  wasm: Wasm | (() => Promise<Wasm>);
}

export interface SearchControl {
  signal: AbortSignal;
  onProgress?: (spent: number, budget: number) => void;
}

export class Engine {
  readonly #options: EngineOptions;
  readonly #listeners = new Set<(failure: Failure) => void>();
  #bytes: Promise<BufferSource> | null = null;
  #thread: Thread | null = null;
  #runs = 0;

  constructor(options: EngineOptions) {
    this.#options = options;
  }

  /** If this call is the one that the worker fails in, the failure names `owner`. */
  call<M extends Method>(owner: unknown, method: M, ...args: Arguments<M>): Promise<Result<M>> {
    this.#thread ??= new Thread({
      worker: this.#options.worker,
      wasm: this.#wasm(),
      patience: PATIENCE_SECONDS,
      onFailure: (failure) => {
        this.#thread = null;
        if (failure.atStart) this.#bytes = null;
        for (const listener of [...this.#listeners]) listener(failure);
      },
    });
    return this.#thread.call(owner, method, args);
  }

  /** Rejects with `Interrupted` when it is cancelled. */
  search<M extends Method>(
    control: SearchControl,
    method: M,
    ...args: Arguments<M>
  ): Promise<Result<M>> {
    return this.inOwnWorker(control, (call) => call(method, ...args));
  }

  /** As `search`, for any number of calls to one worker. */
  inOwnWorker<T>(
    { signal, onProgress }: SearchControl,
    work: (call: Call) => Promise<T>,
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      const thread = new Thread({
        worker: this.#options.worker,
        wasm: this.#wasm(),
        onProgress,
        onFailure: (failure) => reject(new Error(describeFailure(failure))),
      });
      signal.addEventListener("abort", () => thread.end());
      work((method, ...args) => thread.call(null, method, args))
        .then(resolve, reject)
        .finally(() => thread.end());
    });
  }

  /** Every run is lost in a failure. Returns the way to stop listening. */
  onFailure(listener: (failure: Failure) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** A number for a run, never used again, even by a later worker. */
  nextRun(): number {
    return ++this.#runs;
  }

  #wasm(): Promise<BufferSource> {
    if (!this.#bytes) {
      this.#bytes = load(this.#options.wasm);
      // The thread reports it, unless it has failed for another reason first.
      this.#bytes.catch(() => {});
    }
    return this.#bytes;
  }
}

export function describeFailure({ atStart, message }: Failure): string {
  return atStart
    ? `The engine could not start: ${message}`
    : `The engine failed and was replaced (${message}). Your text is kept.`;
}

async function load(source: EngineOptions["wasm"]): Promise<BufferSource> {
  const wasm = typeof source === "function" ? await source() : source;
  if (typeof wasm !== "string" && !(wasm instanceof URL)) return wasm;
  const response = await fetch(wasm);
  if (!response.ok) throw new Error(`${response.url} gave status ${response.status}`);
  return response.arrayBuffer();
}
