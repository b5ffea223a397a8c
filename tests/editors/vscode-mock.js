// As much of the `vscode` module as the extension and its client library need in order to start.

/** Stands for all that no test looks at: it can be called, built, extended and asked for anything. */
function anything(known = {}) {
  const made = new Map();
  function constructible() {}
  return new Proxy(constructible, {
    get(target, key) {
      if (key in known) return known[key];
      if (key === "prototype") return target.prototype;
      if (key === "then" || typeof key === "symbol") return undefined;
      if (!made.has(key)) made.set(key, anything());
      return made.get(key);
    },
    apply: () => anything(),
  });
}

class EventEmitter {
  #listeners = new Set();
  event = (listener, self) => {
    const bound = listener.bind(self);
    this.#listeners.add(bound);
    return { dispose: () => this.#listeners.delete(bound) };
  };
  fire(value) {
    for (const listener of [...this.#listeners]) listener(value);
  }
  dispose() {}
}

class Range {
  constructor(line, character, endLine, endCharacter) {
    this.start = { line, character };
    this.end = { line: endLine, character: endCharacter };
  }
}

class Diagnostic {
  constructor(range, message, severity) {
    Object.assign(this, { range, message, severity });
  }
}

const Uri = { parse: (text) => ({ scheme: text.split(":")[0], toString: () => text }) };

/** An editor that shows one document. `seen` holds what a person would see. */
export function mockEditor(languageId, text, settings) {
  const seen = { errors: [], diagnostics: [], decorations: [] };
  const [edits, configuration] = [new EventEmitter(), new EventEmitter()];
  const lineAt = (line) => ({ range: { with: () => line } });
  const uri = Uri.parse("untitled:1");
  const document = { uri, languageId, version: 1, getText: () => text, lineAt };
  const setDecorations = (_, all) => {
    seen.decorations = all.map((each) => [each.range, each.renderOptions.after.contentText]);
  };
  const set = (_, all) => {
    seen.diagnostics = all.map(({ message }) => message.split("\n")[0]);
  };
  const vscode = anything({
    version: "1.91.0",
    env: { appName: "a mock", language: "en" },
    EventEmitter,
    Range,
    Diagnostic,
    Uri,
    DiagnosticSeverity: { Error: 0, Warning: 1, Information: 2, Hint: 3 },
    CancellationTokenSource: class {
      token = { isCancellationRequested: false };
      cancel() {}
    },
    languages: anything({
      match: (selector) => Number(selector.some(({ language }) => language === languageId)),
      createDiagnosticCollection: () => anything({ set }),
    }),
    window: anything({
      visibleTextEditors: [{ document, setDecorations }],
      tabGroups: anything({ all: [] }),
      showErrorMessage: async (message) => void seen.errors.push(message),
    }),
    workspace: anything({
      textDocuments: [document],
      notebookDocuments: [],
      workspaceFolders: undefined,
      onDidChangeTextDocument: edits.event,
      onDidChangeConfiguration: configuration.event,
      getConfiguration: () => ({ get: (key, otherwise) => settings[key] ?? otherwise }),
    }),
  });
  return {
    vscode,
    seen,
    prepend(start) {
      text = start + text;
      document.version += 1;
      edits.fire({ document, contentChanges: [{ range: new Range(0, 0, 0, 0), text: start }] });
    },
    configure(changed) {
      Object.assign(settings, changed);
      configuration.fire({ affectsConfiguration: (name) => name === "overhear.path" });
    },
  };
}
