/** Where everything in a conversation stands: a column for each process, and a row for each step. */

import type { Conversation, Exchange, Happening, Lifeline } from "../../package/index.ts";
import type { Point } from "../parts/drawing.ts";
import { clamp } from "../parts/rows.ts";

export const ROW = 27;
export const HEAD = 34;
const COLUMN = { least: 62, most: 190 };
/** So many processes are drawn however narrow the room, which then scrolls. */
const FEWEST_PROCESSES = 4;

/** A null actor is the outside world. */
type Actor = number | null;

export interface Column {
  lifeline: Lifeline | null;
  x: number;
  /** Between these heights, the process lives. */
  top: number;
  bottom: number;
}

export interface Arrow {
  message: Exchange;
  from: Point;
  to: Point;
  /** It was sent before the first row. */
  early: boolean;
}

export interface Row extends Point {
  happening: Happening;
  /** What it sends, or else what it receives. */
  message: Exchange | undefined;
  /** Of a spawn: where the new lifeline starts. */
  child: number | undefined;
}

export interface Layout {
  columns: Column[];
  columnWidth: number;
  rows: Row[];
  arrows: Arrow[];
  /** The first step that the picture accounts for. */
  first: number;
  width: number;
  height: number;
}

/** Lays out the newest steps: as many as `mostRows`, or as have room for their processes. */
export function layOutConversation(
  told: Conversation,
  room: number,
  mostRows: number,
  hideUnfold: boolean,
): Layout {
  const sentAt = new Map(told.messages.map((message) => [message.sent, message]));
  const takenAt = new Map(
    told.messages.flatMap((each) => (each.to === null ? [] : [[each.received, each] as const])),
  );
  const messagesOf = ({ step }: Happening) =>
    [sentAt.get(step), takenAt.get(step)].filter((each) => each !== undefined);
  const isHidden = ({ message }: Exchange) => hideUnfold && message.kind === "unfold";
  const roles = new Map<Actor, string>(told.lifelines.map(({ actor, title }) => [actor, title]));
  const drawable = told.steps.filter((happening) => {
    const { kind, actor, callee, ends } = happening;
    if (callee === null) return kind !== "loop" && (ends || !messagesOf(happening).some(isHidden));
    const isNew = roles.get(actor) !== callee;
    roles.set(actor, callee);
    return isNew;
  });

  const most = Math.max(FEWEST_PROCESSES, Math.floor(room / COLUMN.least) - 1);
  let cast = new Set<Actor>([null, ...told.waiting.slice(0, 1).map(({ actor }) => actor)]);
  let start = drawable.length;
  for (const happening of drawable.slice(-mostRows).reverse()) {
    const others = messagesOf(happening).flatMap(({ from, to }) => [from, to]);
    const grown = new Set([...cast, happening.actor, happening.child, ...others]);
    if (grown.size > most + 1) break;
    cast = grown;
    start -= 1;
  }
  for (const { actor, live } of told.lifelines) if (live && cast.size <= most) cast.add(actor);
  const shown = drawable.slice(start);

  const lifelines = [null, ...told.lifelines.filter(({ actor }) => cast.has(actor))];
  const columnWidth = clamp(Math.floor(room / lifelines.length), COLUMN.least, COLUMN.most);
  const xs = new Map(lifelines.map((line, at) => [line?.actor ?? null, (at + 0.5) * columnWidth]));
  const x = (actor: Actor) => xs.get(actor) ?? 0;

  const ys = new Map<number | null, number>();
  let y = 0;
  const rows = shown.map((happening, index): Row => {
    const { step, kind, actor, child } = happening;
    const [message] = messagesOf(happening);
    // A message that is taken at once goes straight across.
    if (kind !== "receive" || message?.sent !== shown[index - 1]?.step) y += ROW;
    ys.set(step, y);
    return { happening, message, x: x(actor), y, child: child === null ? undefined : x(child) };
  });
  const height = y + ROW;

  const arrows = [...new Set(shown.flatMap(messagesOf))].flatMap((message): Arrow[] => {
    const [sent, received] = [ys.get(message.sent), ys.get(message.received)];
    const from = { x: x(message.from), y: sent ?? received ?? 0 };
    const to = { x: x(message.to), y: received ?? from.y };
    return isHidden(message) ? [] : [{ message, from, to, early: sent === undefined }];
  });
  const columns = lifelines.map((lifeline): Column => {
    const actor = lifeline?.actor ?? null;
    const end = rows.find(({ happening }) => happening.ends && happening.actor === actor);
    const bottom = lifeline?.live === false ? (end?.y ?? 0) : height;
    return { lifeline, x: x(actor), top: ys.get(lifeline?.born ?? 0) ?? 0, bottom };
  });
  const first = (start > 0 ? shown[0] : told.steps[0])?.step ?? 1;
  return { columns, columnWidth, rows, arrows, first, width: columns.length * columnWidth, height };
}
