import ELK, { type ElkNode, type OrthopipeError, draw } from "orthopipe";

export const graph: ElkNode = await new ELK().layout({ id: "root" });
export const asForElkjs = new ELK.default();
export const svg: string = await draw("a,b", { preset: "fast", delta: 20 }).catch(
  (error: OrthopipeError) => error.kind,
);
// @ts-expect-error There is no such preset.
await draw("a,b", { preset: "slow" });
