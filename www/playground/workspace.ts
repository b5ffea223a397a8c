/**
 * What is open, and where it came from. An example or a link is never changed: its first edit
 * makes it one of the reader's own programs, which nothing but Delete removes. An exercise stays
 * what it is, and its edits are kept with the progress in the course.
 */

import { readViewSettings, type ViewSettings } from "../engine/link.ts";
import { BLANK, MAX_SOURCE_BYTES, type Moment, type Program } from "../engine/program.ts";
import { messageOf } from "../engine/protocol.ts";
import type { Session } from "../engine/session.ts";
import type { Language } from "../package/index.ts";
import type { Place } from "./address.ts";
import { readBackup, restore } from "./backup.ts";
import { type Example, findExample, HOME, languageOf, stops } from "./catalog.ts";
import { CourseProgress, type Work } from "./course/progress.ts";
import { OwnPrograms } from "./own-programs.ts";
import * as storage from "./storage.ts";

const SAVE_AFTER_MS = 300;
const OWN = "own/";
/** A file in UTF-32 may be four times the size of its text. */
const MAX_FILE_BYTES = 4 * MAX_SOURCE_BYTES;
const NOT_KEPT =
  "This browser has no room to keep your program, so a reload would lose your edits. Use File, then Save.";

type Presenting = Pick<ViewSettings, "present" | "editor">;

/** A program that has a key, and how it opens. */
interface Found {
  name: string;
  program: Program;
  place: Place;
  id?: string;
  example?: Example;
}

export class Workspace {
  name = "";
  /** The example that the text is, or was edited from. */
  example: Example | null = null;
  readonly own = new OwnPrograms();
  readonly progress = new CourseProgress();
  notice: string | null = null;
  /** Counts the times that something was opened. */
  openings = 0;
  /** The view that is shown, and the one that this program opens with. */
  view: string | null = null;
  usualView: string | null = null;
  compare: ViewSettings["compare"] = null;
  presenting: Presenting = { present: null, editor: false };
  beforeOpening = () => {};

  readonly #session: Session;
  readonly #changed: () => void;
  #id: string | null = null;
  /** The program as it was opened, or last stored. */
  #clean: Program = BLANK;
  #seen: Program = BLANK;
  #saving: ReturnType<typeof setTimeout> | undefined;

