/** How many steps are due as time passes. */

/** Steps a second. `gathering` starts slowly enough to follow, and speeds up. */
export type Speed = number | "gathering";

const GATHERING = { first: 8, doublesEverySeconds: 1.2, most: 1500 };
/** Time that passed unseen, as in a hidden tab, is not made up for. */
const LONGEST_GAP_SECONDS = 0.25;

export class Pace {
  #last = performance.now();
  #seconds = 0;
  #owed = 1;

  due(speed: Speed): number {
    if (speed === Infinity) return 2 ** 30;
    const now = performance.now();
    const gap = Math.min((now - this.#last) / 1000, LONGEST_GAP_SECONDS);
    this.#last = now;
    this.#seconds += gap;
    this.#owed += gap * (speed === "gathering" ? this.#gathered() : speed);
    const steps = Math.floor(this.#owed);
    this.#owed -= steps;
    return steps;
  }

  #gathered(): number {
    const { first, doublesEverySeconds, most } = GATHERING;
    return Math.min(first * 2 ** (this.#seconds / doublesEverySeconds), most);
  }
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
