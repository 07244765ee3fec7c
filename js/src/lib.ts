// What `lib/*` gives, the paths at which apps import elkjs.

export * from "./client.js";
export * from "./elk.js";
export * from "./elk-types.js";
export * from "./react-flow.js";
export { ELK as default } from "./elk.js";
