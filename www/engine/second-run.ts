/**
 * A second run of a session's program, under another scheduler. It keeps in step with the first,
 * and gets the first's outside input: at the same step, or as soon after it as it can take it.
 */

import type { Action, Choice } from "../package/index.ts";
import type { Program } from "./program.ts";
import { Session } from "./session.ts";

/** Once the first run has ended, the second gets this many more steps to end in. */
const GRACE = 2000;

type Input = Choice & { action: { kind: "send" } };

export class SecondRun extends Session {
  /** How many of the first run's inputs this one is not ready for. */
  behind = 0;
  readonly #first: Session;
  #opened = "";
  #followed = "";
  /** The first run's inputs that this one has had. */
  #had = new Set<string>();
  #delivering = false;

  constructor(first: Session) {
    super(first.engine);
    this.#first = first;
    this.paper = first.paper;
  }

  /** Catches up with whatever has happened to the first run. */
  follow(scheduling: Pick<Program, "scheduler" | "seed">): void {
    const { run, program, fullSource, proc, choices } = this.#first;
    if (run === null) return;
    const opened = JSON.stringify([run, scheduling]);
    const standing = new Set(choices.map(nameOf));
    if (opened !== this.#opened || [...this.#had].some((input) => !standing.has(input))) {
      this.#opened = opened;
      this.#followed = "";
      this.#had = new Set();
      this.behind = 0;
      void this.open({ ...program, source: fullSource, proc, ...scheduling });
    }
    if (this.#goal !== this.#followed && !this.#delivering && !this.failure) void this.#catchUp();
  }

  /** Input goes by way of the first run, whose choices are the ones that a link keeps. */
  override async choose(action: Action): Promise<void> {
    if (action.kind !== "send") return super.choose(action);
    const [there] = await this.#openings(this, this.#first, [action.channel]);
    if (there) await this.#first.choose({ ...action, channel: there.channel });
    else this.update({ problem: "The first run is not ready for this input yet." });
  }

  /** It keeps in step with the first run. */
  protected override get answersInput(): boolean {
    return false;
  }

  get #target(): number {
    const { status = "stopped", steps = 0, length } = this.#first.progress ?? {};
    return steps + (status !== "stopped" && steps === length ? GRACE : 0);
  }

  get #goal(): string {
    return `${this.#target} ${this.#first.history} ${this.#had.size}`;
  }

  async #catchUp(): Promise<void> {
    this.#followed = this.#goal;
    await this.seek(this.#target);
    if (this.#delivering) return;
    this.#delivering = true;
    await this.#deliver();
    this.#delivering = false;
    this.update({});
  }

  /** Sends the one input that comes next, since it may change when the others are due. */
  async #deliver(): Promise<void> {
    const had = this.#had;
    const now = this.#first.progress?.steps ?? 0;
    const waiting = this.#first.choices.filter(
      (choice): choice is Input =>
        choice.action.kind === "send" && choice.step < now && !had.has(nameOf(choice)),
    );
    const channels = waiting.map(({ action }) => action.channel);
    const openings = await this.#openings(this.#first, this, channels);
    const earliest = (this.choices.at(-1)?.step ?? -1) + 1;
    const [next] = waiting
      .flatMap((input, index) => {
        const open = openings[index];
        return open ? { input, ...open, step: Math.max(input.step, open.since, earliest) } : [];
      })
      .filter(({ step }) => step < this.#target)
      .sort((a, b) => a.step - b.step);
    if (had !== this.#had) return;
    this.behind = next ? 0 : waiting.length;
    if (!next) return;
    await this.seek(next.step);
    if (had !== this.#had) return;
    had.add(nameOf(next.input));
    await super.choose({ ...next.input.action, channel: next.channel });
  }

  async #openings({ run }: Session, { run: other }: Session, channels: number[]) {
    if (run === null || other === null || channels.length === 0) return [];
    // It fails only if a run is gone, and then another is about to be followed.
    return this.ask("counterparts", run, other, channels).catch(() => []);
  }
}

function nameOf(choice: Choice): string {
  return JSON.stringify(choice);
}
