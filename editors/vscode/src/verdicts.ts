/** Writes each verdict at the end of its line, and takes it away at the first edit. */

import {
  type Diagnostic,
  DiagnosticSeverity,
  type Disposable,
  type TextDocument,
  ThemeColor,
  type Uri,
  window,
  workspace,
} from "vscode";

/** The server sends a verdict as a diagnostic with this `data`. */
type Finding = Diagnostic & { data?: { verdict: string; version: number } };

const LOOKS: Partial<Record<DiagnosticSeverity, { sign: string; colour: string }>> = {
  [DiagnosticSeverity.Hint]: { sign: "✓ ", colour: "editorCodeLens.foreground" },
  [DiagnosticSeverity.Warning]: { sign: "✗ ", colour: "editorWarning.foreground" },
};

export class Verdicts implements Disposable {
  readonly #style = window.createTextEditorDecorationType({ after: { margin: "0 0 0 2em" } });
  readonly #found = new WeakMap<TextDocument, Finding[]>();
  readonly #listeners = [
    workspace.onDidChangeTextDocument(({ document }) => this.#draw(document)),
    window.onDidChangeVisibleTextEditors((editors) => {
      for (const { document } of editors) this.#draw(document);
    }),
  ];

  /** Gives the diagnostics back, without verdicts that an edit has overtaken on their way. */
  show(uri: Uri, diagnostics: Finding[]): Diagnostic[] {
    const document = workspace.textDocuments.find((each) => `${each.uri}` === `${uri}`);
    if (document) {
      this.#found.set(document, diagnostics);
      this.#draw(document);
    }
    return diagnostics.filter(({ data }) => !data || data.version === document?.version);
  }

  clear(): void {
    for (const { uri } of workspace.textDocuments) this.show(uri, []);
  }

  dispose(): void {
    for (const each of [this.#style, ...this.#listeners]) each.dispose();
  }

  #draw(document: TextDocument): void {
    const decorations = this.#found.get(document)?.flatMap(({ data, range, severity }) => {
      if (data?.version !== document.version) return [];
      const { sign, colour } = LOOKS[severity] ?? { sign: "", colour: "editorInfo.foreground" };
      const after = { contentText: sign + data.verdict, color: new ThemeColor(colour) };
      const line = document.lineAt(range.start.line).range;
      return { range: line.with(line.end), renderOptions: { after } };
    });
    for (const editor of window.visibleTextEditors) {
      if (decorations && editor.document === document)
        editor.setDecorations(this.#style, decorations);
    }
  }
}
