/** Carries a part of a drawing sideways with the mouse, and drops it in the place of another. */

import { pointer } from "d3-selection";
import { nothing, svg } from "lit";
import type { Drawing } from "./drawing.ts";
import { drawMarks } from "./marks.ts";
import type { View } from "./view.ts";

/** A press that moves fewer pixels than this is a click. */
export const CLICK_DISTANCE = 4;

export class Dragging {
  readonly #host: View;
  /** `x` is in the drawing's coordinates, and null until the part has been moved. */
  #held: { drawing: Drawing; index: number; start: number; x: number | null } | null = null;

  constructor(host: View) {
    this.#host = host;
  }

  get holding(): boolean {
    return this.#held !== null;
  }

  /** A finger is left to pan the picture, or to scroll the page. */
  grab(event: PointerEvent, drawing: Drawing | null, index: number): void {
    if (drawing?.drop && event.pointerType === "mouse" && event.button === 0)
      this.#held = { drawing, index, start: event.clientX, x: null };
  }

  /** `event` is heard on the picture, whose first child holds the drawing. */
  move(event: PointerEvent): void {
    const [held, picture] = [this.#held, event.currentTarget];
    if (!held || !(picture instanceof Element)) return;
    if (event.buttons === 0) this.cancel();
    else if (held.x !== null || Math.abs(event.clientX - held.start) > CLICK_DISTANCE) {
      picture.setPointerCapture(event.pointerId);
      [held.x] = pointer(event, picture.firstElementChild);
      this.#host.requestUpdate();
    }
  }

  drop(): void {
    const held = this.#held;
    this.cancel();
    if (held && held.x !== null) held.drawing.drop?.(held.index, placeAt(held.drawing, held.x));
  }

  cancel(): void {
    if (this.#held?.x != null) this.#host.requestUpdate();
    this.#held = null;
  }

  /** The part under the pointer, and a line where it would go. */
  render(drawing: Drawing): unknown {
    const [held, { parts, scene }] = [this.#held, drawing];
    if (!held) return nothing;
    const { index, x } = held;
    // A drawing may be laid out again meanwhile, but if the run moves on, the part is gone.
    if (held.drawing.parts[index]?.label === parts[index]?.label) held.drawing = drawing;
    else this.#held = null;
    if (!this.#held || x === null) return nothing;
    const [part, place] = [parts[index], parts[placeAt(drawing, x)]];
    return svg`<g class="carried" aria-hidden="true"><path d="M${place?.x} 16V${scene?.height}"/>
      <g class="part" transform="translate(${x} ${part?.y})">${drawMarks(part?.marks ?? [])}</g></g>`;
  }
}

function placeAt({ parts }: Drawing, x: number): number {
  const distances = parts.map((part) => Math.abs(part.x - x));
  return distances.indexOf(Math.min(...distances));
}
