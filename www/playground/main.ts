/** The playground's entry. */

import { Session } from "../engine/session.ts";
import { startEngine } from "./engine.ts";
import { Playground } from "./playground.ts";

// The page has already tested the browser, in a script that the oldest can read.
if (document.getElementById("too-old")?.hidden) {
  void startEngine().then((engine) => document.body.append(new Playground(new Session(engine))));
}
