/** Finds the `overhear` command, or says why it cannot be used. */

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

const PATIENCE_MS = 20_000;

/** Windows looks for a command in the working folder first, and a student's may hold anything. */
export const WORKING_FOLDER = homedir();

export async function findCommand(setting: string): Promise<string> {
  const path = setting.trim().replace(/^~(?=[/\\])/, () => homedir());
  // An editor that is started from a dock may not have the shell's PATH.
  const candidates = path ? [path] : ["overhear", join(homedir(), ".cargo", "bin", "overhear")];
  for (const command of candidates) {
    if (await exists(command)) return command;
  }
  throw new Error(
    path
      ? `The setting overhear.path names ${path}, but there is no such command.`
      : "The overhear command was not found. Install it, or give its path in the setting overhear.path.",
  );
}

async function exists(command: string): Promise<boolean> {
  try {
    const options = { cwd: WORKING_FOLDER, timeout: PATIENCE_MS };
    await promisify(execFile)(command, ["lsp", "--help"], options);
    return true;
  } catch (error) {
    const { code, message } = error as { code?: string | number; message: string };
    if (code === "ENOENT") return false;
    throw new Error(
      typeof code === "number"
        ? `The command ${command} has no language server. Install a newer Overhear, or change the setting overhear.path.`
        : `The command ${command} cannot be run (${code ?? message}). Check the setting overhear.path.`,
    );
  }
}
