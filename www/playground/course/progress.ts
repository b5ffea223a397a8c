/** Which stops of the course the reader has been to, and their work on its exercises. */

import { isCount, isRecord } from "../../engine/program.ts";
import * as storage from "../storage.ts";

export const COURSE_VERSION = 1;
/** Each stop has a key of its own, so that two tabs do not overwrite each other's. */
const PREFIX = `overhear.course.v${COURSE_VERSION}.`;

export interface Work {
  /** Null until the starting program has been edited. */
  source: string | null;
  /** The last text of which every goal was proved. */
  solution: string | null;
  /** How many are open. */
  hints: number;
}

const UNTOUCHED: Work = { source: null, solution: null, hints: 0 };

export function readWork(data: unknown): Work | null {
  if (!isRecord(data)) return null;
  const { source, solution, hints } = data;
  const isText = (value: unknown): value is string | null =>
    value === null || typeof value === "string";
  return isText(source) && isText(solution) && isCount(hints) ? { source, solution, hints } : null;
}

export class CourseProgress {
  /** By the id of each stop that has been opened. A change makes a new map, which views can notice. */
  #work = new Map<string, Work>();
  /** What storage had no room for. It lasts as long as the page. */
  readonly #unstored = new Map<string, Work>();

  constructor() {
    this.reload();
  }

  get all(): ReadonlyMap<string, Work> {
    return this.#work;
  }

  /** Some of what the reader wrote would not survive a reload. */
  get isAtRisk(): boolean {
    return [...this.#unstored.values()].some(({ source }) => source !== null);
  }

  of(id: string): Work {
    return this.#work.get(id) ?? UNTOUCHED;
  }

  isSolved(id: string): boolean {
    return this.of(id).solution !== null;
  }

  /** Takes up what other tabs have stored. */
  reload(): void {
    const stored = storage.idsUnder(PREFIX).flatMap((id) => {
      const work = readWork(storage.read(PREFIX + id));
      return work ? [[id, work] as const] : [];
    });
    this.#work = new Map([...stored, ...this.#unstored]);
  }

  update(id: string, changes: Partial<Work>): void {
    const latest = this.#unstored.get(id) ?? readWork(storage.read(PREFIX + id)) ?? UNTOUCHED;
    const work = { ...latest, ...changes };
    this.#work = new Map(this.#work).set(id, work);
    if (work.source !== null) storage.persist();
    if (storage.write(PREFIX + id, work)) this.#unstored.delete(id);
    else this.#unstored.set(id, work);
  }

  visit(id: string): void {
    storage.writeSetting("stop", id);
    if (!this.#work.has(id)) this.update(id, {});
  }

  /** Adds work from a file to what is here. Returns its text, if another has that place. */
  merge(id: string, theirs: Work): string | null {
    const ours = this.of(id);
    const source = ours.source ?? theirs.source;
    const hints = Math.max(ours.hints, theirs.hints);
    this.update(id, { source, solution: ours.solution ?? theirs.solution, hints });
    return theirs.source === source ? null : theirs.source;
  }

  erase(): void {
    for (const id of storage.idsUnder(PREFIX)) storage.remove(PREFIX + id);
    this.#unstored.clear();
    this.#work = new Map();
  }
}
