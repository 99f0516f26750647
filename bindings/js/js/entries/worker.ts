// `lib/elk-worker.js`: answers messages if it runs as a worker, and otherwise only offers a stand-in for one.

import { type Command, reply } from "../elk/service.js";
import { nodeProcess } from "../elk/threads.js";

export { LocalWorker as Worker } from "../elk/service.js";

/** A worker of the caller's own may get other messages too. */
function answer(message: unknown, port: { postMessage(reply: unknown): void }): void {
  if (typeof message !== "object" || message === null || !("cmd" in message)) return;
  void reply(message as Command & { id: number }).then((data) => {
    port.postMessage(data);
  });
}

const isEntryOfNode = typeof module === "object" && module.id === ".";
const parent = isEntryOfNode ? nodeProcess?.getBuiltinModule?.("node:worker_threads").parentPort : undefined;
if (parent) {
  parent.on("message", (message) => {
    answer(message, parent);
  });
} else if (typeof document === "undefined" && typeof self === "object" && "postMessage" in self) {
  self.addEventListener("message", (event) => {
    answer(event.data, self);
  });
}
