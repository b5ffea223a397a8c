/**
 * Addresses that name a program and do not hold it, such as `#tour/cut?view=trace&step=3`. They
 * list only what differs from how that program opens. Without `v`, an address has version 1.
 */

import { readMoment, readViewSettings, type ViewSettings } from "../engine/link.ts";
import { isRecord, type Moment } from "../engine/program.ts";

/** Everything that is on the page except the program's text. */
export type Place = Omit<Moment, "source"> & ViewSettings;

const NAMED = /^((?:gallery|tour|own)\/[^?]*)(?:\?(.*))?$/s;
const WORDS = ["view", "language", "proc", "scheduler", "present"] as const;
const VALUES = ["seed", "step", "exact", "paper", "editor", "choices"] as const;
const DAMAGED = "This address is cut short or damaged, so it cannot be opened.";

export function writeAddress(key: string, place: Place, usual: Place): string {
  const differs = (field: keyof Place) =>
    place[field] !== null && JSON.stringify(place[field]) !== JSON.stringify(usual[field]);
  const query = new URLSearchParams();
  for (const field of WORDS.filter(differs)) query.set(field, String(place[field]));
  if (differs("compare")) for (const name of place.compare ?? []) query.append("compare", name);
  for (const field of VALUES.filter(differs)) query.set(field, JSON.stringify(place[field]));
  const text = String(query);
  return text ? `${key}?${text}` : key;
}

/** The program that a fragment names, if it is such an address. */
export function addressedKey(fragment: string): string | null {
  return NAMED.exec(fragment)?.[1] ?? null;
}

/** Throws an `Error` worded for the reader. */
export function readAddress(fragment: string, usual: Place): Place {
  const query = new URLSearchParams(NAMED.exec(fragment)?.[2]);
  const version = query.get("v") ?? "1";
  if (version !== "1") {
    throw new Error(
      `This address has version ${version}, which this copy of Overhear cannot read.`,
    );
  }
  const fields: Record<string, unknown> = { ...usual };
  for (const field of WORDS) fields[field] = query.get(field) ?? usual[field];
  if (query.has("compare")) fields.compare = query.getAll("compare");
  for (const field of VALUES) {
    try {
      if (query.has(field)) fields[field] = JSON.parse(query.get(field) ?? "");
    } catch (cause) {
      throw new Error(DAMAGED, { cause });
    }
  }
  const place = readPlace(fields);
  if (!place) throw new Error(DAMAGED);
  return place;
}

export function readPlace(data: unknown): Place | null {
  if (!isRecord(data)) return null;
  const moment = readMoment({ ...data, source: "" });
  if (!moment) return null;
  const { source: _, ...run } = moment;
  return { ...run, ...readViewSettings(data) };
}
