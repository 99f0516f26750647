// ELK leaves a port with a fixed position exactly there, and callers paint their pins accordingly. The engine wants
// each on the border of its box and in a place of its own.

import type { ElkPoint, LayoutOptions } from "../../types/elk-api.js";
import { type Element, type Id, UNIT, nodesOf } from "./elements.js";
import { constant } from "./options.js";

export function hasFixedPorts(options: LayoutOptions = {}): boolean {
  return constant(options, "portConstraints") === "FIXED_POS";
}

/** Writers give the ports that they have not placed the position 0, 0. */
function isPlaced({ x = 0, y = 0 }: Element): boolean {
  return x !== 0 || y !== 0;
}

/** Of the ports that are fixed to one spot, keeps the first, and gives it the edges and labels of the others. */
export function joinTwins(graph: Element): void {
  const nodes = nodesOf(graph);
  const heirs = new Map<string, { node?: Id; port?: Id }>();
  for (const node of nodes) {
    if (!hasFixedPorts(node.layoutOptions)) continue;
    const firsts = new Map<string, Element>();
    const twins = new Set<Element>();
    for (const port of node.ports?.filter(isPlaced) ?? []) {
      const spot = String([port.x, port.y, port.width, port.height]);
      const first = firsts.get(spot) ?? port;
      firsts.set(spot, first);
      if (first === port) continue;
      twins.add(port);
      heirs.set(String(port.id), { node: node.id, port: first.id });
      first.labels?.push(...(port.labels ?? []));
    }
    node.ports = node.ports?.filter((port) => !twins.has(port));
  }
  const heirOf = (port: Id, node?: Id): Id => {
    const heir = heirs.get(String(port));
    return (node === undefined || node === heir?.node ? heir?.port : undefined) ?? port;
  };
  for (const edge of heirs.size > 0 ? nodes.flatMap((node) => node.edges ?? []) : []) {
    edge.sources &&= edge.sources.map((id) => heirOf(id));
    edge.targets &&= edge.targets.map((id) => heirOf(id));
    edge.sourcePort &&= heirOf(edge.sourcePort, edge.source);
    edge.targetPort &&= heirOf(edge.targetPort, edge.target);
  }
}

/** The way from where a port of `box` was `drawn` back to where it was `asked` for, if that leads straight in or out. */
export function wayBack(asked: Element, drawn: Element, box: Element): ElkPoint | undefined {
  const way = { x: Number(asked.x) - Number(drawn.x), y: Number(asked.y) - Number(drawn.y) };
  const standsOff = (at: "x" | "y", side: "width" | "height"): boolean =>
    Number(drawn[at]) + Number(drawn[side]) < UNIT || Number(drawn[at]) > Number(box[side]) - UNIT;
  if (!isPlaced(asked)) return undefined;
  if (standsOff("x", "width") && Math.abs(way.y) < UNIT) return { x: way.x || 0, y: 0 };
  if (standsOff("y", "height") && Math.abs(way.x) < UNIT) return { x: 0, y: way.y || 0 };
  return undefined;
}
