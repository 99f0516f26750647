// Times the package beside elkjs, in one process and warm, on folders of ELK JSON. See docs/javascript.md.

import { readFileSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join, resolve } from "node:path";

import type { ElkConstructor, ElkNode } from "../types/elk-api.js";

const ROUNDS = Number(process.env.ROUNDS ?? 3);

/** The task of both: orthogonal edges across all levels, with the spacing that is our default. */
const layoutOptions: Record<string, string> = {
  "elk.algorithm": "layered",
  "elk.hierarchyHandling": "INCLUDE_CHILDREN",
};
for (const kind of ["nodeNode", "edgeNode", "edgeEdge"]) {
  layoutOptions[`elk.spacing.${kind}`] = layoutOptions[`elk.layered.spacing.${kind}BetweenLayers`] = "12";
}

const load = createRequire(resolve("package.json"));
const engines = ["elkjs", "./build/package"].map((name) => new (load(name) as ElkConstructor)());

/** The CPU seconds of each engine, or NaN where it fails. The clock would also count the machine's other work. */
async function secondsFor(text: string): Promise<number[]> {
  const seconds: number[] = [];
  for (const engine of engines) {
    const [graph, before] = [JSON.parse(text) as ElkNode, process.cpuUsage()];
    const succeeded = await engine.layout(graph, { layoutOptions }).then(Boolean, () => false);
    const { user, system } = process.cpuUsage(before);
    seconds.push(succeeded ? (user + system) / 1e6 : NaN);
  }
  return seconds;
}

console.log("| Set | Graphs | elkjs, s | orthopipe, s | Ratio | Median ratio | Failures of elkjs | Of orthopipe |");
console.log("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
for (const folder of process.argv.slice(2)) {
  const texts = readdirSync(folder)
    .filter((name) => name.endsWith(".json"))
    .map((name) => readFileSync(join(folder, name), "utf8"));
  const best = texts.map(() => ({ theirs: Infinity, ours: Infinity }));
  // Taking the best round leaves out the first, in which both are still being compiled.
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, times] of best.entries()) {
      const [theirs = NaN, ours = NaN] = await secondsFor(texts[at] ?? "");
      Object.assign(times, { theirs: Math.min(times.theirs, theirs), ours: Math.min(times.ours, ours) });
    }
  }
  const drawn = best.filter(({ theirs, ours }) => theirs + ours > 0);
  const sum = (who: "theirs" | "ours"): number => drawn.reduce((total, times) => total + times[who], 0);
  const failures = (who: "theirs" | "ours"): number => best.filter((times) => Number.isNaN(times[who])).length;
  const median = drawn.map(({ theirs, ours }) => ours / theirs).sort((a, b) => a - b)[drawn.length >> 1] ?? NaN;
  const figures = [sum("theirs"), sum("ours"), sum("ours") / sum("theirs"), median].map((figure) => figure.toFixed(2));
  console.log(`| ${[basename(folder), texts.length, ...figures, failures("theirs"), failures("ours")].join(" | ")} |`);
}
