// The text field, with line numbers and the messages below it.

import type { Failure } from "../js/error.js";
import { byId, withText } from "./dom.js";

export const field = byId("text", HTMLTextAreaElement);
const gutter = byId("gutter", HTMLElement);
const mark = byId("mark", HTMLElement);
const errorButton = byId("error", HTMLButtonElement);

let shown: Failure | undefined;

export function setText(text: string): void {
  field.value = text;
  field.scrollTo(0, 0);
  numberLines();
}

export function showMessages(warnings: string[], error?: Failure): void {
  shown = error;
  errorButton.hidden = !error;
  mark.hidden = !error?.line;
  const place = error?.line ? `Line ${String(error.line)}, column ${String(error.column)}: ` : "";
  errorButton.textContent = place + (error?.reason ?? error?.message ?? "");
  byId("warnings", HTMLElement).replaceChildren(...warnings.map((warning) => withText("li", warning)));
  followScroll();
}

/** The top of the line that has the error, from the top of the text. */
function markedTop(): number {
  const { lineHeight, paddingTop } = getComputedStyle(field);
  return parseFloat(paddingTop) + ((shown?.line ?? 1) - 1) * parseFloat(lineHeight);
}

function followScroll(): void {
  gutter.scrollTop = field.scrollTop;
  mark.style.top = `${String(markedTop() - field.scrollTop)}px`;
}

function numberLines(): void {
  gutter.textContent = field.value
    .split("\n")
    .map((_, at) => at + 1)
    .join("\n");
  followScroll();
}

function goToError(): void {
  if (!shown?.line) return;
  const lines = field.value.split("\n").slice(0, shown.line);
  const head = Array.from(lines.pop() ?? "").slice(0, (shown.column ?? 1) - 1);
  const offset = [...lines, head.join("")].join("\n").length;
  field.focus();
  field.setSelectionRange(offset, offset);
  field.scrollTop = markedTop() - field.clientHeight / 2;
}

field.addEventListener("input", numberLines);
field.addEventListener("scroll", followScroll);
errorButton.addEventListener("click", goToError);
