/**
 * A program, its run, and what the reader has picked in it: the state that views share.
 * It knows no element. Views read its fields, call its methods, and hear of each change.
 */

import type { Action, Checked, Choice, Moved, Progress, Range } from "../package/index.ts";
import { describeFailure, type Engine } from "./client.ts";
import { entryOf, firstInstance } from "./names.ts";
import { Pace, type Speed, sleep } from "./pace.ts";
import { BLANK, type Moment, type Program } from "./program.ts";
import { type Arguments, type Method, messageOf, type Result } from "./protocol.ts";
import { type Failure, Interrupted } from "./thread.ts";

const TYPING_PAUSE_MS = 150;
const FRAME_MS = 30;
const LONGEST_SILENCE = 100_000;

/** A step, a piece of source, or both. */
export interface Selection {
  step: number | null;
  range: Range | null;
}

export class Session {
  readonly engine: Engine;
  program: Program = BLANK;
  /** Null until the present text has been checked. */
  checked: Checked | null = null;
  /** The worker's number for the run. After an edit it is the old run's, until there is a new one. */
  run: number | null = null;
  progress: Progress | null = null;
  choices: Choice[] = [];
  /** Counts changes to the run, and among those, changes to steps that were already taken. */
  revision = 0;
  history = 0;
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
  /** Why there is no run, or why the last command did nothing. */
  problem: string | null = null;
  /** The engine failed on this program. Nothing is tried again until the reader asks. */
  failure: Failure | null = null;

  readonly #listeners = new Set<() => void>();
  readonly #stopListening: () => void;
  /** Stands for the present program. Work for an earlier one finds it replaced, and stops. */
  #attempt: { started?: Promise<number | null> } = {};
  /** Likewise for the present call of `play`. */
  #playback = {};
  #journey: Promise<void> | null = null;
  /** The recorded step that the engine has been sent to, until it answers. */
  #expected: number | null = null;
  #typing: ReturnType<typeof setTimeout> | undefined;
  /** The run stopped only for want of something to do, so input sets it going again. */
  #awaitsInput = false;

  constructor(engine: Engine) {
    this.engine = engine;
    this.#stopListening = engine.onFailure((failure) => this.#recover(failure));
  }

  /** Returns the way to unsubscribe. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  ask<M extends Method>(method: M, ...args: Arguments<M>): Promise<Result<M>> {
    return this.engine.call(this, method, ...args);
  }

  /** The process that runs: the one asked for while the program has it, else the default. */
  get proc(): string | null {
    const { proc } = this.program;
    const entries = this.checked?.entries.filter(({ kind }) => kind !== "rule");
    if (!entries) return proc;
    const asked = entryOf(proc, entries);
    if (asked && asked.name !== proc) return proc;
    const entry = asked ?? entries.find((each) => each.default);
    return entry ? firstInstance(entry) : null;
  }

  /** How many lines at the start of the program the reader does not see. */
  get hiddenLines(): number {
    return 0;
  }

  /** Whether input to a process that waits for it sets the run going. */
  protected get answersInput(): boolean {
    return true;
  }

  /** The step at which a question that is asked now finds the run. It may be ahead of `progress`. */
  get now(): number {
    return this.#expected ?? this.progress?.steps ?? 0;
  }

  /** Steps are being taken that the run has not taken before, or it is being played. */
  get moving(): boolean {
    return this.playing || (this.destination ?? 0) > (this.progress?.length ?? 0);
  }

  get moment(): Moment {
    const step = this.destination ?? this.progress?.steps ?? 0;
    return { ...this.program, proc: this.proc, choices: this.choices, step };
  }

