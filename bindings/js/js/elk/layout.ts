// One layout, from the caller's graph and back into it.

import packed from "built:layout.wasm.gz";

import type { LayoutOptions } from "../../types/elk-api.js";
import { Engine, jsonOf } from "../engine.js";
import { OrthopipeError, badInput } from "../error.js";
import { apply } from "./apply.js";
import { checkGraph } from "./check.js";
import { Copy } from "./copy.js";
import type { Element } from "./elements.js";
import { type Plan, ownOptions, planOf } from "./options.js";
import { drawnPart, recordOf } from "./previous.js";
import { Task } from "./repeat.js";

const engine = new Engine(packed);

/** Returns the warnings. If it fails, `graph` is as it was. */
export async function layOut(graph: Element, layoutOptions?: LayoutOptions, previous?: Element): Promise<string[]> {
  checkGraph(graph, "the graph", true);
  if (previous) checkGraph(previous, "`previous`", false);
  const warnings = await layOutContents(graph, planOf(ownOptions({ layoutOptions }), ownOptions(graph)), previous);
  // The root has no box for its labels to stand at.
  for (const label of graph.labels ?? []) Object.assign(label, { x: label.x ?? 0, y: label.y ?? 0 });
  return warnings;
}

async function layOutContents(graph: Element, plan: Plan, previous?: Element): Promise<string[]> {
  const copy = new Copy(graph, plan, plan.usesPositions);
  if (copy.graph.children?.length === 0 && copy.graph.edges?.length === 0) {
    apply({ ...copy.graph, width: 0, height: 0 }, copy.originals);
    return [];
  }
  const earlier = previous ?? (plan.isInteractive && !plan.usesPositions ? graph : undefined);
  const followed = earlier && new Copy(earlier, plan, true);
  const task = new Task(copy, graph, plan.settings);
  if (followed && task.hasResult(followed, earlier.$orthopipe)) {
    task.repeat(followed);
    graph.$orthopipe = { ...earlier.$orthopipe };
    return [];
  }

  const hints = followed && drawnPart(followed, recordOf(earlier));
  const request = { name: "graph", to: "elk", settings: plan.settings };
  const answer = await engine.run(request, jsonOf(copy.graph), hints && jsonOf(hints)).catch(withoutPlace);
  const drawing = JSON.parse(answer.text) as Element;
  apply(drawing, copy.originals);
  graph.$orthopipe = { ...recordOf(drawing), ...task.record() };
  return [...plan.warnings, ...copy.warnings, ...answer.warnings];
}

/** A line and a column of a copy would tell the caller nothing. */
function withoutPlace(error: unknown): never {
  if (!(error instanceof OrthopipeError && error.reason)) throw error;
  throw badInput(error.message.startsWith("previous:") ? `in \`previous\`: ${error.reason}` : error.reason);
}
