/** The one place that knows where the playground's worker and module are. */

import { Engine } from "../engine/client.ts";
import { locate } from "../package/locate.ts";

/** What `assets/on-disk.js` defines. See scripts/on-disk.ts. */
declare const overhearOnDisk: { worker: string; wasm: string };

export async function startEngine(): Promise<Engine> {
  if (location.protocol !== "file:") {
    return new Engine({
      worker: () => new Worker(new URL("../engine/worker.ts", import.meta.url), { type: "module" }),
      wasm: locate(),
    });
  }
  // A page on a disk may neither fetch a file nor start a worker from one, but it may load a script.
  const src = "assets/on-disk.js";
  const script = Object.assign(document.createElement("script"), { src });
  const loaded = await new Promise<boolean>((resolve) => {
    script.onload = () => resolve(true);
    script.onerror = () => resolve(false);
    document.head.append(script);
  });
  const packed = () => {
    if (!loaded) throw new Error(`${src} is missing from the page's folder`);
    return overhearOnDisk;
  };
  let address: string | undefined;
  return new Engine({
    worker: () => {
      address ??= URL.createObjectURL(new Blob([packed().worker], { type: "text/javascript" }));
      return new Worker(address);
    },
    wasm: async () => `data:application/wasm;base64,${packed().wasm}`,
  });
}
