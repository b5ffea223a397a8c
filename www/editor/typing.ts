/** Help that needs no checker: indentation, and the keywords that fit where the cursor is. */

import { type IndentContext, indentOnInput, indentService } from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";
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

/** A line whose sense goes on below: it ends in an opening, or is a branch with more to come. */
const OPENS = /([=:{([⇒→]|=>|->)$|^\s*\|.*;$/;

export function indentation(language: Language): Extension {
  // The name must have begun, since `law <- …` is a process.
  const declaration = new RegExp(`^\\s*(${KEYWORDS[language].declaring.join("|")}) \\p{L}`, "u");
  const indent = (context: IndentContext, at: number) => {
    if (declaration.test(context.textAfterPos(at))) return 0;
    if (context.simulatedBreak === null) return null;
    const { text, from } = context.lineAt(at, -1);
    const opens = OPENS.test(text.replace(/\/\/.*/, "").trimEnd());
    return context.lineIndent(from, -1) + (opens ? context.unit : 0);
  };
  const justDeclared = new RegExp(`${declaration.source}$`, "u");
  return [
    indentService.of(indent),
    indentOnInput(),
    EditorState.languageData.of(() => [{ indentOnInput: justDeclared }]),
  ];
}

/** The keywords that begin with `typed`, which follows `before` on its line. */
export function keywords(language: Language, before: string, typed: string): string[] {
  if (before.endsWith(".") || before.includes("//")) return [];
  const { declaring, inner } = KEYWORDS[language];
  const fitting = before.trim() ? inner : before ? [...inner, ...declaring] : declaring;
  return fitting.filter((word) => word.startsWith(typed));
}
