export * from "./draw.js";
export * from "./elk-api.js";
export { default } from "./elk-api.js";
