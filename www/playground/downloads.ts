/** What can leave the page as a file. A picture is the one on screen, and the engine writes it. */

import type { Session } from "../engine/session.ts";
import type { ExportFormat, PictureView } from "../package/index.ts";
import { download } from "../views/parts/download.ts";
import { sceneOnScreen } from "../views/parts/on-screen.ts";

/** Of a picture that is not on screen. */
const WIDTH = 900;

const FORMATS: Record<ExportFormat, { name: string; extension: string; type: string }> = {
  svg: { name: "SVG", extension: "svg", type: "image/svg+xml" },
  latex: { name: "LaTeX", extension: "tex", type: "application/x-tex" },
  json: { name: "JSON", extension: "json", type: "application/json" },
};

export interface Export {
  what: PictureView | "trace" | "derivation" | "run";
  format: ExportFormat;
  processesOnly?: boolean;
}

export const EXPORTS: Export[] = [
  { what: "observation", format: "svg", processesOnly: true },
  { what: "observation", format: "latex", processesOnly: true },
  { what: "conversation", format: "svg", processesOnly: true },
  { what: "conversation", format: "latex", processesOnly: true },
  { what: "trace", format: "latex" },
  { what: "network", format: "svg", processesOnly: true },
  { what: "network", format: "latex", processesOnly: true },
  { what: "causality", format: "svg" },
  { what: "causality", format: "latex" },
  { what: "derivation", format: "latex", processesOnly: true },
  { what: "run", format: "json" },
];

export function exportTitle({ what, format }: Export): string {
  return `The ${what} as ${FORMATS[format].name}`;
}

/** How the views are set, which an export follows. */
export interface Shown {
  name: string;
  hideUnfold: boolean;
  derivation: string | null;
}

export async function downloadExport(
  session: Session,
  { what, format }: Export,
  shown: Shown,
): Promise<void> {
  const { run, exact, paper, selection } = session;
  const { hideUnfold, derivation } = shown;
  let text: string;
  if (what === "derivation") {
    if (!derivation) throw new Error("there is no process to derive");
    text = await session.ask("exportDerivation", session.fullSource, derivation);
  } else if (run === null) {
    throw new Error("there is no run");
  } else if (what === "run" || what === "trace") {
    text = await session.ask("export", run, { view: "trace", format, exact });
  } else {
    const options = {
      view: what,
      width: WIDTH,
      hideUnfold,
      exact,
      paper,
      selected: selection?.step,
    };
    const scene =
      sceneOnScreen(session, what) ?? (await session.ask("picture", run, options)).scene;
    text = await session.ask("exportScene", scene, { format });
  }
  const { extension, type } = FORMATS[format];
  download(`${stem(shown.name)}-${what}.${extension}`, type, text);
}

export function downloadProgram({ program }: Session, name: string): void {
  download(`${stem(name)}.${program.language}`, "application/octet-stream", program.source);
}

function stem(name: string): string {
  const words = name.replace(/\.(sill|mrs)$/i, "").match(/[\p{L}\p{N}_]+/gu);
  return words?.join("-").toLowerCase() ?? "program";
}
