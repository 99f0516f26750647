// Ties the text, the choices and the picture together.

import type { Failure } from "../js/error.js";
import type { DrawOptions } from "../types/draw.js";
import { byId, withText } from "./dom.js";
import { Drawer, type Job } from "./drawer.js";
import { field, setText, showMessages } from "./editor.js";
import { type Shared, fromFragment, pngOf, save, textOf, toFragment } from "./files.js";
import { fit, markStale, showPicture } from "./view.js";

/** Filled in by the build. */
declare const EXAMPLES: (Shared & { title: string })[];

/** How long typing must pause before the drawing follows, in milliseconds. */
const PAUSE = 150;

const LAYOUTS: Record<string, DrawOptions> = {
  compact: { with: "planar" },
  down: { with: "layered", direction: "down" },
  right: { with: "layered", direction: "right" },
};

/** The other presets come with their own placer. */
const PRESETS_WITH_LAYOUTS = ["auto", "fast", "best"];

const EXTENSIONS: Record<string, string> = { elk: "json", tikz: "tex" };

const example = byId("example", HTMLSelectElement);
const preset = byId("preset", HTMLSelectElement);
const layout = byId("layout", HTMLSelectElement);
const filePicker = byId("file", HTMLInputElement);
const status = byId("status", HTMLElement);
const stages = byId("stages", HTMLElement);
const download = byId("download", HTMLButtonElement);

const [drawer, exporter] = [new Drawer(), new Drawer()];

let name = "graph";
/** The last finished drawing, which the next stays close to. */
let previous: string | undefined;
/** What made the picture, so that its stages and downloads show that very drawing. */
let shown: Job | undefined;
let typing: number | undefined;

function current(): Shared {
  return { text: field.value, name, preset: preset.value, layout: layout.value };
}

function load(shared: Shared, title = ""): void {
  setText(shared.text);
  [name, preset.value, layout.value, example.value] = [shared.name, shared.preset, shared.layout, title];
  preset.value ||= "auto";
  layout.value ||= "";
  fit();
  drawAfresh();
}

function drawAfresh(): void {
  previous = undefined;
  follow();
}

function follow(): void {
  clearTimeout(typing);
  history.replaceState(null, "", toFragment(current()));
  layout.disabled = !PRESETS_WITH_LAYOUTS.includes(preset.value);
  const placesBoxes = !layout.disabled || preset.value === "force";
  const options = {
    name,
    preset: preset.value as DrawOptions["preset"],
    previous: placesBoxes ? previous : undefined,
    ...(!layout.disabled && LAYOUTS[layout.value]),
  };
  void show({ text: field.value, options });
}

async function show(job: Job): Promise<void> {
  status.textContent = "Drawing…";
  document.body.ariaBusy = "true";
  const started = performance.now();
  const outcome = await drawer.draw(job);
  if (!outcome) return;
  document.body.ariaBusy = "false";
  download.disabled = "error" in outcome;
  if ("error" in outcome) {
    showFailure(job.text.trim() ? outcome.error : undefined);
    return;
  }
  shown = job;
  if (!job.options.until) previous = outcome.text;
  // Nobody has asked for the drawing before to be followed, so it needs no excuse that it is not.
  showMessages(outcome.warnings.filter((warning) => !warning.startsWith("the graph is drawn afresh")));
  showPicture(outcome.text);
  showStages(job, outcome.stages);
  const counted = (count: number, what: string): string => `${String(count)} ${what}${count === 1 ? "" : "s"}`;
  const figures = outcome.metrics
    ? [counted(outcome.metrics.crossings, "crossing"), counted(outcome.metrics.bends, "bend")]
    : [];
  status.textContent = [...figures, `${(performance.now() - started).toFixed(0)} ms`].join(", ");
}

/** Without an `error`, the text is empty. */
function showFailure(error?: Failure): void {
  showMessages([], error);
  markStale(true);
  stages.inert = true;
  status.textContent = "";
  if (error) return;
  previous = undefined;
  showPicture("");
  stages.replaceChildren();
}

