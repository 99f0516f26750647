// Programs that were written for elkjs, as they are published, with this package in its place.

import assert from "node:assert/strict";
import { cpSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { buildSync } from "esbuild";

import {
  beyond,
  example,
  inCheckout,
  inChromium,
  inPackage,
  load,
  nested,
  openPage,
  project,
  randomGraph,
} from "./support.mjs";

const tools = inCheckout("bindings/js/node_modules");

function installNetlistsvg() {
  const [from, to] = [join(tools, "netlistsvg"), join(project, "node_modules/netlistsvg")];
  cpSync(from, to, { recursive: true, filter: (path) => path !== join(from, "node_modules/elkjs") });
  const { dependencies } = load("netlistsvg/package.json");
  const present = readdirSync(join(project, "node_modules"));
  for (const name of Object.keys(dependencies).filter((name) => !present.includes(name) && !name.startsWith("@"))) {
    symlinkSync(join(tools, name), join(project, "node_modules", name));
  }
  return to;
}

test("netlistsvg draws its own sample netlists, with every wire on the pins of its symbols", async () => {
  const folder = installNetlistsvg();
  const [netlistsvg, { prototype }] = [load("netlistsvg"), load("elkjs")];
  const layout = test.mock.method(prototype, "layout");
  for (const [kind, skinName] of Object.entries({ digital: "default", analog: "analog" })) {
    const skin = readFileSync(join(folder, `lib/${skinName}.svg`), "utf8");
    for (const name of readdirSync(join(folder, "test", kind)).filter((file) => file.endsWith(".json"))) {
      const netlist = () => load("json5").parse(readFileSync(join(folder, "test", kind, name), "utf8"));
      const asked = JSON.parse(
        await new Promise((resolve) => netlistsvg.dumpLayout(skin, netlist(), true, (_, text) => resolve(text))),
      );
      const svg = await netlistsvg.render(skin, netlist());
      const [drawn] = layout.mock.calls.at(-1).arguments;
      assert.ok(svg.startsWith("<svg") && !/NaN|undefined/.test(svg), name);
      const tips = [...svg.matchAll(/<line x1="(.*?)" x2="(.*?)" y1="(.*?)" y2="(.*?)" class="net_/g)].flatMap(
        ([, x1, x2, y1, y2]) => {
          assert.ok(x1 === x2 || y1 === y2, `${name} has a slanted wire`);
          return [
            { x: +x1, y: +y1 },
            { x: +x2, y: +y2 },
          ];
        },
      );
      const wired = new Set(
        asked.edges.flatMap((edge) => [edge.sources, edge.targets, edge.sourcePort, edge.targetPort].flat()),
      );
      for (const [at, cell] of asked.children.entries()) {
        if (cell.id.startsWith("$d_")) continue;
        const { x, y, width, height } = drawn.children[at];
        assert.deepEqual([width, height], [cell.width, cell.height], `${name}: ${cell.id}`);
        for (const pin of cell.ports.filter(({ id }) => wired.has(id))) {
          const area = { ...pin, x: x + pin.x, y: y + pin.y };
          assert.ok(
            tips.some((tip) => beyond(tip, area) < 0.2),
            `${name}: ${pin.id} has no wire`,
          );
        }
      }
    }
  }
  assert.ok(layout.mock.callCount() >= 10);
});

test("Mermaid draws a nested flowchart with our layout", inChromium, async (test) => {
  const contents = `
    import mermaid from "mermaid";
    import layouts from "@mermaid-js/layout-elk";
    import ELK from "elkjs/lib/elk.bundled.js";
    const { layout } = ELK.prototype;
    ELK.prototype.layout = function (graph) { return layout.call(this, graph, { logging: true }).then((done) => (window.drawn = done)); };
    mermaid.registerLayoutLoaders(layouts);
    mermaid.initialize({ startOnLoad: false, layout: "elk" });
    window.render = async (text) => { document.body.innerHTML = (await mermaid.render("chart", text)).svg; };`;
  const alias = { "elkjs/lib/elk.bundled.js": inPackage("lib/elk.bundled.js") };
  const [bundle] = buildSync({ stdin: { contents, resolveDir: tools }, alias, bundle: true, write: false }).outputFiles;
  const page = await openPage(test);
  await page.addScriptTag({ content: bundle.text });
  await page.evaluate((text) => window.render(text), example("gallery/architecture.mmd"));
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, "mermaid.png"), fullPage: true });

  const { engine, edgeCount, nodes, frames, routes } = await page.evaluate(() => {
    const areas = (selector) =>
      [...document.querySelectorAll(selector)].map((element) => element.getBoundingClientRect().toJSON());
    const along = (path) =>
      Array.from({ length: 101 }, (_, at) => {
        const { x, y } = path.getPointAtLength((path.getTotalLength() * at) / 100).matrixTransform(path.getScreenCTM());
        return { x, y };
      });
    return {
      engine: window.drawn.logging.name,
      edgeCount: window.drawn.edges.length,
      nodes: areas("g.node"),
      frames: areas("g.cluster > rect"),
      routes: [...document.querySelectorAll("path.flowchart-link")].map(along),
    };
  });
  assert.equal(engine, "orthopipe");
  assert.ok(nodes.length > 5 && frames.length > 1 && routes.length === edgeCount);
  const middle = (area) => ({ x: area.x + area.width / 2, y: area.y + area.height / 2 });
  for (const frame of frames) assert.ok(nodes.some((node) => beyond(middle(node), frame) < 0));
  for (const node of nodes) assert.ok(nodes.every((other) => other === node || beyond(middle(other), node) > 0));
  for (const route of routes) {
    for (const end of [route[0], route.at(-1)])
      assert.ok([...nodes, ...frames].some((area) => Math.abs(beyond(end, area)) < 12));
    for (const point of route.slice(10, -10)) assert.ok(nodes.every((node) => beyond(point, node) > -2));
  }
});

test("a page loads the scripts as they are, and runs on while a worker lays out", inChromium, async (test) => {
  const page = await openPage(test);
  await page.route("**/*", (route) => {
    const { pathname } = new URL(route.request().url());
    return route.fulfill(
      pathname === "/"
        ? { contentType: "text/html", body: '<script src="lib/elk-api.js"></script>' }
        : { path: inPackage(pathname) },
    );
  });
  await page.goto("http://localhost/");
  const seen = await page.evaluate(
    async ([large, small]) => {
      let frames = 0;
      const timer = setInterval(() => frames++);
      const drawn = await new window.ELK({ workerUrl: "lib/elk-worker.min.js" }).layout(large);
      clearInterval(timer);
      const { default: ELK, draw } = await import("/lib/main.mjs");
      return [
        frames > 1,
        drawn.width > 0,
        (await new ELK().layout(small)).edges[2].container,
        (await draw("a,b")).slice(0, 4),
      ];
    },
    [randomGraph(1, 60), nested()],
  );
  assert.deepEqual(seen, [true, true, "inner", "<svg"]);
});
