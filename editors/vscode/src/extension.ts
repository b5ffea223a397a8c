/** Starts `overhear lsp` once a program is open. */

import { commands, type ExtensionContext, env, type TextDocument, window, workspace } from "vscode";
import { LanguageClient, type LanguageClientOptions } from "vscode-languageclient/node";
import { findCommand, WORKING_FOLDER } from "./command.ts";
import { Verdicts } from "./verdicts.ts";

const PROGRAMS = ["sill", "mrs"];
const NOTES = ["markdown", "quarto"];
const SCHEMES = ["file", "untitled"];
const FENCE = /(```|~~~)[ {.]*(#\S+ +\.)?(sill|mrs)\b/i;

let client: LanguageClient | undefined;
/** Each start waits for the one before it. It is null until a program has been seen. */
let started: Promise<void> | null = null;

export function activate({ subscriptions }: ExtensionContext): void {
  const verdicts = new Verdicts();
  const outputChannel = window.createOutputChannel("Overhear", { log: true });
  const options: LanguageClientOptions = {
    documentSelector: [...PROGRAMS, ...NOTES].flatMap((language) =>
      SCHEMES.map((scheme) => ({ language, scheme })),
    ),
    outputChannel,
    middleware: { handleDiagnostics: (uri, found, next) => next(uri, verdicts.show(uri, found)) },
  };
  const restart = () => {
    started = Promise.resolve(started)
      .then(stop)
      .then(() => verdicts.clear())
      .then(() => start(options))
      .catch((error: Error) => void explain(error));
    return started;
  };
  const notice = (document: TextDocument) => {
    if (!started && holdsProgram(document)) void restart();
  };
  subscriptions.push(
    verdicts,
    outputChannel,
    commands.registerCommand("overhear.restart", restart),
    workspace.onDidOpenTextDocument(notice),
    workspace.onDidChangeTextDocument(({ document }) => notice(document)),
    workspace.onDidChangeConfiguration((change) => {
      if (started && change.affectsConfiguration("overhear.path")) void restart();
    }),
  );
  workspace.textDocuments.forEach(notice);
}

export async function deactivate(): Promise<void> {
  await started;
  await stop();
}

/** Most Markdown has nothing to do with Overhear, and its reader should hear nothing of it. */
function holdsProgram(document: TextDocument): boolean {
  const { languageId } = document;
  return (
    PROGRAMS.includes(languageId) || (NOTES.includes(languageId) && FENCE.test(document.getText()))
  );
}

async function start(options: LanguageClientOptions): Promise<void> {
  const command = await findCommand(workspace.getConfiguration("overhear").get("path") ?? "");
  const server = { command, args: ["lsp"], options: { cwd: WORKING_FOLDER } };
  client = new LanguageClient("overhear", "Overhear", server, options);
  await client.start();
}

async function stop(): Promise<void> {
  const stopping = client;
  client = undefined;
  // A server that has died cannot be stopped, and need not be.
  await stopping?.dispose().catch(() => {});
}

async function explain({ message }: Error): Promise<void> {
  const answer = await window.showErrorMessage(message, "Open Settings", "Try Again");
  if (answer === "Try Again") await commands.executeCommand("overhear.restart");
  if (answer !== "Open Settings") return;
  // Under WSL or SSH, a path is among the settings of the other machine.
  const open = env.remoteName ? "openRemoteSettings" : "openSettings";
  await commands.executeCommand(`workbench.action.${open}`, { query: "overhear.path" });
}
