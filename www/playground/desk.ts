/**
 * What is open, and where it came from. An example or a link is never changed: its first edit
 * makes it one of the reader's own programs, which nothing but Delete removes.
 */

import { decodeLink, isLink } from "../engine/link.ts";
import { BLANK, MAX_SOURCE_BYTES, type Moment, type Program } from "../engine/program.ts";
import { messageOf } from "../engine/protocol.ts";
import type { Session } from "../engine/session.ts";
import type { Language } from "../package/index.ts";
import { type Example, findExample, gallery, languageOf } from "./catalog.ts";
import * as shelf from "./shelf.ts";

const SAVE_AFTER_MS = 300;
const OWN = "own/";
/** How far the first example plays by itself when the page opens on it. */
const OVERTURE_STEPS = 58;
/** A file in UTF-32 may be four times the size of its text. */
const MAX_FILE_BYTES = 4 * MAX_SOURCE_BYTES;
const NOT_KEPT =
  "This browser has no room to keep your program, so a reload would lose your edits. Use File, then Save.";

export class Desk {
  name = "";
  /** The example that the text is, or was edited from. */
  example: Example | null = null;
  saved = shelf.savedPrograms();
  notice: string | null = null;
  /** Counts the times that something was opened. */
  openings = 0;

  readonly #session: Session;
  readonly #changed: () => void;
  #id: string | null = null;
  /** The program as it was opened, or last stored. */
  #clean: Program = BLANK;
  #seen: Program = BLANK;
  #saving: ReturnType<typeof setTimeout> | undefined;
  /** Programs that storage had no room for. They last as long as the page. */
  readonly #unstored = new Map<string, shelf.Saved>();

  constructor(session: Session, changed: () => void) {
    this.#session = session;
    this.#changed = changed;
    session.subscribe(() => {
      if (session.program === this.#seen) return;
      this.#seen = session.program;
      clearTimeout(this.#saving);
      this.#saving = setTimeout(() => this.#save(), SAVE_AFTER_MS);
    });
    addEventListener("pagehide", () => this.#save());
    document.addEventListener("visibilitychange", () => this.#save());
    addEventListener("beforeunload", (event) => {
      this.#save();
      if (this.#unstored.size > 0) event.preventDefault();
    });
    addEventListener("hashchange", () => this.#followLink());
    addEventListener("storage", () => this.#list());
  }

  /** Names what is open, as `open` takes it. Empty for a link. */
  get key(): string {
    return this.#id ? OWN + this.#id : (this.example?.key ?? "");
  }

  get isOwn(): boolean {
    return this.#id !== null;
  }

  keyOf({ id }: shelf.Saved): string {
    return OWN + id;
  }

  /** Opens the link in the address, else what was open last, else the first example. */
  async resume(): Promise<void> {
    if (await this.#followLink()) return;
    const { notice } = this;
    const last = shelf.recall("open");
    if (!last || !this.open(last)) this.open(gallery[0]?.key ?? "");
    this.tell(notice);
    if (notice || this.example !== gallery[0]) return;
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    await (still ? this.#session.seek(OVERTURE_STEPS) : this.#session.play(OVERTURE_STEPS));
  }

  /** Whether there is such a program. */
  open(key: string): boolean {
    this.#save();
    const example = findExample(key);
    const id = key.slice(OWN.length);
    const own = key.startsWith(OWN) ? (this.#unstored.get(id) ?? shelf.load(id)) : null;
    if (own) this.#show(own.name, own.program, { id });
    else if (example) {
      const { title, source, file, proc = null, scheduler = "fair" } = example;
      const language = languageOf(file) ?? "sill";
      this.#show(title, { source, language, proc, scheduler }, { example });
    }
    return Boolean(own ?? example);
  }

  create(language: Language, name = "Untitled", source = ""): void {
    this.#show(this.#unusedName(name), { language, source }, { id: shelf.newId() });
    this.#store();
  }

  async openFile(file: File): Promise<void> {
    try {
      const limit = `it is larger than ${MAX_SOURCE_BYTES >> 20} MB, the limit on a program`;
      if (file.size > MAX_FILE_BYTES) throw new Error(limit);
      const source = await this.#session.ask("decode", await file.arrayBuffer());
      if (source.length > MAX_SOURCE_BYTES) throw new Error(limit);
      this.create(languageOf(file.name) ?? this.#session.program.language, file.name, source);
    } catch (error) {
      this.tell(`${file.name} was not opened: ${messageOf(error) || "the engine was replaced"}.`);
    }
  }

  rename(name: string): void {
    if (!this.#id || !name.trim()) return;
    this.name = name.trim();
    this.#store();
  }

  delete(): void {
    if (!this.#id) return;
    shelf.discard(this.#id);
    this.#unstored.delete(this.#id);
    this.#clean = this.#session.program;
    this.#list();
    const next = this.saved.at(-1);
    this.open(next ? this.keyOf(next) : (gallery[0]?.key ?? ""));
  }

  tell(notice: string | null): void {
    this.notice = notice;
    this.#changed();
  }

  async #followLink(): Promise<boolean> {
    const fragment = location.hash.slice(1);
    if (!isLink(fragment)) return false;
    try {
      this.#show("Shared program", await decodeLink(fragment), {});
      return true;
    } catch (error) {
      this.tell(messageOf(error));
      return false;
    }
  }

  #show(name: string, moment: Partial<Moment>, from: { id?: string; example?: Example }): void {
    this.#save();
    this.name = name;
    this.#id = from.id ?? null;
    this.example = from.example ?? null;
    this.openings += 1;
    void this.#session.open(moment);
    // The tour's texts speak in the paper's notation.
    const paper = from.example?.collection === "tour";
    this.#session.update({ exact: from.example?.exact ?? false, paper });
    this.#clean = this.#session.program;
    if (this.key) this.#settle();
    this.tell(null);
  }

  #save(): void {
    const { program } = this.#session;
    if (program === this.#clean || (!this.#id && program.source === this.#clean.source)) return;
    const stored = this.#id && !this.#unstored.has(this.#id) ? shelf.load(this.#id) : null;
    // Where another tab has changed this program meanwhile, both versions are kept.
    if (!this.#id || (stored && stored.program.source !== this.#clean.source)) {
      this.name = this.#unusedName(this.#id ? this.name : `${this.name}, edited`);
      this.#id = shelf.newId();
      this.#settle();
    }
    this.#store();
  }

  #store(): void {
    if (!this.#id) return;
    const saved = { id: this.#id, name: this.name, program: this.#session.program };
    this.#clean = saved.program;
    if (shelf.store(saved)) {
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
    const stored = shelf.savedPrograms().filter(({ id }) => !this.#unstored.has(id));
    this.saved = [...stored, ...this.#unstored.values()];
    this.#changed();
  }

  /** From now on a reload opens this program, and not a link that the address held. */
  #settle(): void {
    shelf.retain("open", this.key);
    if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  }

  #unusedName(name: string): string {
    const taken = new Set(this.saved.map((each) => each.name));
    let unused = name;
    for (let copy = 2; taken.has(unused); copy++) unused = `${name} (${copy})`;
    return unused;
  }
}
