// Answers the messages of a client, in a worker or on the client's own thread. They are those of elkjs.

import type { LayoutOptions } from "../../types/elk-api.js";
import { type Failure, failureOf } from "../error.js";
import type { Element } from "./elements.js";
import { knownAlgorithms, knownCategories, knownOptions } from "./known.js";
import { layOut } from "./layout.js";

interface LayoutCommand {
  cmd: "layout";
  graph: Element;
  layoutOptions?: LayoutOptions;
  options?: { logging?: boolean; measureExecutionTime?: boolean };
  previous?: Element;
}

export type Command = LayoutCommand | { cmd: "register" | "algorithms" | "categories" | "options" };

export interface Reply {
  id: number;
  data?: unknown;
  warnings?: string[];
  error?: Failure;
}

export async function reply(message: Command & { id: number }): Promise<Reply> {
  const { id } = message;
  switch (message.cmd) {
    case "layout":
      return timedLayout(message).then(
        (warnings) => ({ id, data: message.graph, warnings }),
        (error: unknown) => ({ id, error: failureOf(error) }),
      );
    case "algorithms":
      return { id, data: knownAlgorithms() };
    case "categories":
      return { id, data: knownCategories() };
    case "options":
      return { id, data: knownOptions() };
    case "register":
      return { id };
  }
}

async function timedLayout({ graph, layoutOptions, previous, options = {} }: LayoutCommand): Promise<string[]> {
  const started = options.measureExecutionTime ? performance.now() : undefined;
  const warnings = await layOut(graph, layoutOptions, previous);
  delete graph.logging;
  if (options.logging || started !== undefined) {
    const time = started !== undefined && { executionTime: (performance.now() - started) / 1000 };
    graph.logging = { name: "orthopipe", ...(options.logging && { logs: warnings }), ...time };
  }
  return warnings;
}

/** Answers as a worker would, but on the calling thread. */
export class LocalWorker {
  onmessage: ((event: { data: Reply }) => void) | null = null;

  postMessage(message: Command & { id: number }): void {
    void reply(message).then((data) => this.onmessage?.({ data }));
  }

  terminate(): void {
    // There is no thread to stop.
  }
}
