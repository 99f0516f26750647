// The class that callers construct.

import type {
  ELKConstructorArguments,
  ElkLayoutAlgorithmDescription,
  ElkLayoutArguments,
  ElkLayoutCategoryDescription,
  ElkLayoutOptionDescription,
  ElkNode,
  ElkWorker,
  LayoutOptions,
} from "../../types/elk-api.js";
import { OrthopipeError } from "../error.js";
import type { Command, Reply } from "./service.js";
import { type AnyWorker, listen, startWorker } from "./threads.js";

export class Client {
  /** As in elkjs, whose types make an ES module under Node write `new ELK.default()`. */
  static get default(): typeof Client {
    return this;
  }

  defaultLayoutOptions: LayoutOptions;
  private readonly worker: AnyWorker;
  private readonly isLocal: boolean;
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private sent = 0;
  /** Why the worker no longer answers. */
  private ended?: string;

  /** `local` makes what answers if no worker is asked for, or none can be had. */
  constructor(
    { defaultLayoutOptions = {}, workerUrl, workerFactory }: ELKConstructorArguments = {},
    local?: () => ElkWorker,
  ) {
    this.defaultLayoutOptions = defaultLayoutOptions;
    const asked = workerFactory?.(workerUrl) ?? (workerUrl ? startWorker(workerUrl) : undefined);
    const worker = asked ?? local?.();
    if (typeof worker?.postMessage !== "function") {
      throw new TypeError("this entry needs a `workerUrl`, or a `workerFactory` that returns a worker");
    }
    if (workerUrl && !asked) console.warn("orthopipe: there are no workers here, so layouts run on the calling thread");
    [this.worker, this.isLocal] = [worker, !asked];
    listen(
      worker,
      (reply) => {
        this.receive(reply as Reply);
      },
      (cause) => {
        this.end(`the worker failed: ${cause}`);
      },
    );
    this.worker.unref?.();
  }

  async layout(graph: ElkNode, args: ElkLayoutArguments = {}): Promise<ElkNode> {
    const { layoutOptions = this.defaultLayoutOptions, logging, measureExecutionTime, previous, onWarning } = args;
    const reply = await this.ask({
      cmd: "layout",
      graph,
      layoutOptions,
      previous,
      options: { logging, measureExecutionTime },
    });
    for (const warning of reply.warnings ?? []) onWarning?.(warning);
    return reply.data as ElkNode;
  }

  async knownLayoutAlgorithms(): Promise<ElkLayoutAlgorithmDescription[]> {
    return (await this.ask({ cmd: "algorithms" })).data as ElkLayoutAlgorithmDescription[];
  }

  async knownLayoutCategories(): Promise<ElkLayoutCategoryDescription[]> {
    return (await this.ask({ cmd: "categories" })).data as ElkLayoutCategoryDescription[];
  }

  async knownLayoutOptions(): Promise<ElkLayoutOptionDescription[]> {
    return (await this.ask({ cmd: "options" })).data as ElkLayoutOptionDescription[];
  }

  terminateWorker(): void {
    if (this.isLocal) return;
    this.end("the worker was terminated");
    this.worker.terminate?.();
  }

  private async ask(command: Command): Promise<Reply> {
    if (this.ended) throw new OrthopipeError({ kind: "layout", message: this.ended });
    const id = this.sent++;
    const reply = await new Promise<Reply>((resolve) => {
      this.worker.postMessage({ ...command, id });
      this.waiting.set(id, resolve);
      // Node stays alive for a worker only while that has work.
      this.worker.ref?.();
    });
    if (reply.error) throw new OrthopipeError(reply.error);
    return reply;
  }

  private receive(reply: Reply): void {
    this.waiting.get(reply.id)?.(reply);
    this.waiting.delete(reply.id);
    if (this.waiting.size === 0) this.worker.unref?.();
  }

  private end(message: string): void {
    this.ended ??= message;
    for (const id of [...this.waiting.keys()]) this.receive({ id, error: { kind: "layout", message } });
  }
}
