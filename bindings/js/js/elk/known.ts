// The algorithms and options that have an effect.

import type {
  ElkLayoutAlgorithmDescription,
  ElkLayoutCategoryDescription,
  ElkLayoutOptionDescription,
} from "../../types/elk-api.js";

export const ELK_PREFIX = "org.eclipse.elk.";
export const OWN_PREFIX = "orthopipe.";

export type Target = "PARENTS" | "NODES" | "EDGES" | "PORTS" | "LABELS";

type Option = [id: string, type: string, targets: Target[], description: string];

export const ELK_OPTIONS: Option[] = [
  ["algorithm", "STRING", ["PARENTS"], "The kind of layout."],
  ["direction", "ENUM", ["PARENTS"], "The way in which edges flow: RIGHT, DOWN, LEFT or UP."],
  ["padding", "OBJECT", ["PARENTS"], "The room between a parent's border and its content."],
  ["aspectRatio", "DOUBLE", ["PARENTS"], "The width over the height that components are packed towards."],
  ["randomSeed", "INT", ["PARENTS"], "Picks one of many equally good drawings."],
  ["interactive", "BOOLEAN", ["PARENTS"], "Stays close to the positions that the graph has."],
  ["spacing.nodeNode", "DOUBLE", ["PARENTS"], "The least distance between boxes side by side."],
  ["spacing.edgeEdge", "DOUBLE", ["PARENTS"], "The least distance between edges."],
  ["layered.spacing.nodeNodeBetweenLayers", "DOUBLE", ["PARENTS"], "The least distance between boxes along the flow."],
  [
    "layered.spacing.edgeEdgeBetweenLayers",
    "DOUBLE",
    ["PARENTS"],
    "The least distance between edges, if it is larger.",
  ],
  ["layered.spacing.baseValue", "DOUBLE", ["PARENTS"], "The distance between boxes, and twice that between edges."],
  ["layered.mergeEdges", "BOOLEAN", ["PARENTS"], "Lets edges that share an end run together."],
  ["layered.considerModelOrder.strategy", "ENUM", ["PARENTS"], "Keeps the given order where that costs no crossing."],
  ["layered.crossingMinimization.forceNodeModelOrder", "BOOLEAN", ["PARENTS"], "Keeps the given order in each layer."],
  ["partitioning.activate", "BOOLEAN", ["PARENTS", "NODES"], "Puts each partition wholly before the next."],
  ["partitioning.partition", "INT", ["NODES"], "The partition of a node."],
  ["layered.layering.layerConstraint", "ENUM", ["NODES"], "Puts a node into the FIRST or LAST layer."],
  ["layered.considerModelOrder.noModelOrder", "BOOLEAN", ["NODES"], "Frees a node from the given order."],
  ["stress.fixed", "BOOLEAN", ["NODES"], "Keeps a node at its `x` and `y`."],
  ["noLayout", "BOOLEAN", ["NODES", "EDGES", "PORTS", "LABELS"], "Leaves an element and its edges as they are."],
  ["json.shapeCoords", "ENUM", ["PARENTS"], "What boxes, ports and their labels count from: PARENT or ROOT."],
  ["json.edgeCoords", "ENUM", ["PARENTS"], "What edges count from: CONTAINER, PARENT or ROOT."],
  ["position", "OBJECT", ["NODES"], "The position of a box under the algorithm `fixed`."],
  ["nodeSize.constraints", "ENUMSET", ["NODES"], "What a box grows for: NODE_LABELS and MINIMUM_SIZE."],
  ["nodeSize.minimum", "OBJECT", ["NODES"], "The least size of a box or a group."],
  ["portConstraints", "ENUM", ["NODES"], "FREE, FIXED_SIDE, FIXED_ORDER, FIXED_RATIO or FIXED_POS."],
  ["portLabels.placement", "ENUMSET", ["NODES"], "Whether the labels of ports stand INSIDE or OUTSIDE the box."],
  ["nodeLabels.placement", "ENUMSET", ["NODES", "LABELS"], "Where the labels of a node stand."],
  ["edgeLabels.placement", "ENUM", ["LABELS"], "Where the label of an edge stands: CENTER, HEAD or TAIL."],
  ["port.side", "ENUM", ["PORTS"], "The side of a port: NORTH, EAST, SOUTH or WEST."],
  ["port.index", "INT", ["PORTS"], "The place of a port in the clockwise order."],
  ["port.anchor", "OBJECT", ["PORTS"], "The point of a port at which edges end."],
  ["port.borderOffset", "DOUBLE", ["PORTS"], "How far a port stands off its box."],
];

