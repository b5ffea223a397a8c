/**
 * What is open, and where it came from. An example or a link is never changed: its first edit
 * makes it one of the reader's own programs, which nothing but Delete removes.
 */

import type { ViewSettings } from "../engine/link.ts";
import { BLANK, MAX_SOURCE_BYTES, type Moment, type Program } from "../engine/program.ts";
import { messageOf } from "../engine/protocol.ts";
import type { Session } from "../engine/session.ts";
import type { Language } from "../package/index.ts";
import { counted } from "../views/parts/notation.ts";
import type { Place } from "./address.ts";
import { readBackup } from "./backup.ts";
import { type Example, findExample, HOME, languageOf } from "./catalog.ts";
import * as storage from "./storage.ts";

const SAVE_AFTER_MS = 300;
const OWN = "own/";
/** A file in UTF-32 may be four times the size of its text. */
const MAX_FILE_BYTES = 4 * MAX_SOURCE_BYTES;
const NOT_KEPT =
  "This browser has no room to keep your program, so a reload would lose your edits. Use File, then Save.";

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
  saved = storage.savedPrograms();
  notice: string | null = null;
  /** Counts the times that something was opened. */
  openings = 0;
  /** The view that is shown, and the one that this program opens with. */
  view: string | null = null;
  usualView: string | null = null;
  compare: ViewSettings["compare"] = null;
  beforeOpening = () => {};

  readonly #session: Session;
  readonly #changed: () => void;
  #id: string | null = null;
  /** The program as it was opened, or last stored. */
  #clean: Program = BLANK;
  #seen: Program = BLANK;
  #saving: ReturnType<typeof setTimeout> | undefined;
  /** Programs that storage had no room for. They last as long as the page. */
  readonly #unstored = new Map<string, storage.Saved>();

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
      if (this.#unstored.size > 0) event.preventDefault();
    });
    addEventListener("storage", () => this.#list());
  }

  /** Names what is open, as `open` takes it. Empty for a link. */
  get key(): string {
    return this.#id ? OWN + this.#id : (this.example?.key ?? "");
  }

  get isOwn(): boolean {
    return this.#id !== null;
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
    return { ...run, proc: program.proc, view: this.view, compare: this.compare, exact, paper };
  }

  get usualPlace(): Place {
    const { place } = this.example && !this.#id ? ofExample(this.example) : { place: start(BLANK) };
    return { ...place, view: this.usualView };
  }

  find(key: string): Found | null {
    this.save();
    const example = findExample(key);
    if (example) return ofExample(example);
    const id = key.slice(OWN.length);
    const own = key.startsWith(OWN) ? (this.#unstored.get(id) ?? storage.load(id)) : null;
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

  showView(view: string | null): void {
    this.view = view;
    this.#changed();
  }

  create(language: Language, name: string, source: string): void {
    const opened = { source, ...start({ ...BLANK, language }) };
    this.#show(this.#unusedName(name), opened, { id: storage.newId() });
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
    storage.discard(this.#id);
    this.#unstored.delete(this.#id);
    this.#clean = this.#session.program;
    this.#list();
    const next = this.saved.at(-1);
    this.open(next ? this.keyOf(next) : HOME);
  }

  notify(notice: string | null): void {
    this.notice = notice;
    this.#changed();
  }

  /** Adds the programs of a backup. It replaces none, and skips those that are here already. */
  #restore(text: string): void {
    const all = readBackup(text);
    this.save();
    const isHere = ({ name, program }: (typeof all)[number]) =>
      this.saved.some(
        (each) => each.name.startsWith(name) && each.program.source === program.source,
      );
    const missing = all.filter((each) => !isHere(each));
    for (const { name, program } of missing)
      this.#keep({ id: storage.newId(), name: this.#unusedName(name), program });
    const skipped = all.length - missing.length;
    const report = `Restored ${counted(missing.length, "program")} to the list at the top.`;
    if (this.#unstored.size > 0) this.notify(NOT_KEPT);
    else this.notify(skipped ? `${report} You already had ${skipped}.` : report);
  }

  #show(name: string, opened: Moment & ViewSettings, from: Pick<Found, "id" | "example">): void {
    this.save();
    this.beforeOpening();
    const { view, compare, exact, paper, ...moment } = opened;
    this.name = name;
    this.#id = from.id ?? null;
    this.example = from.example ?? null;
    this.view = view;
    this.compare = compare;
    this.openings += 1;
    void this.#session.open(moment);
    this.#session.update({ exact, paper });
    this.#clean = this.#session.program;
    if (this.key) storage.writeSetting("open", this.key);
    this.notify(null);
  }

  save(): void {
    const { program } = this.#session;
    if (program === this.#clean || (!this.#id && program.source === this.#clean.source)) return;
    const stored = this.#id && !this.#unstored.has(this.#id) ? storage.load(this.#id) : null;
    // Where another tab has changed this program meanwhile, both versions are kept.
    if (!this.#id || (stored && stored.program.source !== this.#clean.source)) {
      this.name = this.#unusedName(this.#id ? this.name : `${this.name}, edited`);
      this.#id = storage.newId();
      storage.writeSetting("open", this.key);
    }
    this.#store();
  }

  #store(): void {
    if (!this.#id) return;
    this.#clean = this.#session.program;
    this.#keep({ id: this.#id, name: this.name, program: this.#clean });
  }

  #keep(saved: storage.Saved): void {
    storage.persist();
    if (storage.store(saved)) {
      this.#unstored.delete(saved.id);
      if (this.notice === NOT_KEPT) this.notice = null;
    } else {
      this.#unstored.set(saved.id, saved);
      this.notice = NOT_KEPT;
    }
    this.saved = this.saved.some(({ id }) => id === saved.id)
      ? this.saved.map((each) => (each.id === saved.id ? saved : each))
      : [...this.saved, saved];
    this.#changed();
  }

  #list(): void {
    const stored = storage.savedPrograms().filter(({ id }) => !this.#unstored.has(id));
    this.saved = [...stored, ...this.#unstored.values()];
    this.#changed();
  }

  #unusedName(name: string): string {
    const taken = new Set(this.saved.map((each) => each.name));
    let unused = name;
    for (let copy = 2; taken.has(unused); copy++) unused = `${name} (${copy})`;
    return unused;
  }
}

function start({ source: _, ...settings }: Program): Place {
  const look = { view: null, compare: null, exact: false, paper: false };
  return { ...settings, choices: [], step: 0, ...look };
}

function ofExample(example: Example): Found {
  const { title, source, file, proc = null, scheduler = "fair" } = example;
  const program = { ...BLANK, source, language: languageOf(file) ?? "sill", proc, scheduler };
  const { compare = null, exact = false } = example;
  // The tour's texts speak in the paper's notation.
  const place = { ...start(program), compare, exact, paper: example.collection === "tour" };
  return { name: title, program, place, example };
}
