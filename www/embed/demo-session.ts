// A session as a demo has it: behind a prelude, with a stride for Run, and with edits to keep.

import { Session } from "../engine/session.ts";
import { Edits } from "./edits.ts";
import { engine } from "./engine.ts";
import type { Settings } from "./settings.ts";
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
  readonly #edits: Edits | null;

  constructor(demo: Element, settings: Settings, sources: Sources) {
    super(engine);
    this.settings = settings;
    this.sources = sources;
    this.#edits = settings.persist && !settings.readonly ? new Edits(demo, sources.program) : null;
    const { language, proc, scheduler, seed } = settings;
    this.program = { source: "", language, proc, scheduler, seed };
    this.take(this.#edits?.read() ?? sources.program);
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
    this.unkept = this.#edits?.write(this.text) === false;
    super.edit(source);
  }

  /** Brings back the author's text, or the reader's if that has just been done. */
  restore(): void {
    const { text, discarded, sources } = this;
    this.edit(sources.prelude + (discarded ?? sources.program));
    if (discarded === null) this.discarded = text;
  }
}
