/** All of a reader's programs as one file. */

import { isRecord, type Program, readProgram } from "../engine/program.ts";

const FORMAT = "overhear-programs";
const VERSION = 1;

export const BACKUP_NAME = `${FORMAT}.json`;

export interface Named {
  name: string;
  program: Program;
}

export function writeBackup(all: Named[]): string {
  const programs = all.map(({ name, program }) => ({ name, ...program }));
  return `${JSON.stringify({ format: FORMAT, version: VERSION, programs }, null, 2)}\n`;
}

/** Throws an `Error` that says why not. */
export function readBackup(text: string): Named[] {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (cause) {
    throw new Error("it is cut short, or is not JSON", { cause });
  }
  if (!isRecord(data) || data.format !== FORMAT) {
    throw new Error("it was not written by Save all programs");
  }
  if (data.version !== VERSION) {
    const version = JSON.stringify(data.version);
    throw new Error(`it has version ${version}, which this copy of Overhear cannot read`);
  }
  if (!Array.isArray(data.programs)) throw new Error("it has no list of programs");
  return data.programs.map((each: unknown, index) => {
    const program = readProgram(each);
    if (program && isRecord(each) && typeof each.name === "string")
      return { name: each.name, program };
    throw new Error(`its program number ${index + 1} is damaged`);
  });
}
