// All that the Rust side imports.
export * from "./files.js";
export * from "./frame.js";
export * from "./link.js";
export * from "./workers.js";
