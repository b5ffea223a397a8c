/** A chapter of the course, as the playground gets it. docs/exercises.md describes its file. */

import type { Language, Scheduler } from "../package/index.ts";

export interface Stop {
  id: string;
  title: string;
  html: string;
  source: string;
  language: Language;
  /** What makes it an exercise. */
  goals?: string;
  proc?: string;
  scheduler?: Scheduler;
  compare?: [string, string];
  exact?: boolean;
  paper?: boolean;
  view?: string;
}

export interface Chapter {
  title: string;
  stops: Stop[];
}
