// A demo's attributes, read strictly: a misspelt value is reported, never passed over.

import { SCHEDULERS } from "../engine/program.ts";
import type { Language, Scheduler } from "../package/index.ts";

export const VIEWS = [
  "observation",
  "conversation",
  "trace",
  "configuration",
  "schedule",
  "network",
  "causality",
  "derivation",
  "analyze",
  "explore",
  "states",
  "net",
] as const;

export type ViewName = (typeof VIEWS)[number];

export const ATTRIBUTES = [
  "language",
  "src",
  "prelude",
  "proc",
  "scheduler",
  "seed",
  "views",
  "steps",
  "autorun",
  "exact",
  "notation",
  "compare",
  "readonly",
  "persist",
  "theme",
];

export interface Settings {
  language: Language;
  proc: string | null;
  scheduler: Scheduler;
  seed: number;
  views: ViewName[];
  /** How many steps one press of Run takes. */
  steps: number;
  autorun: boolean;
  exact: boolean;
  notation: "values" | "paper";
  compare: [string, string] | null;
  readonly: boolean;
  persist: boolean;
}

/** Throws an `Error` worded for the author. */
export function readSettings(demo: Element): Settings {
  const compare = pair(demo);
  const usual: ViewName[] = compare ? [] : ["observation", "trace"];
  const views = words(demo, "views")?.map((view) => among("views", view, VIEWS));
  among("theme", demo.getAttribute("theme") ?? "auto", ["auto", "light", "dark"]);
  return {
    language: languageOf(demo),
    proc: demo.getAttribute("proc"),
    scheduler: among("scheduler", demo.getAttribute("scheduler") ?? "fair", SCHEDULERS),
    seed: count(demo, "seed") ?? 0,
    views: [...new Set(views ?? usual)],
    steps: count(demo, "steps") ?? Infinity,
    autorun: demo.hasAttribute("autorun"),
    exact: demo.hasAttribute("exact"),
    notation: among("notation", demo.getAttribute("notation") ?? "values", ["values", "paper"]),
    compare,
    readonly: demo.hasAttribute("readonly"),
    persist: demo.hasAttribute("persist"),
  };
}

/** Null when the attribute is absent. */
export function words(demo: Element, name: string): string[] | null {
  const value = demo.getAttribute(name);
  return value === null ? null : value.split(/[\s,]+/).filter(Boolean);
}

function languageOf(demo: Element): Language {
  const implied = /\.mrs($|[?#])/i.test(demo.getAttribute("src") ?? "") ? "mrs" : "sill";
  return among("language", demo.getAttribute("language") ?? implied, ["sill", "mrs"]);
}

function among<const T extends string>(name: string, value: string, allowed: readonly T[]): T {
  const found = allowed.find((word) => word === value);
  if (found) return found;
  throw new Error(`“${value}” is no value of ${name}, which takes ${allowed.join(", ")}.`);
}

function count(demo: Element, name: string): number | null {
  const value = demo.getAttribute(name);
  if (value === null) return null;
  if (/^\s*\d+\s*$/.test(value) && Number.isSafeInteger(Number(value))) return Number(value);
  throw new Error(`“${value}” is no value of ${name}, which takes a whole number.`);
}

function pair(demo: Element): [string, string] | null {
  const value = demo.getAttribute("compare");
  if (value === null) return null;
  // The spaces and commas of `f[nat, bool]` separate no names.
  let depth = 0;
  const separated = value.replace(/[[\]\s,]/g, (mark) => {
    depth += Number(mark === "[") - Number(mark === "]");
    return depth > 0 || mark === "]" ? mark.replace("\n", " ") : "\n";
  });
  const [first, second, ...more] = separated.split("\n").filter(Boolean);
  if (first && second && more.length === 0) return [first, second];
  throw new Error(`compare takes the names of two processes, as in compare="p q".`);
}
