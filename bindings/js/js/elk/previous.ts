// What a result records of itself, and how the engine gets it back as the drawing to stay close to.

import type { LayoutOptions } from "../../types/elk-api.js";
import type { Copy } from "./copy.js";
import { type Element, nodesOf } from "./elements.js";
import { OWN_PREFIX } from "./known.js";
import { filtered, merged, ownOptions } from "./options.js";

/** A drawing does not show whether a box has grown or its node has changed. By these the engine tells. */
const RECORDED = ["fingerprint", "delta", "constrained", "kept"].map((name) => OWN_PREFIX + name);

/** The engine writes its record among the root's options. In a result it stands apart, so as not to be taken for any. */
export function recordOf(drawing: Element): LayoutOptions {
  return filtered(merged(drawing.$orthopipe ?? ownOptions(drawing)), (key) => RECORDED.includes(key));
}

/** Leaves in the copy of a drawing the nodes that have a position and the edges between them; gives nothing if there are none. */
export function drawnPart({ graph: copy }: Copy, record: LayoutOptions): Element | undefined {
  for (const parent of nodesOf(copy)) {
    parent.children = parent.children?.filter((child) => child.x !== undefined && child.y !== undefined);
  }
  const nodes = nodesOf(copy);
  const ends = new Set(nodes.flatMap((node) => [node, ...(node.ports ?? [])]).map((end) => String(end.id)));
  const isBetweenThem = (edge: Element): boolean =>
    ends.has(String(edge.sources?.[0] ?? edge.source)) && ends.has(String(edge.targets?.[0] ?? edge.target));
  for (const parent of nodes) parent.edges = parent.edges?.filter(isBetweenThem);
  return nodes.length > 1 ? { ...copy, layoutOptions: merged(copy.layoutOptions, record) } : undefined;
}
