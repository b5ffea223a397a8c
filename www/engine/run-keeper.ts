/**
 * Keeps a run of the present program in the worker: it checks the program, starts the run, drops
 * work for a program that has been replaced, and recovers when the worker fails.
 */

import type { Checked, Choice, Progress } from "../package/index.ts";
import { describeFailure, type Engine } from "./client.ts";
import { entryOf, firstInstance } from "./names.ts";
import { BLANK, type Program } from "./program.ts";
import { type Arguments, type Method, messageOf, type Result } from "./protocol.ts";
import { type Failure, Interrupted } from "./thread.ts";

const TYPING_PAUSE_MS = 150;

export abstract class RunKeeper {
  readonly engine: Engine;
  program: Program = BLANK;
  /** What the program is held to, if it is an exercise. Set it before the program is opened. */
  goals: string | null = null;
  /** The types of the goals, as they followed the text that was last checked. */
  given = "";
  /** Null until the present text has been checked. */
  checked: Checked | null = null;
  /** The worker's number for the run. After an edit it is the old run's, until there is a new one. */
  run: number | null = null;
  progress: Progress | null = null;
  choices: Choice[] = [];
  /** Counts changes to the run, and among those, changes to steps that were already taken. */
  revision = 0;
  history = 0;
  /** Why there is no run, or why the last command did nothing. */
  problem: string | null = null;
  /** The engine failed on this program. Nothing is tried again until the reader asks. */
  failure: Failure | null = null;

  readonly #listeners = new Set<() => void>();
  readonly #stopListening: () => void;
  /** Stands for the present program. Work for an earlier one finds it replaced, and stops. */
  #attempt: { started?: Promise<number | null> } = {};
  /** The recorded step that the engine has been sent to, until it answers. */
  #expected: number | null = null;
  #checkedGoals: string | null = null;
  #typing: ReturnType<typeof setTimeout> | undefined;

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

  /** The program as the engine gets it: with the types that it is given, and nothing else of the goals. */
  get fullSource(): string {
    return this.program.source + this.given;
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

  /** The step at which a question that is asked now finds the run. It may be ahead of `progress`. */
  get now(): number {
    return this.#expected ?? this.progress?.steps ?? 0;
  }

  /** Takes the text as it is being typed. */
  edit(source: string): void {
    this.replace({ ...this.program, source });
    this.#typing = setTimeout(() => this.started(), TYPING_PAUSE_MS);
  }

  /** Starts again, with these settings changed. */
  async reset(settings: Partial<Program> = {}): Promise<void> {
    this.replace({ ...this.program, ...settings });
    await this.started();
  }

  dispose(): void {
    this.#listeners.clear();
    this.#stopListening();
    this.replace(BLANK);
    this.#adopt(null, null);
  }

  /** Stops whatever is moving the run. */
  protected abstract halt(): void;

  /** Starts a run that was lost, and takes it to where it was. */
  protected abstract replay(): void;

  protected replace(program: Program): void {
    const { source, language } = this.program;
    if (program.source !== source || program.language !== language) this.checked = null;
    if (this.goals !== this.#checkedGoals) {
      this.checked = null;
      this.given = "";
    }
    this.#abandon();
    this.program = program;
    this.choices = [];
    this.problem = this.failure = null;
    this.announce();
  }

  /** Runs `work` on the present program's run, and reports what goes wrong in it. */
  protected async command(
    work: (run: number, current: () => boolean) => Promise<void>,
  ): Promise<void> {
    if (this.failure) {
      this.failure = null;
      this.#attempt = {};
    }
    const attempt = this.#attempt;
    const current = () => attempt === this.#attempt;
    this.announce();
    const run = await this.started();
    if (run === null || !current()) return;
    this.problem = null;
    try {
      await work(run, current);
    } catch (error) {
      if (!current() || error instanceof Interrupted) return;
      this.problem = messageOf(error);
      // The run may have moved before it met what went wrong.
      const progress = await this.ask("advance", run, 0).catch(() => null);
      if (progress && current()) this.arrive(progress);
    }
  }

  protected started(): Promise<number | null> {
    clearTimeout(this.#typing);
    this.#attempt.started ??= this.#start();
    return this.#attempt.started;
  }

  /** The worker answers in order, so views need not wait for a jump before they ask about it. */
  protected expect(step: number): void {
    this.#expected = step;
    this.revision += 1;
    this.announce();
  }

  protected arrive(progress: Progress | null, announce = true): void {
    if (progress?.steps !== this.#expected) this.revision += 1;
    this.progress = progress;
    this.#expected = null;
    if (announce) this.announce();
  }

  protected announce(): void {
    for (const listener of [...this.#listeners]) listener();
  }

  async #start(): Promise<number | null> {
    const attempt = this.#attempt;
    const { source, language, scheduler, seed } = this.program;
    try {
      if (!this.checked) {
        const { goals } = this;
        const { checked, given } = await this.ask("check", source, language, goals);
        if (attempt !== this.#attempt) return null;
        [this.checked, this.given, this.#checkedGoals] = [checked, given, goals];
      }
      if (this.checked.diagnostics.length > 0) return this.#adopt(null, null);
      const run = this.engine.nextRun();
      const options = { language, proc: this.proc, scheduler, seed, choices: this.choices };
      const progress = await this.ask("start", run, this.fullSource, options);
      if (attempt === this.#attempt) return this.#adopt(run, progress);
      this.#free(run);
    } catch (error) {
      if (attempt !== this.#attempt || error instanceof Interrupted) return null;
      this.problem = messageOf(error);
      this.#adopt(null, null);
    }
    return null;
  }

  #abandon(): void {
    clearTimeout(this.#typing);
    this.halt();
    this.#attempt = {};
  }

  #adopt(run: number | null, progress: Progress | null): number | null {
    if (this.run !== null) this.#free(this.run);
    this.run = run;
    this.#expected = null;
    this.history += 1;
    this.arrive(progress);
    return run;
  }

  #free(run: number): void {
    // Only a worker that has ended fails to free a run, and then the run is gone too.
    this.ask("free", run).catch(() => {});
  }

  /** A run that was lost through another's fault is replayed. The one at fault is not. */
  #recover(failure: Failure): void {
    const wanted = this.#attempt.started !== undefined && !this.failure;
    this.run = null;
    if (failure.atStart || failure.owner === this) {
      // The failure may have come from a completion, before the pause in typing was over.
      this.#abandon();
      this.failure = failure;
      this.problem = describeFailure(failure);
      this.#adopt(null, null);
    } else if (wanted) this.replay();
  }
}
