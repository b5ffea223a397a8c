// The course's programs and goals, through the API. No browser is needed.

import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { check, compare, init, mark, prove, start } from "../../www/package/index.ts";
import { exercises, stops } from "./course.js";

// Readers have bookmarked these.
const FROZEN_STOPS = `close labels cut typing gap channels server successor outside omega named
  configuration rewriting turns no-fair-execution non-overlapping race commuting permutations union
  starvation one-observation exact order contexts distinguished congruent associativity`.split(
  /\s+/,
);

const stop = (wanted) => stops.find(({ id }) => id === wanted);

test.beforeAll(() => init(readFileSync("www/package/wasm/overhear_bg.wasm")));

for (const { id, source, language, goals, answers } of exercises) {
  test(`${id}: right answers are proved, wrong ones refuted, and the start is no answer`, () => {
    const verdicts = (program) => {
      const { diagnostics, misfit, laws } = mark(program, goals, { language });
      expect({ diagnostics, misfit }, program).toEqual({ diagnostics: [], misfit: null });
      return [...new Set(laws.map(({ verdict }) => verdict))];
    };
    expect(Math.min(answers.right.length, answers.wrong.length)).toBeGreaterThan(0);
    expect(goals).toContain("// hint: ");
    expect(verdicts(source)).not.toEqual(["proved"]);
    for (const answer of answers.right) expect(verdicts(answer), answer).toEqual(["proved"]);
    for (const answer of answers.wrong) expect(verdicts(answer), answer).toContain("refuted");
  });
}

test("every stop has an id of its own, and no stop has lost its address", () => {
  const ids = stops.map(({ id }) => id);
  expect(ids).toEqual([...new Set(ids)]);
  expect(ids).toEqual(expect.arrayContaining(FROZEN_STOPS));
});

test("every stop is well typed, and its comparison ends as its text says", () => {
  for (const { id, source, language, compare: pair } of stops) {
    expect(check(source, { language }).diagnostics, id).toEqual([]);
    const verdict = id === "distinguished" ? id : "congruent";
    if (pair) expect(compare(source, ...pair).verdict, id).toBe(verdict);
  }
});

test("the stops give the results that their texts promise", () => {
  for (const [id, value] of Object.entries({
    forward: "tea large",
    menu: "yes",
    "handing-over": "no",
    numbers: "2",
    recursion: "4",
    lists: "[red, blue]",
    end: "[red, green, blue]",
  })) {
    const run = start(stop(id).source);
    run.advance(1000);
    expect(run.observation()[0].pretty, id).toBe(value);
    run.free();
  }
  const verdicts = (id) => prove(stop(id).source).laws.map(({ verdict }) => verdict);
  expect(verdicts("laws")).toEqual(["proved", "refuted"]);
  expect(verdicts("saying-less")).toEqual(["refuted", "proved"]);
  expect(verdicts("strict-model")).toEqual(["refuted", "refuted"]);
  const solved = prove(stop("strict-model").answers.right[0]);
  expect(solved.laws.map(({ verdict }) => verdict)).toEqual(["proved", "proved"]);
});
