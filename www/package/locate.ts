// Where the module is when `init` is not told. Vite and webpack know this form, and copy the file.

export function locate(): URL {
  return new URL("./wasm/overhear_bg.wasm", import.meta.url);
}
