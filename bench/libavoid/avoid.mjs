// @ts-check
/** Routes a graph with libavoid (the WebAssembly build `libavoid-js`), with its crossing penalty and nudging on. */

import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

/** @typedef {import("./elk.mjs").Point} Point */
/** @typedef {import("./elk.mjs").Box} Box */
/** @typedef {import("./elk.mjs").Graph} Graph */
/** @typedef {import("libavoid-js").Avoid} Avoid */
/** @typedef {import("libavoid-js").ShapeRef} Shape */

/**
 * libavoid has no free ends, so they are modelled: by one shared pin in the `centre`, by a shared pin on each of
 * the four `sides`, or by `spread` pins that take one edge each.
 * @typedef {"centre" | "sides" | "spread"} Pins
 */
/** @type {Pins[]} */
export const PINS = ["centre", "sides", "spread"];

/** The same as the defaults of `orthopipe connect`. */
const [CROSSING_PENALTY, BEND_PENALTY, SPACING] = [400, 150, 12];
/** Small enough to leave a gap of the usual spacing open. */
const BUFFER = 4;
const PIN_CLASS = 1;

/** Loads the library from `node_modules` or from `NODE_PATH`. @returns {Promise<Avoid>} */
export async function load() {
  const folders = createRequire(import.meta.url).resolve.paths("libavoid-js") ?? [];
  const entry = folders.map((folder) => join(folder, "libavoid-js/dist/index-node.mjs")).find(existsSync);
  if (!entry) throw new Error("libavoid-js is missing: run `npm install --prefix bench/libavoid`");
  const { AvoidLib } = await import(pathToFileURL(entry).href);
  await AvoidLib.load();
  return AvoidLib.getInstance();
}

/**
 * @param {Avoid} avoid
 * @param {Graph} graph
 * @param {Pins} pins
 * @returns {Graph} the graph with a section for each edge
 */
export function route(avoid, graph, pins) {
  const router = new avoid.Router(avoid.RouterFlag.OrthogonalRouting);
  router.setRoutingParameter(avoid.RoutingParameter.crossingPenalty, CROSSING_PENALTY);
  router.setRoutingParameter(avoid.RoutingParameter.segmentPenalty, BEND_PENALTY);
  router.setRoutingParameter(avoid.RoutingParameter.idealNudgingDistance, SPACING);
  router.setRoutingParameter(avoid.RoutingParameter.shapeBufferDistance, BUFFER);
  router.setRoutingOption(avoid.RoutingOption.nudgeOrthogonalSegmentsConnectedToShapes, pins !== "spread");
  router.setRoutingOption(avoid.RoutingOption.nudgeOrthogonalTouchingColinearSegments, true);

  /** @type {Map<string, number>} */
  const degrees = new Map();
  for (const id of graph.edges.flatMap((edge) => [edge.sources[0], edge.targets[0]])) {
    degrees.set(id, (degrees.get(id) ?? 0) + 1);
  }
  const nodes = new Map(graph.children.map((box) => [box.id, { box, shape: router.addShape(box) }]));
  nodes.forEach(({ shape }, id) => addPins(avoid, shape, pins, degrees.get(id) ?? 0));
  const connected = graph.edges.map((edge) => {
    const [source, target] = [nodes.get(edge.sources[0]), nodes.get(edge.targets[0])];
    if (!source || !target) throw new Error(`edge ${edge.id} does not join two nodes`);
    const [from, to] = [source, target].map(({ shape }) => ({ shape, pin: PIN_CLASS }));
    return { edge, source, target, connector: router.addConnector(from, to) };
  });
  router.processTransaction();

  const edges = connected.map(({ edge, source, target, connector }) => {
    const whole = connector.displayRoute().map(({ x, y }) => ({ x, y }));
    const points = fromBorder(fromBorder(whole, source.box).reverse(), target.box).reverse();
    const [startPoint, endPoint] = [points[0], points[points.length - 1]];
    return { ...edge, sections: [{ id: `${edge.id}-route`, startPoint, bendPoints: points.slice(1, -1), endPoint }] };
  });
  router.delete();
  return { ...graph, edges };
}

/** @type {(avoid: Avoid, shape: Shape, pins: Pins, degree: number) => void} */
function addPins(avoid, shape, pins, degree) {
  if (pins === "centre") {
    shape.addPin({ classId: PIN_CLASS, x: 0.5, y: 0.5 });
    return;
  }
  const { ConnDirUp, ConnDirDown, ConnDirLeft, ConnDirRight } = avoid.ConnDirFlag;
  const count = pins === "sides" ? 1 : Math.ceil(degree / 2) | 1;
  for (let rank = 1; rank <= count; rank++) {
    const at = rank / (count + 1);
    const places = [[at, 0, ConnDirUp], [at, 1, ConnDirDown], [0, at, ConnDirLeft], [1, at, ConnDirRight]];
    for (const [x, y, directions] of places) {
      shape.addPin({ classId: PIN_CLASS, x, y, directions }).setExclusive(pins === "spread");
    }
  }
}

/** Cuts off the start of a route that lies in `box`, so that no bend there counts. @type {(points: Point[], box: Box) => Point[]} */
function fromBorder(points, box) {
  /** @type {(point: Point) => Point} */
  const clamped = ({ x, y }) => ({
    x: Math.min(Math.max(x, box.x), box.x + box.width),
    y: Math.min(Math.max(y, box.y), box.y + box.height),
  });
  const outside = points.findIndex((point) => clamped(point).x !== point.x || clamped(point).y !== point.y);
  return outside < 1 ? points : [clamped(points[outside]), ...points.slice(outside)];
}