  constructor(session: Session, changed: () => void) {
    this.#session = session;
    this.#changed = changed;
    session.subscribe(() => {
      if (session.program === this.#seen) return;
      this.#seen = session.program;
      clearTimeout(this.#saving);
      this.#saving = setTimeout(() => this.save(), SAVE_AFTER_MS);
    });
    document.addEventListener("visibilitychange", () => this.save());
    addEventListener("beforeunload", (event) => {
      this.save();
      if (this.#isAtRisk) event.preventDefault();
    });
    addEventListener("storage", () => {
      this.own.reload();
      this.progress.reload();
      changed();
    });
  }

  /** Names what is open, as `open` takes it. Empty for a link. */
  get key(): string {
    return this.#id ? OWN + this.#id : (this.example?.key ?? "");
  }

  get isOwn(): boolean {
    return this.#id !== null;
  }

  get exercise(): Example | null {
    return this.example?.goals && !this.#id ? this.example : null;
  }

  /** The stop at which the reader left the course, or its first. */
  get courseKey(): string {
    const last = storage.readSetting("stop");
    return (stops.find(({ id }) => id === last) ?? stops[0])?.key ?? HOME;
  }

  keyOf({ id }: storage.Saved): string {
    return OWN + id;
  }

  /** The text has changed since it was opened or stored. */
  get isEdited(): boolean {
    return this.#session.program.source !== this.#clean.source;
  }

  get place(): Place {
    const { moment, program, exact, paper } = this.#session;
    const { source: _, ...run } = moment;
    const { view, compare } = this;
    const { present, editor } = this.presenting;
    return { ...run, proc: program.proc, view, compare, exact, paper, present, editor };
  }

  get usualPlace(): Place {
    const { place } = this.example && !this.#id ? ofExample(this.example) : { place: start(BLANK) };
    return { ...place, view: this.usualView };
  }

  find(key: string): Found | null {
    this.save();
    const example = findExample(key);
    if (example) return ofExample(example, example.goals && this.progress.of(example.id).source);
    const id = key.slice(OWN.length);
    const own = key.startsWith(OWN) ? this.own.load(id) : null;
    return own && { ...own, place: start(own.program) };
  }

  /** Whether there is such a program. `origin` is the example that it was edited from. */
  open(key: string, place: Partial<Place> = {}, origin?: Example): boolean {
    const found = this.find(key);
    if (!found) return false;
    const { name, program, id, example = origin } = found;
    this.#show(name, { ...program, ...found.place, ...place }, { id, example });
    return true;
  }

  openShared(shared: Moment & ViewSettings): void {
    this.#show("Shared program", shared, {});
  }

  showView(view: string | null, presenting = this.presenting): void {
    this.view = view;
    this.presenting = presenting;
    this.#changed();
  }

  create(language: Language, name: string, source: string): void {
    const opened = { source, ...start({ ...BLANK, language }) };
    this.#show(this.own.unusedName(name), opened, { id: storage.newId() });
    this.#store();
  }

  async openFile(file: File): Promise<void> {
    try {
      const limit = `it is larger than ${MAX_SOURCE_BYTES >> 20} MB, the limit on a program`;
      if (file.size > MAX_FILE_BYTES) throw new Error(limit);
      if (/\.json$/i.test(file.name)) return this.#restore(await file.text());
      const source = await this.#session.ask("decode", await file.arrayBuffer());
      if (source.length > MAX_SOURCE_BYTES) throw new Error(limit);
      this.create(languageOf(file.name) ?? this.#session.program.language, file.name, source);
    } catch (error) {
      this.notify(`${file.name} was not opened: ${messageOf(error) || "the engine was replaced"}.`);
    }
  }

  rename(name: string): void {
    if (!this.#id || !name.trim()) return;
    this.name = name.trim();
    this.#store();
  }

  delete(): void {
    if (!this.#id) return;
    this.own.delete(this.#id);
    this.#clean = this.#session.program;
    const next = this.own.all.at(-1);
    this.open(next ? this.keyOf(next) : HOME);
  }

  notify(notice: string | null): void {
    this.notice = notice;
    this.#changed();
  }

  /** Records something of the open exercise. */
  keepWork(changes: Partial<Work>): void {
    this.save();
    if (this.exercise) this.progress.update(this.exercise.id, changes);
    this.#kept();
  }

  restartCourse(): void {
    this.save();
    this.progress.erase();
    this.open(stops[0]?.key ?? HOME);
  }

  #restore(text: string): void {
    const backup = readBackup(text);
    this.save();
    const report = restore(backup, this.own, this.progress);
    // The file may have brought an answer to the exercise that is open.
    if (this.exercise) this.open(this.key);
    this.notify(this.#isAtRisk ? NOT_KEPT : report);
  }

  #show(name: string, opened: Moment & ViewSettings, from: Pick<Found, "id" | "example">): void {
    this.save();
    this.beforeOpening();
    const { view, compare, exact, paper, present, editor, ...moment } = opened;
    this.name = name;
    this.#id = from.id ?? null;
    this.example = from.example ?? null;
    this.view = view;
    this.compare = compare;
    this.openings += 1;
    this.presenting = { present, editor };
    if (from.example && !from.id && stops.includes(from.example))
      this.progress.visit(from.example.id);
    this.#session.goals = this.exercise?.goals ?? null;
    void this.#session.open({ ...moment, language: this.exercise?.language ?? moment.language });
    this.#session.update({ exact, paper });
    this.#clean = this.#session.program;
    if (this.key) storage.writeSetting("open", this.key);
    this.notify(null);
  }

  save(): void {
    const { program } = this.#session;
    if (program === this.#clean || (!this.#id && program.source === this.#clean.source)) return;
    if (this.exercise) {
      this.#saveAnswer(this.exercise);
      return;
    }
    const stored = this.#id ? this.own.load(this.#id) : null;
    // Where another tab has changed this program meanwhile, both versions are kept.
    if (!this.#id || (stored && stored.program.source !== this.#clean.source)) {
      this.name = this.own.unusedName(this.#id ? this.name : `${this.name}, edited`);
      this.#id = storage.newId();
      storage.writeSetting("open", this.key);
    }
    this.#store();
  }

  #store(): void {
    if (!this.#id) return;
    this.#clean = this.#session.program;
    this.own.keep({ id: this.#id, name: this.name, program: this.#clean });
    this.#kept();
  }

  #saveAnswer({ id, title, source: starting }: Example): void {
    const { program } = this.#session;
    this.progress.reload();
    const { source } = this.progress.of(id);
    // What another tab has written meanwhile is kept too, as one of the reader's programs.
    if (source !== null && source !== this.#clean.source && source !== program.source)
      this.own.addMissing([
        { name: `${title}, from another tab`, program: { ...program, source } },
      ]);
    this.#clean = program;
    this.progress.update(id, { source: program.source === starting ? null : program.source });
    this.#kept();
  }

  get #isAtRisk(): boolean {
    return this.own.isAtRisk || this.progress.isAtRisk;
  }

  #kept(): void {
    if (this.#isAtRisk) this.notice = NOT_KEPT;
    else if (this.notice === NOT_KEPT) this.notice = null;
    this.#changed();
  }
}

function start({ source: _, ...settings }: Program): Place {
  return { ...settings, choices: [], step: 0, ...readViewSettings({}) };
}

function ofExample(example: Example, answer?: string | null): Found {
  const { title, source, language, proc = null, scheduler = "fair" } = example;
  const program = { ...BLANK, source: answer ?? source, language, proc, scheduler };
  const { compare = null, exact = false, paper = false } = example;
  return { name: title, program, place: { ...start(program), compare, exact, paper }, example };
}
