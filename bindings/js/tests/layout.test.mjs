import assert from "node:assert/strict";
import { test } from "node:test";

import RealELK from "elkjs";

import {
  assertSound,
  beyond,
  box,
  commandLine,
  drift,
  edges,
  example,
  flat,
  load,
  nested,
  placed,
  pointsOf,
  randomGraph,
} from "./support.mjs";

const ELK = load("orthopipe");
const elk = new ELK();
const layout = (graph, layoutOptions, more) => elk.layout(graph, { layoutOptions, ...more });

const withoutRecord = (graph) => ({ ...graph, $orthopipe: undefined });

function flow(from, to) {
  const sides = {
    RIGHT: to.x - from.x - from.width,
    LEFT: from.x - to.x - to.width,
    DOWN: to.y - from.y - from.height,
    UP: from.y - to.y - to.height,
  };
  return Object.keys(sides)
    .filter((side) => sides[side] > 0)
    .join();
}

test("the result has the fields that elkjs gives, in the caller's own objects", async () => {
  const fields = (value) =>
    typeof value !== "object"
      ? typeof value
      : Object.fromEntries(
          Object.entries(value)
            .filter(([key]) => !["$H", "$orthopipe", "bendPoints", "junctionPoints"].includes(key))
            .map(([key, inner]) => [key, typeof inner === "string" ? inner : fields(inner)]),
        );
  const [graph, options] = [nested(), { "elk.hierarchyHandling": "INCLUDE_CHILDREN" }];
  const [child, edge] = [graph.children[1].children[0], graph.edges[0]];
  assert.equal(await layout(graph, options), graph);
  assert.ok(graph.children[1].children[0] === child && graph.edges[0] === edge);
  assert.deepEqual(fields(graph), fields(await new RealELK().layout(nested(), { layoutOptions: options })));
  assert.deepEqual(
    graph.edges.map(({ container }) => container),
    ["root", "outer", "inner", "root"],
  );
  assertSound(graph);
});

test("fields of the caller's own stay, whatever they hold", async () => {
  const graph = flat("a>b");
  const own = { paint() {}, graph, big: 1n, attributes: [1], groups: 3, properties: { graph } };
  [graph, graph.children[0], graph.edges[0]].forEach((element) => Object.assign(element, own));
  await layout(graph, { "elk.direction": undefined });
  for (const element of [graph, graph.children[0], graph.edges[0]]) {
    Object.keys(own).forEach((key) => assert.equal(element[key], own[key]));
    assert.equal(element.layoutOptions, undefined);
  }
});

test("the flow is to the right, unless the root, the call or the constructor says otherwise, in that order", async () => {
  const flowOf = async (engine, ofRoot, ofCall) =>
    flow(...(await engine.layout(flat("a>b", { layoutOptions: ofRoot }), { layoutOptions: ofCall })).children);
  const upwards = new ELK({ defaultLayoutOptions: { "org.eclipse.elk.direction": "UP" } });
  assert.equal(await flowOf(elk), "RIGHT");
  assert.equal(await flowOf(upwards), "UP");
  assert.equal(await flowOf(upwards, undefined, { direction: "LEFT" }), "LEFT");
  assert.equal(await flowOf(upwards, { "elk.direction": "DOWN" }, { direction: "LEFT" }), "DOWN");
  assert.equal(await flowOf(upwards, undefined, {}), "RIGHT");
  assert.equal(await flowOf(elk, { "elk.algorithm": "mrtree" }), "DOWN");
});

test("the options of a call reach the nodes, ports and groups", async () => {
  const graph = await layout(nested(), {
    "elk.portConstraints": "FIXED_SIDE",
    "elk.port.side": "SOUTH",
    "elk.padding": "[top=30,left=50,bottom=30,right=30]",
    "elk.layered.spacing.nodeNodeBetweenLayers": 70,
  });
  const { a, b, c, d, inner, "c.out": port } = placed(graph);
  assert.equal(port.y, c.y + c.height);
  assert.ok(a.x >= 50 && c.x - inner.x >= 50 && b.x > a.x && d.x - c.x - c.width >= 70);
});

