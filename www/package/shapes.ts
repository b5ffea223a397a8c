// The options of each call. The type checker holds these to the types generated from Rust.

import {
  bound,
  flag,
  listOf,
  MAX_U32,
  MAX_U64,
  oneOf,
  options,
  type Rule,
  record,
  refuse,
  text,
  variants,
  whole,
} from "./arguments.ts";
import type * as wire from "./wasm/overhear.js";

/** Hears the steps spent and the budget, now and then. Returning `false` cancels the search. */
export type OnProgress = (spent: number, budget: number) => unknown;

export interface SearchOptions extends wire.SearchOptions {
  onProgress?: OnProgress;
}

export interface ProveOptions extends wire.ProveOptions {
  onProgress?: OnProgress;
}

export interface MarkOptions extends wire.MarkOptions {
  onProgress?: OnProgress;
}

export interface Start extends Omit<wire.StartOptions, "seed"> {
  /** Of the random scheduler. One of 2^53 or more must be a bigint. */
  seed?: number | bigint;
  /** In a saved run: the digits of a `seed` that `JSON.parse` has rounded. */
  exactSeed?: string;
}

export const step = whole(MAX_U64);
export const lastStep = bound(MAX_U64);
export const index = whole(MAX_U32);
export const size = bound(MAX_U32);
const language = oneOf("sill", "mrs");

const message = variants<wire.Message>({
  close: {},
  unfold: {},
  label: { label: text },
  channel: {},
});

export const action = variants<wire.Action>({
  fire: { id: step },
  send: { channel: index, message },
  starve: { actor: index },
  release: { actor: index },
});

const onProgress: Rule<OnProgress> = (callback, name) => {
  if (typeof callback !== "function") return refuse(name, "a function", callback);
  return (spent, budget) => {
    try {
      return callback(spent, budget);
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new Error(`${name} threw: ${reason}`, { cause });
    }
  };
};

export const check = options<wire.CheckOptions>({ language, at: index, derivation: text });

const MAX_SEED = 2n ** 64n - 1n;

const digits: Rule<string> = (value, name) =>
  typeof value === "string" && /^\d+$/.test(value) ? value : refuse(name, "digits", value);

const starting = options<Start>({
  language,
  proc: text,
  scheduler: oneOf("fair", "random", "unfair"),
  seed: (value, name) =>
    typeof value === "number" || typeof value === "bigint"
      ? value
      : refuse(name, "a number", value),
  exactSeed: digits,
  record: flag,
  depth: size,
  choices: listOf(record<wire.Choice>({ step, action })),
});

export const marking = options<MarkOptions>({
  language,
  budget: lastStep,
  preludeLines: size,
  onProgress,
});

export const start: Rule<wire.StartOptions> = (value, name) => {
  const { exactSeed, seed: given = 0, ...rest } = starting(value, name);
  const seed = exactSeed && Number(exactSeed) === given ? BigInt(exactSeed) : given;
  const isExact = typeof seed === "bigint" || Number.isSafeInteger(seed);
  if (!isExact || seed < 0 || seed > MAX_SEED) {
    refuse(`${name}.seed`, `a whole number from 0 to ${MAX_SEED}, as a bigint from 2^53 up`, seed);
  }
  // The module takes a bigint wherever its types say that a `u64` is a number.
  return { ...rest, seed: seed as number };
};

export const search = options<SearchOptions>({ budget: lastStep, onProgress });

export const proving = options<ProveOptions>({
  budget: lastStep,
  law: text,
  proved: listOf(text),
  onProgress,
});

export const budgeted = options<wire.SearchOptions>({ budget: lastStep });

export const observation = options<wire.ObservationOptions>({
  depth: size,
  exact: flag,
  budget: lastStep,
  fold: size,
  root: index,
  reveal: step,
});

export const window = options<wire.Window>({ from: index, limit: size });

export const network = options<wire.NetworkOptions>({ root: index, limit: size });

export const diagram = options<wire.DiagramOptions>({
  kind: oneOf("states", "net"),
  limit: size,
  format: oneOf("svg", "latex", "dot"),
  fragment: flag,
});

export const conversation = options<wire.ConversationOptions>({
  to: lastStep,
  limit: size,
  actor: index,
});

const place: Rule<[number, number]> = (value, name) => {
  const [first, second, ...rest] = listOf(index)(value, name);
  const isPair = first !== undefined && second !== undefined && rest.length === 0;
  return isPair ? [first, second] : refuse(name, "two whole numbers", value);
};

export const picture = options<wire.PictureOptions>({
  view: oneOf("observation", "conversation", "network", "causality", "states", "net"),
  width: index,
  height: index,
  hideUnfold: flag,
  exact: flag,
  paper: flag,
  difference: place,
  actor: index,
  from: step,
  to: lastStep,
  limit: size,
  reveal: step,
  selected: step,
  pastOf: step,
  motion: flag,
});

/** Something that the engine gave. It reads its own data back, and says what is amiss in it. */
export function given<T>(wanted: string, field: keyof T & string): Rule<T> {
  return (value, name) =>
    typeof value === "object" && value && field in value
      ? (value as T)
      : refuse(name, wanted, value);
}

export const exported = options<wire.ExportOptions>({
  view: oneOf("observation", "trace", "causality", "network"),
  format: oneOf("svg", "latex", "json"),
  depth: size,
  exact: flag,
  hideUnfold: flag,
  from: step,
  to: lastStep,
  fragment: flag,
});
