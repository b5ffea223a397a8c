/** The names of processes: `f`, `k[f]` for one in a context, and `f[nat]` for an instance. */

import type { Entry } from "../package/index.ts";

/** A name as its head and what its brackets hold. */
export function splitName(name: string): [head: string, inside: string] {
  const [, head = name, inside = ""] = /^([^[]*)\[(.*)\]\s*$/s.exec(name) ?? [];
  return [head.trim(), inside];
}

export function instanceName(head: string, types: string): string {
  return types.trim() ? `${head}[${types.trim()}]` : head;
}

/** The entry that a name is, or is an instance of. Its types are the engine's to judge. */
export function entryOf(name: string | null | undefined, entries: Entry[]): Entry | undefined {
  if (!name) return undefined;
  const [head, inside] = splitName(name);
  const takes = ({ kind, parameters = [] }: Entry) =>
    parameters.length > 0 || (kind === "context" && inside.includes("["));
  return (
    entries.find((entry) => entry.name === name) ??
    entries.find((entry) => entry.name === head && takes(entry))
  );
}

/** A polymorphic process runs at the simplest type, until the reader names others. */
export function firstInstance({ name, parameters = [] }: Entry): string {
  return instanceName(name, parameters.map(() => "1").join(", "));
}

/** The types that the engine's text of given types declares. */
export function typeNames(given: string): string[] {
  return given.match(/(?<=^type\s+)[^\s[=]+/gm) ?? [];
}