test("boxes keep exactly their size, even tiny ones and those with crowded sides", async () => {
  const fan = flat(Array.from({ length: 14 }, (_, at) => `hub>n${at}`).join(" "));
  const tiny = {
    ...flat("a>b b>c"),
    children: [box("a", { width: 5, height: 5 }), box("b", { width: 0, height: 0 }), box("c")],
  };
  for (const layoutOptions of [
    {},
    { "elk.direction": "DOWN", "spacing.baseValue": "40" },
    { "orthopipe.with": "planar" },
  ]) {
    for (const asked of [fan, tiny, ...[1, 2, 3, 4].map((seed) => randomGraph(seed, 25))]) {
      const graph = await layout(structuredClone(asked), layoutOptions);
      const isKept = ({ width, height }, at) =>
        width === asked.children[at].width && height === asked.children[at].height;
      assert.ok(graph.children.every(isKept));
      assertSound(graph);
    }
  }
  const [crowded] = (await layout(structuredClone(fan))).children;
  assert.deepEqual([crowded.width, crowded.height], [40, 30]);
  const [hub] = (await layout(fan, { "orthopipe.keepSizes": "false" })).children;
  assert.ok(hub.width * hub.height > 40 * 30);
});

test("a box grows for ports that do not fit", async () => {
  const ports = [1, 2, 3, 4, 5].map((at) => ({
    id: `p${at}`,
    width: 10,
    height: 10,
    layoutOptions: { "port.side": "EAST" },
  }));
  const [node] = (await layout({ id: "root", children: [box("a", { ports })] }, { portConstraints: "FIXED_SIDE" }))
    .children;
  assert.ok(node.width === 40 && node.height >= 50);
});

test("fixed ports stay, also inside their box or on one spot, and edges reach them", async () => {
  const ports = [
    ["in", 3, 10],
    ["twin", 3, 10],
    ["out", 45, 15],
    ["top", 20, 0],
  ].map(([id, x, y]) => ({ id, x, y, width: 0, height: 0 }));
  const children = [box("a"), box("b", { ports: structuredClone(ports) }), box("c")];
  const graph = await layout({ id: "root", children, edges: edges("a>twin out>c") }, { portConstraints: "FIXED_POS" });
  const { twin, out } = placed(graph);
  assert.deepEqual(children[1].ports, ports);
  assert.deepEqual(graph.edges[0].sections[0].endPoint, { x: twin.x, y: twin.y });
  assert.deepEqual(graph.edges[1].sections[0].startPoint, { x: out.x, y: out.y });
});

test("edges that share a port have junction points, which a later layout clears", async () => {
  const graph = flat("a>b a>c", { edges: edges("p>b p>c") });
  graph.children[0].ports = [{ id: "p" }];
  await layout(graph);
  const [junction, ...others] = graph.edges.flatMap((edge) => edge.junctionPoints ?? []);
  assert.ok(
    graph.edges.some((edge) => edge.sections[0].bendPoints?.some(({ x, y }) => x === junction.x && y === junction.y)),
  );
  assert.deepEqual(others, []);
  graph.edges[1].sources = ["b"];
  await layout(graph);
  assert.ok(graph.edges.every((edge) => !("junctionPoints" in edge)));
});

test("laying out a result again changes nothing", async () => {
  const graph = await layout(nested());
  assert.deepEqual(withoutRecord(await layout(structuredClone(graph))), withoutRecord(graph));
});

test("coordinates can count from the root or from the parent", async () => {
  const usual = await layout(nested());
  const shapes = placed(usual);
  for (const edgeCoords of ["ROOT", "PARENT"]) {
    const graph = await layout(nested(), { "json.shapeCoords": "ROOT", "json.edgeCoords": edgeCoords });
    const [c] = graph.children[1].children[1].children;
    assert.deepEqual([c.x, c.y, c.ports[0].x], [shapes.c.x, shapes.c.y, shapes["c.out"].x]);
    assert.equal(graph.edges[2].sections[0].endPoint.x, usual.edges[2].sections[0].endPoint.x + shapes.inner.x);
    assert.equal(graph.edges[2].labels[0].y, usual.edges[2].labels[0].y + shapes.inner.y);
  }
});

test("old edges, hyperedges, loops, numbers as ids and repeated ids are laid out", async () => {
  const graph = await layout({
    id: "top",
    children: [box(1, { ports: [{ id: "p" }] }), box("root"), box("c")],
    edges: [
      { id: "e", source: 1, sourcePort: "p", target: "root" },
      { id: "e", sources: ["p"], targets: ["root", "c"] },
      { id: 7, sources: ["c"], targets: ["c"] },
    ],
  });
  assertSound(graph);
  assert.deepEqual(
    graph.edges.map(({ sections }) => sections.map((section) => section.outgoingShape)),
    [["root"], ["root", "c"], ["c"]],
  );
  assert.deepEqual([graph.children[0].id, graph.edges[0].source], [1, 1]);
  const [first, last] = (await layout({ ...flat("a>b"), children: [box("a"), box("a"), box("b")] })).children;
  assert.notEqual(first.y, last.y);
  assert.deepEqual(await layout({ id: "empty" }), { id: "empty", x: 0, y: 0, width: 0, height: 0 });
});

