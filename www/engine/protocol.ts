/** What passes between the page and a worker. A worker answers its requests in order. */

import type { Service } from "./service.ts";

export type Method = keyof Service;
export type Arguments<M extends Method> = Parameters<Service[M]>;
export type Result<M extends Method> = ReturnType<Service[M]>;

export type Request =
  { kind: "load"; wasm: BufferSource } | { kind: "call"; method: Method; args: unknown[] };

export type Reply =
  | { kind: "result"; value: unknown }
  | { kind: "error"; message: string }
  /** The module trapped or never loaded: nothing more can be asked of this worker. */
  | { kind: "failure"; message: string }
  | { kind: "progress"; spent: number; budget: number };

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
