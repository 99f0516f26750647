// The same task gets the same result again, without the engine. That would not always know its own drawing, since
// fixed ports, their edges and placed labels have been moved back to where the caller wants them.

import type { LayoutOptions } from "../../types/elk-api.js";
import type { Settings } from "../engine.js";
import type { Copy } from "./copy.js";
import type { Element, Original } from "./elements.js";

/** All that a layout writes into an element. */
const WRITTEN = ["x", "y", "width", "height", "sections", "junctionPoints", "container"] as const;

const KEY = "orthopipe.result";

function written({ element }: Original): Element {
  return Object.fromEntries(WRITTEN.map((key) => [key, element[key]]));
}

/** Two multiplicative hashes of 32 bits. */
function hash(value: unknown): string {
  const text = JSON.stringify(value);
  let [first, second] = [0x811c9dc5, 0];
  for (let at = 0; at < text.length; at++) {
    first = Math.imul(first ^ text.charCodeAt(at), 0x01000193);
    second = Math.imul(second ^ (second >>> 15) ^ text.charCodeAt(at), 0x5bd1e995);
  }
  return [first, second].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}

export class Task {
  private readonly hash: string;

  /** To be made of the graph and its copy before anything is written into the graph. */
  constructor(
    private readonly copy: Copy,
    { id, x = 0, y = 0 }: Element,
    settings: Settings,
  ) {
    const notCopied = copy.originals.map(({ element, stays, ends }) => (stays ? [element.x, element.y] : ends));
    this.hash = hash([settings, copy.graph, notCopied, id, x, y]);
  }

  /** What the result records, once it is written. */
  record(): LayoutOptions {
    return { [KEY]: this.sealOf(this.copy) };
  }

  /** Whether `previous`, which has `record`, is the result of this very task, and nothing in it has been moved since. */
  hasResult(previous: Copy, record?: LayoutOptions): boolean {
    return record?.[KEY] === this.sealOf(previous);
  }

  /** Writes that result into the graph. */
  repeat(previous: Copy): void {
    const drawn = JSON.parse(JSON.stringify(previous.originals.map(written))) as Element[];
    this.copy.originals.forEach(({ element }, at) => {
      delete element.junctionPoints;
      delete element.container;
      Object.assign(element, drawn[at]);
    });
  }

  private sealOf(result: Copy): string {
    return hash([this.hash, result.originals.map(written)]);
  }
}
