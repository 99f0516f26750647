// Refuses a graph that cannot be copied, or written into. The engine checks the values.

import { badInput } from "../error.js";
import type { Element } from "./elements.js";

const isObject = (value: unknown): value is Element =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** `role` is what messages call the graph. */
export function checkGraph(graph: unknown, role: string, isWritten: boolean): void {
  if (!isObject(graph)) throw badInput(`${role} must be an object with \`children\` and \`edges\``);
  const nodes = new Set<Element>();
  const visit = (owner: Element, name: string): void => {
    if (isWritten && !Object.isExtensible(owner)) {
      throw badInput(`${name} is frozen, but \`layout\` writes into its graph; give it a \`structuredClone\``);
    }
    for (const key of ["children", "ports", "edges", "labels"] as const) {
      const list: unknown = owner[key] ?? [];
      if (!Array.isArray(list) || !Array.from(list).every(isObject)) {
        throw badInput(`\`${key}\` of ${name} must be an array of objects`);
      }
      for (const element of list as Element[]) {
        const hasId = typeof element.id === "string" || typeof element.id === "number";
        if (key === "children") {
          if (!hasId) throw badInput(`a node in ${name} has no \`id\``);
          if (nodes.has(element)) throw badInput(`node ${JSON.stringify(element.id)} is in ${role} twice`);
          nodes.add(element);
        }
        visit(element, hasId ? JSON.stringify(element.id) : `one of the ${key} of ${name}`);
      }
    }
  };
  visit(graph, typeof graph.id === "string" ? JSON.stringify(graph.id) : role);
}
