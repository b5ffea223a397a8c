/** The keywords of each language, and those that fit where the cursor is. */

import type { Language } from "../package/index.ts";

const KEYWORDS: Record<Language, { declaring: string[]; inner: string[] }> = {
  sill: {
    declaring: ["proc", "type", "law", "assume", "context"],
    inner: ["send", "recv", "case", "close", "wait", "unfold", "fix", "rec", "corec"],
  },
  mrs: {
    declaring: ["rule", "init", "reach", "never", "eventually"],
    inner: ["exists", "forall"],
  },
};

/** Matches a line that starts a declaration. The name must have begun, since `law <- …` is a process. */
export function declarationStart(language: Language): RegExp {
  return new RegExp(`^\\s*(${KEYWORDS[language].declaring.join("|")}) [\\p{L}!]`, "u");
}

/** The keywords that begin with `typed`, which follows `before` on its line. */
export function keywords(language: Language, before: string, typed: string): string[] {
  if (before.endsWith(".") || before.includes("//")) return [];
  const { declaring, inner } = KEYWORDS[language];
  const fitting = before.trim() ? inner : before ? [...inner, ...declaring] : declaring;
  return fitting.filter((word) => word.startsWith(typed));
}
