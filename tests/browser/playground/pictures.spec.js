// One layout: a file holds the picture that is on screen, and each picture gets its room.

import { expect, test } from "./page.js";

/** In the page: each box, line and word of some pictures, with its place and its colours. */
function marksOf(pictures) {
  const pen = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  const colour = (paint) => {
    if (paint === "none") return paint;
    pen.fillStyle = paint;
    pen.fillRect(0, 0, 1, 1);
    return [...pen.getImageData(0, 0, 1, 1).data];
  };
  const marks = pictures.flatMap((picture) => [
    ...picture.querySelectorAll("rect[stroke], path[stroke], tspan"),
  ]);
  return marks.map((mark) => {
    const { fill, stroke, fontSize, fontStyle } = getComputedStyle(mark);
    const placed = mark.closest("text") ?? mark;
    const geometry = ["x", "y", "width", "height", "rx", "d", "text-anchor", "stroke-dasharray"];
    return {
      origin: placed.closest("[transform]")?.getAttribute("transform") ?? null,
      geometry: geometry.map((name) => placed.getAttribute(name)),
      words: mark.localName === "tspan" && [mark.textContent, fontSize, fontStyle],
      colours: [fill, stroke].map(colour),
    };
  });
}

test("an exported picture is the one on screen, at the step on screen", async ({ app, page }) => {
  await app.choose("Example", "gallery/merge-sort");
  await app.runToEnd();
  await app.goTo(630);
  await app.toggle("Paper's notation");
  const file = await page.context().newPage();
  for (const view of ["Conversation", "Network", "Causality", "Observation"]) {
    if (view !== "Observation") await app.tab(view);
    const region = app.region(view);
    await region.getByRole("option").last().dispatchEvent("click");
    await expect(async () => {
      const shown = await region.locator("svg").evaluateAll(marksOf);
      const { text } = await app.download("Export", `The ${view.toLowerCase()} as SVG`);
      await file.setContent(text);
      const saved = await file.locator("svg").evaluateAll(marksOf);
      expect(shown.length).toBeGreaterThan(12);
      expect(saved.slice(0, shown.length)).toEqual(shown);
      const caption = saved.slice(shown.length).map(({ words }) => words[0]);
      expect(caption.at(-1)).toMatch(/^after 630 steps|^steps \d+ to 63\d of \d+$/);
      if (view === "Observation") expect(caption[0]).toMatch(/^o: \(cons, /);
    }).toPass();
  }
});

test("a pane gives up the room that the other's picture lacks", async ({ app, page }) => {
  await page.setViewportSize({ width: 1440, height: 900 });
  const share = async () =>
    Number(await page.getByRole("separator", { name: "Height" }).getAttribute("aria-valuenow"));
  await app.choose("Example", "gallery/merge-sort");
  await app.tab("Network");
  const usual = await share();
  await app.runToEnd();
  await expect.poll(share).toBeGreaterThan(usual);
  await expect(app.node("label nil")).toBeVisible();
  for (const part of await app.observation.getByRole("option").all())
    await expect(part).toBeInViewport({ ratio: 0.99 });
  await app.goTo(200);
  await expect.poll(share).toBeLessThan(usual);
});
