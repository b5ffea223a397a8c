/** The scenes that views are showing, so that a file or a printed page can have just the same. */

import type { Session } from "../../engine/session.ts";
import type { PictureView, Scene } from "../../package/index.ts";
import type { View } from "./view.ts";

type Showing = () => [view: PictureView, scene: Scene | undefined];

const views = new Map<View, Showing>();

export function offerScene(host: View, showing: Showing): void {
  host.addController({
    hostConnected: () => void views.set(host, showing),
    hostDisconnected: () => void views.delete(host),
  });
}

export function sceneOnScreen(session: Session, wanted: PictureView): Scene | undefined {
  for (const [host, showing] of views) {
    const [view, scene] = showing();
    if (host.session === session && view === wanted && scene) return scene;
  }
  return undefined;
}
