/**
 * Share links. The fragment is `v1.` and then, in base64url, a zlib stream: one line of JSON
 * with the run's settings, and the program after it. The stream's checksum shows up damage.
 */

import type { Choice } from "../package/index.ts";
import { isCount, isRecord, MAX_SOURCE_BYTES, type Moment, readProgram } from "./program.ts";

const VERSION = 1;
/** Deflate expands at most about a thousandfold, so a piece unpacks to at most a megabyte. */
const PIECE_BYTES = 1024;
const DAMAGED = "This link is cut short or damaged, so it cannot be opened. Ask for it again.";
const TOO_LARGE = `This link unpacks to more than ${MAX_SOURCE_BYTES >> 20} MB, the limit on a program.`;

class Refusal extends Error {}

/** How a run is shown. A link may leave out any of it, and a reader that knows none ignores it. */
export interface ViewSettings {
  view: string | null;
  compare: readonly [string, string] | null;
  exact: boolean;
  paper: boolean;
  /** What fills the screen in Present: the observation, or else `view`. */
  present: "observation" | "view" | null;
  /** Present shows the program too. */
  editor: boolean;
}

/** The fragment for `moment`, without its `#`. */
export async function encodeLink(
  moment: Moment,
  look: Partial<ViewSettings> = {},
): Promise<string> {
  const { source, language, proc, scheduler, seed, choices, step } = moment;
  const shown = Object.fromEntries(
    Object.entries(readViewSettings(look)).filter(([, value]) => value),
  );
  const settings = JSON.stringify({ language, proc, scheduler, seed, choices, step, ...shown });
  const plain = new Blob([settings, "\n", source]).stream();
  const packed = await new Response(plain.pipeThrough(new CompressionStream("deflate"))).blob();
  const bytes = new Uint8Array(await packed.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `v${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Whether a fragment is meant as a link, however little is left of it. */
export function isLink(fragment: string): boolean {
  return /^v(\d|$)/.test(fragment);
}

/** Throws an `Error` worded for the reader. */
export async function decodeLink(fragment: string): Promise<Moment & ViewSettings> {
  const [, version, payload = ""] = /^v(\d+)\.(.*)$/s.exec(fragment) ?? [];
  if (version && Number(version) !== VERSION) {
    throw new Error(`This link has version ${version}, which this copy of Overhear cannot read.`);
  }
  try {
    return parse(await unpack(atob(payload.replaceAll("-", "+").replaceAll("_", "/"))));
  } catch (error) {
    throw error instanceof Refusal ? error : new Error(DAMAGED, { cause: error });
  }
}

async function unpack(binary: string): Promise<string> {
  let at = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(controller) {
      const piece = binary.slice(at, at + PIECE_BYTES);
      at += PIECE_BYTES;
      if (piece) controller.enqueue(Uint8Array.from(piece, (each) => each.charCodeAt(0)));
      else controller.close();
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let text = "";
  let size = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    size += read.value.length;
    if (size > MAX_SOURCE_BYTES) {
      await reader.cancel();
      throw new Refusal(TOO_LARGE);
    }
    text += decoder.decode(read.value, { stream: true });
  }
  return text + decoder.decode();
}

function parse(text: string): Moment & ViewSettings {
  const end = text.indexOf("\n");
  const settings: unknown = JSON.parse(text.slice(0, Math.max(end, 0)));
  if (isRecord(settings)) {
    const moment = readMoment({ ...settings, source: text.slice(end + 1) });
    if (moment) return { ...moment, ...readViewSettings(settings) };
  }
  throw new Refusal(DAMAGED);
}

export function readMoment(data: Record<string, unknown>): Moment | null {
  const program = readProgram(data);
  const { choices, step } = data;
  const valid = program && isCount(step) && Array.isArray(choices) && choices.every(isChoice);
  return valid ? { ...program, choices, step } : null;
}

export function readViewSettings(data: Record<string, unknown>): ViewSettings {
  const { view, compare, exact, paper, present, editor } = data;
  const [first, second]: unknown[] = Array.isArray(compare) ? compare : [];
  return {
    view: typeof view === "string" ? view : null,
    compare: typeof first === "string" && typeof second === "string" ? [first, second] : null,
    exact: exact === true,
    paper: paper === true,
    present: present === "observation" || present === "view" ? present : null,
    editor: editor === true,
  };
}

/** The engine judges the action itself. */
function isChoice(value: unknown): value is Choice {
  return isRecord(value) && isCount(value.step) && isRecord(value.action);
}
