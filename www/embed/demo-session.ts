// A session as a demo has it: behind a prelude, with a stride for Run, and with edits to keep.

import { checkWithGoals } from "../engine/given.ts";
import type { Program } from "../engine/program.ts";
import { Session } from "../engine/session.ts";
import { engine } from "./engine.ts";
import { type ExerciseProgress, Kept } from "./kept.ts";
import type { Settings } from "./marks.ts";
import type { Sources } from "./sources.ts";

export class DemoSession extends Session {
  readonly settings: Settings;
  readonly sources: Sources;
  /** The reader's text without the prelude. */
  text = "";
  /** What Restore put aside, until the next edit. */
  discarded: string | null = null;
  /** The browser refused to keep the last edit. */
  unkept = false;
  exercise: ExerciseProgress = { hints: 0, solution: null };
  readonly #kept: Kept | null;

  constructor(demo: Element, settings: Settings, sources: Sources) {
    super(engine);
    this.settings = settings;
    this.sources = sources;
    this.goals = sources.goals;
    const keeps = (settings.persist || this.goals !== null) && !settings.readonly;
    this.#kept = keeps ? new Kept(demo, sources.program) : null;
    if (this.#kept && this.goals !== null) this.exercise = this.#kept.readProgress(this.goals);
    const { language, proc, scheduler, seed } = settings;
    this.program = { source: "", language, proc, scheduler, seed };
    this.take(this.#kept?.readEdits() ?? sources.program);
    this.exact = settings.exact;
    this.paper = settings.notation === "paper";
  }

  /** Sets the text before the session is opened. */
  take(text: string): void {
    this.text = text;
    this.program = { ...this.program, source: this.sources.prelude + text };
  }

  get edited(): boolean {
    return this.text !== this.sources.program;
  }

  /** A block that only declares types, as a prelude may, has no run to show. */
  get showsRun(): boolean {
    const { checked, settings, edited } = this;
    const onlyTypes = checked?.entries.length === 0 && checked.diagnostics.length === 0;
    return settings.views.length > 0 && !(onlyTypes && !edited && settings.language === "sill");
  }

  /** What went wrong, unless it is only that there is no run where none is wanted. */
  get trouble(): string | null {
    return this.showsRun || this.failure ? this.problem : null;
  }

  /** A reader may rename the process, but an author's misspelling is reported. */
  override get proc(): string | null {
    return this.edited ? super.proc : (this.program.proc ?? super.proc);
  }

  override get hiddenLines(): number {
    return this.sources.prelude.split("\n").length - 1;
  }

  /** Each press of Run goes `steps` further. */
  override play(until = (this.progress?.steps ?? 0) + this.settings.steps): Promise<void> {
    return super.play(until);
  }

  override edit(source: string): void {
    this.text = source.slice(this.sources.prelude.length);
    this.discarded = null;
    this.unkept = this.#kept?.writeEdits(this.text) === false;
    super.edit(source);
  }

  /** A view may add to the program, and that is an edit like any other. */
  override reset(changes: Partial<Program> = {}): Promise<void> {
    if (changes.source !== undefined) this.edit(changes.source);
    return super.reset(changes);
  }

  /** A demo that ran by itself shows at once what the other scheduler does. */
  async reschedule(changes: Partial<Program>): Promise<void> {
    await this.reset(changes);
    if (this.settings.autorun) await this.play();
  }

  /** For printing, which cannot wait for the worker to find them. */
  takeGivenTypes(): void {
    const { source, language } = this.program;
    if (this.goals !== null) this.given = checkWithGoals(source, language, this.goals).given;
  }

  record(changes: Partial<ExerciseProgress>): void {
    this.exercise = { ...this.exercise, ...changes };
    this.unkept = this.#kept?.writeProgress(this.goals ?? "", this.exercise) === false;
    this.announce();
  }

  /** Brings back the author's text, or the reader's if that has just been done. */
  restore(): void {
    const { text, discarded, sources } = this;
    this.edit(sources.prelude + (discarded ?? sources.program));
    if (discarded === null) this.discarded = text;
  }
}
