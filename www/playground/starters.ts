/** What File, then New, begins with. */

import type { Language } from "../package/index.ts";

/** The cursor starts between the two halves. */
export const STARTERS: Record<Language, [before: string, after: string]> = {
  sill: [
    `// A type says what may be said on a channel.
type greeting = +{hello: greeting, goodbye: 1}

// Press Run. Then say hello twice.
proc main |- c: greeting =
  c.hello;`,
    `
  c.goodbye;
  close c
`,
  ],
  mrs: [
    `// A rule uses up the facts on its left, and makes those on its right.
rule boil: water -> hot_water
rule brew: hot_water, leaves -> tea

// Press Run. Then add what a second cup needs.
init water, leaves`,
    "\n",
  ],
};
