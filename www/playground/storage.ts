/**
 * The reader's programs, in the browser's storage. Each has a key of its own, so two tabs do not
 * overwrite each other's, and one that cannot be read is left as it is.
 */

import { isRecord, type Program, readProgram } from "../engine/program.ts";

const VERSION = 1;
const PREFIX = "overhear.program.";

export interface Saved {
  id: string;
  name: string;
  program: Program;
}

export function savedPrograms(): Saved[] {
  return idsUnder(PREFIX).flatMap((id) => load(id) ?? []);
}

export function load(id: string): Saved | null {
  const data = read(PREFIX + id);
  if (!isRecord(data) || data.version !== VERSION || typeof data.name !== "string") return null;
  const program = readProgram(data);
  return program && { id, name: data.name, program };
}

/** Whether there was room for it. */
export function store({ id, name, program }: Saved): boolean {
  return write(PREFIX + id, { version: VERSION, name, ...program });
}

export function discard(id: string): void {
  remove(PREFIX + id);
}

/** What follows `prefix` in the keys that start with it, in order. */
export function idsUnder(prefix: string): string[] {
  const keys = orNull(() => Object.keys(localStorage)) ?? [];
  return keys
    .filter((key) => key.startsWith(prefix))
    .sort()
    .map((key) => key.slice(prefix.length));
}

export function read(key: string): unknown {
  return orNull(() => JSON.parse(localStorage.getItem(key) ?? ""));
}

/** Whether there was room for it. */
export function write(key: string, data: unknown): boolean {
  return orNull(() => localStorage.setItem(key, JSON.stringify(data))) !== null;
}

export function remove(key: string): void {
  orNull(() => localStorage.removeItem(key));
}

/** Later ones sort later. */
export function newId(): string {
  return `${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 6)}`;
}

type Setting = "open" | "stop" | "theme";

/** What this tab last chose, else what any tab did. */
export function readSetting(setting: Setting): string | null {
  const key = `overhear.${setting}`;
  return orNull(() => sessionStorage.getItem(key) ?? localStorage.getItem(key));
}

export function writeSetting(setting: Setting, value: string): void {
  orNull(() => {
    for (const area of [sessionStorage, localStorage]) area.setItem(`overhear.${setting}`, value);
  });
}

const LEFT = "overhear.left";

/** Keeps where the reader was in this tab, for a reload. */
export function writeLastVisit(visit: unknown): void {
  orNull(() => sessionStorage.removeItem(LEFT));
  orNull(() => sessionStorage.setItem(LEFT, JSON.stringify(visit)));
}

export function readLastVisit(): unknown {
  return orNull(() => JSON.parse(sessionStorage.getItem(LEFT) ?? ""));
}

let askedToPersist = false;

/** Asks the browser, once, not to clear storage by itself. */
export function persist(): void {
  if (!askedToPersist) navigator.storage?.persist?.().catch(() => {});
  askedToPersist = true;
}

/** Whether the browser has agreed to that. */
export async function isPersistent(): Promise<boolean> {
  return (await navigator.storage?.persisted?.().catch(() => false)) ?? false;
}

/** Storage throws when it is full, and even when it is named if the reader has turned it off. */
function orNull<T>(access: () => T): T | null {
  try {
    return access();
  } catch {
    return null;
  }
}
