/**
 * The verdicts on a session's laws, kept up as its text changes. They are sought in a worker of
 * their own, which an edit ends: first briefly for every law, then in full for those still open.
 */

import type { Law, LawResult, Proving } from "../package/index.ts";
import { messageOf } from "./protocol.ts";
import type { Session } from "./session.ts";

const FIRST_BUDGET = 2_000_000;

export interface LawStatus {
  law: Law;
  /** Null while it is sought, and while the text has not been found correct. */
  result: LawResult | null;
  proof: string | null;
}

const all = new WeakMap<Session, Laws>();

export function lawsOf(session: Session): Laws {
  const laws = all.get(session) ?? new Laws(session);
  all.set(session, laws);
  return laws;
}

export class Laws {
  /** Those of the last text that was checked. */
  statuses: LawStatus[] = [];
  /** The name of the law whose evidence the reader has asked for. */
  picked: string | null = null;
  /** The law that is being worked on, and how far that has got. */
  working: { name: string; spent: number; budget: number } | null = null;
  /** Why the search has stopped short. */
  trouble: string | null = null;

  readonly #session: Session;
  readonly #listeners = new Set<() => void>();
  /** The correct text that the statuses are of. */
  #source: string | null = null;
  #checked: unknown = null;
  /** How much of the start of the text the reader does not see. */
  #hidden = 0;
  #running: AbortController | null = null;

  constructor(session: Session) {
    this.#session = session;
    session.subscribe(() => this.#follow());
    this.#follow();
  }

  /** Some law has no verdict, and none is being sought. */
  get isStopped(): boolean {
    return this.#source !== null && !this.#running && this.statuses.some(({ result }) => !result);
  }

  /** Without those of a prelude that the reader does not see. They still serve as lemmas. */
  get listed(): LawStatus[] {
    return this.statuses.filter(({ law }) => law.range.from >= this.#hidden);
  }

  get isCorrect(): boolean {
    return this.#source !== null;
  }

  /** Verdicts are sought only while somebody listens. Returns the way to unsubscribe. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    if (this.#listeners.size === 1 && this.isStopped) this.resume();
    return () => {
      this.#listeners.delete(listener);
      if (this.#listeners.size === 0) this.cancel();
    };
  }

  pick(name: string | null): void {
    this.picked = name;
    this.#announce();
  }

  cancel(): void {
    this.#running?.abort();
    this.#running = this.working = null;
    this.#announce();
  }

  resume(): void {
    void this.#seek([FIRST_BUDGET, null]);
  }

  retry(name: string, budget: number): void {
    this.#set(name, null, null);
    void this.#seek([FIRST_BUDGET, null], { name, budget });
  }

  #follow(): void {
    const { checked, program, fullSource } = this.#session;
    if (fullSource === this.#source && program.language === "sill") return;
    if (checked === this.#checked && this.#source === null) return;
    const isCorrect = checked?.diagnostics.length === 0 && program.language === "sill";
    // An error may hide laws, so the last ones stay listed until it is mended.
    const laws = checked?.laws ?? [];
    const isKnown = checked && (isCorrect || laws.length > 0 || program.language !== "sill");
    const listed = isKnown ? laws : this.statuses.map(({ law }) => law);
    this.statuses = listed.map((law) => ({ law, result: null, proof: null }));
    this.#checked = checked;
    this.#hidden = program.source
      .split("\n", this.#session.hiddenLines)
      .reduce((length, line) => length + line.length + 1, 0);
    this.#source = isCorrect ? fullSource : null;
    this.trouble = null;
    this.cancel();
    if (this.isStopped && this.#listeners.size > 0) this.resume();
  }

  async #seek(budgets: (number | null)[], raised?: { name: string; budget: number }) {
    const source = this.#source;
    if (source === null) return;
    this.#running?.abort();
    const running = new AbortController();
    this.#running = running;
    this.trouble = null;
    const onProgress = (spent: number, budget: number) => {
      this.working &&= { ...this.working, spent, budget };
      this.#announce();
    };
    try {
      await this.#session.engine.inOwnWorker(
        { signal: running.signal, onProgress },
        async (call) => {
          for (const usual of budgets) {
            for (const { law } of this.statuses.filter(({ result }) => !result)) {
              const { name } = law;
              const budget = usual ?? (raised?.name === name ? raised.budget : null);
              this.working = { name, spent: 0, budget: 0 };
              this.#announce();
              const found = await call("prove", source, name, this.#proved(), budget);
              running.signal.throwIfAborted();
              this.#take(found, usual === null);
            }
          }
        },
      );
    } catch (error) {
      if (!running.signal.aborted) this.trouble = messageOf(error);
    }
    if (this.#running === running) this.cancel();
  }

  #proved(): string[] {
    return this.statuses.flatMap(({ result }) =>
      result?.verdict === "proved" ? [result.name] : [],
    );
  }

  #take({ laws: [result], proof }: Proving, isFinal: boolean): void {
    if (result && (isFinal || result.verdict !== "unknown")) this.#set(result.name, result, proof);
  }

  #set(name: string, result: LawResult | null, proof: string | null): void {
    this.statuses = this.statuses.map((each) =>
      each.law.name === name ? { ...each, result, proof } : each,
    );
  }

  #announce(): void {
    for (const listener of [...this.#listeners]) listener();
  }
}