test("labels keep their size; one that the caller placed stays, and the others are centred", async () => {
  const labels = [
    { text: "wide", width: 60, height: 10 },
    { text: "above", x: 3, y: -14, width: 30, height: 12 },
  ];
  await layout({ id: "root", children: [box("a", { labels })] });
  assert.deepEqual(
    labels.map(({ x, y, width, height }) => [x, y, width, height]),
    [
      [-10, 10, 60, 10],
      [3, -14, 30, 12],
    ],
  );
});

test("an option's value may be an array or an object, and one of ELK's that makes no sense is overlooked", async () => {
  const graph = flat("a>b b>c");
  graph.children[0].labels = [{ text: "above", width: 30, height: 10 }];
  const { a, b, c } = placed(
    await layout(graph, {
      "elk.nodeLabels.placement": ["OUTSIDE", "V_TOP", "H_CENTER"],
      "elk.padding": { top: 5, left: 50 },
      "orthopipe.constraints": [{ column: ["b", "c"] }],
      "elk.randomSeed": 0.5,
      "elk.aspectRatio": Infinity,
    }),
  );
  assert.deepEqual([a.labels[0].y < 0, a.x, b.x], [true, 50, c.x]);
});

test("a text that was cut inside an emoji is laid out, and stays as it is", async () => {
  const text = "\\ud83d 🙂🙂".slice(0, -1);
  const children = [box(text, { labels: [{ text }] }), box("b")];
  assertSound(await layout({ id: "root", children, edges: [{ id: text, sources: [text], targets: ["b"] }] }));
  assert.deepEqual([children[0].id, children[0].labels[0].text], [text, text]);
});

test("a box of next to no size keeps it, a port of the root has none, and a label of the root has a position", async () => {
  const graph = flat("a>b", { ports: [{ id: "p" }], labels: [{ text: "title" }], edges: edges("p>a a>b") });
  Object.assign(graph.children[1], { width: 1e-7, height: 0.01 });
  const { b, p } = placed(await layout(graph));
  assert.deepEqual([b.width, b.height, p.width, p.height], [1e-7, 0.01, 0, 0]);
  assert.deepEqual(graph.labels, [{ text: "title", x: 0, y: 0 }]);
});

test("what has `noLayout` is left as it is, with its content and its edges", async () => {
  const layoutOptions = { "elk.noLayout": "true" };
  const note = { id: "note", x: 300, y: 300, layoutOptions, children: [box("in", { ports: [{ id: "p" }] })] };
  const apart = [
    ...edges("a>note p>b"),
    { id: "old", source: "in", target: "a" },
    { ...edges("b>a")[0], layoutOptions },
  ];
  const graph = flat("a>b");
  graph.children.push(structuredClone(note));
  graph.edges.push(...structuredClone(apart));
  const [{ children, edges: routed }, without] = [await layout(graph), await layout(flat("a>b"))];
  assert.deepEqual(
    [children, routed],
    [
      [...without.children, note],
      [...without.edges, ...apart],
    ],
  );
});

test("the compact layout has no flow", async () => {
  const ring = "a>b b>c c>d d>e e>f a>g g>h h>f";
  const flowing = await layout(flat(ring));
  for (const options of [{ "orthopipe.with": "planar" }, { "elk.algorithm": "stress", "elk.direction": "RIGHT" }]) {
    const compact = await layout(flat(ring), options);
    assertSound(compact);
    assert.ok(compact.width < flowing.width * 0.8);
  }
});

test("edges are routed round fixed boxes", async () => {
  for (const options of [{ "orthopipe.preset": "route" }, { "elk.algorithm": "fixed" }]) {
    const children = [0, 100.12345, 200].map((x, at) => box("abc"[at], { x, y: 50 }));
    const graph = await layout({ id: "root", children: structuredClone(children), edges: edges("a>c") }, options);
    assert.deepEqual(graph.children, children);
    assertSound(graph);
    assert.ok(pointsOf(graph.edges[0].sections[0]).every((point) => beyond(point, children[1]) > 0));
  }
});

