// The playground, opened from its file and without a network.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { drift, example, inChromium, openPage, randomGraph } from "./support.mjs";

const settled = (page) => page.waitForSelector('body[aria-busy="false"]');

async function open(test, options) {
  const page = await openPage(test, options);
  await page.goto(pathToFileURL(process.env.PLAYGROUND).href);
  await settled(page);
  return page;
}

async function type(page, text) {
  await page.fill("#text", text);
  await settled(page);
}

async function photograph(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

const boxes = (page) =>
  page.$$eval("#picture .node", (nodes) =>
    Object.fromEntries(nodes.map((node) => [node.dataset.id, { x: node.getBBox().x, y: node.getBBox().y }])),
  );
const ids = async (page) => Object.keys(await boxes(page)).sort();

test("every example, preset, layout and stage gives a picture", inChromium, async (test) => {
  const page = await open(test);
  await photograph(page, "desktop");
  const pictures = new Set();
  const look = async () => {
    await settled(page);
    assert.equal(await page.textContent("#error"), "");
    pictures.add(await page.innerHTML("#picture"));
  };
  const titles = await page.locator("#example option:not([hidden])").allTextContents();
  for (const title of titles) await page.selectOption("#example", title).then(look);
  assert.equal(pictures.size, titles.length);

  await page.selectOption("#example", "Network (GraphML)");
  await page.selectOption("#layout", "down").then(look);
  await page.selectOption("#preset", "force").then(look);
  assert.equal(pictures.size, titles.length + 2);
  const stages = await page.locator("#stages button").allTextContents();
  assert.deepEqual([stages[0], stages.at(-1)], ["import", "nudge"]);
  for (const stage of stages) {
    await page.click(`#stages button:text-is("${stage}")`).then(look);
    assert.equal(await page.textContent("#stages [aria-current]"), stage);
    if (stage === "routing-graph") await photograph(page, "stage");
  }
  assert.ok(pictures.size >= titles.length + stages.length);
  await page.keyboard.press("ArrowLeft").then(look);
  assert.equal(await page.textContent("#stages [aria-current]"), stages.at(-2));
});

test("the drawing follows the text, and an error is shown at its line", inChromium, async (test) => {
  const page = await open(test);
  await type(page, 'digraph {\n  a -> b\n  b [label="</script><img src=x>"]\n}');
  assert.deepEqual(await ids(page), ["a", "b"]);
  assert.match(await page.textContent("#picture"), /<\/script><img src=x>/);

  await type(page, "digraph {\n  a -> b\n  b -> ;\n}");
  await photograph(page, "error");
  assert.match(await page.textContent("#error"), /^Line 3, column 8: /);
  const [mark, field] = await Promise.all(["#mark", "#text"].map((selector) => page.locator(selector).boundingBox()));
  assert.equal(Math.floor((mark.y - field.y) / mark.height), 2);
  assert.deepEqual(await ids(page), ["a", "b"]);
  await page.click("#error");
  assert.equal(await page.$eval("#text", (text) => text.value[text.selectionStart]), ";");

  await page.keyboard.type("c");
  await settled(page);
  assert.deepEqual([await ids(page), await page.isVisible("#error")], [["a", "b", "c"], false]);

  await type(page, "x,y");
  assert.deepEqual([await ids(page), await page.textContent("#warnings")], [["x", "y"], ""]);
  await type(page, "");
  assert.deepEqual([await ids(page), await page.isVisible("#error")], [[], false]);
});

test("an edit moves the drawing less than drawing afresh does", inChromium, async (test) => {
  const page = await open(test);
  const lines = randomGraph(2, 24).edges.map(({ id }) => id.replace(">", " -- "));
  for (const preset of ["auto", "force"]) {
    await page.selectOption("#preset", preset);
    await page.fill("#text", `graph { ${lines.join("\n")} }`);
    await page.click("#afresh");
    await settled(page);
    const before = await boxes(page);
    await type(page, `graph { new -- n5\n${lines.toReversed().join("\n")} }`);
    const followed = drift(before, await boxes(page));
    await page.click("#afresh");
    await settled(page);
    assert.ok(followed < drift(before, await boxes(page)) / 2, preset);
  }
});

test("a slow drawing gives way to the next edit", inChromium, async (test) => {
  const page = await open(test);
  await page.selectOption("#preset", "best");
  await page.fill("#text", JSON.stringify(randomGraph(1, 600)));
  await page.click("#afresh");
  await type(page, "x,y");
  assert.deepEqual(await ids(page), ["x", "y"]);
});

test("a dropped file is drawn, downloaded, and shared by a link", inChromium, async (test) => {
  const page = await open(test);
  const text = `${example("services.dot")}// Größe 東京 🙂\n`;
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], "mine.dot"));
    return transfer;
  }, text);
  await page.dispatchEvent("#text", "drop", { dataTransfer });
  await page.waitForFunction((expected) => document.querySelector("#text").value === expected, text);
  await page.selectOption("#preset", "fast");
  await settled(page);

  for (const [format, name, start] of [
    ["svg", "mine.svg", "<svg"],
    ["png", "mine.png", "\x89PNG"],
    ["elk", "mine.json", '{"id'],
  ]) {
    await page.selectOption("#format", format);
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    assert.deepEqual(
      [download.suggestedFilename(), readFileSync(await download.path(), "latin1").slice(0, 4)],
      [name, start],
    );
  }

  await page.click("#share");
  await page.waitForSelector('#status:has-text("The link is")');
  const other = await page.context().newPage();
  await other.goto(page.url());
  await settled(other);
  assert.deepEqual([await other.inputValue("#text"), await other.inputValue("#preset")], [text, "fast"]);
  assert.deepEqual(await boxes(other), await boxes(page));
  await other.goto(page.url().slice(0, -40));
  await other.waitForSelector('#error:has-text("cut short")');
});

test("at a phone's width, the text, the picture and all controls are on the screen", inChromium, async (test) => {
  const viewport = { width: 360, height: 700 };
  const page = await open(test, { viewport, isMobile: true, deviceScaleFactor: 2 });
  await photograph(page, "phone");
  for (const control of await page.locator("#text, #picture svg, select, header button, footer button").all()) {
    const { x, y, width, height } = await control.boundingBox();
    assert.ok(x >= 0 && y >= 0 && x + width <= viewport.width && y + height <= viewport.height && height >= 30);
  }
  const fitted = await page.locator("#picture").boundingBox();
  await page.click("#larger");
  assert.ok((await page.locator("#picture").boundingBox()).width > fitted.width);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);

  await page.selectOption("#preset", "force");
  await settled(page);
  const stage = await page.locator("#stages [aria-current]").boundingBox();
  assert.ok(stage.x + stage.width <= viewport.width + 1);
  await page.setViewportSize({ width: viewport.height, height: viewport.width });
  assert.ok((await page.locator("#view").boundingBox()).height > viewport.width / 3);
});
