/** All of a reader's programs, and their work in the course, as one file. */

import { BLANK, isRecord, readProgram } from "../engine/program.ts";
import { counted } from "../views/parts/notation.ts";
import { stops } from "./catalog.ts";
import { COURSE_VERSION, type CourseProgress, readWork, type Work } from "./course/progress.ts";
import type { Named, OwnPrograms } from "./own-programs.ts";

const FORMAT = "overhear-programs";
const VERSION = 1;

export const BACKUP_NAME = `${FORMAT}.json`;

export interface Backup {
  programs: Named[];
  course: ReadonlyMap<string, Work>;
}

export function writeBackup(backup: Backup): string {
  const programs = backup.programs.map(({ name, program }) => ({ name, ...program }));
  const course =
    backup.course.size > 0
      ? { version: COURSE_VERSION, stops: Object.fromEntries(backup.course) }
      : undefined;
  return `${JSON.stringify({ format: FORMAT, version: VERSION, programs, course }, null, 2)}\n`;
}

/** Throws an `Error` that says why not. */
export function readBackup(text: string): Backup {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (cause) {
    throw new Error("it is cut short, or is not JSON", { cause });
  }
  if (!isRecord(data) || data.format !== FORMAT) {
    throw new Error("it was not written by Save all programs");
  }
  checkVersion("it", data.version, VERSION);
  if (!Array.isArray(data.programs)) throw new Error("it has no list of programs");
  const programs = data.programs.map((each: unknown, index) => {
    const program = readProgram(each);
    if (program && isRecord(each) && typeof each.name === "string")
      return { name: each.name, program };
    throw new Error(`its program number ${index + 1} is damaged`);
  });
  return { programs, course: data.course === undefined ? new Map() : readCourse(data.course) };
}

/** Adds a backup to what is here, and replaces nothing. Returns a report for the reader. */
export function restore(backup: Backup, own: OwnPrograms, progress: CourseProgress): string {
  const displaced = [...backup.course].flatMap(([id, work]) => {
    const source = progress.merge(id, work);
    const { title = id, language = "sill" } = stops.find((stop) => stop.id === id) ?? {};
    return source === null
      ? []
      : { name: `${title}, restored`, program: { ...BLANK, source, language } };
  });
  const added = own.addMissing(backup.programs);
  const skipped = backup.programs.length - added;
  const aside = own.addMissing(displaced);
  return [
    (backup.programs.length > 0 || backup.course.size === 0) &&
      `Restored ${counted(added, "program")} to the list at the top.`,
    skipped && `You already had ${skipped}.`,
    backup.course.size && "Your work in the course is restored.",
    aside &&
      `In ${counted(aside, "exercise")} you had written something else, so the file's answer is among your programs.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function readCourse(data: unknown): Map<string, Work> {
  if (isRecord(data)) checkVersion("its course work", data.version, COURSE_VERSION);
  if (!isRecord(data) || !isRecord(data.stops)) throw new Error("its course work is damaged");
  return new Map(
    Object.entries(data.stops).map(([id, each]) => {
      const work = readWork(each);
      if (!work) throw new Error(`its work on the stop “${id}” is damaged`);
      return [id, work];
    }),
  );
}

function checkVersion(what: string, found: unknown, known: number): void {
  if (found === known) return;
  const version = JSON.stringify(found);
  throw new Error(`${what} has version ${version}, which this copy of Overhear cannot read`);
}
