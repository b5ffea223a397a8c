// Living in someone else's page: its loading, its colours and its script tag.

const address =
  document.currentScript instanceof HTMLScriptElement ? document.currentScript.src : "";

/** Until then, an element's text and the preludes after it may not have arrived. */
export const parsed = new Promise<void>((resolve) => {
  if (document.readyState !== "loading") resolve();
  else document.addEventListener("DOMContentLoaded", () => resolve());
});

/** Throws in a browser that can read this script but lacks what it calls. */
export function checkBrowser(): void {
  const mixes = CSS.supports("color", "color-mix(in srgb, red, red)");
  const has = (name: string) => name in window;
  if (mixes && "toSorted" in [] && has("WebAssembly") && has("CompressionStream")) return;
  throw new Error(
    "This demo cannot run in this browser. It needs WebAssembly, and at least Chrome or Edge 114, Firefox 125 or Safari 17.",
  );
}

/**
 * A page-wide option. Any script tag may carry it, since a module cannot find its own. Where a site
 * gives a script no attributes, it stands in the address, as in `overhear.js?fences`.
 */
export function pageOption(name: "fences" | "playground"): string | null {
  const attribute = document.querySelector(`script[data-${name}]`)?.getAttribute(`data-${name}`);
  return attribute ?? new URLSearchParams(address.split("?")[1]).get(name);
}

/** By default the playground is beside the script, as it is in the built site. */
export function playgroundAddress(): string | null {
  const given = pageOption("playground");
  if (given !== null) return given === "none" ? null : given.replace(/#.*/s, "");
  return /^(https?|file):/.test(address) ? new URL("index.html", address).href : null;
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
