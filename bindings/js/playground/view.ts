// The picture, fitted to its pane or zoomed.

import { byId } from "./dom.js";

/** A small drawing is enlarged by this much at most to fill the pane. */
const MOST_FITTED = 1.5;
const STEP = 1.4;

const view = byId("view", HTMLElement);
const picture = byId("picture", HTMLElement);

let size = { width: 1, height: 1 };
/** Absent while the picture is fitted. */
let zoom: number | undefined;

export function showPicture(svg: string): void {
  const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const isPicture = root instanceof SVGSVGElement;
  if (isPicture) size = { width: root.width.baseVal.value, height: root.height.baseVal.value };
  picture.replaceChildren(...(isPicture ? [root] : []));
  markStale(false);
  resize();
}

/** Dims a picture that no longer shows the text. */
export function markStale(isStale: boolean): void {
  picture.classList.toggle("stale", isStale);
}

export function fit(): void {
  zoom = undefined;
  resize();
}

function scale(): number {
  return zoom ?? Math.min(MOST_FITTED, (view.offsetWidth - 8) / size.width, (view.offsetHeight - 8) / size.height);
}

function resize(): void {
  picture.style.width = `${String(size.width * scale())}px`;
  picture.style.height = `${String(size.height * scale())}px`;
}

/** Keeps the middle of the pane where it is. */
function zoomBy(factor: number): void {
  const x = (view.scrollLeft + view.clientWidth / 2) / view.scrollWidth;
  const y = (view.scrollTop + view.clientHeight / 2) / view.scrollHeight;
  zoom = Math.min(20, Math.max(0.01, scale() * factor));
  resize();
  view.scrollTo(x * view.scrollWidth - view.clientWidth / 2, y * view.scrollHeight - view.clientHeight / 2);
}

for (const [id, factor] of Object.entries({ smaller: 1 / STEP, larger: STEP })) {
  byId(id, HTMLElement).addEventListener("click", () => {
    zoomBy(factor);
  });
}
byId("fit", HTMLElement).addEventListener("click", fit);
new ResizeObserver(resize).observe(view);
