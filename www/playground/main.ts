/** The playground's entry: the one place that knows where the worker and the module are. */

import { Engine } from "../engine/client.ts";
import { Session } from "../engine/session.ts";
import { locate } from "../package/locate.ts";
import { Playground } from "./playground.ts";

const engine = new Engine({
  worker: () => new Worker(new URL("../engine/worker.ts", import.meta.url), { type: "module" }),
  wasm: locate(),
});

document.body.append(new Playground(new Session(engine)));
