/**
 * Keeps the address and the browser's history in step with the page. The address is enough for
 * anyone to see the same thing. Each entry of the history also holds a `Visit`, which says whose
 * program that is, so that a reload or Back returns to the reader's own and not to a copy.
 */

import { decodeLink, encodeLink, isLink, readViewSettings } from "../engine/link.ts";
import { isRecord } from "../engine/program.ts";
import { messageOf } from "../engine/protocol.ts";
import type { Session } from "../engine/session.ts";
import { addressedKey, type Place, readAddress, readPlace, writeAddress } from "./address.ts";
import { findExample, HOME } from "./catalog.ts";
import * as storage from "./storage.ts";
import type { Workspace } from "./workspace.ts";

/** Safari refuses more than a hundred changes of address in thirty seconds. */
const WRITE_AFTER_MS = 350;
/** A longer program is named in the address, and only Share packs it. */
const LONGEST_PACKED = 200_000;
/** How far the first example plays by itself when the page opens on it. */
const WELCOME_STEPS = 58;
/** The address of the course, wherever the reader is in it. */
const COURSE = "course";
const VERSION = 1;

interface Visit {
  version: typeof VERSION;
  entry: string;
  /** Shared by the entries that differ only in their view. */
  opening: string;
  key: string;
  /** The example that the program is, or was edited from. */
  example: string | null;
  /** Of the text, to notice that it has been edited since, and has another run. */
  length: number;
  place: Place;
}

export class Navigation {
  readonly #workspace: Workspace;
  readonly #session: Session;
  #entry = storage.newId();
  #opening = storage.newId();
  /** Entries as Back or Forward left them, when it was too late to write to them. */
  readonly #left = new Map<string, Visit>();
  /** The page is being made to follow the address, so the address must not follow the page. */
  #following = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Stands for the latest write. Packing a link takes time, and an earlier one is dropped. */
  #writing = {};

