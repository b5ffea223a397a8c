/**
 * A program, its run, and what the reader has picked in it: the state that views share.
 * It knows no element. Views read its fields, call its methods, and hear of each change.
 */

import type { Action, Choice, Moved, Progress, Range } from "../package/index.ts";
import { Pace, type Speed, sleep } from "./pace.ts";
import { BLANK, type Moment, type Program } from "./program.ts";
import { RunKeeper } from "./run-keeper.ts";

const FRAME_MS = 30;
const LONGEST_SILENCE = 100_000;

/** A step, a piece of source, or both. */
export interface Selection {
  step: number | null;
  range: Range | null;
}

export class Session extends RunKeeper {
  playing = false;
  /** The step that the run is on its way to. */
  destination: number | null = null;
  speed: Speed = "gathering";
  exact = false;
  /** Observations are written in the paper's notation, and not as values. */
  paper = false;
  selection: Selection | null = null;
  /** Where the reader's cursor is in the program. */
  cursor: number | null = null;

  /** Stands for the present call of `play` or `seek`. An earlier one finds it replaced, and stops. */
  #playback = {};
  #seeking: Promise<void> | null = null;
  /** The run stopped only for want of something to do, so input sets it going again. */
  #awaitsInput = false;

  /** How many lines at the start of the program the reader does not see. */
  get hiddenLines(): number {
    return 0;
  }

  /** Whether input to a process that waits for it sets the run going. */
  protected get answersInput(): boolean {
    return true;
  }

  /** Steps are being taken that the run has not taken before, or it is being played. */
  get moving(): boolean {
    return this.playing || (this.destination ?? 0) > (this.progress?.length ?? 0);
  }

  /** The run as it stands. Its source opens anywhere, since it has the types that it was given. */
  get moment(): Moment {
    const step = this.destination ?? this.progress?.steps ?? 0;
    return {
      ...this.program,
      source: this.fullSource,
      proc: this.proc,
      choices: this.choices,
      step,
    };
  }

  /** Replaces the program, and replays its run up to `step`. */
  async open({ choices = [], step = 0, ...program }: Partial<Moment>): Promise<void> {
    this.cursor = null;
    this.replace({ ...BLANK, ...program, source: withPlainLineEnds(program.source ?? "") });
    this.choices = choices;
    await (step > 0 ? this.seek(step) : this.started());
  }

  /** Plays until step `until`, a pause or the end. From the end, it plays the run again. */
  async play(until = Infinity): Promise<void> {
    this.halt();
    const playback = this.#playback;
    this.playing = true;
    await this.command(async (run, current) => {
      const live = () => current() && playback === this.#playback;
      const { canAdvance, status } = this.progress ?? {};
      if (live() && !canAdvance && (status === "finished" || status === "saturated")) {
        const progress = await this.ask("approach", run, 0);
        if (current()) this.arrive(progress);
      }
      const pace = new Pace();
      let shownAt = 0;
      while (live() && this.progress?.canAdvance && this.progress.steps < until) {
        const steps = Math.min(pace.due(this.speed), until - this.progress.steps);
        if (steps > 0) {
          const progress = await this.ask("advance", run, steps);
          if (!current()) return;
          const shown = !live() || performance.now() - shownAt >= FRAME_MS;
          if (shown) shownAt = performance.now();
          this.arrive(progress, shown);
        }
        if (this.speed !== Infinity && this.progress.canAdvance) await sleep(FRAME_MS);
      }
    });
    if (playback !== this.#playback) return;
    this.update({ playing: false });
    this.#awaitsInput = this.progress?.canAdvance === false;
  }

  pause(): void {
    this.halt();
    this.announce();
  }

  step(): Promise<void> {
    this.halt();
    return this.command(async (run, current) => {
      const progress = await this.ask("advance", run, 1);
      if (current()) this.arrive(progress);
    });
  }

  /** Steps until a message is sent. A long silence is left to the next call. */
  stepToMessage(): Promise<void> {
    this.halt();
    return this.command(async (run, current) => {
      const progress = await this.ask("advanceToMessage", run, LONGEST_SILENCE);
      if (current()) this.arrive(progress);
    });
  }

  /** Goes to any step, at full speed where it lies ahead. Of calls in a burst, the last counts. */
  seek(step: number): Promise<void> {
    const underWay = this.destination !== null && this.#seeking;
    if (!underWay) this.halt();
    this.destination = Math.max(0, Math.floor(step));
    if (underWay) return underWay;
    const playback = this.#playback;
    this.#seeking = this.command(async (run, current) => {
      while (playback === this.#playback && this.destination !== null) {
        const goal = this.destination;
        const answer = this.ask("approach", run, goal);
        if (goal <= (this.progress?.length ?? 0)) this.expect(goal);
        const progress = await answer;
        if (!current()) return;
        const over = progress.steps === goal || !progress.canAdvance;
        if (over && goal === this.destination) this.destination = null;
        this.arrive(progress);
      }
    }).then(() => {
      if (playback === this.#playback && this.destination !== null) this.pause();
    });
    return this.#seeking;
  }

  /** Acts in the scheduler's place, or the outside world's. */
  async choose(action: Action): Promise<void> {
    const answers = action.kind === "send" && this.answersInput && this.progress?.awaitsInput;
    const resumes = answers || (this.#awaitsInput && action.kind !== "fire");
    await this.command(async (run, current) => {
      const { progress, choices } = await this.ask("choose", run, action);
      if (!current()) return;
      this.#rewrite(progress, choices);
      if (resumes && progress.canAdvance && !this.playing) void this.play();
    });
  }

  /** Makes step `from` step `to`, or finds the fact that forbids it. */
  async move(from: number, to: number): Promise<Moved | null> {
    this.halt();
    let outcome: Moved | null = null;
    await this.command(async (run, current) => {
      const { choices, ...moved } = await this.ask("move", run, from, to);
      if (!current()) return;
      outcome = moved;
      if (moved.obstacle) return;
      this.selection = { step: to, range: this.selection?.range ?? null };
      this.#rewrite(moved.progress, choices);
    });
    return outcome;
  }

  /** Sets what is only shown, and does not change the run. */
  update(
    changes: Partial<
      Pick<Session, "selection" | "cursor" | "speed" | "exact" | "paper" | "problem" | "playing">
    >,
  ): void {
    Object.assign(this, changes);
    this.announce();
  }

  protected override replace(program: Program): void {
    this.selection = null;
    super.replace(program);
  }

  protected override halt(): void {
    this.#playback = {};
    this.playing = this.#awaitsInput = false;
    this.destination = null;
  }

  protected override replay(): void {
    const { moment, program, playing } = this;
    void this.open({ ...moment, source: program.source }).then(() =>
      playing ? this.play() : undefined,
    );
  }

  #rewrite(progress: Progress, choices: Choice[]): void {
    this.choices = choices;
    this.history += 1;
    if ((this.selection?.step ?? 0) > progress.length) this.selection = null;
    this.arrive(progress);
  }
}

/** The editor counts a line's end as one unit, and the engine's offsets must agree with it. */
function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}
