/** Which of the playground's views is shown, and where its dividers stand. */

import type { Session } from "../engine/session.ts";
import type { Language } from "../package/index.ts";
import { clamp } from "../views/parts/rows.ts";
import type { Example } from "./catalog.ts";

/** Each tab, its title, and the one language that it is for, if it is not for both. */
type Tab = [id: string, title: string, only?: Language];

const MODES: Tab[] = [
  ["watch", "Watch"],
  ["side-by-side", "Side by side"],
  ["compare", "Compare", "sill"],
  ["laws", "Laws", "sill"],
  ["analyze", "Analyze", "mrs"],
  ["explore", "Explore", "mrs"],
  ["derivation", "Derivation", "sill"],
];
const DETAILS: Tab[] = [
  ["conversation", "Conversation", "sill"],
  ["trace", "Trace"],
  ["configuration", "Configuration"],
  ["schedule", "Schedule"],
  ["network", "Network", "sill"],
  ["causality", "Causality"],
  ["states", "States", "mrs"],
  ["net", "Petri net", "mrs"],
];

/** The views that need more room than a list does. */
const ROOMY = [
  "conversation",
  "configuration",
  "schedule",
  "network",
  "causality",
  "states",
  "net",
];
/** The observation's percentage of the height, until the reader moves the divider. */
const UPPER_SHARE = { sill: 62, mrs: 34, besideRoomy: 42 };
const LEAST_SHARE = 26;

/** The editor's percentage of the width, likewise. */
const EDITOR_SHARE = { usual: 39, exercise: 46 };

export class Arrangement {
  mode = "watch";
  /** The view below the observation, in the mode Watch. */
  detail = "trace";
  #across = EDITOR_SHARE.usual;
  /** Where the reader has put the vertical divider. */
  #chosenAcross: number | null = null;
  #down = 58;
  /** The reader has moved the horizontal divider, which then stays put. */
  #divided = false;
  #needs: { upper?: number; lower?: number } = {};
  readonly #session: Session;

  constructor(session: Session) {
    this.#session = session;
  }

  /** The view that an address names: the mode, or under Watch the view below the observation. */
  get view(): string {
    return this.mode === "watch" ? this.detail : this.mode;
  }

  get modes(): [string, string][] {
    return this.#offered(MODES);
  }

  get details(): [string, string][] {
    return this.#offered(DETAILS);
  }

  get across(): number {
    return this.#chosenAcross ?? this.#across;
  }

  set across(percent: number) {
    this.#chosenAcross = percent;
  }

  /** The observation's percentage of the height. */
  get down(): number {
    if (this.#divided) return this.#down;
    // A pane that has room to spare gives it to one that lacks it, and otherwise nothing moves.
    const {
      upper = this.#down,
      lower = ROOMY.includes(this.detail) ? 100 - this.#down : LEAST_SHARE,
    } = this.#needs;
    const middle = clamp(this.#down, Math.min(upper, 100 - lower), Math.max(upper, 100 - lower));
    return clamp(middle, LEAST_SHARE, 100 - LEAST_SHARE);
  }

  set down(percent: number) {
    this.#down = percent;
    this.#divided = true;
  }

  /** Hears what percentage of the height a pane needs, and says whether the divider has moved. */
  need(pane: "upper" | "lower", percent: number): boolean {
    const before = this.down;
    // Rounding must not keep the divider moving.
    if (!(Math.abs(percent - (this.#needs[pane] ?? Infinity)) < 1))
      this.#needs[pane] = Math.ceil(percent);
    return this.down !== before;
  }

  /** Shows the view that an example is about, or else the usual one for the language. */
  begin(example: Example | null): void {
    const { language } = this.#session.program;
    this.#needs = {};
    if (!this.#divided) this.#down = UPPER_SHARE[language];
    this.#across = example?.goals ? EDITOR_SHARE.exercise : EDITOR_SHARE.usual;
    const usual = language === "sill" ? "conversation" : "trace";
    const down = this.#down;
    this.show(example?.view ?? (example?.compare ? "compare" : usual));
    // An example that names no view is about its observation, which keeps its room.
    if (example && !example.view) this.#down = down;
  }

  show(view: string): void {
    const isDetail = DETAILS.some(([id]) => id === view);
    if (isDetail && view !== this.detail) delete this.#needs.lower;
    if (isDetail) this.detail = view;
    this.mode = isDetail ? "watch" : view;
    // The divider only rises, so that the tabs do not jump about under the pointer.
    if (ROOMY.includes(view) && !this.#divided)
      this.#down = Math.min(this.#down, UPPER_SHARE.besideRoomy);
  }

  /** Leaves a view that the program's language does not have. */
  fitLanguage(): void {
    if (!this.modes.some(([id]) => id === this.mode)) this.mode = "watch";
    if (!this.details.some(([id]) => id === this.detail)) this.detail = "trace";
  }

  #offered(all: Tab[]): [string, string][] {
    const { language } = this.#session.program;
    return all
      .filter(([, , only = language]) => only === language)
      .map(([id, title]) => [id, title]);
  }
}
