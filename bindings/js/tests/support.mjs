// The installed package, graphs, and what the tests ask of a drawing.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

export const project = process.env.PROJECT;
export const load = createRequire(join(project, "index.js"));
export const inPackage = (file) => join(project, "node_modules/orthopipe", file);
export const inCheckout = (file) => fileURLToPath(new URL(`../../../${file}`, import.meta.url));
export const example = (name) => readFileSync(inCheckout(`examples/${name}`), "utf8");

/** Runs a script of this name and text in the project, and gives its output. */
export function runInProject(name, text) {
  writeFileSync(join(project, name), text);
  return execFileSync(process.execPath, [name], { cwd: project, encoding: "utf8", timeout: 120_000 }).trim();
}

export function commandLine(args, input) {
  return execFileSync(process.env.ORTHOPIPE, args, { input, encoding: "utf8", stdio: "pipe" });
}

const folders = process.env.PATH.split(delimiter);
const executablePath = folders.map((folder) => join(folder, "chromium")).find(existsSync);

/** The options of a test that needs Chromium. */
export const inChromium = { skip: !executablePath && process.env.CI !== "true" && "Chromium is missing" };

/** A page without network, whose errors fail the test. */
export async function openPage(test, options = {}) {
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  const page = await (await browser.newContext({ offline: true, ...options })).newPage();
  const errors = [];
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  test.after(async () => {
    await browser.close();
    assert.deepEqual(errors, []);
  });
  return page;
}

export const box = (id, more) => ({ id, width: 40, height: 30, ...more });

/** `"a>b b>c"` gives two edges. */
export const edges = (pairs) =>
  pairs.split(" ").map((pair) => ({ id: pair, sources: [pair.split(">")[0]], targets: [pair.split(">")[1]] }));

export function flat(pairs, more) {
  return { id: "root", children: [...new Set(pairs.split(/[ >]/))].map((id) => box(id)), edges: edges(pairs), ...more };
}

export function nested() {
  const label = (text) => [{ text, width: 30, height: 12 }];
  const inner = { id: "inner", children: [box("c", { ports: [{ id: "c.out", width: 4, height: 4 }] }), box("d")] };
  return {
    id: "root",
    children: [box("a"), { id: "outer", labels: label("outer"), children: [box("b"), inner] }, box("e")],
    edges: edges("a>b b>c c.out>d c.out>e").map((edge) => ({ ...edge, labels: label(edge.id) })),
  };
}

/** Every node and port by its id, with its corner counted from the root's. */
export function placed(parent, corner = { x: 0, y: 0 }, found = { [parent.id]: { ...parent, ...corner } }) {
  for (const shape of [...(parent.children ?? []), ...(parent.ports ?? [])]) {
    found[shape.id] = { ...shape, x: corner.x + shape.x, y: corner.y + shape.y };
    placed(shape, found[shape.id], found);
  }
  return found;
}

export const pointsOf = (section) => [section.startPoint, ...(section.bendPoints ?? []), section.endPoint];

/** How far `point` is outside `area`; negative inside. */
export const beyond = ({ x, y }, area) =>
  Math.max(area.x - x, x - area.x - area.width, area.y - y, y - area.y - area.height);

/** Each route is orthogonal, joins the borders of its ends, and keeps out of every box. */
export function assertSound(graph) {
  const shapes = placed(graph);
  const boxes = Object.values(shapes).filter((shape) => !shape.children?.length);
  for (const edge of Object.values(shapes).flatMap((parent) => parent.edges ?? [])) {
    assert.ok(edge.sections.length > 0, edge.id);
    for (const section of edge.sections) {
      const origin = shapes[edge.container];
      const points = pointsOf(section).map(({ x, y }) => ({ x: x + origin.x, y: y + origin.y }));
      assert.ok(Math.abs(beyond(points[0], shapes[section.incomingShape])) < 0.11, `${edge.id} starts astray`);
      assert.ok(Math.abs(beyond(points.at(-1), shapes[section.outgoingShape])) < 0.11, `${edge.id} ends astray`);
      points.slice(1).forEach((to, at) => {
        const from = points[at];
        assert.ok((from.x === to.x) !== (from.y === to.y), `${edge.id} is slanted`);
        const nearest = (area, axis, side) =>
          [from[axis], to[axis], area[axis] + area[side] / 2].sort((a, b) => a - b)[1];
        for (const area of boxes) {
          const point = { x: nearest(area, "x", "width"), y: nearest(area, "y", "height") };
          assert.ok(beyond(point, area) > -0.11, `${edge.id} runs through ${area.id}`);
        }
      });
    }
  }
  for (const shape of boxes) assert.ok(beyond(shape, shapes[graph.id]) <= 0, `${shape.id} is outside the root`);
}

/** A seeded graph of `count` boxes of odd sizes, connected, with half as many edges again. */
export function randomGraph(seed, count) {
  let state = seed + 1;
  const below = (bound) => (state = (state * 48271) % 2147483647) % bound;
  const children = Array.from({ length: count }, (_, at) =>
    box(`n${at}`, { width: 24 + below(900) / 7, height: 20 + below(200) / 7 }),
  );
  const pairs = children.slice(1).map((_, at) => `n${below(at + 1)}>n${at + 1}`);
  while (pairs.length < count * 1.5) pairs.push(`n${below(count)}>n${below(count)}`);
  return { id: "root", children, edges: edges([...new Set(pairs)].join(" ")) };
}

/** The mean distance that the boxes of `before` have moved, apart from a shift of them all. */
export function drift(before, after) {
  const moves = Object.keys(before).map((id) => [after[id].x - before[id].x, after[id].y - before[id].y]);
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const [x, y] = [0, 1].map((axis) => mean(moves.map((move) => move[axis])));
  return mean(moves.map((move) => Math.hypot(move[0] - x, move[1] - y)));
}
