/** Lays out what is typed as the examples are laid out. It reads brackets and line ends, and no grammar. */

import {
  getIndentation,
  type IndentContext,
  indentOnInput,
  indentService,
} from "@codemirror/language";
import { EditorState, type Extension, Prec } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Language } from "../package/index.ts";
import { declarationStart } from "./typing.ts";

/** How far a declaration's later lines, and what is in brackets, stand in. */
const INDENT: Record<Language, number> = { sill: 2, mrs: 4 };
/** The rest of a signature stands further in than the body. */
const SIGNATURE_INDENT = 4;
/** How far a declaration is read to either side of the cursor. */
const MOST_LINES = 500;

const CLOSERS = [")", "]", "}"];
const BRANCH = /^\s*\|(?!-)/;
const SIGNATURE = /^\s*(\|-|⊢)/;
/** A line that begins so goes on from the one above. */
const CONTINUES = /^\s*(->|→|[=~≈⊑≉]|<=|!~)/;
/** A line that ends so goes on below. */
const UNFINISHED = /([=:;,.*~≈⊑≉⊗⊸⊢⇒→←]|=>|->|<-|\|-| -o)$/;
/** What, once typed at the start of a line, decides where the line belongs. */
const PLACES_LINE = /^\s*([)\]}|⊢→=~≈⊑≉]|\|-|->|<=|!~)$/;

/** A bracket that is still open. */
interface Bracket {
  /** That of its line. */
  indent: number;
  holdsBranches: boolean;
}

/** How a declaration stands at the end of some of its lines. */
interface Layout {
  open: Bracket[];
  /** The last line with code in it, without its comment. */
  last: string;
  /** The indentation of the line on which the brackets that `last` closes were opened, or else its own. */
  indent: number;
}

export function indentation(language: Language): Extension {
  const declaration = declarationStart(language);
  const indent = (context: IndentContext, at: number) => {
    const { doc } = context.state;
    // Between two brackets, Enter makes an empty line, and the closing one goes below that.
    const line = context.simulatedBreak === at ? context.textAfterPos(at) : doc.lineAt(at).text;
    if (declaration.test(line)) return 0;
    return indentOf(line, layoutOf(linesAbove(context.state, at, declaration)), INDENT[language]);
  };
  const placing = new RegExp(`${declaration.source}$|${PLACES_LINE.source}`, "u");
  return [
    indentService.of(indent),
    indentOnInput(),
    EditorState.languageData.of(() => [{ indentOnInput: placing }]),
    Prec.high(
      EditorView.inputHandler.of((view, from, to, text) =>
        from === to && CLOSERS.includes(text) ? takeCloser(view, from, text, declaration) : false,
      ),
    ),
  ];
}

function indentOf(line: string, { open, last, indent }: Layout, step: number): number {
  const bracket = open.at(-1);
  const goesOn = UNFINISHED.test(last);
  if (!bracket) {
    if (SIGNATURE.test(line)) return SIGNATURE_INDENT;
    if (SIGNATURE.test(last) && last.includes("=")) return step;
    return goesOn || CONTINUES.test(line) ? indent || step : indent;
  }
  if (CLOSERS.includes(line.trim().charAt(0))) return bracket.indent;
  if (!bracket.holdsBranches) return Math.max(indent, bracket.indent + step);
  return BRANCH.test(line) || !goesOn ? bracket.indent : Math.max(indent, bracket.indent + step);
}

function layoutOf(lines: string[]): Layout {
  const layout: Layout = { open: [], last: "", indent: 0 };
  for (const line of lines) {
    const code = line.replace(/\/\/.*/, "").trimEnd();
    if (!code) {
      // Once a declaration may be over, an empty line leads to the margin, and a comment to its own column.
      const mayBeOver = layout.open.length === 0 && !UNFINISHED.test(layout.last);
      if (mayBeOver) layout.indent = Math.max(0, line.search(/\S/));
      continue;
    }
    layout.last = code;
    layout.indent = code.search(/\S/);
    for (const [sign] of code.matchAll(/[+&⊕]\s*\{|[()[\]{}]/g)) {
      if (CLOSERS.includes(sign)) {
        layout.indent = Math.min(layout.indent, layout.open.pop()?.indent ?? Infinity);
      } else {
        // A `case` that shares a line with a branch has its own branches further in.
        const holdsBranches = sign === "{";
        const nested = holdsBranches && BRANCH.test(code) ? INDENT.sill : 0;
        layout.open.push({ indent: layout.indent + nested, holdsBranches });
      }
    }
  }
  return layout;
}

/** A closing bracket that is typed just before one that closes the same thing replaces it. */
function takeCloser(view: EditorView, at: number, closer: string, declaration: RegExp): boolean {
  const { state } = view;
  const line = state.doc.lineAt(at);
  const before = line.text.slice(0, at - line.from);
  if (state.readOnly || before.includes("//") || state.selection.ranges.length > 1) return false;
  const last = state.doc.line(Math.min(line.number + MOST_LINES, state.doc.lines));
  const after = state.sliceDoc(at, last.to);
  const gap = after.search(/\S/);
  if (gap <= 0 || after[gap] !== closer) return false;
  const below = after.split("\n");
  const end = below.findIndex((text, index) => index > 0 && declaration.test(text));
  const whole = [...linesAbove(state, at, declaration), ...(end < 0 ? below : below.slice(0, end))];
  if (layoutOf(whole).open.length > 0) return false;
  const isAlone = !before.trim();
  const closed = state.update({ changes: { from: at, to: at + gap } }).state;
  const insert = " ".repeat(isAlone ? (getIndentation(closed, line.from) ?? 0) : 0) + closer;
  const from = isAlone ? line.from : at;
  view.dispatch({
    changes: { from, to: at + gap + 1, insert },
    selection: { anchor: from + insert.length },
    scrollIntoView: true,
    userEvent: "input.type",
  });
  return true;
}

/** The declaration that `at` is in, up to there. */
function linesAbove({ doc }: EditorState, at: number, declaration: RegExp): string[] {
  const first = doc.line(Math.max(1, doc.lineAt(at).number - MOST_LINES));
  const lines = doc.sliceString(first.from, at).split("\n");
  const start = lines.findLastIndex((line) => declaration.test(line));
  return lines.slice(Math.max(0, start));
}
