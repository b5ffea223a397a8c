// How smooth the built playground is at a million recorded steps, and how soon it starts.
// Prints Markdown. `make bench` runs it; so does `node benches/page.js` after `make dist`.

import { chromium, expect } from "@playwright/test";
import { preview } from "vite";
import { launchOptions } from "../scripts/chromium.js";
import { Playground, read } from "../tests/browser/playground/page.js";

const STEPS = 1_000_000;
const JUMPS = 20;
const VISITS = 7;
const VIEWPORT = { width: 1440, height: 900 };
const WORKLOADS = [
  ["a ticker beside a spinner", "fairness.sill", "both"],
  ["all the numbers", "naturals.sill"],
  ["the prime sieve", "sieve.sill"],
  ["the Thue–Morse word", "thue-morse.sill"],
  ["a family tree of processes", "rabbits.sill"],
  ["a Petri net", "petri-net.mrs"],
];

const server = await preview({
  logLevel: "silent",
  preview: { host: "127.0.0.1", port: Number(process.env.PORT ?? 0) },
});
const [site] = server.resolvedUrls.local;
const browser = await chromium.launch(launchOptions);
const ms = (time) => `${time.toFixed(0)} ms`;
const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

try {
  console.log(`\n## The playground, in Chromium ${browser.version()}\n`);
  console.log("Time on the clock, and in brackets CPU time.\n");
  console.log(
    "| at a million steps | longest main-thread task | reaching a step: median | worst |",
  );
  console.log("|---|--:|--:|--:|");
  for (const [name, file, proc] of WORKLOADS) {
    const cells = (await smoothness(file, proc)).map(([clock, cpu]) => `${ms(clock)} (${ms(cpu)})`);
    console.log(`| ${name} | ${cells.join(" | ")} |`);
  }
  const starts = [];
  for (let visit = 0; visit < VISITS; visit++) starts.push(await firstStep());
  console.log(
    `\nFrom opening the page to the first step on screen, with an empty cache: ${ms(median(starts))} (median of ${VISITS}).`,
  );
} finally {
  await browser.close();
  await server.close();
}

/** Runs to the million at full speed, jumps about, scrolls the trace, and opens every view. */
async function smoothness(file, proc) {
  const page = await browser.newPage({ viewport: VIEWPORT });
  await page.addInitScript(watchWorker);
  const app = new Playground(page);
  await app.visit(site);
  await app.openFile(file, read(`www/examples/${file}`));
  if (proc) await app.choose("Process", proc);
  await app.settled();
  const timeline = await page.getByRole("slider", { name: "Timeline" }).elementHandle();
  const tabs = await page.getByRole("tablist", { name: "View" }).getByRole("tab").elementHandles();

  // From here on the page is driven directly: finding by role is itself a long task.
  await browser.startTracing(page, {
    categories: ["disabled-by-default-devtools.timeline", "blink.user_timing"],
  });
  await timeline.evaluate(async (slider, steps) => {
    const { session } = slider.getRootNode().host;
    session.update({ speed: Infinity });
    await session.play(steps);
    await window.quiet();
  }, STEPS);
  const jumps = [];
  for (let jump = 1; jump <= JUMPS; jump++) {
    // Multiples of the golden ratio spread evenly, and go both ways.
    const step = Math.round(((jump * 0.618_034) % 1) * STEPS);
    jumps.push(await timeline.evaluate(jumpTo, step));
  }
  await page.mouse.move(1000, 800);
  for (let turn = 0; turn < 30; turn++) await page.mouse.wheel(0, -600);
  await timeline.evaluate(jumpTo, STEPS);
  for (const tab of tabs.toReversed()) {
    await tab.evaluate((button) => {
      button.click();
      return window.quiet();
    });
  }
  const { traceEvents } = JSON.parse(await browser.stopTracing());

  await expect(app.status).toHaveText("paused after 1,000,000 steps");
  await expect(app.row(STEPS)).toBeInViewport();
  await page.close();
  const tasksOf = (...names) => {
    const threads = traceEvents.filter(({ args }) => names.includes(args?.name));
    const isOurs = ({ pid, tid }) => threads.some((each) => each.pid === pid && each.tid === tid);
    return traceEvents.filter((event) => event.name === "RunTask" && event.tdur && isOurs(event));
  };
  const marks = (name) =>
    traceEvents
      .filter((event) => event.name === name)
      .map(({ ts }) => ts)
      .sort((a, b) => a - b);
  const [starts, ends] = [marks("jump"), marks("landed")];
  const [main, both] = [
    tasksOf("CrRendererMain"),
    tasksOf("CrRendererMain", "DedicatedWorker thread"),
  ];
  const work = jumps.map((_, jump) =>
    both
      .filter(({ ts, dur }) => ts + dur >= starts[jump] && ts <= ends[jump])
      .reduce((sum, { tdur }) => sum + tdur / 1000, 0),
  );
  const longest = (field) => main.reduce((most, task) => Math.max(most, task[field] / 1000), 0);
  return [
    [longest("dur"), longest("tdur")],
    [median(jumps), median(work)],
    [Math.max(...jumps), Math.max(...work)],
  ];
}

/** In the page: the time from moving the timeline until every view has drawn that step. */
async function jumpTo(slider, step) {
  const from = performance.mark("jump").startTime;
  slider.value = step;
  slider.dispatchEvent(new Event("input"));
  await window.quiet();
  const until = performance.mark("landed").startTime;
  if (slider.getRootNode().host.session.progress.steps !== step)
    throw new Error(`step ${step} was missed`);
  return until - from;
}

/** In the page: `quiet()` waits for the first frame at which no call is unanswered. */
function watchWorker() {
  let unanswered = 0;
  window.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener("message", () => unanswered--);
    }
    postMessage(message) {
      unanswered++;
      super.postMessage(message);
    }
  };
  const drawn = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  window.quiet = async () => {
    do await drawn();
    while (unanswered > 0);
  };
}

async function firstStep() {
  const page = await browser.newPage({ viewport: VIEWPORT });
  await page.addInitScript(() => {
    const inside = (element, name) => element?.shadowRoot?.querySelector(name);
    window.firstStep = new Promise((resolve) => {
      const look = () => {
        const trace = inside(document.querySelector("overhear-playground"), "overhear-trace");
        if (inside(trace, "[role=option] .rule")) resolve(performance.now());
        else requestAnimationFrame(look);
      };
      look();
    });
  });
  await page.goto(site);
  const time = await page.evaluate(() => window.firstStep);
  await page.close();
  return time;
}
