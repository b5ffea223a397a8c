/** Reads a chapter from its Markdown file, when the site is built and when it is tested. */

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import MarkdownIt from "markdown-it";
import type { Plugin } from "vite";
import { SCHEDULERS } from "../engine/program.ts";
import type { Chapter, Stop } from "./chapter.ts";

/** Whole programs that a test holds to the goals. They are not sent to the page. */
export interface Answers {
  right: string[];
  wrong: string[];
}

const SETTINGS = ["id", "file", "proc", "scheduler", "compare", "exact", "notation", "view"];
const BLOCK = /^```(sill|mrs)(?: (goals|right|wrong))?\n(.*?)^```$/gms;
const COMMENT = /^<!--(.*)-->$/m;

const markdown = new MarkdownIt({ typographer: true }).disable("replacements");

/** Lets the playground import a chapter's file. */
export function courseChapters(): Plugin {
  return {
    name: "course-chapters",
    load(path) {
      if (!/\/course\/chapters\/[^/]+\.md$/.test(path)) return null;
      const { title, stops } = readChapter(path);
      const chapter: Chapter = { title, stops: stops.map(({ answers: _, ...stop }) => stop) };
      return `export default ${JSON.stringify(chapter)};`;
    },
  };
}

export function readChapter(path: string): {
  title: string;
  stops: (Stop & { answers: Answers })[];
} {
  const [head = "", ...sections] = readFileSync(path, "utf8")
    .replaceAll("\r\n", "\n")
    .split(/^## /m);
  const stops = sections.map((section) => readStop(section, join(dirname(path), "../../examples")));
  return { title: head.replace("# ", "").trim(), stops };
}

function readStop(section: string, examples: string): Stop & { answers: Answers } {
  const title = section.slice(0, section.indexOf("\n"));
  const words = COMMENT.exec(section)?.[1]?.trim().split(/\s+/) ?? [];
  const settings: Partial<Record<string, string>> = Object.fromEntries(
    words.map((word) => word.split("=")),
  );
  const stray = Object.keys(settings).find((name) => !SETTINGS.includes(name));
  if (stray) throw new Error(`The stop “${title}” has the unknown setting “${stray}”.`);

  const blocks = [...section.matchAll(BLOCK)];
  const texts = (role?: string) =>
    blocks.flatMap((each) => (each[2] === role ? (each[3] ?? "") : []));
  const { id, file, proc, view } = settings;
  const source = file ? readFileSync(join(examples, file), "utf8") : texts()[0];
  if (!id || !source) throw new Error(`The stop “${title}” needs an id, and a file or a block.`);
  const [goals] = texts("goals");
  const types = declarations(source).filter((each) => each.startsWith("type "));
  const [first, second] = settings.compare?.split(",") ?? [];
  const answers = (role: string) => texts(role).map((answer) => filledIn(source, answer));
  return {
    id,
    title,
    html: markdown.render(section.slice(title.length).replace(COMMENT, "").replace(BLOCK, "")),
    source,
    language: (file ?? blocks[0]?.[1])?.endsWith("mrs") ? "mrs" : "sill",
    // The goals keep their own copy of the types, which the reader cannot change.
    goals: goals && types.join("") + goals,
    proc,
    scheduler: SCHEDULERS.find((name) => name === settings.scheduler),
    compare: first && second ? [first, second] : undefined,
    exact: settings.exact === "true",
    paper: settings.notation !== "values",
    view,
    answers: { right: answers("right"), wrong: answers("wrong") },
  };
}

function declarations(program: string): string[] {
  return program.split(/^(?=(?:type|proc|law|rule|init) )/m);
}

/** An answer replaces the declarations that it names again. */
function filledIn(start: string, answer: string): string {
  const nameOf = (declaration: string) => /^\w+ \w+/.exec(declaration)?.[0];
  const replaced = new Set(declarations(answer).map(nameOf));
  const kept = declarations(start).filter((each) => !replaced.has(nameOf(each)));
  return kept.join("") + answer;
}
