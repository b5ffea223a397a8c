/** What determines a run, and the checks that such data passes when it comes from outside. */

import type { Choice, Language, Scheduler } from "../package/index.ts";

/** The engine's limit on a program, needed before the engine has loaded. A test holds the two equal. */
export const MAX_SOURCE_BYTES = 32 << 20;

export const SCHEDULERS: readonly Scheduler[] = ["fair", "random", "unfair"];

export interface Program {
  source: string;
  language: Language;
  /** Null for the program's default. */
  proc: string | null;
  scheduler: Scheduler;
  seed: number;
}

/** A point in a run. */
export interface Moment extends Program {
  choices: Choice[];
  step: number;
}

export const BLANK: Program = {
  source: "",
  language: "sill",
  proc: null,
  scheduler: "fair",
  seed: 0,
};

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

export function isCount(value: unknown): value is number {
  return typeof value === "number" && Number.isSafeInteger(value) && value >= 0;
}

export function readProgram(data: unknown): Program | null {
  if (!isRecord(data)) return null;
  const { source, language, proc, seed } = data;
  const scheduler = SCHEDULERS.find((name) => name === data.scheduler);
  const valid =
    typeof source === "string" &&
    (language === "sill" || language === "mrs") &&
    (proc === null || typeof proc === "string") &&
    isCount(seed);
  return valid && scheduler ? { source, language, proc, scheduler, seed } : null;
}
