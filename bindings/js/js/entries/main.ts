// `lib/main.js` and `lib/main.mjs`. The readers and writers are only loaded by those who draw.

import type { DrawOptions, Source } from "../../types/draw.js";

export { default } from "./bundled.js";

export async function draw(text: Source, options?: DrawOptions): Promise<string> {
  return (await import("./draw.js")).draw(text, options);
}
