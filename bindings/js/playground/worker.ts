// Draws off the page's thread.

import { drawInDetail } from "../js/draw.js";
import { failureOf } from "../js/error.js";
import type { Job, Outcome } from "./drawer.js";

self.onmessage = async ({ data: { text, options } }: MessageEvent<Job>): Promise<void> => {
  const outcome: Outcome = await drawInDetail(text, options).catch((error: unknown) => ({ error: failureOf(error) }));
  self.postMessage(outcome);
};
