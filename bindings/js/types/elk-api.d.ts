/** Options by their id. Any tail of an id names it too: `elk.direction`, or just `direction`. */
export type LayoutOptions = Record<string, string>;

export interface ElkPoint {
  x: number;
  y: number;
}

export interface ElkGraphElement {
  id?: string;
  labels?: ElkLabel[];
  layoutOptions?: LayoutOptions;
}

/** `x` and `y` are the top left corner, counted from that of the parent. */
export interface ElkShape extends ElkGraphElement, Partial<ElkPoint> {
  width?: number;
  height?: number;
}

export interface ElkLabel extends ElkShape {
  text?: string;
}

export interface ElkPort extends ElkShape {
  id: string;
}

/** A box, or with children a group. The graph itself is one too. */
export interface ElkNode extends ElkShape {
  id: string;
  children?: ElkNode[];
  edges?: ElkExtendedEdge[];
  ports?: ElkPort[];
  /** In the root of a result: how a later layout tells that the graph is unchanged. Not in elkjs. */
  $orthopipe?: Record<string, string>;
}

export interface ElkEdge extends ElkGraphElement {
  id: string;
  /** The node from whose corner the edge's points and labels count. */
  container?: string;
  /** Where it parts from the edges that share a port with it. */
  junctionPoints?: ElkPoint[];
}

/** The older form of an edge. Its route comes back in `sections` all the same. */
export interface ElkPrimitiveEdge extends ElkEdge {
  source: string;
  target: string;
  sourcePort?: string;
  targetPort?: string;
  sourcePoint?: ElkPoint;
  targetPoint?: ElkPoint;
  bendPoints?: ElkPoint[];
}

export interface ElkExtendedEdge extends ElkEdge {
  /** Ids of nodes or ports. */
  sources: string[];
  targets: string[];
  sections?: ElkEdgeSection[];
}

/** The route from one source to one target. */
export interface ElkEdgeSection extends ElkGraphElement {
  id: string;
  startPoint: ElkPoint;
  /** Absent if the route is straight. */
  bendPoints?: ElkPoint[];
  endPoint: ElkPoint;
  incomingShape?: string;
  outgoingShape?: string;
  incomingSections?: string[];
  outgoingSections?: string[];
}

export interface ElkLayoutArguments {
  /** For every element that does not set them itself. They replace the constructor's `defaultLayoutOptions`. */
  layoutOptions?: LayoutOptions;
  /** Puts the warnings into the result's `logging.logs`. */
  logging?: boolean;
  /** Puts the seconds taken into the result's `logging.executionTime`. */
  measureExecutionTime?: boolean;
  /** The result for an earlier version of the graph, to stay close to. It is only read. Not in elkjs. */
  previous?: ElkNode;
  /** Is told what was ignored or could not be granted. Not in elkjs. */
  onWarning?: (warning: string) => void;
}

export interface ELKConstructorArguments {
  defaultLayoutOptions?: LayoutOptions;
  /** Has no effect: there is nothing to register. */
  algorithms?: string[];
  /** The address of `lib/elk-worker.min.js`. Layouts then run in a worker. */
  workerUrl?: string;
  workerFactory?: (url?: string) => ElkWorker;
}

/** A worker of a browser or of Node that runs `lib/elk-worker.min.js`. */
export interface ElkWorker {
  postMessage(message: unknown): void;
  terminate?(): unknown;
}

export interface ElkCommonDescription {
  id?: string;
  name?: string;
  description?: string;
}

export interface ElkLayoutAlgorithmDescription extends ElkCommonDescription {
  category?: string;
  knownOptions?: string[];
  supportedFeatures?: string[];
}

export interface ElkLayoutOptionDescription extends ElkCommonDescription {
  group?: string;
  type?: string;
  targets?: string[];
}

export interface ElkLayoutCategoryDescription extends ElkCommonDescription {
  knownLayouters?: string[];
}

export interface ELK {
  /** Writes positions and routes into `graph` and gives it back; with a worker, into a copy. */
  layout<Graph extends ElkNode>(
    graph: Graph,
    args?: ElkLayoutArguments,
  ): Promise<Omit<Graph, "children"> & ElkNode & { children?: (NonNullable<Graph["children"]>[number] & ElkNode)[] }>;
  knownLayoutAlgorithms(): Promise<ElkLayoutAlgorithmDescription[]>;
  knownLayoutCategories(): Promise<ElkLayoutCategoryDescription[]>;
  knownLayoutOptions(): Promise<ElkLayoutOptionDescription[]>;
  /** Stops the worker, if there is one. The layouts that it has not finished are rejected. */
  terminateWorker(): void;
}

/** What a promise of this package is rejected with. */
export interface OrthopipeError extends Error {
  name: "OrthopipeError";
  /** Whether the input is at fault, an option, or neither. */
  kind: "input" | "option" | "layout";
  /** The place in the text given to `draw`, from 1. */
  line?: number;
  column?: number;
}

export type ElkConstructor = new (args?: ELKConstructorArguments) => ELK;

declare const constructor: ElkConstructor;
export default constructor;
