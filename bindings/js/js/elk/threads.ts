// The workers of browsers and of Node behind one interface. Node's modules are not imported, so that bundlers need
// not know of them.

import type { ElkWorker } from "../../types/elk-api.js";

export interface AnyWorker extends ElkWorker {
  onmessage?: ((event: { data: unknown }) => void) | null;
  addEventListener?(event: "error", listener: (event: { message?: string }) => void): void;
  on?(event: "message" | "error" | "exit", listener: (value: unknown) => void): void;
  ref?(): void;
  unref?(): void;
}

/** Absent in a browser. */
export const nodeProcess = (globalThis as { process?: Partial<NodeJS.Process> }).process;

export function startWorker(url: string | URL): AnyWorker | undefined {
  if (typeof Worker === "function") return new Worker(url) as AnyWorker;
  if (!nodeProcess?.getBuiltinModule) return undefined;
  const address = String(url);
  const file = address.startsWith("file:")
    ? new URL(address)
    : nodeProcess.getBuiltinModule("node:path").resolve(address);
  // A worker would inherit flags such as `--input-type`, which are not meant for a file.
  return new (nodeProcess.getBuiltinModule("node:worker_threads").Worker)(file, { execArgv: [] });
}

export function listen(
  worker: AnyWorker,
  onMessage: (data: unknown) => void,
  onFailure: (cause: string) => void,
): void {
  if (worker.on) {
    worker.on("message", onMessage);
    worker.on("error", (error) => {
      onFailure(String(error));
    });
    worker.on("exit", () => {
      onFailure("it has stopped");
    });
    return;
  }
  worker.onmessage = (event): void => {
    onMessage(event.data);
  };
  worker.addEventListener?.("error", (event) => {
    onFailure(event.message ?? "its script could not be loaded");
  });
}
