/** A network and its processes, in words. */

import type { Network, NetworkNode } from "../../package/index.ts";
import { counted, grouped } from "../parts/notation.ts";

export function describe(node: NetworkNode, client: NetworkNode | undefined): string {
  const { state, name, channel, type, queued, messages, omitted } = node;
  if (state === "outside") return "the outside world";
  const who = state === "ended" ? "a process that has ended" : `${name}, ${state}`;
  const to = client ? ` to ${client.name || client.state}` : "";
  const queue = queued ? `; ${counted(queued, "message")} queued: ${messages.join(", ")}` : "";
  const rest = omitted ? `; ${counted(omitted, "provider")} not drawn` : "";
  return `${who}, provides ${channel} : ${type}${to}${queue}${rest}`;
}

export function legend({ nodes, processes }: Network): string {
  if (processes === 0) return "Every process has ended.";
  const drawn = nodes.filter(({ actor }) => actor !== null).length;
  const part = drawn < processes ? `, of which ${grouped(drawn)} are drawn` : "";
  return `${counted(processes, "process", "processes")}${part}. A bold one can take a step. Clients stand to the left of their providers.`;
}
