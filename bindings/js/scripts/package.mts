// Fills `build/package` with what is published. The files of `lib` have the names that they have in elkjs.

import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

import type { BuildOptions } from "esbuild";

import { bundle } from "./bundle.mjs";

const FOLDER = "build/package";

/** A script that works as a CommonJS module, and in a page, where it defines `ELK`. */
async function universal(entry: string, options: BuildOptions = {}): Promise<string> {
  const script = await bundle(`js/entries/${entry}.ts`, { format: "iife", globalName: "entry", ...options });
  return `(function () {
${script}
var ELK = entry.default;
if (typeof module === "object" && module.exports) module.exports = ELK;
else if (typeof define === "function" && define.amd) define(function () { return ELK; });
else globalThis.ELK = ELK;
})();
`;
}

async function worker(minify: boolean): Promise<string> {
  const script = await bundle("js/entries/worker.ts", { format: "iife", globalName: "entry", minify });
  return `(function () {\n${script}\nif (typeof module === "object" && module.exports) module.exports = entry;\n})();\n`;
}

const drawApart: BuildOptions["plugins"] = [
  {
    name: "draw apart",
    setup(bundler) {
      bundler.onResolve({ filter: /^\.\/draw\.js$/ }, () => ({ path: "./draw.mjs", external: true }));
    },
  },
];

const files = {
  "elk.bundled.js": await universal("bundled"),
  "elk-api.js": await universal("api"),
  "elk-worker.js": await worker(false),
  "elk-worker.min.js": await worker(true),
  "main.mjs": await bundle("js/entries/main.ts", {
    format: "esm",
    plugins: drawApart,
    supported: { "dynamic-import": true },
  }),
  "main.js": `"use strict";
module.exports = require("./elk.bundled.js");
module.exports.draw = function draw(text, options) { return require("./draw.js").draw(text, options); };
`,
  "draw.js": await bundle("js/entries/draw.ts", { format: "cjs" }),
  "draw.mjs": await bundle("js/entries/draw.ts", { format: "esm" }),
  "draw.d.mts": `export * from "./draw.js";\n`,
  "elk-worker.min.d.ts": `export * from "./elk-worker.js";\n`,
};

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER);
cpSync("types", `${FOLDER}/lib`, { recursive: true });
for (const [name, text] of Object.entries(files)) writeFileSync(`${FOLDER}/lib/${name}`, text);
for (const licence of ["LICENSE-MIT", "LICENSE-APACHE"]) cpSync(`../../${licence}`, `${FOLDER}/${licence}`);
cpSync("node_modules/fflate/LICENSE", `${FOLDER}/LICENSE-fflate`);
cpSync("../../docs/javascript.md", `${FOLDER}/README.md`);
const manifest = JSON.parse(readFileSync("package.json", "utf8")) as object;
writeFileSync(
  `${FOLDER}/package.json`,
  JSON.stringify({ ...manifest, scripts: undefined, devDependencies: undefined }, null, 2),
);
