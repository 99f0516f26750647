import packed from "built:draw.wasm.gz";

import type { DrawOptions, Source } from "../types/draw.js";
import { type Answer, Engine, jsonOf, settingsOf } from "./engine.js";
import { badInput } from "./error.js";

const engine = new Engine(packed);

export async function draw(text: Source, options: DrawOptions = {}): Promise<string> {
  const { onWarning, ...rest } = options;
  const answer = await drawInDetail(text, rest);
  for (const warning of answer.warnings) onWarning?.(warning);
  return answer.text;
}

export async function drawInDetail(text: Source, options: DrawOptions): Promise<Answer> {
  const { name = "input", to = "svg", preset = "auto", until, previous, ...ofStages } = options;
  const request = { name, to, until, settings: settingsOf(preset, ofStages) };
  return engine.run(request, await contentOf(text), previous ? await contentOf(previous) : undefined);
}

async function contentOf(source: unknown): Promise<string | Uint8Array> {
  if (typeof source === "string") return source;
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  // `instanceof` fails for what comes from another frame, or from outside a test's sandbox.
  const kind = Object.prototype.toString.call(source).slice("[object ".length, -1);
  if (kind === "ArrayBuffer") return new Uint8Array(source as ArrayBuffer);
  if (kind === "Blob" || kind === "File") return new Uint8Array(await (source as Blob).arrayBuffer());
  if (kind !== "Object" && kind !== "Array") throw badInput(`a graph is text, bytes or plain data, not ${kind}`);
  try {
    return jsonOf(source as object);
  } catch (error) {
    throw badInput(`the graph is not plain data (${String(error)})`);
  }
}
