// @ts-check
/** Routes the same fixed boxes with `orthopipe draw --preset route` and with libavoid, and prints both results. */

import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { runInNewContext } from "node:vm";

import { PINS, load, route } from "./avoid.mjs";
import { scene } from "./elk.mjs";

/** @typedef {import("./elk.mjs").Graph} Graph */

const USAGE = `usage: node bench/libavoid/compare.mjs [OPTIONS] [FILE.json...]

Each file is flat ELK JSON with positions and without ports; its routes are ignored.
  --boxes N        add a generated scene of N boxes
  --pins KIND      how libavoid's ends are modelled: ${PINS.join(", ")}; may be repeated (default: all)
  --limit SECONDS  end the comparison when one run of libavoid takes longer (default: 300)
  --orthopipe BIN  the program (default: target/release/orthopipe)
  --out DIR        where inputs and drawings go (default: target/libavoid)

orthopipe's time is that of its whole process on one thread, without the cache; libavoid's is that of routing alone.`;

const { values: options, positionals: files } = parseArgs({
  allowPositionals: true,
  options: {
    boxes: { type: "string" },
    pins: { type: "string", multiple: true },
    limit: { type: "string" },
    orthopipe: { type: "string" },
    out: { type: "string" },
    help: { type: "boolean" },
  },
});
const [program, out] = [options.orthopipe ?? "target/release/orthopipe", options.out ?? "target/libavoid"];
const limit = Number(options.limit ?? 300);

/** @type {(...words: string[]) => import("node:child_process").SpawnSyncReturns<string>} */
function orthopipe(...words) {
  const env = { ...process.env, RAYON_NUM_THREADS: "1" };
  const result = spawnSync(program, words, { encoding: "utf8", env, maxBuffer: 2 ** 30 });
  if (result.error) throw result.error;
  return result;
}

/** Writes `graphs` into a folder of `out`. @type {(folder: string, graphs: Map<string, Graph>) => string[]} */
function save(folder, graphs) {
  mkdirSync(join(out, folder), { recursive: true });
  graphs.forEach((graph, name) => writeFileSync(join(out, folder, name), JSON.stringify(graph)));
  return [...graphs.keys()].map((name) => join(out, folder, name));
}

/** @template T @param {() => T} work @returns {[T, number]} its result, and the seconds that it took */
function timed(work) {
  const start = performance.now();
  return [work(), (performance.now() - start) / 1000];
}

/** Prints a row of sums. @type {(tool: string, drawings: string[], seconds: number) => void} */
function report(tool, drawings, seconds) {
  /** @type {Record<string, number>[]} */
  const metrics = drawings.map((file) => JSON.parse(orthopipe("metrics", "--json", file).stdout));
  const sums = ["crossings", "bends", "length"].map((key) => metrics.reduce((sum, one) => sum + one[key], 0));
  const valid = drawings.filter((file) => orthopipe("check", file).status === 0).length;
  console.log(`| ${tool} | ${valid} of ${drawings.length} | ${sums.map(Math.round).join(" | ")} | ${seconds.toFixed(2)} |`);
}

const isKnown = (options.pins ?? []).every((pins) => PINS.some((known) => known === pins));
if (options.help || !isKnown || !(limit > 0) || !(files.length > 0 || Number(options.boxes) > 0)) {
  console.error(USAGE);
  process.exit(options.help ? 0 : 2);
}
/** @type {Map<string, Graph>} */
const graphs = new Map(files.map((file) => [basename(file), JSON.parse(readFileSync(file, "utf8"))]));
if (graphs.size < files.length) throw new Error("two files have the same name");
if (options.boxes) graphs.set(`scene-${options.boxes}.json`, scene(Number(options.boxes)));
graphs.forEach((graph) => graph.edges.forEach((edge) => delete edge.sections));
const [avoid, inputs] = [await load(), save("inputs", graphs)];

const flags = ["--preset", "route", "--no-cache", "--to", "elk", "--out-dir", join(out, "orthopipe")];
const [drawn, seconds] = timed(() => orthopipe("draw", ...inputs, ...flags));
if (drawn.status !== 0) throw new Error(drawn.stderr);
console.log("| Router | Valid | Crossings | Bends | Length | Seconds |\n| --- | ---: | ---: | ---: | ---: | ---: |");
report("orthopipe", [...graphs.keys()].map((name) => join(out, "orthopipe", name)), seconds);
for (const pins of PINS.filter((pins) => options.pins?.includes(pins) ?? true)) {
  const tool = `libavoid (WebAssembly), ${pins} pins`;
  const work = () => new Map([...graphs].map(([name, graph]) => [name, route(avoid, graph, pins)]));
  try {
    const [routed, seconds] = timed(() => runInNewContext("work()", { work }, { timeout: Math.ceil(limit * 1000) }));
    report(tool, save(`libavoid-${pins}`, routed), seconds);
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    // The module cannot be used again once it has been interrupted.
    console.log(`| ${tool} | | | | | over ${limit} |`);
    break;
  }
}
