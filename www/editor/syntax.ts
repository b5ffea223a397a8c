/** Highlighting. It colours words and knows no grammar: errors are the checker's to find. */

import { HighlightStyle, StreamLanguage, type StringStream } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import type { Language } from "../package/index.ts";

const NAME = /^(?![ρμν])[\p{L}_][\p{L}\p{M}\p{N}_']*/u;
const SILL_DECLARATIONS = ["type", "proc", "assume", "context"];
const SILL_WORDS = new Map([
  ...["rec", "corec", "fix", "unfold"].map((word) => [word, "keyword"] as const),
  ...["send", "close"].map((word) => [word, "inserted"] as const),
  ...["recv", "wait", "case"].map((word) => [word, "deleted"] as const),
]);

interface State {
  /** The token before this one. */
  previous: string;
}

function sillWord(word: string, stream: StringStream, previous: string): string | null {
  if (SILL_DECLARATIONS.includes(previous)) return "variableName.definition";
  if (previous === "select") return "inserted";
  if (stream.match(/^\s*(=>|⇒)/, false)) return "deleted";
  if (SILL_DECLARATIONS.includes(word)) return "keyword";
  return SILL_WORDS.get(word) ?? null;
}

function mrsWord(word: string, stream: StringStream, previous: string): string | null {
  if (previous === "rule") return "variableName.definition";
  if (["rule", "init", "forall", "exists"].includes(word)) return "keyword";
  return /^\p{Lu}/u.test(word) && stream.peek() !== "(" ? "variableName.special" : null;
}

function language(styleOf: typeof sillWord) {
  return StreamLanguage.define<State>({
    languageData: { commentTokens: { line: "//" }, closeBrackets: { brackets: ["(", "[", "{"] } },
    startState: () => ({ previous: "" }),
    token(stream, state) {
      if (stream.eatSpace()) return null;
      if (stream.match(/^\/\/.*/)) return "comment";
      const { previous } = state;
      const operator = stream.match(/^(->|<-|=>|\|-|-o\b|[⊗⊸⊕←→⇒⊢*+&|=!])/);
      const binder = !operator && stream.match(/^[ρμν∀∃]/);
      const word = !operator && !binder && stream.match(NAME);
      if (!operator && !binder && !word) stream.next();
      state.previous = stream.current();
      // The dot of `o.s` touches its label; that of `rec x. A` is followed by a space.
      if (state.previous === "." && stream.match(NAME, false)) state.previous = "select";
      if (word) return styleOf(stream.current(), stream, previous);
      return binder ? "keyword" : operator ? "operator" : null;
    },
  });
}

export const languages: Record<Language, StreamLanguage<State>> = {
  sill: language(sillWord),
  mrs: language(mrsWord),
};

/** Sending and receiving borrow the tags for insertion and deletion, and the trees' colours. */
export const highlighting = HighlightStyle.define([
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
  { tag: tags.keyword, fontWeight: "600" },
  { tag: tags.definition(tags.variableName), color: "var(--good)", fontWeight: "600" },
  { tag: tags.special(tags.variableName), color: "var(--sent)", fontStyle: "italic" },
  { tag: tags.inserted, color: "var(--sent)", fontWeight: "600" },
  { tag: tags.deleted, color: "var(--received)", fontWeight: "600" },
  // A browser would break a line after the hyphen of `->`.
  { tag: tags.operator, color: "var(--muted)", whiteSpace: "pre" },
]);
