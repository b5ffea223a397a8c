// How smooth the built playground is at a million recorded steps, and how soon it starts.
// Prints Markdown. `make bench` runs it; so does `node benches/page.js` after `make dist`.

import { readFileSync } from "node:fs";
import { chromium, expect } from "@playwright/test";
import { preview } from "vite";
import { launchOptions } from "../scripts/chromium.js";
import { Playground, read } from "../tests/browser/playground/page.js";
import { median, row, table } from "./tables.js";

const STEPS = 1_000_000;
const JUMPS = 20;
/** What stands below the observation during each round of jumps. */
const VIEWS = ["Conversation", "Conversation with a channel's tree", "Trace"];
const VISITS = 7;
const TASK = "ThreadControllerImpl::RunTask";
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
const cell = ([clock, cpu]) => (clock === undefined ? "" : `${ms(clock)} (${ms(cpu)})`);

try {
  console.log(`\n## The playground, in Chromium ${browser.version()}`);
  table(
    "Time on the clock, and in brackets CPU time",
    "at a million steps",
    "longest main-thread task",
    ...VIEWS.flatMap((view) => [`a step in ${view}: median`, "worst"]),
    "steal time",
  );
  for (const [name, file, proc] of WORKLOADS) {
    const [stolen, ...times] = await smoothness(file, proc);
    row(name, ...times.map(cell), `${Math.round(100 * stolen)}%`);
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

/** Runs to the million at full speed, jumps about in each of `VIEWS`, scrolls the trace, and opens every view. */
async function smoothness(file, proc) {
  const page = await browser.newPage({ viewport: VIEWPORT });
  await page.addInitScript(watchPage);
  const app = new Playground(page);
  await app.visit(site);
  await app.openFile(file, read(`www/examples/${file}`));
  if (proc) await app.choose("Process", proc);
  await app.settled();
  const timeline = await page.getByRole("slider", { name: "Timeline" }).elementHandle();
  const tabs = await page.getByRole("tablist", { name: "View" }).getByRole("tab").elementHandles();
  const traceTab = await page.getByRole("tab", { name: "Trace" }).elementHandle();
  const converses = file.endsWith(".sill");

  // From here on the page is driven directly: finding by role is itself a long task.
  // DevTools' timeline reports the same tasks, but its detail makes them slower.
  await browser.startTracing(page, { categories: ["toplevel", "blink.user_timing"] });
  const before = ticks();
  await timeline.evaluate(async (slider, steps) => {
    const { session } = slider.getRootNode().host;
    session.update({ speed: Infinity });
    await session.play(steps);
    await window.quiet();
  }, STEPS);
  const jumpAbout = async () => {
    const jumps = [];
    for (let jump = 1; jump <= JUMPS; jump++) {
      // Multiples of the golden ratio spread evenly, and go both ways.
      const step = Math.round(((jump * 0.618_034) % 1) * STEPS);
      jumps.push(await timeline.evaluate(jumpTo, step));
    }
    return jumps;
  };
  const rounds = [converses ? await jumpAbout() : []];
  if (converses) await timeline.evaluate(overhear);
  rounds.push(converses ? await jumpAbout() : []);
  await traceTab.evaluate(press);
  rounds.push(await jumpAbout());
  await page.mouse.move(1000, 800);
  for (let turn = 0; turn < 30; turn++) await page.mouse.wheel(0, -600);
  // The wheel's last turns are still scrolling.
  await page.waitForTimeout(300);
  await timeline.evaluate(jumpTo, STEPS);
  for (const tab of tabs.toReversed()) await tab.evaluate(press);
  const after = ticks();
  const { traceEvents } = JSON.parse(await browser.stopTracing());

  await expect(app.status).toHaveText("paused after 1,000,000 steps");
  if (converses) await expect(app.conversation).toContainText("Step 1,000,000");
  await page.close();
  const tasksOf = (...names) => {
    const threads = traceEvents.filter(({ args }) => names.includes(args?.name));
    const isOurs = ({ pid, tid }) => threads.some((each) => each.pid === pid && each.tid === tid);
    const tasks = traceEvents.filter((event) => event.name === TASK && event.tdur && isOurs(event));
    if (tasks.length === 0) throw new Error(`the trace has no ${TASK}`);
    return tasks;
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
  const work = rounds
    .flat()
    .map((_, jump) =>
      both
        .filter(({ ts, dur }) => ts + dur >= starts[jump] && ts <= ends[jump])
        .reduce((sum, { tdur }) => sum + tdur / 1000, 0),
    );
  const longest = (field) => main.reduce((most, task) => Math.max(most, task[field] / 1000), 0);
  return [
    (after.stolen - before.stolen) / (after.all - before.all),
    [longest("dur"), longest("tdur")],
    ...rounds.flatMap((jumps) => {
      const own = work.splice(0, jumps.length);
      const worst = jumps.length ? [Math.max(...jumps), Math.max(...own)] : [];
      return [[median(jumps), median(own)], worst];
    }),
  ];
}

/** The processors' time so far, and how much of it a virtual machine's host has kept for others. */
function ticks() {
  const kinds = readFileSync("/proc/stat", "utf8").split(/\s+/, 9).slice(1).map(Number);
  return { all: kinds.reduce((sum, each) => sum + each), stolen: kinds[7] };
}

/** In the page: clicks, and waits for all that follows from it. */
async function press(element) {
  element.dispatchEvent(new MouseEvent("click", { bubbles: true }));
  // A view that has changed its size, or asked for room, is drawn again some frames later.
  for (let frame = 0; frame < 6; frame++) await window.quiet();
}

/** In the page: picks the oldest channel between two processes, whose name has long scrolled by. */
async function overhear(slider) {
  const { session } = slider.getRootNode().host;
  const { steps } = await session.ask("conversation", session.run, { to: 30 });
  const [conversation] = window.everywhere("overhear-conversation");
  conversation.overheard = steps.find(({ channel }) => channel).channel;
  for (let frame = 0; frame < 6; frame++) await window.quiet();
}

/** In the page: the time from moving the timeline until every view has drawn that step. */
async function jumpTo(slider, step) {
  const from = performance.mark("jump").startTime;
  slider.value = step;
  slider.dispatchEvent(new Event("input"));
  await window.quiet();
  const until = performance.mark("landed").startTime;
  const { session } = slider.getRootNode().host;
  const [now] = window.everywhere(".number.now, .account .when");
  if (session.progress.steps !== step || !now?.textContent.endsWith(step.toLocaleString("en")))
    throw new Error(`step ${step} was missed`);
  // The divider may now move to give a picture room, which is no part of reaching the step.
  for (let frame = 0; frame < 6; frame++) await window.quiet();
  return until - from;
}

/** In the page: `quiet()` waits out a frame that began with no call unanswered and no view busy. */
function watchPage() {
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
  // Finding the shadow roots afresh would be a walk over every element, in every frame.
  const views = [];
  const { attachShadow } = Element.prototype;
  Element.prototype.attachShadow = function (options) {
    views.push(this);
    return attachShadow.call(this, options);
  };
  window.everywhere = (selector) =>
    views.flatMap((view) =>
      view.isConnected ? [...view.shadowRoot.querySelectorAll(selector)] : [],
    );
  const idle = () => unanswered === 0 && window.everywhere("[aria-busy=true]").length === 0;
  window.quiet = async () => {
    for (let done = false; !done; ) {
      await new Promise(requestAnimationFrame);
      done = idle();
      await new Promise((resolve) => setTimeout(resolve));
      done &&= unanswered === 0;
    }
  };
}

async function firstStep() {
  const page = await browser.newPage({ viewport: VIEWPORT });
  await page.addInitScript(() => {
    const inside = (element, name) => element?.shadowRoot?.querySelector(name);
    window.firstStep = new Promise((resolve) => {
      const look = () => {
        const view = inside(document.querySelector("overhear-playground"), "overhear-conversation");
        if (inside(view, "[role=option]")) resolve(performance.now());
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
