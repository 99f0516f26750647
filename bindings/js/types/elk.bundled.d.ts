export * from "./elk-api.js";
export { default } from "./elk-api.js";
