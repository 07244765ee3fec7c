export * from "./lib.js";
export { default } from "./lib.js";
// Programs give an `ElkNode` of this entry edges in either form. That of `lib/*` is elkjs's, which has only one.
export type { ElkInput as ElkNode } from "./elk-types.js";