const OWN_OPTIONS: Option[] = [
  ["preset", "STRING", ["PARENTS"], "The pipeline: auto, fast, best, route, force, hybrid1 or hybrid2."],
  ["with", "STRING", ["PARENTS"], "The placer; `planar` gives the compact layout, whatever the direction."],
  ["keepSizes", "BOOLEAN", ["PARENTS"], "If false, a box grows where that straightens or spreads its edges."],
  ["delta", "DOUBLE", ["PARENTS"], "The least distance between any two things, where no other is asked for."],
  ["stability", "DOUBLE", ["PARENTS"], "How closely a previous drawing is followed."],
  ["pin", "BOOLEAN", ["NODES"], "Keeps a node at its `x` and `y`."],
  ["constraints", "STRING", ["PARENTS"], "Rows, columns and orders of nodes, as JSON."],
  ["crossingWeight", "DOUBLE", ["PARENTS"], "Multiplies the price of a crossing."],
  ["bendWeight", "DOUBLE", ["PARENTS"], "Multiplies the price of a bend."],
];

/** What takes the place of an algorithm of ELK. */
export const STYLES = {
  flow: "Layers along a direction, with orthogonal edges.",
  compact: "Drawn as the compact orthogonal layout, which has no direction.",
  fixed: "Boxes stay where they are, and edges are routed round them.",
  spread: "Boxes keep their arrangement, and are moved apart and together as their edges need.",
};

export const ALGORITHMS = new Map<string, keyof typeof STYLES>([
  ["layered", "flow"],
  ["mrtree", "flow"],
  ["fixed", "fixed"],
  ["sporeOverlap", "spread"],
  ["sporeCompaction", "spread"],
  ...["force", "stress", "radial", "disco", "box", "rectpacking", "random"].map((id) => [id, "compact"] as const),
]);

const CATEGORY = `${ELK_PREFIX}orthogonal`;

export function knownOptions(): ElkLayoutOptionDescription[] {
  const described = (prefix: string, options: Option[]): ElkLayoutOptionDescription[] =>
    options.map(([name, type, targets, description]) => {
      const group = name.split(".").slice(0, -1).join(".");
      return { id: prefix + name, name, description, group, type, targets: [...targets] };
    });
  return [...described(ELK_PREFIX, ELK_OPTIONS), ...described(OWN_PREFIX, OWN_OPTIONS)];
}

export function knownAlgorithms(): ElkLayoutAlgorithmDescription[] {
  return Array.from(ALGORITHMS, ([name, style]) => ({
    id: ELK_PREFIX + name,
    name,
    description: STYLES[style],
    category: CATEGORY,
    knownOptions: knownOptions().flatMap((option) => option.id ?? []),
    supportedFeatures: ["SELF_LOOPS", "MULTI_EDGES", "EDGE_LABELS", "PORTS", "COMPOUND", "CLUSTERS", "DISCONNECTED"],
  }));
}

export function knownCategories(): ElkLayoutCategoryDescription[] {
  const knownLayouters = Array.from(ALGORITHMS.keys(), (name) => ELK_PREFIX + name);
  return [
    { id: CATEGORY, name: "Orthogonal", description: "Edges of horizontal and vertical segments.", knownLayouters },
  ];
}
