/** Each law's verdict in the margin. A click on one asks for its evidence. */

import { type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { EditorView, GutterMarker, gutter } from "@codemirror/view";
import type { ReactiveController } from "lit";
import { sameKey } from "../views/parts/query.ts";
import type { View } from "../views/parts/view.ts";
import { LawFollower, MARKS, type Word, wordFor } from "../views/verdicts/law-follower.ts";

class Mark extends GutterMarker {
  readonly name: string;
  readonly word: Word;

  constructor(name: string, word: Word) {
    super();
    this.name = name;
    this.word = word;
  }

  override eq(other: Mark): boolean {
    return other.name === this.name && other.word === this.word;
  }

  override toDOM(): Node {
    const mark = document.createElement("span");
    mark.className = `cm-verdict cm-${this.word}`;
    mark.title = `${this.name}: ${this.word}`;
    mark.textContent = MARKS[this.word];
    return mark;
  }
}

const setVerdicts = StateEffect.define<RangeSet<Mark>>();

const verdicts = StateField.define<RangeSet<Mark>>({
  create: () => RangeSet.empty,
  update(marks, { effects, changes, docChanged, newDoc }) {
    const given = effects.findLast((effect) => effect.is(setVerdicts));
    if (given) return given.value as RangeSet<Mark>;
    if (!docChanged) return marks;
    // A verdict is of one text. Its mark keeps its place, so that the margin does not jump.
    const waiting = [];
    for (const at = marks.iter(); at.value; at.next()) {
      const { from } = newDoc.lineAt(changes.mapPos(at.from, 1));
      waiting.push(new Mark(at.value.name, "undecided").range(from));
    }
    return RangeSet.of(waiting, true);
  },
});

const theme = EditorView.theme({
  ".cm-verdict": {
    display: "inline-block",
    width: "1.5em",
    textAlign: "center",
    fontWeight: "700",
    cursor: "pointer",
  },
  ".cm-verdict:hover": { background: "var(--mark)" },
  ".cm-proved": { color: "var(--good)" },
  ".cm-refuted": { color: "var(--error)" },
  ".cm-unknown": { color: "var(--ink)" },
});

export class LawMargin implements ReactiveController {
  readonly #host: View & { prelude: number | undefined };
  readonly #view: () => EditorView | null;
  readonly #follower: LawFollower;
  #shown: unknown[] | null = null;

  constructor(host: View & { prelude: number | undefined }, view: () => EditorView | null) {
    this.#host = host;
    this.#view = view;
    // Verdicts come while the editor is at work, and it takes no change until it has done.
    this.#follower = new LawFollower(host, () => queueMicrotask(() => this.#show()));
    host.addController(this);
  }

  /** For a new state of the editor, which has no marks yet. */
  extension(): Extension {
    this.#shown = null;
    const click = (view: EditorView, { from }: { from: number }) => {
      const at = view.state.field(verdicts).iter(from);
      if (!at.value || at.from !== from) return false;
      this.#follower.laws.pick(at.value.name);
      this.#host.dispatchEvent(
        new CustomEvent("show", { detail: "laws", bubbles: true, composed: true }),
      );
      return true;
    };
    const markers = (view: EditorView) => view.state.field(verdicts);
    return [verdicts, theme, gutter({ markers, domEventHandlers: { click } })];
  }

  hostUpdated(): void {
    queueMicrotask(() => this.#show());
  }

  #show(): void {
    const [view, { session, prelude = 0 }] = [this.#view(), this.#host];
    const { statuses } = this.#follower.laws;
    const key = [statuses, session.checked];
    if (!view || !session.checked || sameKey(key, this.#shown)) return;
    const wasEmpty = view.state.field(verdicts).size === 0;
    this.#shown = key;
    const words = new Map(statuses.map((each) => [each.law.name, wordFor(each)]));
    const marks = (session.checked.laws ?? []).flatMap(({ name, range }) => {
      const at = range.from - prelude;
      if (at < 0 || at > view.state.doc.length) return [];
      return new Mark(name, words.get(name) ?? "undecided").range(view.state.doc.lineAt(at).from);
    });
    if (wasEmpty && marks.length === 0) return;
    // The browser tells of a new selection in a later task, and a redraw before then would undo it.
    if (view.hasFocus) this.#host.ownerDocument.dispatchEvent(new Event("selectionchange"));
    view.dispatch({ effects: setVerdicts.of(RangeSet.of(marks, true)) });
  }
}
