/** The program's text, with its errors and warnings, the judgment at the cursor, and the run marked in it. */

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { nextDiagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, Prec } from "@codemirror/state";
import {
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  type ViewUpdate,
} from "@codemirror/view";
import { css, html, nothing, type TemplateResult } from "lit";
import type { Checked, Cursor, Diagnostic, Range } from "../package/index.ts";
import { base } from "../styles/base.ts";
import { sequent } from "../views/parts/notation.ts";
import { Query, sameKey, unlessSame } from "../views/parts/query.ts";
import { define, View } from "../views/parts/view.ts";
import { assistance, lintMarks, reveal } from "./assistance.ts";
import { indentation } from "./indentation.ts";
import { LawMargin } from "./laws.ts";
import { marks, setMarks } from "./marks.ts";
import { Prelude } from "./prelude.ts";
import { errorList, problemStyles, warningList } from "./problems.ts";
import { highlighting, languages } from "./syntax.ts";
import { theme } from "./theme.ts";
import { wrapping } from "./wrapping.ts";

const MOST_NEXT_STEPS = 24;

export class Editor extends View {
  static override properties = {
    readonly: { type: Boolean },
    compact: { type: Boolean },
    prelude: { type: Number },
  };
  static override styles = [
    base,
    problemStyles,
    css`
      .text { display: flex; flex: 1 1 auto; flex-direction: column; min-height: 3em; }
      .judgment { min-height: 2.5em; max-height: 5.4em; overflow: auto; padding: 0.5em 1em; font-size: 1em; }
    `,
  ];

  declare readonly: boolean;
  /** Without line numbers and the judgment at the cursor. */
  declare compact: boolean;
  /** How much of the start of the program is not shown, in UTF-16 units. */
  declare prelude: number | undefined;

  #prelude = new Prelude("");
  #view: EditorView | null = null;
  /** The text in the editor, kept so that comparing it with the session's costs nothing. */
  #text = "";
  #setup: unknown[] | null = null;
  #linted: Checked | null = null;
  /** The reader's part of the text that was last checked. */
  #checkedText = "";
  #marked: unknown[] | null = null;
  #picked: Range | null = null;

  readonly #laws: LawMargin = new LawMargin(this, () => this.#view);

