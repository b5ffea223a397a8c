// The embed script: `<overhear-demo>`, and fenced blocks where the page opts in.

import { OverhearDemo } from "./demo.ts";
import { watchFences } from "./fences.ts";
import { pageOption, parsed } from "./host.ts";

customElements.define("overhear-demo", OverhearDemo);

void parsed.then(() => {
  const defaults = pageOption("fences");
  if (defaults !== null) watchFences(defaults);
});
