"use strict";
const buttons = [...document.querySelectorAll("nav button")];
const sheets = [...document.querySelectorAll("main section")];
const canvas = document.getElementById("canvas");
const hovered = document.getElementById("hovered");

let current = 0;
/** The picture on show, and its own viewBox as [x, y, width, height]. */
let picture, frame;
/** The point of the drawing in the middle of the canvas, and screen pixels for each of its pixels. */
let view = { x: 0, y: 0, scale: 1 };
let isFitted = true;
let highlighted = [];

/** @param {number} index */
function show(index) {
  if (!sheets[index]) return;
  current = index;
  sheets.forEach((sheet, each) => (sheet.hidden = each !== index));
  buttons.forEach((button, each) => button.setAttribute("aria-current", each === index));
  canvas.style.background = sheets[index].dataset.background;
  canvas.replaceChildren(sheets[index].querySelector("template").content.cloneNode(true));
  picture = canvas.querySelector("svg");
  picture.querySelector(":scope > title")?.remove();
  const before = frame;
  frame = picture.getAttribute("viewBox").split(" ").map(Number);
  highlight(null);
  // A close-up is worth keeping only while the boxes stay roughly where they were.
  const isAlike = before?.every((value, each) => Math.abs(value - frame[each]) < 0.2 * frame[2 + (each % 2)]);
  if (isFitted || !isAlike) fit();
  else look(view);
}

/** @param {{x: number, y: number, scale: number}} wanted */
function look(wanted) {
  view = wanted;
  isFitted = false;
  const [width, height] = [canvas.clientWidth / view.scale, canvas.clientHeight / view.scale];
  picture.setAttribute("viewBox", `${view.x - width / 2} ${view.y - height / 2} ${width} ${height}`);
}

function fit() {
  const [x, y, width, height] = frame;
  const scale = Math.min(canvas.clientWidth / width, canvas.clientHeight / height, 2) || 1;
  look({ x: x + width / 2, y: y + height / 2, scale });
  isFitted = true;
}

/**
 * @param {number} factor
 * @param {number} dx @param {number} dy the screen offset, from the middle, of the point that stays put
 */
function zoom(factor, dx = 0, dy = 0) {
  const least = Math.min(1, canvas.clientWidth / frame[2], canvas.clientHeight / frame[3]) / 4;
  const scale = Math.min(Math.max(view.scale * factor, least), 40);
  const shift = 1 / view.scale - 1 / scale;
  look({ x: view.x + dx * shift, y: view.y + dy * shift, scale });
}

/**
 * The node, edge or group under the pointer; lines are thin, so a near miss counts.
 * @param {PointerEvent} event @returns {?Element}
 */
function elementAt(event) {
  const direct = event.target.closest(".nodes .node, .edges > g");
  if (direct) return direct;
  for (let reach = 1; reach <= 5; reach++) {
    for (const [dx, dy] of [[reach, 0], [-reach, 0], [0, reach], [0, -reach]]) {
      const near = document.elementFromPoint(event.clientX + dx, event.clientY + dy)?.closest(".edges > g");
      if (near) return near;
    }
  }
  return event.target.closest(".nodes .group");
}

/**
 * Marks a node or a group with its edges, or an edge with its ends and labels.
 * @param {?Element} element
 */
function highlight(element) {
  if (element && element === highlighted[0]) return;
  highlighted.forEach((each) => each.classList.remove("highlight"));
  highlighted = [];
  hovered.textContent = "";
  if (!element) return;
  const { id, source, target } = element.dataset;
  const having = (layer, attribute, value) => [
    ...picture.querySelectorAll(`.${layer} [data-${attribute}="${CSS.escape(value)}"]`),
  ];
  if (source === undefined) {
    const edges = [...new Set([...having("edges", "source", id), ...having("edges", "target", id)])];
    highlighted = [element, ...edges, ...having("labels", "node", id)];
    const kind = element.querySelector(".frame") ? "group" : "node";
    hovered.textContent = `${kind} ${id}: ${edges.length} ${edges.length === 1 ? "edge" : "edges"}`;
  } else {
    const ends = [source, target].flatMap((end) => having("nodes", "id", end));
    highlighted = [element, ...ends, ...having("labels", "edge", id)];
    hovered.textContent = `edge ${id}: ${source} \u2192 ${target}`;
  }
  highlighted.forEach((each) => each.classList.add("highlight"));
}

let grip = null;
canvas.addEventListener("pointerdown", (event) => (grip = { x: event.clientX, y: event.clientY, view }));
canvas.addEventListener("dragstart", (event) => event.preventDefault());
canvas.addEventListener("pointerleave", () => highlight(null));
canvas.addEventListener("dblclick", fit);
canvas.addEventListener("pointermove", (event) => grip || highlight(elementAt(event)));
addEventListener("pointermove", (event) => {
  if (!grip) return;
  const { x, y, scale } = grip.view;
  look({ x: x - (event.clientX - grip.x) / scale, y: y - (event.clientY - grip.y) / scale, scale });
});
for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => (grip = null));
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
  zoom(Math.exp(-pixels / 500), event.clientX - left - width / 2, event.clientY - top - height / 2);
}, { passive: false });

const previous = () => show(current - 1);
const next = () => show(current + 1);
const zoomIn = () => zoom(1.4);
const zoomOut = () => zoom(1 / 1.4);
const keys = {
  ArrowLeft: previous, ArrowUp: previous, ArrowRight: next, ArrowDown: next,
  Home: () => show(0), End: () => show(sheets.length - 1), "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: fit,
};
addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || !keys[event.key]) return;
  event.preventDefault();
  keys[event.key]();
});
addEventListener("resize", () => (isFitted ? fit() : look(view)));
buttons.forEach((button, index) => button.addEventListener("click", () => show(index)));
for (const [id, action] of [["zoom-in", zoomIn], ["zoom-out", zoomOut], ["fit", fit]]) {
  document.getElementById(id).addEventListener("click", () => action());
}
show(sheets.length - 1);
