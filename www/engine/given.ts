/**
 * An exercise's program is checked with the types of its goals after it. The editor does not hold
 * those, so no place that it is told of may lie among them.
 */

import {
  type Checked,
  type Cursor,
  check,
  type Diagnostic,
  givenTypes,
  type Language,
  type Range,
} from "../package/index.ts";

function typesFor(source: string, language: Language, goals: string | null): string {
  return goals !== null && language === "sill" ? givenTypes(source, goals) : "";
}

export function checkWithGoals(
  source: string,
  language: Language,
  goals: string | null,
): { checked: Checked; given: string } {
  const given = typesFor(source, language, goals);
  const checked = check(source + given, { language });
  if (!given) return { checked, given };
  const placed = (each: Diagnostic) => within(source, each);
  const diagnostics = checked.diagnostics.map(placed);
  return { checked: { ...checked, diagnostics, warnings: checked.warnings?.map(placed) }, given };
}

export function cursorWithGoals(
  source: string,
  language: Language,
  goals: string | null,
  at: number,
): Cursor | null {
  const { cursor } = check(source + typesFor(source, language, goals), { language, at });
  const isOutside = cursor?.definition && cursor.definition.to > source.length;
  return isOutside ? { ...cursor, definition: null } : (cursor ?? null);
}

/** What is found among the given types, as when the text breaks off, is placed at the text's end. */
function within(source: string, diagnostic: Diagnostic): Diagnostic {
  const isInside = ({ to }: Range) => to <= source.length;
  const related = diagnostic.related.filter(isInside);
  const kept = { ...diagnostic, related, fixes: diagnostic.fixes.filter(isInside) };
  if (diagnostic.from <= source.length) return { ...kept, to: Math.min(kept.to, source.length) };
  const lines = source.trimEnd().split("\n");
  const end = source.trimEnd().length;
  const column = [...(lines.at(-1) ?? "")].length + 1;
  return { ...kept, from: end, to: end, line: lines.length, column };
}
