/** A view tells whoever shares out the page's height how much more its picture needs. */

import { UNIT } from "./marks.ts";
import type { View } from "./view.ts";

/**
 * Fires `room`, whose detail is the pixels that `frame` lacks of `wanted`, or minus those that it
 * can spare. `wanted` is in a scene's units, or else the element that must fit.
 */
export function askForRoom(host: View, frame: Element | null, wanted: number | Element): void {
  // Nothing moves under the pointer while a run plays.
  if (host.session.moving) return;
  // In the frame, where the layout that this needs is made anyway.
  requestAnimationFrame(() => {
    if (!frame?.clientHeight) return;
    const em = Number.parseFloat(getComputedStyle(host).fontSize);
    const pixels = typeof wanted === "number" ? (wanted * em) / UNIT : wanted.clientHeight;
    const detail = pixels + 2 * em - frame.getBoundingClientRect().height;
    host.dispatchEvent(new CustomEvent("room", { detail, bubbles: true, composed: true }));
  });
}
