// Starts the page, or says why it cannot start. In a worker, the same script runs the starter engine.
import init, { answer, initSync, mount } from "wasm:app";
import { assets, compile } from "./assets.js";
import { showFailure } from "./frame.js";
import { work } from "./worker.js";

/** A module whose one function has a vector as a local variable. */
const USES_SIMD = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 6, 1, 4, 1, 1, 123, 11];

async function boot() {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(USES_SIMD))) {
    showFailure(
      "MOQA computes in your browser, and needs WebAssembly with SIMD for that. Use a current Chrome, Edge or " +
        "Firefox, or Safari 16.4 or later, and check that WebAssembly is not switched off.",
    );
    return;
  }
  await init({ module_or_path: await compile(assets.app.wasm) });
  mount();
}

/** @param {unknown} error */
function explain(error) {
  showFailure(
    `MOQA could not start (${error}). In a sandboxed frame it needs a host that sends CORS headers, or moqa-offline.html.`,
  );
}

if (globalThis.document) boot().catch(explain);
else work(initSync, answer);
