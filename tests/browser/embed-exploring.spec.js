// A demo's questions and pictures.

import { demo, expect, html, test } from "./embed-host.js";

const COIN = `rule heads: coin -> up
rule tails: coin -> down
init coin
reach lucky: up`;

test("a demo answers its questions, and its pictures follow the run", async ({ open }) => {
  const only = await open(html(demo('language="mrs" views="explore states net"', COIN)));
  await only.getByRole("button", { name: "Explore" }).click();
  const question = only.getByRole("group", { name: "reach lucky" });
  await expect(question).toContainText("reach lucky: yes");
  await question.getByRole("button", { name: "Load the trace" }).click();
  const states = only.getByRole("region", { name: "States" });
  await expect(states.locator(".node.current text")).toHaveText(["up", "dead end"]);
  await expect(only.getByRole("region", { name: "Petri net" })).toContainText("place up: 1 token");
});
