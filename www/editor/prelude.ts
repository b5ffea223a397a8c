/** A program may start with a prelude that the editor does not show. This moves places past it. */

import type { Cursor, Diagnostic, Range } from "../package/index.ts";

export class Prelude {
  readonly text: string;
  readonly #lines: number;

  constructor(text: string) {
    this.text = text;
    this.#lines = text.split("\n").length - 1;
  }

  /** Null for a place inside the prelude. */
  range<T extends Range>(range: T | null): T | null {
    const { length } = this.text;
    return range && range.from >= length
      ? { ...range, from: range.from - length, to: range.to - length }
      : null;
  }

  cursor(cursor: Cursor): Cursor {
    const completeFrom = Math.max(0, cursor.completeFrom - this.text.length);
    return { ...cursor, completeFrom, definition: this.range(cursor.definition) };
  }

  diagnostic(diagnostic: Diagnostic): Diagnostic {
    const related = diagnostic.related.flatMap((each) => this.#place(each) ?? []);
    const fixes = diagnostic.fixes.flatMap((fix) => this.range(fix) ?? []);
    const message = `in the prelude, at line ${diagnostic.line}: ${diagnostic.message}`;
    const atStart = { ...diagnostic, message, from: 0, to: 0, line: 1, column: 1 };
    return { ...(this.#place(diagnostic) ?? atStart), related, fixes };
  }

  #place<T extends Range & { line: number }>(place: T): T | null {
    return this.range({ ...place, line: place.line - this.#lines });
  }
}
