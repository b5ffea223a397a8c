// The embed script: `<overhear-demo>`, and fenced blocks where the page opts in.

import { OverhearDemo } from "./demo.ts";
import { watchFences } from "./fences.ts";
import { pageOption, parsed } from "./host.ts";
import { catchKeys } from "./keys.ts";

// Blocks come first, since an element may name one.
void parsed.then(() => {
  const defaults = pageOption("fences");
  if (defaults !== null) watchFences(defaults);
});

customElements.define("overhear-demo", OverhearDemo);
catchKeys();
