// What a reader's browser keeps of a demo. It is filed under the demo's id, or else under the
// author's text, so that adding a demo to the notes gives no one another demo's edits.

import { isCount, isRecord } from "../engine/program.ts";

/** Each format's version is in its key. */
const EDITS = "overhear-demo:v1:";
const PROGRESS = "overhear-exercise:v1:";

export interface ExerciseProgress {
  /** How many hints are open. */
  hints: number;
  /** The last text that met the goals. */
  solution: string | null;
}

/** A write gives false where the browser forbids storage, or it is full. */
export class Kept {
  readonly #name: string;
  readonly #original: string;

  constructor(demo: Element, original: string) {
    this.#name = demo.getAttribute("persist") || `${location.pathname}#${nameOf(demo, original)}`;
    this.#original = original;
  }

  readEdits(): string | null {
    return read(EDITS + this.#name);
  }

  writeEdits(text: string): boolean {
    return write(EDITS + this.#name, text === this.#original ? null : text);
  }

  /** What solved other goals is not known to solve these. */
  readProgress(goals: string): ExerciseProgress {
    const kept = parse(read(PROGRESS + this.#name));
    const { hints, solution } = kept;
    return {
      hints: isCount(hints) ? hints : 0,
      solution: typeof solution === "string" && kept.goals === hashOfGoals(goals) ? solution : null,
    };
  }

  writeProgress(goals: string, progress: ExerciseProgress): boolean {
    return write(PROGRESS + this.#name, JSON.stringify({ ...progress, goals: hashOfGoals(goals) }));
  }
}

function read(key: string): string | null {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

function write(key: string, value: string | null): boolean {
  try {
    if (value === null) localStorage.removeItem(key);
    else localStorage.setItem(key, value);
    return true;
  } catch {
    return false;
  }
}

function parse(json: string | null): Record<string, unknown> {
  try {
    const value: unknown = JSON.parse(json ?? "");
    return isRecord(value) ? value : {};
  } catch {
    return {};
  }
}

/** Demos with one text, as two exercises may have, are told apart by their order. */
function nameOf(demo: Element, original: string): string {
  if (demo.id) return demo.id;
  const twins: Element[] = [...document.querySelectorAll("overhear-demo")].filter(
    (other) => other.textContent === demo.textContent,
  );
  const goals = demo.getAttribute("goals");
  return `${hash(original)}.${twins.indexOf(demo)}${goals === null ? "" : `.${goals}`}`;
}

/** A better hint or another layout leaves the goals the same. */
function hashOfGoals(goals: string): string {
  return hash(goals.replace(/\/\/.*|\s/g, ""));
}

/** FNV-1a. */
function hash(text: string): string {
  let sum = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) sum = Math.imul(sum ^ text.charCodeAt(at), 0x01000193);
  return (sum >>> 0).toString(36);
}
