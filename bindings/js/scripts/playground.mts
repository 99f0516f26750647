// Writes the playground, as one file, to the path given.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";

import { bundle } from "./bundle.mjs";

const EXAMPLES: [title: string, file: string, preset?: string][] = [
  ["Groups (Mermaid)", "gallery/architecture.mmd"],
  ["Flowchart (Mermaid)", "gallery/flowchart.mmd"],
  ["States (DOT)", "gallery/states.dot"],
  ["Classes (DOT)", "gallery/classes.dot"],
  ["Tables (DOT)", "gallery/tables.dot"],
  ["Circuit (ELK JSON)", "gallery/circuit.json"],
  ["Network (GraphML)", "network.graphml"],
  ["Edge list (CSV)", "routes.csv"],
  ["Fixed boxes (ELK JSON)", "floorplan.json", "route"],
];

const examples = EXAMPLES.map(([title, file, preset = "auto"]) => {
  return { title, text: readFileSync(`../../examples/${file}`, "utf8"), name: basename(file), preset, layout: "" };
});

const parts: Record<string, string> = {
  STYLE: readFileSync("playground/page.css", "utf8"),
  WORKER: await bundle("playground/worker.ts", { minify: true }),
  SCRIPT: await bundle("playground/page.ts", { minify: true, define: { EXAMPLES: JSON.stringify(examples) } }),
};

const [target = "build/playground.html"] = process.argv.slice(2);
mkdirSync(dirname(target), { recursive: true });
writeFileSync(
  target,
  readFileSync("playground/page.html", "utf8").replace(/\/\*([A-Z]+)\*\//g, (_, name: string) => parts[name] ?? ""),
);
