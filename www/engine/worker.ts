/** The worker's entry: loads the module that it is handed, then answers calls. */

import { init } from "../package/index.ts";
import { messageOf, type Reply, type Request } from "./protocol.ts";
import { createService } from "./service.ts";

const PROGRESS_EVERY_MS = 60;

const reply = (message: Reply) => self.postMessage(message);

let reportedAt = 0;
const service = createService((spent, budget) => {
  if (performance.now() - reportedAt >= PROGRESS_EVERY_MS) {
    reportedAt = performance.now();
    reply({ kind: "progress", spent, budget });
  }
  return true;
});

self.onmessage = async ({ data }: MessageEvent<Request>) => {
  try {
    if (data.kind === "load") {
      await init(data.wasm);
      reply({ kind: "result", value: null });
    } else {
      reply({ kind: "result", value: Reflect.apply(service[data.method], null, data.args) });
    }
  } catch (error) {
    const fatal = data.kind === "load" || isTrap(error);
    reply({ kind: fatal ? "failure" : "error", message: messageOf(error) });
  }
};

/** An overflow of the stack is a `RangeError`, or in Firefox an `InternalError`. */
function isTrap(error: unknown): boolean {
  return (
    error instanceof Error &&
    (["RuntimeError", "RangeError", "InternalError"].includes(error.name) || isTrap(error.cause))
  );
}
