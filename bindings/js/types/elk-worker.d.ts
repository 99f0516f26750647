/** Answers as a worker would, but on the calling thread. */
export class Worker {
  onmessage: ((event: { data: unknown }) => void) | null;
  postMessage(message: unknown): void;
  terminate(): void;
}
