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

/** Stands for the keyword that starts a declaration. No token is spelt so. */
const DECLARES = "a declaration";
/** `law` is also a name, unless a name and a signature follow. */
const LAW_HEAD = /^\s+[\p{L}_][\p{L}\p{M}\p{N}_']*\s*([[(⊢]|\|-|$)/u;
const PARAMETERS = /^\s*\[([^\]():]*)\]/;

type Sign = [pattern: RegExp, style: string];

const SIGNS: Sign[] = [
  [/^(->|<-|=>|\|-|-o\b|[⊗⊸⊕←→⇒⊢*+&|=!])/, "operator"],
  [/^[ρμν∀∃]/, "keyword"],
];

const QUESTIONS = ["reach", "never", "eventually"];

interface State {
  /** The token before this one. */
  previous: string;
  /** The type parameters of the declaration that is being read. */
  parameters: string[];
}

function sillWord(
  word: string,
  stream: StringStream,
  previous: string,
  state: State,
): string | null {
  if (previous === DECLARES) {
    state.parameters = PARAMETERS.exec(stream.string.slice(stream.pos))?.[1]?.split(/[\s,]+/) ?? [];
    return "variableName.definition";
  }
  if (previous === "select") return "inserted";
  if (stream.match(/^\s*(=>|⇒)/, false)) return "deleted";
  if (SILL_DECLARATIONS.includes(word) || (word === "law" && stream.match(LAW_HEAD, false))) {
    state.previous = DECLARES;
    return "keyword";
  }
  if (state.parameters.includes(word)) return "variableName.special";
  return SILL_WORDS.get(word) ?? null;
}

function mrsWord(word: string, stream: StringStream, previous: string): string | null {
  const isLabel = QUESTIONS.includes(previous) && stream.match(/^\s*:/, false);
  if (previous === "rule" || isLabel) return "variableName.definition";
  if (QUESTIONS.includes(word) && stream.match(/^\s+[^\s:,]+\s*:/, false)) return "keyword";
  if (word === "mod" && /^[\p{L}\p{N}_)]/u.test(previous) && previous !== "init") return "operator";
  if (["rule", "init", "forall", "exists"].includes(word)) return "keyword";
  return /^\p{Lu}/u.test(word) && stream.peek() !== "(" ? "variableName.special" : null;
}

function language(styleOf: typeof sillWord, signs: Sign[]) {
  return StreamLanguage.define<State>({
    languageData: { commentTokens: { line: "//" }, closeBrackets: { brackets: ["(", "[", "{"] } },
    startState: () => ({ previous: "", parameters: [] }),
    token(stream, state) {
      if (stream.eatSpace()) return null;
      if (stream.match(/^\/\/.*/)) return "comment";
      const { previous } = state;
      const sign = signs.find(([pattern]) => stream.match(pattern));
      const word = !sign && stream.match(NAME);
      if (!sign && !word) stream.next();
      state.previous = stream.current();
      // The dot of `o.s` touches its label; that of `rec x. A` is followed by a space.
      if (state.previous === "." && stream.match(NAME, false)) state.previous = "select";
      return word ? styleOf(stream.current(), stream, previous, state) : (sign?.[1] ?? null);
    },
  });
}

export const languages: Record<Language, StreamLanguage<State>> = {
  sill: language(sillWord, [[/^\?/, "meta"], [/^(!~|<=|[~≈⊑≉])/, "operatorKeyword"], ...SIGNS]),
  mrs: language(mrsWord, SIGNS),
};

/** Sending and receiving borrow the tags for insertion and deletion, and the trees' colours. */
export const highlighting = HighlightStyle.define([
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
  { tag: tags.keyword, fontWeight: "600" },
  { tag: tags.definition(tags.variableName), color: "var(--good)", fontWeight: "600" },
  { tag: tags.special(tags.variableName), color: "var(--sent)", fontStyle: "italic" },
  { tag: tags.inserted, color: "var(--sent)", fontWeight: "600" },
  { tag: tags.deleted, color: "var(--received)", fontWeight: "600" },
  { tag: tags.meta, background: "var(--mark)", fontWeight: "700" },
  { tag: tags.operatorKeyword, fontWeight: "700", whiteSpace: "pre" },
  // A browser would break a line after the hyphen of `->`.
  { tag: tags.operator, color: "var(--muted)", whiteSpace: "pre" },
]);
