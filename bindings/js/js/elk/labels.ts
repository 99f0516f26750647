// ELK leaves the label of a box where the caller has put it, unless an option places it.

import type { Element } from "./elements.js";

/** Writers give the labels that they have not placed the position 0, 0. */
export function hasPosition(label: Element): boolean {
  return Boolean(Number(label.x) || Number(label.y));
}

/** The placement that makes room for `label` where it is; nothing if its middle is inside `box`. */
export function placementOutside(label: Element, box: Element): string | undefined {
  const along = (at: "x" | "y", side: "width" | "height", before: string, after: string): string => {
    const middle = (Number(label[at]) || 0) + (Number(label[side]) || 0) / 2;
    if (middle < 0) return before;
    return middle > (box[side] ?? Infinity) ? after : "CENTER";
  };
  const [across, down] = [along("x", "width", "LEFT", "RIGHT"), along("y", "height", "TOP", "BOTTOM")];
  return across === "CENTER" && down === "CENTER" ? undefined : `OUTSIDE H_${across} V_${down}`;
}