function showStages(job: Job, names: string[]): void {
  const hadFocus = stages.contains(document.activeElement);
  const buttons = names.map((stage, at) => {
    const [button, until] = [withText("button", stage), at === names.length - 1 ? undefined : stage];
    if (until === job.options.until) button.ariaCurrent = "step";
    button.addEventListener("click", () => void show({ ...job, options: { ...job.options, until } }));
    return button;
  });
  stages.inert = false;
  stages.replaceChildren(...buttons);
  const chosen = buttons.find((button) => button.ariaCurrent);
  chosen?.scrollIntoView({ block: "nearest", inline: "nearest" });
  if (hadFocus) chosen?.focus();
}

function complain(what: string): (error: unknown) => void {
  return (error) => {
    showMessages([], { kind: "input", message: `${what} (${error instanceof Error ? error.message : String(error)})` });
  };
}

function open(file?: File): void {
  if (!file) return;
  textOf(file).then(
    (text) => {
      load({ text, name: file.name, preset: preset.value, layout: layout.value });
    },
    complain(`${file.name} cannot be read`),
  );
}

function openLink(): boolean {
  try {
    const shared = fromFragment(location.hash);
    if (shared) load(shared, EXAMPLES.find(({ text }) => text === shared.text)?.title);
    return shared !== undefined;
  } catch (error) {
    complain("This link is damaged or was cut short")(error);
    return true;
  }
}

async function saveShown(format: string): Promise<void> {
  const to = (format === "png" ? "svg" : format) as DrawOptions["to"];
  const outcome = shown && (await exporter.draw({ ...shown, options: { ...shown.options, to } }));
  if (!outcome) return;
  if ("error" in outcome) throw new Error(outcome.error.message);
  const content = format === "png" ? await pngOf(outcome.text) : new Blob([outcome.text]);
  save(content, `${name.replace(/\.[^.]*$/, "")}.${EXTENSIONS[format] ?? format}`);
}

async function share(): Promise<void> {
  history.replaceState(null, "", toFragment(current()));
  try {
    await navigator.clipboard.writeText(location.href);
    status.textContent = "The link is copied.";
  } catch {
    status.textContent = "The link is in the address bar.";
  }
}

function loadExample(title?: string): void {
  const chosen = EXAMPLES.find((other) => other.title === title);
  if (chosen) load(chosen, chosen.title);
}

// The extension hints at the format, and says nothing of a text that replaces the whole file.
field.addEventListener("beforeinput", () => {
  if (field.selectionEnd - field.selectionStart === field.value.length) name = "graph";
});
field.addEventListener("input", () => {
  example.value = "";
  document.body.ariaBusy = "true";
  clearTimeout(typing);
  typing = window.setTimeout(follow, PAUSE);
});
example.addEventListener("change", () => {
  loadExample(example.value);
});
preset.addEventListener("change", drawAfresh);
layout.addEventListener("change", drawAfresh);
byId("afresh", HTMLElement).addEventListener("click", drawAfresh);
byId("share", HTMLElement).addEventListener("click", () => void share());
download.addEventListener("click", () => {
  saveShown(byId("format", HTMLSelectElement).value).catch(complain("The download failed"));
});
byId("open", HTMLElement).addEventListener("click", () => {
  filePicker.click();
});
filePicker.addEventListener("change", () => {
  open(filePicker.files?.[0]);
  filePicker.value = "";
});
stages.addEventListener("keydown", ({ key }) => {
  const chosen = stages.querySelector("[aria-current]");
  const next = { ArrowLeft: chosen?.previousElementSibling, ArrowRight: chosen?.nextElementSibling }[key];
  if (next instanceof HTMLElement) next.click();
});
for (const type of ["dragover", "dragleave", "drop"] as const) {
  window.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") open(event.dataTransfer.files[0]);
  });
}
window.addEventListener("hashchange", openLink);

example.append(...EXAMPLES.map(({ title }) => new Option(title, title)));
if (!openLink()) loadExample(EXAMPLES[0]?.title);