test("pins, constraints and layer constraints hold", async () => {
  const graph = flat("a>b b>c a>d d>e f>c");
  Object.assign(graph.children[0], { x: 0, y: 5, layoutOptions: { "orthopipe.pin": "true" } });
  graph.children[5].layoutOptions = { "elk.layered.layering.layerConstraint": "FIRST" };
  const { a, c, e, f, b } = placed(await layout(graph, { "orthopipe.constraints": '[{ "column": ["c", "e"] }]' }));
  assert.deepEqual([a.x, a.y, c.x, f.x < b.x], [0, 5, e.x, true]);
});

test("every preset that places boxes gives a sound drawing of its own", async () => {
  const drawings = new Set();
  for (const preset of ["auto", "fast", "best", "force"]) {
    const graph = await layout(randomGraph(9, 30), { "orthopipe.preset": preset });
    assertSound(graph);
    drawings.add(JSON.stringify(graph));
  }
  assert.equal(drawings.size, 4);
});

test("a previous drawing is kept to, also as the graph's own positions", async () => {
  const edited = (graph) => ({
    ...graph,
    children: [box("new"), ...graph.children],
    edges: [...graph.edges, ...edges("n3>new")],
  });
  const moved = { afresh: 0, edited: 0, interactive: 0, unchanged: 0 };
  for (const seed of [5, 6, 7, 8]) {
    // These options give a drawing that a fresh layout does not come to.
    const previous = await layout(randomGraph(seed, 24), { "elk.randomSeed": "7", "orthopipe.preset": "fast" });
    const driftOf = async (...args) => drift(placed(previous), placed(await layout(...args)));
    moved.afresh += await driftOf(edited(randomGraph(seed, 24)));
    moved.edited += await driftOf(edited(randomGraph(seed, 24)), {}, { previous });
    moved.interactive += await driftOf(edited(structuredClone(previous)), { "elk.interactive": "true" });
    moved.unchanged += await driftOf(randomGraph(seed, 24), {}, { previous });
  }
  assert.ok(moved.edited < moved.afresh * 0.6 && moved.unchanged < moved.afresh / 10, JSON.stringify(moved));
  assert.equal(moved.interactive, moved.edited);
  assertSound(await layout(flat("a>b"), { "elk.interactive": "true" }));
});

test("an unchanged graph gets its previous drawing again, whatever the preset, also one that was stored", async () => {
  const decorated = () => {
    const graph = randomGraph(4, 16);
    graph.edges.forEach((edge, at) => (edge.labels = at % 3 ? [] : [{ text: "label", width: 30, height: 12 }]));
    graph.edges[1].targets.push("n9");
    graph.children.push({ id: "group", children: graph.children.splice(10) });
    return graph;
  };
  for (const make of [decorated, nested, () => JSON.parse(example("gallery/circuit.json"))]) {
    for (const options of [{}, { "orthopipe.keepSizes": "false" }, { "elk.spacing.nodeNode": "30" }]) {
      const first = await layout(make(), { ...options, "elk.randomSeed": "7", "orthopipe.preset": "fast" });
      const [previous, warnings] = [Object.freeze(JSON.parse(JSON.stringify(first))), []];
      const again = await layout(make(), options, { previous, onWarning: (text) => warnings.push(text) });
      assert.deepEqual(withoutRecord(again), withoutRecord(first));
      assert.doesNotMatch(warnings.join(), /repeat an id/);
    }
  }
  const [previous, shrunk] = [await layout(flat("a>b a>c")), flat("a>b a>c")];
  shrunk.children[0].width = 20;
  assert.equal((await layout(shrunk, {}, { previous })).children[0].width, 20);
  previous.children[0].width = 1e12;
  await assert.rejects(layout(shrunk, {}, { previous }), { kind: "input", message: /^in `previous`: .*width/ });
});

test("a result with placed labels and fixed ports is repeated, unless it or the graph was touched", async () => {
  const make = (labelX = 3) => {
    const graph = randomGraph(2, 14);
    for (const node of graph.children) {
      node.labels = [{ text: "above", x: labelX, y: -14, width: 30, height: 12 }];
      node.ports = [{ id: `${node.id}.out`, x: node.width - 2, y: 10, width: 0, height: 0 }];
    }
    graph.edges.forEach((edge) => (edge.sources[0] += ".out"));
    return graph;
  };
  const options = { "elk.portConstraints": "FIXED_POS" };
  const previous = await layout(make(), options);
  const again = await layout(make(), options, { previous });
  assert.deepEqual(again, previous);
  assert.notEqual(again.edges[0].sections, previous.edges[0].sections);
  assert.equal((await layout(make(4), options, { previous })).children[0].labels[0].x, 4);
  assert.equal((await layout({ ...make(), id: "other" }, options, { previous })).edges[0].container, "other");
  previous.children[0].y += 500;
  const {
    children,
    edges: [edge],
  } = await layout(make(), options, { previous });
  assert.ok(Math.abs(edge.sections[0].startPoint.y - children[0].y - 10) < 0.01);
});

