/** The reader's own programs: those in storage, and those that it had no room for. */

import type { Program } from "../engine/program.ts";
import * as storage from "./storage.ts";

export interface Named {
  name: string;
  program: Program;
}

export class OwnPrograms {
  all = storage.savedPrograms();
  /** They last as long as the page. */
  readonly #unstored = new Map<string, storage.Saved>();

  /** Some would not survive a reload. */
  get isAtRisk(): boolean {
    return this.#unstored.size > 0;
  }

  /** As it is now, which another tab may have changed. */
  load(id: string): storage.Saved | null {
    return this.#unstored.get(id) ?? storage.load(id);
  }

  keep(saved: storage.Saved): void {
    storage.persist();
    if (storage.store(saved)) this.#unstored.delete(saved.id);
    else this.#unstored.set(saved.id, saved);
    this.all = this.all.some(({ id }) => id === saved.id)
      ? this.all.map((each) => (each.id === saved.id ? saved : each))
      : [...this.all, saved];
  }

  /** Adds those that are not here already, and replaces none. Returns how many it added. */
  addMissing(programs: Named[]): number {
    const isHere = ({ name, program }: Named) =>
      this.all.some((each) => each.name.startsWith(name) && each.program.source === program.source);
    const missing = programs.filter((each) => !isHere(each));
    for (const { name, program } of missing)
      this.keep({ id: storage.newId(), name: this.unusedName(name), program });
    return missing.length;
  }

  delete(id: string): void {
    storage.discard(id);
    this.#unstored.delete(id);
    this.reload();
  }

  /** Takes up what other tabs have stored. */
  reload(): void {
    const stored = storage.savedPrograms().filter(({ id }) => !this.#unstored.has(id));
    this.all = [...stored, ...this.#unstored.values()];
  }

  unusedName(name: string): string {
    const taken = new Set(this.all.map((each) => each.name));
    let unused = name;
    for (let copy = 2; taken.has(unused); copy++) unused = `${name} (${copy})`;
    return unused;
  }
}