  /** Replaces the program, and replays its run up to `step`. */
  async open({ choices = [], step = 0, ...program }: Partial<Moment>): Promise<void> {
    this.cursor = null;
    this.#replace({ ...BLANK, ...program, source: withPlainLineEnds(program.source ?? "") });
    this.choices = choices;
    await (step > 0 ? this.seek(step) : this.#started());
  }

  /** Takes the text as it is being typed. */
  edit(source: string): void {
    this.#replace({ ...this.program, source });
    this.#typing = setTimeout(() => this.#started(), TYPING_PAUSE_MS);
  }

  /** Starts again, with these settings changed. */
  async reset(settings: Partial<Program> = {}): Promise<void> {
    this.#replace({ ...this.program, ...settings });
    await this.#started();
  }

  /** Plays until step `until`, a pause or the end. From the end, it plays the run again. */
  async play(until = Infinity): Promise<void> {
    this.#halt();
    const playback = this.#playback;
    this.playing = true;
    await this.#command(async (run, current) => {
      const live = () => current() && playback === this.#playback;
      const { canAdvance, status } = this.progress ?? {};
      if (live() && !canAdvance && (status === "finished" || status === "saturated")) {
        const progress = await this.ask("approach", run, 0);
        if (current()) this.#arrive(progress);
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
          this.#arrive(progress, shown);
        }
        if (this.speed !== Infinity && this.progress.canAdvance) await sleep(FRAME_MS);
      }
    });
    if (playback !== this.#playback) return;
    this.update({ playing: false });
    this.#awaitsInput = this.progress?.canAdvance === false;
  }

  pause(): void {
    this.#halt();
    this.#announce();
  }

  step(): Promise<void> {
    this.#halt();
    return this.#command(async (run, current) => {
      const progress = await this.ask("advance", run, 1);
      if (current()) this.#arrive(progress);
    });
  }

  /** Steps until a message is sent. A long silence is left to the next call. */
  stepToMessage(): Promise<void> {
    this.#halt();
    return this.#command(async (run, current) => {
      const progress = await this.ask("advanceToMessage", run, LONGEST_SILENCE);
      if (current()) this.#arrive(progress);
    });
  }

  /** Goes to any step, at full speed where it lies ahead. Of calls in a burst, the last counts. */
  seek(step: number): Promise<void> {
    const underWay = this.destination !== null && this.#journey;
    if (!underWay) this.#halt();
    this.destination = Math.max(0, Math.floor(step));
    if (underWay) return underWay;
    const playback = this.#playback;
    this.#journey = this.#command(async (run, current) => {
      while (playback === this.#playback && this.destination !== null) {
        const goal = this.destination;
        const answer = this.ask("approach", run, goal);
        if (goal <= (this.progress?.length ?? 0)) this.#expect(goal);
        const progress = await answer;
        if (!current()) return;
        const over = progress.steps === goal || !progress.canAdvance;
        if (over && goal === this.destination) this.destination = null;
        this.#arrive(progress);
      }
    }).then(() => {
      if (playback === this.#playback && this.destination !== null) this.pause();
    });
    return this.#journey;
  }

  /** Acts in the scheduler's place, or the outside world's. */
  async choose(action: Action): Promise<void> {
    const answers = action.kind === "send" && this.answersInput && this.progress?.awaitsInput;
    const resumes = answers || (this.#awaitsInput && action.kind !== "fire");
    await this.#command(async (run, current) => {
      const { progress, choices } = await this.ask("choose", run, action);
      if (!current()) return;
      this.#rewrite(progress, choices);
      if (resumes && progress.canAdvance && !this.playing) void this.play();
    });
  }

  /** Makes step `from` step `to`, or finds the fact that forbids it. */
  async move(from: number, to: number): Promise<Moved | null> {
    this.#halt();
    let outcome: Moved | null = null;
    await this.#command(async (run, current) => {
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
    this.#announce();
  }

  dispose(): void {
    this.#listeners.clear();
    this.#stopListening();
    this.#replace(BLANK);
    this.#adopt(null, null);
  }

  #replace(program: Program): void {
    const { source, language } = this.program;
    if (program.source !== source || program.language !== language) this.checked = null;
    clearTimeout(this.#typing);
    this.#halt();
    this.#attempt = {};
    this.program = program;
    this.choices = [];
    this.selection = this.problem = this.failure = null;
    this.#announce();
  }

  #halt(): void {
    this.#playback = {};
    this.playing = this.#awaitsInput = false;
    this.destination = null;
  }

  /** Runs `work` on the present program's run, and reports what goes wrong in it. */
  async #command(work: (run: number, current: () => boolean) => Promise<void>): Promise<void> {
    if (this.failure) {
      this.failure = null;
      this.#attempt = {};
    }
    const attempt = this.#attempt;
    const current = () => attempt === this.#attempt;
    this.#announce();
    const run = await this.#started();
    if (run === null || !current()) return;
    this.problem = null;
    try {
      await work(run, current);
    } catch (error) {
      if (!current() || error instanceof Interrupted) return;
      this.problem = messageOf(error);
      // The run may have moved before it met what went wrong.
      const progress = await this.ask("advance", run, 0).catch(() => null);
      if (progress && current()) this.#arrive(progress);
    }
  }

  #started(): Promise<number | null> {
    clearTimeout(this.#typing);
    this.#attempt.started ??= this.#start();
    return this.#attempt.started;
  }

  async #start(): Promise<number | null> {
    const attempt = this.#attempt;
    const { source, language, scheduler, seed } = this.program;
    try {
      const checked = this.checked ?? (await this.ask("check", source, { language }));
      if (attempt !== this.#attempt) return null;
      this.checked = checked;
      if (checked.diagnostics.length > 0) return this.#adopt(null, null);
      const run = this.engine.nextRun();
      const options = { language, proc: this.proc, scheduler, seed, choices: this.choices };
      const progress = await this.ask("start", run, source, options);
      if (attempt === this.#attempt) return this.#adopt(run, progress);
      this.#free(run);
    } catch (error) {
      if (attempt !== this.#attempt || error instanceof Interrupted) return null;
      this.problem = messageOf(error);
      this.#adopt(null, null);
    }
    return null;
  }

  #adopt(run: number | null, progress: Progress | null): number | null {
    if (this.run !== null) this.#free(this.run);
    this.run = run;
    this.#expected = null;
    this.history += 1;
    this.#arrive(progress);
    return run;
  }

  #free(run: number): void {
    // Only a worker that has ended fails to free a run, and then the run is gone too.
    this.ask("free", run).catch(() => {});
  }

  #rewrite(progress: Progress, choices: Choice[]): void {
    this.choices = choices;
    this.history += 1;
    if ((this.selection?.step ?? 0) > progress.length) this.selection = null;
    this.#arrive(progress);
  }

  /** The worker answers in order, so views need not wait for a jump before they ask about it. */
  #expect(step: number): void {
    this.#expected = step;
    this.revision += 1;
    this.#announce();
  }

  #arrive(progress: Progress | null, announce = true): void {
    if (progress?.steps !== this.#expected) this.revision += 1;
    this.progress = progress;
    this.#expected = null;
    if (announce) this.#announce();
  }

  /** A run that was lost through another's fault is replayed. The one at fault is not. */
  #recover(failure: Failure): void {
    const { moment, playing } = this;
    const wanted = this.#attempt.started !== undefined && !this.failure;
    this.run = null;
    if (failure.atStart || failure.owner === this) {
      // The failure may have come from a completion, before the pause in typing was over.
      clearTimeout(this.#typing);
      this.#halt();
      this.#attempt = {};
      this.failure = failure;
      this.problem = describeFailure(failure);
      this.#adopt(null, null);
    } else if (wanted) {
      void this.open(moment).then(() => (playing ? this.play() : undefined));
    }
  }

  #announce(): void {
    for (const listener of [...this.#listeners]) listener();
  }
}

/** The editor counts a line's end as one unit, and the engine's offsets must agree with it. */
function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}
