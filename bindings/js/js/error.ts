import type { OrthopipeError as Declared } from "../types/elk-api.js";

/** An error as it leaves the engine or a worker. */
export interface Failure {
  kind: Declared["kind"];
  message: string;
  /** The message without the file and the place. */
  reason?: string;
  line?: number | null;
  column?: number | null;
}

export class OrthopipeError extends Error implements Declared {
  override readonly name = "OrthopipeError";
  readonly kind: Failure["kind"];
  declare readonly reason?: string;
  declare readonly line?: number;
  declare readonly column?: number;

  constructor({ kind, message, reason, line, column }: Failure) {
    super(message);
    this.kind = kind;
    Object.assign(this, reason && { reason }, line && { line, column });
  }
}

export function badInput(message: string): OrthopipeError {
  return new OrthopipeError({ kind: "input", message });
}

/** What survives `postMessage`, which drops the fields of an error. */
export function failureOf(error: unknown): Failure {
  if (!(error instanceof OrthopipeError)) return { kind: "layout", message: String(error) };
  const { kind, message, reason, line, column } = error;
  return { kind, message, reason, line, column };
}
