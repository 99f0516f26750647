// The entries of the package, in Node, through a bundler, and under TypeScript.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import { Worker } from "node:worker_threads";
import { gunzipSync, gzipSync } from "node:zlib";

import RealApi from "elkjs/lib/elk-api.js";
import { buildSync } from "esbuild";

import {
  assertSound,
  flat,
  inCheckout,
  inPackage,
  load,
  nested,
  project,
  randomGraph,
  runInProject,
} from "./support.mjs";

const ELK = load("orthopipe");
const workerUrl = inPackage("lib/elk-worker.min.js");
const USE = `new ELK().layout(${JSON.stringify(flat("a>b"))}).then((graph) => console.log(graph.children[1].x));`;

test("each way to import elkjs works", () => {
  for (const entry of ["elkjs", "elkjs/lib/main.js", "elkjs/lib/elk.bundled.js", "elkjs/lib/elk.bundled"]) {
    assert.equal(runInProject("use.mjs", `import ELK from "${entry}"; ${USE}`), "64");
    assert.equal(runInProject("use.mjs", `import Elk from "${entry}"; const ELK = Elk.default; ${USE}`), "64");
    assert.equal(load(entry).default, load(entry));
  }
  assert.equal(runInProject("use.cjs", `const ELK = require("./node_modules/elkjs"); ${USE}`), "64");
  assert.equal(
    runInProject("use.mjs", `import { draw } from "orthopipe"; console.log((await draw("a,b")).slice(0, 4));`),
    "<svg",
  );
});

test("the bundled script needs nothing of Node or of a page", async () => {
  const context = { atob };
  runInNewContext(readFileSync(inPackage("lib/elk.bundled.js"), "utf8"), context);
  assertSound(await new context.ELK().layout(nested()));
});

test("a bundle for layout is at most 1.5 MB gzipped, and its module imports no clock, file or thread", () => {
  for (const entry of ["orthopipe", "orthopipe/lib/elk.bundled.js"]) {
    const stdin = { contents: `import ELK from "${entry}"; ${USE}`, resolveDir: project };
    const [{ text }] = buildSync({ stdin, bundle: true, write: false }).outputFiles;
    assert.ok(gzipSync(text).length <= 1_500_000, `${entry}: ${gzipSync(text).length}`);
    assert.equal(runInProject("bundle.cjs", text), "64");
    const [packed] = /H4sI[\w+/=]+/.exec(text);
    assert.deepEqual(WebAssembly.Module.imports(new WebAssembly.Module(gunzipSync(Buffer.from(packed, "base64")))), []);
  }
});

test("a worker gives the same drawing in a copy, and passes on errors and warnings", async () => {
  const layoutOptions = { "elk.unheardOf": "1" };
  const [expected, Api] = [await new ELK().layout(nested(), { layoutOptions }), load("orthopipe/lib/elk-api.js")];
  const engines = [
    new ELK({ workerUrl }),
    new Api({ workerUrl: pathToFileURL(inPackage("lib/elk-worker.js")).href }),
    new Api({ workerFactory: () => new Worker(workerUrl) }),
  ];
  for (const elk of engines) {
    const [graph, warnings] = [nested(), []];
    const args = { layoutOptions, onWarning: (warning) => warnings.push(warning) };
    assert.deepEqual([await elk.layout(graph, args), graph, warnings.length], [expected, nested(), 1]);
    await assert.rejects(elk.layout({ children: 1 }), { name: "OrthopipeError", kind: "input" });
    elk.terminateWorker();
  }
  assert.throws(() => new Api(), /workerUrl/);
});

test("the stand-in for a worker serves our client and that of elkjs", async () => {
  const workerFactory = () => new (load("orthopipe/lib/elk-worker.min.js").Worker)();
  for (const Api of [ELK, RealApi]) assertSound(await new Api({ workerFactory }).layout(nested()));
});

test("layouts are rejected once their worker is terminated or fails; an idle worker lets Node exit", async () => {
  const elk = new ELK({ workerUrl });
  const pending = elk.layout(randomGraph(1, 200));
  elk.terminateWorker();
  await assert.rejects(pending, /terminated/);
  await assert.rejects(elk.layout(nested()), /terminated/);
  await assert.rejects(new ELK({ workerUrl: join(project, "missing.js") }).layout(nested()), /the worker failed/);
  const own = new Worker(workerUrl);
  const orphan = new ELK({ workerFactory: () => own }).layout(randomGraph(1, 200));
  await Promise.all([own.terminate(), assert.rejects(orphan, /has stopped/)]);
  const script = `const ELK = require("elkjs"); ${USE.replace("ELK()", 'ELK({ workerUrl: "./node_modules/elkjs/lib/elk-worker.js" })')}`;
  assert.equal(runInProject("idle.cjs", script), "64");
});

test("programs written for elkjs's types compile", () => {
  cpSync(inCheckout("bindings/js/tests/typed"), join(project, "typed"), { recursive: true });
  const compile = (...args) =>
    execFileSync(
      inCheckout("bindings/js/node_modules/.bin/tsc"),
      ["--noEmit", "--strict", "--target", "es2022", ...args],
      {
        cwd: join(project, "typed"),
        stdio: "inherit",
      },
    );
  compile("--module", "preserve", "bundled.ts");
  compile("--module", "commonjs", "--moduleResolution", "node10", "bundled.ts");
  compile("--module", "nodenext", "node.mts");
});

test("the examples of the manual run", () => {
  const pages = ["README.md", "docs/javascript.md"].map((page) => readFileSync(inCheckout(page), "utf8"));
  const blocks = pages.flatMap((page) => [...page.matchAll(/^```js\n(.*?)^```/gms)].map((match) => match[1]));
  assert.ok(blocks.length > 2);
  blocks.forEach((block) => runInProject("manual.mjs", block));
});