  readonly #judgment = new Query(this, () => {
    const { checked, cursor, program } = this.session;
    if (cursor === null || this.compact || program.language !== "sill") return null;
    // While the text is being typed, the last judgment stands.
    const ask = async (): Promise<Cursor | null> =>
      checked ? this.#askCursor(cursor - this.#prelude.text.length) : this.#judgment.value;
    return { key: [checked, cursor], ask };
  });

  readonly #next: Query<Range[]> = new Query(this, () => {
    const { session } = this;
    const { run, revision, checked } = session;
    if (run === null || !checked) return null;
    const ask = async () => {
      const applicable = await session.ask("applicable", run, { limit: MOST_NEXT_STEPS });
      const ranges = new Map(
        applicable.flatMap(({ range }) => (range ? [[range.from, range]] : [])),
      );
      const inOrder = [...ranges.values()].sort((a, b) => a.from - b.from);
      return unlessSame(inOrder, this.#next.value);
    };
    return { key: [run, revision], ask };
  });

  override focus(): void {
    this.#view?.focus();
  }

  async putCursor(at: number): Promise<void> {
    await this.updateComplete;
    if (this.#view) reveal(this.#view, { from: at, to: at });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#view?.destroy();
    this.#view = this.#setup = null;
  }

  protected override willUpdate(): void {
    const text = this.session.program.source.slice(0, this.prelude ?? 0);
    if (text !== this.#prelude.text) this.#prelude = new Prelude(text);
    if (this.session.checked) this.#checkedText = this.session.program.source.slice(text.length);
  }

  protected override render(): TemplateResult {
    const { checked, program, cursor } = this.session;
    // Errors stay listed while the next check is under way, so that the editor does not jump.
    const { errors, warnings } = this.#findings(checked ?? this.#linted);
    const judgment = this.#judgment.value?.judgment;
    const whenCurrent = (act: (view: EditorView) => void) => () => {
      if (this.#view && this.session.checked) act(this.#view);
    };
    const listing = { readonly: !!this.readonly, whenCurrent };
    // Errors come first: they may be why a judgment is what it is.
    const problems = errors.length
      ? errorList(errors, listing)
      : warningList(
          warnings,
          this.#checkedText,
          (cursor ?? 0) - this.#prelude.text.length,
          listing,
        );
    const footer = html`<p class="judgment inspector" role="note" aria-label="Judgment at the cursor" tabindex=${judgment ? 0 : nothing}>${
      judgment
        ? sequent(judgment, 28)
        : html`<i class="muted small">Put the cursor in a process to see its judgment.</i>`
    }</p>`;
    return html`<div class="text"></div>${problems}${this.compact || program.language !== "sill" ? nothing : footer}`;
  }

  protected override updated(): void {
    const view = this.#synchronized();
    const key = [this.session.checked, this.#next.value, this.session.selection?.range];
    if (sameKey(key, this.#marked)) return;
    this.#marked = key;
    // The browser tells of a new selection in a later task, and a redraw before then would undo it.
    if (view.hasFocus) this.ownerDocument.dispatchEvent(new Event("selectionchange"));
    const { checked, selection } = this.session;
    if (checked && checked !== this.#linted) {
      this.#linted = checked;
      const { errors, warnings } = this.#findings(checked);
      const found = [...lintMarks(view, errors, "error"), ...lintMarks(view, warnings, "warning")];
      view.dispatch(setDiagnostics(view.state, found));
    }
    const picked = selection?.range ?? null;
    const next = this.#next.value?.flatMap((range) => this.#prelude.range(range) ?? []) ?? [];
    const shown = this.#prelude.range(picked);
    view.dispatch({ effects: setMarks.of({ next, picked: shown }) });
    if (shown && picked !== this.#picked) scrollWithin(view, shown.from);
    this.#picked = picked;
  }

  /** The editor, holding the session's text. A text that came from elsewhere starts it afresh. */
  #synchronized(): EditorView {
    const { source, language } = this.session.program;
    const setup = [this.session, language, this.readonly, this.compact, this.prelude];
    if (this.#view && source === this.#text && sameKey(setup, this.#setup)) return this.#view;
    this.#text = source;
    this.#setup = setup;
    this.#linted = this.#marked = null;
    const state = EditorState.create({
      doc: source.slice(this.prelude),
      extensions: this.#extensions(),
    });
    if (this.#view) {
      this.#view.setState(state);
      this.#view.scrollDOM.scrollTop = 0;
    }
    const parent = this.renderRoot.querySelector(".text") ?? undefined;
    this.#view ??= new EditorView({ state, parent, root: this.shadowRoot ?? undefined });
    return this.#view;
  }

  #extensions(): Extension {
    const run = () => {
      void this.session.play();
      return true;
    };
    return [
      this.compact ? [] : lineNumbers(),
      this.#laws.extension(),
      history(),
      highlightSpecialChars(),
      bracketMatching(),
      closeBrackets(),
      languages[this.session.program.language],
      syntaxHighlighting(highlighting),
      theme,
      marks,
      indentation(this.session.program.language),
      assistance(this.session.program.language, (at) => this.#askCursor(at)),
      Prec.high(keymap.of([{ key: "Mod-Enter", run }])),
      keymap.of([
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
        { key: "F8", run: nextDiagnostic },
      ]),
      wrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
      EditorState.readOnly.of(!!this.readonly),
      EditorView.updateListener.of((update) => this.#changed(update)),
    ];
  }

  #changed({ docChanged, selectionSet, state }: ViewUpdate): void {
    if (docChanged) {
      this.#text = this.#prelude.text + state.doc.toString();
      this.session.edit(this.#text);
      this.dispatchEvent(new Event("edit"));
    }
    const cursor = this.#prelude.text.length + state.selection.main.head;
    if (docChanged || selectionSet) this.session.update({ cursor });
  }

  async #askCursor(at: number): Promise<Cursor | null> {
    const { session } = this;
    const { source, language } = session.program;
    if (session.failure) return null;
    // Only a failure of the engine makes a check throw, and the session reports that.
    const offset = this.#prelude.text.length + at;
    const cursor = await session
      .ask("cursor", source, language, session.goals, offset)
      .catch(() => null);
    return cursor && this.#prelude.cursor(cursor);
  }

  #findings(checked: Checked | null): Record<"errors" | "warnings", Diagnostic[]> {
    const placed = (found: Diagnostic[] = []) =>
      found.map((each) => this.#prelude.diagnostic(each));
    return { errors: placed(checked?.diagnostics), warnings: placed(checked?.warnings) };
  }
}

/** Scrolls the editor alone. The library's own way would scroll the page to the editor too. */
function scrollWithin(view: EditorView, position: number): void {
  const { top, bottom } = view.lineBlockAt(Math.min(position, view.state.doc.length));
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top / view.scaleY < scrollTop || bottom / view.scaleY > scrollTop + clientHeight - 16) {
    view.scrollDOM.scrollTop = top / view.scaleY - clientHeight / 3;
  }
}

define("overhear-editor", Editor);
