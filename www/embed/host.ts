// Living in someone else's page: its loading, its colours, its keys and its script tag.

const script = document.currentScript;

/** Until then, an element's text and the preludes after it may not have arrived. */
export const parsed = new Promise<void>((resolve) => {
  if (document.readyState !== "loading") resolve();
  else document.addEventListener("DOMContentLoaded", () => resolve());
});

/** Throws in a browser that can read this script but lacks what it calls. */
export function checkBrowser(): void {
  const mixes = CSS.supports("color", "color-mix(in srgb, red, red)");
  if (mixes && "toSorted" in [] && "WebAssembly" in window) return;
  throw new Error(
    "This demo cannot run in this browser. It needs WebAssembly, and at least Chrome or Edge 114, Firefox 125 or Safari 17.",
  );
}

/** A page-wide option. Any script tag may carry it, since a module cannot find its own. */
export function pageOption(name: "fences" | "playground"): string | null {
  return document.querySelector(`script[data-${name}]`)?.getAttribute(`data-${name}`) ?? null;
}

/** By default the playground is beside the script, as it is in the built site. */
export function playgroundAddress(): string | null {
  const given = pageOption("playground");
  if (given !== null) return given === "none" ? null : given.replace(/#.*/s, "");
  const src = script instanceof HTMLScriptElement ? script.src : "";
  return /^(https?|file):/.test(src) ? new URL("index.html", src).href : null;
}

let pixel: CanvasRenderingContext2D | null | undefined;

/**
 * Hosts switch theme by a class, an attribute, a media query or another style sheet, and few
 * declare `color-scheme`. What they have in common is that their text turns light.
 */
export function hasLightText(element: Element): boolean {
  pixel ??= document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  if (!pixel) return false;
  // The canvas turns a colour of any space into sRGB.
  pixel.clearRect(0, 0, 1, 1);
  pixel.fillStyle = getComputedStyle(element).color;
  pixel.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0] = pixel.getImageData(0, 0, 1, 1).data;
  return 0.3 * red + 0.59 * green + 0.11 * blue > 140;
}

/**
 * Slides and books turn on keys, so a key that means something in the demo stays there. On a
 * button only Space and Enter do, so a presenter who has pressed Run can still go on.
 */
export function keepKeysInside(demo: HTMLElement): void {
  const keep = (event: KeyboardEvent) => {
    const [origin] = event.composedPath();
    const onButton = origin instanceof Element && origin.matches("button, a");
    if (!onButton || event.defaultPrevented || event.key === " " || event.key === "Enter") {
      event.stopPropagation();
    }
  };
  for (const type of ["keydown", "keypress", "keyup"] as const) demo.addEventListener(type, keep);
}
