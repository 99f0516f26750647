// Calls the WebAssembly module. `src/lib.rs` is the other side of this interface.

import { gunzipSync, strFromU8, strToU8 } from "fflate/browser";

import { type Failure, OrthopipeError } from "./error.js";

export interface Settings {
  preset: string;
  options: [name: string, value: unknown][];
}

export interface Request {
  name: string;
  to: string;
  until?: string;
  settings: Settings;
}

export interface Answer {
  text: string;
  warnings: string[];
  stages: string[];
  /** Absent before the last stage. */
  metrics: { crossings: number; bends: number } | null;
}

interface Exports {
  memory: WebAssembly.Memory;
  reserve(slot: number, length: number): number;
  run(): void;
  answer(): number;
  answer_length(): number;
}

/** An instance's memory never shrinks, so one that has grown beyond this is dropped. */
const MOST_KEPT_BYTES = 256 << 20;

/** Options by the names of the command line. Those of one stage come last, so that they win. */
export function settingsOf(preset: string, options: Record<string, unknown>): Settings {
  const given = Object.entries(options).filter(([, value]) => value !== undefined && value !== null);
  given.sort(([a], [b]) => Number(a.includes(".")) - Number(b.includes(".")));
  const dashed = (name: string): string => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  return { preset, options: given.map(([name, value]) => [dashed(name), value]) };
}

/** Half of a surrogate pair, as is left where a text was cut short, has no UTF-8, and so is replaced. */
export function jsonOf(value: object): string {
  return JSON.stringify(value).replace(/\\(?:(ud[89a-f]..)|.)/g, (escape, half?: string) => (half ? "\ufffd" : escape));
}

export class Engine {
  private module?: Promise<WebAssembly.Module>;
  private idle?: Exports;

  /** `packed` is the module, gzipped and in base64. It is compiled on first use. */
  constructor(private readonly packed: string) {}

  async run(request: Request, input: string | Uint8Array, previous: string | Uint8Array = ""): Promise<Answer> {
    const module = await (this.module ??= WebAssembly.compile(
      new Uint8Array(gunzipSync(strToU8(atob(this.packed), true))),
    ));
    const exports = this.idle ?? ((await WebAssembly.instantiate(module)).exports as unknown as Exports);
    // After a trap the instance is in no state to be used again.
    this.idle = undefined;
    try {
      [jsonOf(request), input, previous].forEach((content, slot) => {
        const bytes = typeof content === "string" ? strToU8(content) : content;
        const address = exports.reserve(slot, bytes.length) >>> 0;
        new Uint8Array(exports.memory.buffer, address, bytes.length).set(bytes);
      });
      exports.run();
    } catch (trap) {
      const last = answerOf(exports);
      const unexplained: Failure = {
        kind: "layout",
        message: `the engine ran out of memory or stack (${String(trap)})`,
      };
      throw new OrthopipeError(last && "error" in last ? last.error : unexplained);
    }
    const answer = answerOf(exports) as Answer | { error: Failure };
    if (exports.memory.buffer.byteLength <= MOST_KEPT_BYTES) this.idle = exports;
    if ("error" in answer) throw new OrthopipeError(answer.error);
    return answer;
  }
}

function answerOf(exports: Exports): Answer | { error: Failure } | undefined {
  const text = strFromU8(new Uint8Array(exports.memory.buffer, exports.answer() >>> 0, exports.answer_length()));
  return text ? (JSON.parse(text) as Answer | { error: Failure }) : undefined;
}
