import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";

import { commandLine, drift, example, flat, load, placed, randomGraph } from "./support.mjs";

const { draw } = load("orthopipe");
const nodeIds = (svg) => [...svg.matchAll(/class="node[^>]*data-id="([^"]*)"/g)].map((match) => match[1]).sort();

test("every input format gives an SVG with the nodes that the command line draws", async () => {
  const files = ["gallery/architecture.mmd", "gallery/tables.dot", "network.graphml", "circuit.json", "routes.csv"];
  const texts = [
    ...files.map(example),
    "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]",
    '{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b"}]}',
    "0 0 0 30 30\n1 90 0 30 30\n#\n0 1\n",
  ];
  for (const text of texts) {
    const svg = await draw(text);
    assert.ok(svg.startsWith("<svg") && nodeIds(svg).length > 1);
    assert.deepEqual(nodeIds(svg), nodeIds(commandLine(["draw", "-", "--to", "svg", "--no-cache"], text)));
  }
});

test("a drawing that leaves no choice is the command line's, to the byte", async () => {
  const text = 'digraph { rankdir=LR; "Größe 東京" -> <<b>bold</b>> }';
  assert.equal(await draw(text), commandLine(["draw", "-", "--to", "svg", "--no-cache"], text));
});

test("bytes, packed or in another encoding, and objects are read", async () => {
  const text = "graph { é -- b }";
  for (const bytes of [
    gzipSync(text),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    new TextEncoder().encode(text).buffer,
    runInNewContext("Uint8Array.from(bytes).buffer", { bytes: Buffer.from(text) }),
    new Blob([text]),
  ]) {
    assert.equal(await draw(bytes), await draw(text));
  }
  assert.deepEqual(nodeIds(await draw(flat("a>b"))), ["a", "b"]);
});

test("options are those of the command line", async () => {
  const options = {
    to: "elk",
    from: "csv",
    with: "layered",
    direction: "right",
    "nudge.delta": 50,
    delta: 5,
    bendWeight: 2,
  };
  const [a, b] = JSON.parse(await draw("a,b", options)).children;
  assert.equal(b.x - a.x - a.width, 50);
  assert.notEqual(await draw("a,b", { theme: "dark" }), await draw("a,b"));
  assert.notEqual(await draw("a,b", { preset: "force", until: "place" }), await draw("a,b", { preset: "force" }));
});

test("a previous SVG is kept to", async () => {
  const [text, other] = [JSON.stringify(randomGraph(3, 20)), { seed: 7, preset: "fast" }];
  const positions = async (options) => placed(JSON.parse(await draw(text, { to: "elk", ...options })));
  const [before, previous] = [await positions(other), await draw(text, other)];
  assert.ok(drift(before, await positions({ previous })) < drift(before, await positions()) / 2);
});

test("errors have their kind and place, and warnings are passed on", async () => {
  const syntax = { kind: "input", line: 2, column: 8, message: /^net\.dot:2:8: / };
  await assert.rejects(draw("digraph {\n  a -> ;\n}", { name: "net.dot" }), syntax);
  for (const noGraph of [undefined, Promise.resolve("a,b"), new Map(), { id: 1n }]) {
    await assert.rejects(draw(noGraph), { kind: "input", message: /plain data/ });
  }
  await assert.rejects(draw("a,b", { preset: "bset" }), { kind: "option", message: /did you mean `best`/ });
  await assert.rejects(draw("a,b", { delta: -1 }), { kind: "option", message: /delta/ });
  const warnings = [];
  await draw('graph { a [image="a.png"] }', { onWarning: (warning) => warnings.push(warning) });
  assert.match(warnings.join(), /a\.png/);
});

test("a format that the package cannot write is an error of the options", async () => {
  await assert.rejects(draw("graph { a }", { to: "png" }), { kind: "option", message: /png/i });
});
