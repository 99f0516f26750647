// The elements of a graph as callers really write them, and as the engine gets and returns them.

import type { ElkPoint, LayoutOptions } from "../../types/elk-api.js";

export type Id = string | number;

export interface Section {
  id?: string;
  startPoint: ElkPoint;
  bendPoints?: ElkPoint[];
  endPoint: ElkPoint;
  incomingShape?: Id;
  outgoingShape?: Id;
}

/** A node, port, label or edge. */
export interface Element extends Partial<ElkPoint> {
  id?: Id;
  width?: number;
  height?: number;
  text?: string;
  layoutOptions?: LayoutOptions;
  properties?: unknown;
  labels?: Element[];
  ports?: Element[];
  children?: Element[];
  edges?: Element[];
  sources?: Id[];
  targets?: Id[];
  source?: Id;
  sourcePort?: Id;
  target?: Id;
  targetPort?: Id;
  container?: Id;
  sections?: Section[];
  junctionPoints?: ElkPoint[];
  logging?: { name: string; logs?: string[]; executionTime?: number };
  /** In the root of a result, what the engine has recorded of its graph. */
  $orthopipe?: LayoutOptions;
  /** In a copy, the number of its `Original`. The engine returns the fields that it does not know. */
  original?: number;
}

/** The caller's element behind a copy. */
export interface Original {
  element: Element;
  /** With the inherited ones. */
  options: LayoutOptions;
  /** Whether it is a label that the caller has placed. */
  stays?: boolean;
  /** Of an edge, the node that lists it, and the two ends that the copy joins. */
  listedIn?: Element;
  ends?: [Id, Id];
}

/** `root` and all the nodes in it, parents first. */
export function nodesOf(root: Element): Element[] {
  const nodes = [root];
  for (const node of nodes) for (const child of node.children ?? []) nodes.push(child);
  return nodes;
}

/** The least size with which the engine gets a box. It would measure one of no size, and find no side at a smaller one. */
export const SPECK = 0.1;

/** The engine counts in thousandths of a pixel. */
export const UNIT = 0.001;
