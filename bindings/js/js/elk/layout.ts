// One layout, from the caller's graph and back into it.

import packed from "built:layout.wasm.gz";

import type { LayoutOptions } from "../../types/elk-api.js";
import { Engine } from "../engine.js";
import { OrthopipeError, badInput } from "../error.js";
import { apply } from "./apply.js";
import { Copy, ownOptions } from "./copy.js";
import type { Element } from "./elements.js";
import { type Plan, merged, planOf } from "./options.js";

const engine = new Engine(packed);

/** Returns the warnings. If it fails, `graph` is as it was. */
export async function layOut(graph: Element, options?: LayoutOptions, previous?: Element): Promise<string[]> {
  const plan = planOf(merged(options), ownOptions(asGraph(graph, "the graph")));
  const copy = new Copy(graph, plan, plan.usesPositions);
  if (copy.graph.children?.length === 0 && copy.graph.edges?.length === 0) {
    apply({ ...copy.graph, width: 0, height: 0 }, copy.originals);
    return [];
  }
  const earlier = previous ?? (plan.isInteractive && !plan.usesPositions ? graph : undefined);
  const request = { name: "graph", to: "elk", settings: plan.settings };
  try {
    const answer = await engine.run(request, JSON.stringify(copy.graph), earlier && drawnPart(earlier, plan));
    apply(JSON.parse(answer.text) as Element, copy.originals);
    return [...plan.warnings, ...copy.warnings, ...answer.warnings];
  } catch (error) {
    // A line and a column of the copy would tell the caller nothing.
    throw error instanceof OrthopipeError && error.reason ? badInput(error.reason) : error;
  }
}

function asGraph(graph: unknown, role: string): Element {
  if (typeof graph === "object" && graph !== null && !Array.isArray(graph)) return graph;
  throw badInput(`${role} must be an object with \`children\` and \`edges\``);
}

/** The nodes of `graph` that have a position and the edges between them, as JSON; nothing if there are none. */
function drawnPart(graph: Element, plan: Plan): string | undefined {
  const { graph: copy } = new Copy(asGraph(graph, "`previous`"), plan, true);
  const [ends, parents] = [new Set<string>(), [copy]];
  for (const parent of parents) {
    parent.children = parent.children?.filter((child) => child.x !== undefined && child.y !== undefined);
    for (const child of parent.children ?? []) {
      for (const end of [child, ...(child.ports ?? [])]) ends.add(String(end.id));
      parents.push(child);
    }
  }
  const isBetweenThem = (edge: Element): boolean =>
    ends.has(String(edge.sources?.[0] ?? edge.source)) && ends.has(String(edge.targets?.[0] ?? edge.target));
  for (const parent of parents) parent.edges = parent.edges?.filter(isBetweenThem);
  return ends.size > 0 ? JSON.stringify(copy) : undefined;
}
