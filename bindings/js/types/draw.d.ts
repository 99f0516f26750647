/** The content of a file. A `Blob` or a `File` is read, and a plain object is taken as JSON. */
export type Source = string | Uint8Array | ArrayBuffer | object;

export interface DrawOptions {
  /** The input's name in messages. Its extension is a hint at the format. */
  name?: string;
  /** The input's format, where it should not be recognised by content. */
  from?: "graphml" | "dot" | "gml" | "elk" | "mermaid" | "csv" | "node-link" | "praline" | "tglf";
  /** The output format; by default SVG. */
  to?: "svg" | "elk" | "drawio" | "graphml" | "dot" | "tglf" | "tikz";
  preset?: "auto" | "fast" | "best" | "force" | "hybrid1" | "hybrid2" | "route";
  /** A drawing of an earlier version of the graph, as SVG or ELK JSON, to stay close to. */
  previous?: Source;
  /** The stage after which to stop and show what there is. */
  until?: string;
  /** Is told what was ignored or could not be granted. */
  onWarning?: (warning: string) => void;
  /** Any option of the command line: `bendWeight` is `--bend-weight`, and `"nudge.delta"` that of one stage. */
  [option: string]: unknown;
}

/** Draws a graph in any input format, and gives the text of the picture. */
export function draw(text: Source, options?: DrawOptions): Promise<string>;
