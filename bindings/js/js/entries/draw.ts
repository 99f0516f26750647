// `lib/draw.js` and `lib/draw.mjs`.

export { draw } from "../draw.js";
