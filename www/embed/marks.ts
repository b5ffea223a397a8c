// Marks and attributes are read by the code that `overhear check` reads them with. It is in the
// module, which is loaded here as well as in the worker, so that a page never waits to take shape.

import { messageOf } from "../engine/protocol.ts";
import type { Language, Scheduler } from "../package/index.ts";
import { core, init, initNow } from "../package/load.ts";
import { wasmBytes } from "./engine.ts";
import { OPTIONS_COMMENT } from "./text.ts";

export const ATTRIBUTES = [
  "language",
  "src",
  "prelude",
  "goals",
  "solves",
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

export type ViewName =
  | "observation"
  | "conversation"
  | "trace"
  | "configuration"
  | "schedule"
  | "network"
  | "causality"
  | "derivation"
  | "side-by-side"
  | "analyze"
  | "explore"
  | "states"
  | "net";

/** As in src/api/marks/settings.rs. */
export interface Settings {
  language: Language;
  prelude: string[];
  goals: string | null;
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
  errors: string[];
  isUsable: boolean;
}

/** As in src/api/marks/fence.rs. */
export interface Fence {
  attributes: [name: string, value: string][];
  isIgnored: boolean;
  isPrelude: boolean;
  warnings: string[];
}

let loading: Promise<void> | undefined;
/** Why there is no reader, as under a strict content security policy. */
let blocked: string | null = null;

/** Wait for this before reading. Where it can, it loads the reader within the present task. */
export function loadReader(): Promise<void> {
  loading ??= load().catch((error) => {
    blocked = `The engine could not start: ${messageOf(error)}`;
  });
  return loading;
}

async function load(): Promise<void> {
  try {
    initNow(wasmBytes());
  } catch {
    // Chrome 114 compiles only small modules at once.
    await init(wasmBytes());
  }
}

/** Names and values in turn. */
export function attributesOf(element: Element): string[] {
  return ATTRIBUTES.flatMap((name) =>
    element.hasAttribute(name) ? [name, element.getAttribute(name) ?? ""] : [],
  );
}

export function readSettings(element: Element): Settings {
  if (blocked) return textOnly(element, blocked);
  const settings = core().readSettings(attributesOf(element));
  return { ...settings, steps: settings.steps ?? Infinity };
}

/** Null for a block in neither of our languages. */
export function readFence(info: string, code: string, defaults: string): Fence | null {
  if (!blocked) return core().readFence(info, code, defaults);
  return /\b(sill|mrs)\b/i.test(info) ? glance(info, code) : null;
}

/** Just enough of a block that cannot be read to keep goals and solutions out of sight. */
export function glance(info: string, code: string): Fence {
  const marks = `${info} ${OPTIONS_COMMENT.exec(code)?.[0]}`.replace(/\s#/g, " id=");
  const found = marks.matchAll(/\b(id|goals|solves)=["'#]*([^\s"',]+)/g);
  const attributes: Fence["attributes"] = Array.from(found, ([, name = "", id = ""]) => [name, id]);
  return { attributes, isIgnored: /\bignore\b/.test(marks), isPrelude: false, warnings: [] };
}

function textOnly(element: Element, error: string): Settings {
  return {
    language: element.getAttribute("language") === "mrs" ? "mrs" : "sill",
    prelude: [],
    goals: null,
    proc: null,
    scheduler: "fair",
    seed: 0,
    views: [],
    steps: Infinity,
    autorun: false,
    exact: false,
    notation: "values",
    compare: null,
    readonly: true,
    persist: false,
    errors: [error],
    isUsable: true,
  };
}
