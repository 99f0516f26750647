// elk_layout.cjs OUT_FOLDER GRAPH.json...: ELK Layered with orthogonal edges, at a spacing of 12, across all levels.
const fs = require("node:fs");
const path = require("node:path");
const Elk = require("elkjs");

const layoutOptions = {
  "elk.algorithm": "layered",
  "elk.edgeRouting": "ORTHOGONAL",
  "elk.spacing.nodeNode": 12,
  "elk.spacing.edgeNode": 12,
  "elk.spacing.edgeEdge": 12,
  "elk.layered.spacing.nodeNodeBetweenLayers": 12,
  "elk.layered.spacing.edgeNodeBetweenLayers": 12,
  "elk.layered.spacing.edgeEdgeBetweenLayers": 12,
};

/**
 * Lets the JIT compile ELK before anything is timed.
 * @param {Elk} elk
 */
async function warmUp(elk) {
  for (let size = 31; size <= 40; size++) {
    const children = Array.from({ length: size }, (_, at) => ({ id: `n${at}`, width: 40, height: 38 }));
    const edges = children.map(({ id }, at) => ({ id: `e${at}`, sources: [id], targets: [`n${(at * at + 1) % size}`] }));
    await elk.layout({ id: "root", children, edges }, { layoutOptions });
  }
}

/**
 * @param {string} folder
 * @param {string[]} files
 */
async function main(folder, files) {
  const elk = new Elk();
  if (files.length > 0) await warmUp(elk);
  for (const file of files) {
    const graph = JSON.parse(fs.readFileSync(file, "utf8"));
    const options = { ...layoutOptions, "elk.direction": graph.layoutOptions?.["elk.direction"] ?? "DOWN" };
    if (graph.children.some((child) => child.children)) options["elk.hierarchyHandling"] = "INCLUDE_CHILDREN";
    const began = process.hrtime.bigint();
    const drawing = await elk.layout(graph, { layoutOptions: options });
    drawing.seconds = Number(process.hrtime.bigint() - began) / 1e9;
    fs.writeFileSync(path.join(folder, path.basename(file)), JSON.stringify(drawing));
  }
}

main(process.argv[2], process.argv.slice(3)).catch((error) => {
  console.error(String(error));
  process.exitCode = 1;
});