test("the command line's check accepts the drawing of a circuit", async () => {
  const graph = await layout(JSON.parse(example("gallery/circuit.json")));
  assertSound(graph);
  commandLine(["check", "-"], JSON.stringify(graph));
});

test("bad input is rejected with its cause, leaves the graph alone, and harms no later layout", async () => {
  const ownChild = box("a");
  ownChild.children = [ownChild];
  const cases = [
    [undefined, {}, "input", /must be an object/],
    [{ id: "root", children: {} }, {}, "input", /`children` of "root" must be an array/],
    [{ id: "root", children: [{ width: 1 }] }, {}, "input", /a node in "root" has no `id`/],
    [flat("a>b", { edges: edges("a>ghost") }), {}, "input", /^unknown end point "ghost"[^\n]*$/],
    [flat("a>b", { edges: [{ id: "e", sources: ["a"] }] }), {}, "input", /edge "e" needs/],
    [{ id: "root", children: [box("a", { width: 1e12 })] }, {}, "input", /width/],
    [flat("a>b", { edges: [{ id: "e", source: "a", target: null }] }), {}, "input", /edge "e" needs/],
    [flat("a>b", { edges: edges("a>b").map(Object.freeze) }), {}, "input", /"a>b" is frozen/],
    [ownChild, {}, "input", /node "a" is in the graph twice/],
    [flat("a>b"), { "elk.padding": ownChild }, "option", /`elk.padding` must be text or plain data/],
    [flat("a>b"), { "elk.algorithm": "magic" }, "option", /unknown layout algorithm `magic`/],
    [flat("a>b"), { "orthopipe.detla": "3" }, "option", /did you mean `delta`/],
    [flat("a>b"), { "orthopipe.solver": "highs" }, "option", /this build lacks/],
    [flat("a>b"), { "orthopipe.preset": "route" }, "layout", /position/],
  ];
  for (const [graph, options, kind, message] of cases) {
    const before = structuredClone(graph);
    await assert.rejects(layout(graph, options), { name: "OrthopipeError", kind, message });
    assert.deepEqual(graph, before);
  }
  assertSound(await layout(flat("a>b")));
});

test("what is not followed is told to those who ask", async () => {
  const warnings = [];
  const options = { "elk.layered.nodePlacement.strategy": "SIMPLE" };
  const graph = await layout(flat("a>b"), options, {
    logging: true,
    measureExecutionTime: true,
    onWarning: (text) => warnings.push(text),
  });
  assert.match(warnings.join(), /nodePlacement\.strategy/);
  assert.deepEqual([graph.logging.logs, typeof graph.logging.executionTime], [warnings, "number"]);
  assert.equal((await layout(graph)).logging, undefined);
});

test("the known algorithms all work, and the known options of ELK are elkjs's", async () => {
  const [algorithms, categories, options] = await Promise.all([
    elk.knownLayoutAlgorithms(),
    elk.knownLayoutCategories(),
    elk.knownLayoutOptions(),
  ]);
  assert.deepEqual(
    categories[0].knownLayouters,
    algorithms.map(({ id }) => id),
  );
  for (const { id } of algorithms) assertSound(await layout(await layout(flat("a>b b>c")), { "elk.algorithm": id }));
  const types = new Map((await new RealELK().knownLayoutOptions()).map(({ id, type }) => [id, type]));
  const ofElk = options.filter(({ id }) => id.startsWith("org.eclipse.elk."));
  assert.ok(ofElk.length > 20 && ofElk.length < options.length);
  for (const { id, type } of ofElk) assert.equal(type, types.get(id), id);
});

test("layouts that overlap in time do not mix", async () => {
  const graphs = () => [1, 2, 3, 4].map((seed) => randomGraph(seed, 8));
  const together = await Promise.all(graphs().map((graph) => new ELK().layout(graph)));
  for (const [at, graph] of graphs().entries()) assert.deepEqual(await layout(graph), together[at]);
});
