/** Lets a view follow the verdicts on its session's laws, and names them. */

import type { ReactiveController } from "lit";
import { type LawStatus, type Laws, lawsOf } from "../../engine/laws.ts";
import type { View } from "../parts/view.ts";

export const MARKS = { proved: "✓", refuted: "✗", unknown: "?", undecided: "…" };

export type Word = keyof typeof MARKS;

export function wordFor({ result }: LawStatus): Word {
  return result?.verdict ?? "undecided";
}

export class LawFollower implements ReactiveController {
  readonly #host: View;
  readonly #changed: () => void;
  #followed: Laws | null = null;
  #unsubscribe = () => {};

  constructor(host: View, changed = () => host.requestUpdate()) {
    this.#host = host;
    this.#changed = changed;
    host.addController(this);
  }

  get laws(): Laws {
    return lawsOf(this.#host.session);
  }

  hostUpdate(): void {
    if (this.laws === this.#followed) return;
    this.#unsubscribe();
    this.#followed = this.laws;
    this.#unsubscribe = this.laws.subscribe(this.#changed);
  }

  hostDisconnected(): void {
    this.#unsubscribe();
    this.#followed = null;
  }
}