  constructor(workspace: Workspace, session: Session) {
    this.#workspace = workspace;
    this.#session = session;
    workspace.beforeOpening = () => {
      if (this.#following) return;
      this.addEntry();
      this.#opening = storage.newId();
    };
    addEventListener("popstate", () => {
      workspace.save();
      if (!this.#following) this.#left.set(this.#entry, this.#visit);
      const visit = readVisit(history.state);
      void this.#follow(this.#left.get(visit?.entry ?? "") ?? visit, HOME);
    });
    // A reload does not wait for the address to be written.
    addEventListener("pagehide", () => {
      workspace.save();
      storage.writeLastVisit(this.#atHome || this.#following ? null : this.#visit);
    });
  }

  /** Opens what the address says, else what was open last, else the first example. */
  async start(): Promise<void> {
    const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    const left = arrival?.type === "reload" ? readVisit(storage.readLastVisit()) : null;
    await this.#follow(left ?? readVisit(history.state), storage.readSetting("open") ?? HOME);
  }

  /** Call when anything that the address holds may have changed. */
  changed(): void {
    this.#writing = {};
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#write(), WRITE_AFTER_MS);
  }

  /** Call before a change that Back is to undo. */
  addEntry(): void {
    this.#workspace.save();
    this.#writing = {};
    this.#left.delete(this.#entry);
    if (!this.#atHome) record("replaceState", this.#visit, this.#namedAddress);
    this.#entry = storage.newId();
    record("pushState", this.#visit, null);
    // Once the change is made, and without waiting for a run to rest.
    setTimeout(() => this.#following || record("replaceState", this.#visit, this.#namedAddress));
  }

  get #visit(): Visit {
    const { key, example, place } = this.#workspace;
    const { length } = this.#session.program.source;
    const [entry, opening] = [this.#entry, this.#opening];
    return { version: VERSION, entry, opening, key, example: example?.key ?? null, length, place };
  }

  /** Null where the address has to hold the program. */
  get #namedAddress(): string | null {
    const { key, place, usualPlace, isOwn } = this.#workspace;
    const packed = isOwn && this.#session.program.source.length <= LONGEST_PACKED;
    return key && !packed ? writeAddress(key, place, usualPlace) : null;
  }

  /** The page is as a first visit leaves it, which needs no fragment. */
  get #atHome(): boolean {
    const untouched = this.#namedAddress === `${HOME}?step=${WELCOME_STEPS}`;
    return untouched && !location.hash && !this.#workspace.isEdited;
  }

  async #write(): Promise<void> {
    const { moving, moment } = this.#session;
    if (this.#following || moving || this.#atHome) return;
    const writing = this.#writing;
    const visit = this.#visit;
    let fragment = this.#namedAddress;
    if (moment.source.length <= LONGEST_PACKED) fragment ??= await encodeLink(moment, visit.place);
    const same = JSON.stringify(history.state) === JSON.stringify(visit);
    if (writing !== this.#writing || (same && location.hash === `#${fragment}`)) return;
    record("replaceState", visit, fragment);
  }

  async #follow(visit: Visit | null, otherwise: string): Promise<void> {
    const workspace = this.#workspace;
    this.#entry = visit?.entry ?? storage.newId();
    if (visit?.opening === this.#opening) return workspace.showView(visit.place.view, visit.place);
    const fragment = location.hash.slice(1);
    let notice: string | null = null;
    let opened = false;
    this.#writing = {};
    this.#following += 1;
    try {
      opened = (visit !== null && this.#revisit(visit)) || (await this.#open(fragment, visit));
    } catch (error) {
      notice = messageOf(error);
    }
    // An address that cannot be opened costs the reader nothing that is open.
    const fallsBack = !opened && (workspace.openings === 0 || !fragment);
    if (fallsBack && !workspace.open(otherwise)) workspace.open(HOME);
    if (opened || fallsBack) this.#opening = visit?.opening ?? storage.newId();
    this.#following -= 1;
    if (notice) workspace.notify(notice);
    else if (fallsBack && workspace.key === HOME) await this.#playWelcome();
  }

  #revisit({ key, example, length, place }: Visit): boolean {
    const found = this.#workspace.find(key);
    if (!found) return false;
    const kept = found.program.source.length === length ? place : readViewSettings({ ...place });
    return this.#workspace.open(key, kept, findExample(example));
  }

  async #open(fragment: string, visit: Visit | null): Promise<boolean> {
    const workspace = this.#workspace;
    if (isLink(fragment)) {
      const shared = await decodeLink(fragment);
      if (fragment !== location.hash.slice(1)) return false;
      workspace.openShared({ ...shared, ...(visit?.key === "" ? visit.place : {}) });
      return true;
    }
    if (fragment === COURSE) return workspace.open(workspace.courseKey);
    const key = addressedKey(fragment);
    if (key === null) return false;
    const found = workspace.find(key);
    if (found) return workspace.open(key, readAddress(fragment, found.place));
    throw new Error(
      key.startsWith("own/")
        ? "This address names a program that is kept in another browser. Ask for a link from Share."
        : `This copy of Overhear has no example “${key}”.`,
    );
  }

  #playWelcome(): Promise<void> {
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    return still ? this.#session.seek(WELCOME_STEPS) : this.#session.play(WELCOME_STEPS);
  }
}

function readVisit(data: unknown): Visit | null {
  if (!isRecord(data) || data.version !== VERSION) return null;
  const { length } = data;
  const place = readPlace(data.place);
  if (!place || typeof length !== "number") return null;
  const [entry, opening, key] = [String(data.entry), String(data.opening), String(data.key)];
  const example = typeof data.example === "string" ? data.example : null;
  return { version: VERSION, entry, opening, key, example, length, place };
}

function record(how: "pushState" | "replaceState", visit: Visit, fragment: string | null): void {
  try {
    history[how](visit, "", fragment === null ? null : new URL(`#${fragment}`, location.href));
  } catch {
    // A browser may refuse a change that is too large or too soon. The page works without it.
  }
}
