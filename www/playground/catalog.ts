/** The gallery and the course, with the text of their programs. */

import type { Chapter, Stop } from "../course/chapter.ts";
import listed from "../examples/gallery.json";
import type { Language } from "../package/index.ts";

export interface Example extends Stop {
  /** Names it in an address: `gallery/ID`, or `tour/ID` for a stop of the course. */
  key: string;
}

export interface Group {
  title: string;
  examples: Example[];
}

const files = import.meta.glob<string>("../examples/*.{sill,mrs}", {
  query: "?raw",
  import: "default",
  eager: true,
});
const written = import.meta.glob<Chapter>("../course/chapters/*.md", {
  import: "default",
  eager: true,
});

export const galleries: Group[] = [...new Set(listed.map(({ group }) => group))].map((title) => ({
  title: title ?? "Gallery",
  examples: listed
    .filter(({ group }) => group === title)
    .map(({ id, title, text, file, view }) => ({
      id,
      key: `gallery/${id}`,
      title,
      html: asHtml(text),
      source: files[`../examples/${file}`] ?? "",
      language: languageOf(file) ?? "sill",
      view,
    })),
}));

export const chapters: Group[] = Object.values(written).map(({ title, stops }) => ({
  title,
  examples: stops.map((stop) => ({ ...stop, key: `tour/${stop.id}` })),
}));

export const stops = chapters.flatMap(({ examples }) => examples);
export const exercises = stops.filter(({ goals }) => goals);

const all = [...galleries, ...chapters].flatMap(({ examples }) => examples);

/** The example that a first visit opens. */
export const HOME = all[0]?.key ?? "";

export function findExample(key: string | null): Example | undefined {
  return all.find((example) => example.key === key);
}

export function languageOf(file: string): Language | null {
  const extension = /\.(sill|mrs)(\.txt)?$/i.exec(file)?.[1]?.toLowerCase();
  return extension === "sill" || extension === "mrs" ? extension : null;
}

/** Backticks mark code. */
function asHtml(text: string): string {
  const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<p>${escaped.replace(/`(.*?)`/g, "<code>$1</code>")}</p>`;
}
