import packed from "built:draw.wasm.gz";

import type { DrawOptions, Source } from "../types/draw.js";
import { type Answer, Engine, settingsOf } from "./engine.js";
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
  return engine.run(request, contentOf(text), previous ? contentOf(previous) : undefined);
}

function contentOf(source: unknown): string | Uint8Array {
  if (typeof source === "string") return source;
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  if (typeof source === "object" && source !== null) return JSON.stringify(source);
  throw badInput(`a graph is text, bytes or an object, not ${String(source)}`);
}
