import ELK, {
  type ELK as Engine,
  type ElkExtendedEdge,
  type ElkNode,
  type LayoutOptions,
} from "elkjs/lib/elk.bundled.js";
import Api, { type ElkPoint } from "elkjs/lib/elk-api";
import type { ElkPort } from "elkjs/lib/elk-api.d.ts";

export const port: ElkPort = { id: "p" };
const layoutOptions: LayoutOptions = { "elk.direction": "DOWN" };
const edges: ElkExtendedEdge[] = [{ id: "e", sources: ["a"], targets: ["a"] }];
const elk: Engine = new ELK({ defaultLayoutOptions: layoutOptions, algorithms: ["layered"] });

export const inWorker = new Api({ workerFactory: () => new Worker("elk-worker.min.js") });

export async function use(typed: ElkNode): Promise<unknown[]> {
  const graph = await elk.layout({ id: "root", children: [{ id: "a", colour: "red" }], edges }, { layoutOptions });
  const colour: string | undefined = graph.children?.[0].colour;
  const x: number | undefined = graph.children?.[0].x;
  const bends: ElkPoint[] | undefined = graph.edges[0].sections?.[0].bendPoints;
  const again: ElkNode = await elk.layout(typed, { previous: graph });
  // @ts-expect-error A graph has an id.
  await elk.layout({ children: [] });
  return [colour, x, bends, again, graph.width, graph.children?.map((child) => child.y)];
}
