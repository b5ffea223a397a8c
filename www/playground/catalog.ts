/** The gallery and the tour, with the text of their programs. */

import catalog from "../examples/catalog.json";
import type { Language, Scheduler } from "../package/index.ts";

export interface Stop {
  id: string;
  /** Of the gallery. */
  chapter?: string;
  title: string;
  text: string;
  file: string;
  proc?: string;
  scheduler?: Scheduler;
  compare?: [string, string];
  exact?: boolean;
  view?: string;
}

export interface Example extends Stop {
  /** Unique across both collections. */
  key: string;
  collection: "gallery" | "tour";
  source: string;
}

const files = import.meta.glob<string>("../examples/*.{sill,mrs}", {
  query: "?raw",
  import: "default",
  eager: true,
});

function examples(collection: Example["collection"]): Example[] {
  return (catalog[collection] as Stop[]).map((stop) => ({
    ...stop,
    key: `${collection}/${stop.id}`,
    collection,
    source: files[`../examples/${stop.file}`] ?? "",
  }));
}

export const gallery = examples("gallery");
export const tour = examples("tour");

/** The example that a first visit opens. */
export const HOME = gallery[0]?.key ?? "";

export const chapters = [...new Set(gallery.map(({ chapter }) => chapter))].map(
  (name) => [name ?? "Gallery", gallery.filter(({ chapter }) => chapter === name)] as const,
);

export function findExample(key: string | null): Example | undefined {
  return [...gallery, ...tour].find((example) => example.key === key);
}

export function languageOf(file: string): Language | null {
  const extension = /\.(sill|mrs)(\.txt)?$/i.exec(file)?.[1]?.toLowerCase();
  return extension === "sill" || extension === "mrs" ? extension : null;
}
