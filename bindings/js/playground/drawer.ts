// Hands drawings to a worker. Only the latest request matters.

import type { Answer } from "../js/engine.js";
import type { Failure } from "../js/error.js";
import type { DrawOptions } from "../types/draw.js";
import { byId } from "./dom.js";

export interface Job {
  text: string;
  options: DrawOptions;
}

export type Outcome = Answer | { error: Failure };

/** How long an outdated drawing may go on, in milliseconds. Stopping it costs the start of a new worker. */
const PATIENCE = 600;

const script = URL.createObjectURL(new Blob([byId("worker", HTMLScriptElement).text], { type: "text/javascript" }));

export class Drawer {
  private worker?: Worker;
  private isBusy = false;
  private timer?: number;
  private latest?: { job: Job; isSent: boolean; resolve(outcome?: Outcome): void };

  /** Gives nothing if a later request has overtaken this one. */
  draw(job: Job): Promise<Outcome | undefined> {
    this.latest?.resolve();
    return new Promise((resolve) => {
      this.latest = { job, isSent: false, resolve };
      if (!this.isBusy) this.send();
      else {
        this.timer ??= window.setTimeout(() => {
          this.stop();
          this.send();
        }, PATIENCE);
      }
    });
  }

  private send(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.isBusy = this.latest !== undefined;
    if (!this.latest) return;
    this.worker ??= this.start();
    this.worker.postMessage(this.latest.job);
    this.latest.isSent = true;
  }

  private start(): Worker {
    const worker = new Worker(script);
    worker.onmessage = ({ data }: MessageEvent<Outcome>): void => {
      this.receive(data);
    };
    worker.onerror = ({ message }): void => {
      this.stop();
      this.receive({ error: { kind: "layout", message: `the engine could not run: ${message}` } });
    };
    return worker;
  }

  private stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }

  private receive(outcome: Outcome): void {
    if (this.latest?.isSent) {
      this.latest.resolve(outcome);
      this.latest = undefined;
    }
    this.send();
  }
}
