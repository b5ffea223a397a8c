// Turns a session's changes into the element's DOM events.

import type { DemoSession } from "./demo-session.ts";
import type { OverhearEvents } from "./types.ts";

export function emit<Name extends keyof OverhearEvents>(
  demo: Element,
  name: Name,
  detail: OverhearEvents[Name]["detail"],
): void {
  demo.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, composed: true }));
}

export function reporter(demo: Element, session: DemoSession): () => void {
  const read = ({ text, checked, progress, trouble }: DemoSession) => ({
    text,
    checked,
    progress,
    trouble,
  });
  let last = read(session);
  return () => {
    const [before, now] = [last, read(session)];
    last = now;
    const { text, checked, progress, trouble } = now;
    if (text !== before.text) emit(demo, "overhear-edit", { source: text });
    if (checked && checked !== before.checked) {
      const { diagnostics, warnings = [] } = checked;
      emit(demo, "overhear-check", { diagnostics, warnings });
    }
    if (progress && progress !== before.progress) emit(demo, "overhear-progress", progress);
    if (trouble && trouble !== before.trouble) emit(demo, "overhear-error", { message: trouble });
  };
}
