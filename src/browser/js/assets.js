// Where the build put the files that are loaded later. In the offline page these are data URLs.

/**
 * A worker loads this module too, and has no use for them.
 * @type {Record<"app" | "engine", { script: string, wasm: string }>}
 */
export const assets = JSON.parse(globalThis.document?.getElementById("assets")?.textContent ?? "{}");

/** @type {Map<string, Promise<WebAssembly.Module>>} */
const modules = new Map();

/**
 * Keeping the module also keeps its optimised code for the next worker.
 * @param {string} address
 * @returns {Promise<WebAssembly.Module>}
 */
export function compile(address) {
  const module = modules.get(address) ?? load(address);
  modules.set(address, module);
  module.catch(() => modules.delete(address));
  return module;
}

/** @param {string} address */
async function load(address) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address} is missing; the site may have been updated, so reload the page`);
  // Not every host names the type that streaming compilation insists on.
  const isTyped = response.headers.get("content-type") === "application/wasm";
  return isTyped ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}
