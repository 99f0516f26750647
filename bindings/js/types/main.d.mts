import type { ElkConstructor } from "./elk-api.js";

export * from "./draw.js";
export type * from "./elk-api.js";

declare const constructor: ElkConstructor & { default: ElkConstructor };
export default constructor;
