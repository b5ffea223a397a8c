/** A node of an observation, in words. */

import type { Node } from "../../package/index.ts";
import { counted, grouped } from "../parts/notation.ts";

const DESCRIPTIONS: Record<Node["kind"], (node: Node) => string> = {
  close: (node) => `close, ${origin(node)}`,
  label: (node) => `label ${node.label}, ${origin(node)}`,
  unfold: (node) => `unfold, ${origin(node)}`,
  pair: (node) => `a channel, ${origin(node)}`,
  silent: ({ inputs }) =>
    inputs?.length ? "⊥, unless you send something" : "⊥, no message ever comes",
  pending: () => "no message yet",
  deeper: () => "more messages, not drawn",
  back: () => "the tree goes on as it did from an earlier message",
  repeat: ({ count }) => `unfold, ${counted(count ?? 1, "time")}`,
  gap: ({ count }) => `${counted(count ?? 0, "message")}, not drawn`,
};

export function describe(node: Node): string {
  return DESCRIPTIONS[node.kind](node);
}

function origin({ incoming, step }: Node): string {
  return `${incoming ? "received" : "sent"}${step === undefined ? "" : ` at step ${grouped(step)}`}`;
}
