// MOQA's engine for pages and Node. The declarations in moqa.d.ts say what each function does.
import * as engine from "wasm:engine";

/** Node and every browser can hold a string of this length. */
const LONGEST_STRING = 1 << 28;
const LARGEST_NUMBER = 1e100;

/** @type {Promise<engine.InitOutput> | undefined} */
let loading;
/** @type {WebAssembly.Memory | undefined} */
let memory;

/** @param {import("./moqa.js").EngineSource | undefined} source */
async function load(source) {
  const given = source ?? new URL(ENGINE_PATH, import.meta.url);
  if (!(given instanceof URL && given.protocol === "file:")) return engine.default({ module_or_path: given });
  // In a variable, the name is left alone by bundlers that build for the browser.
  const files = "node:fs/promises";
  const { readFile } = await import(/* webpackIgnore: true */ /* @vite-ignore */ files);
  return engine.default({ module_or_path: await readFile(given) });
}

/** @type {typeof import("./moqa.js").default} */
export default async function init(source) {
  try {
    ({ memory } = await (loading ??= load(source)));
  } catch (error) {
    loading = undefined;
    throw error;
  }
}

/** @type {typeof import("./moqa.js").memoryBytes} */
export function memoryBytes() {
  return memory?.buffer.byteLength ?? 0;
}

function loaded() {
  if (!memory) throw new Error("the engine is not loaded; call `await init()` first");
  return engine;
}

/**
 * Options as the engine reads them. A typed array, like any other object, goes as its text.
 * @param {object | undefined} options
 * @returns {[string, unknown][]}
 */
function entries(options) {
  /** @type {(value: unknown) => boolean} */
  const isPlain = (value) => value !== Object(value) || Array.isArray(value);
  return Object.entries(options ?? {}).map(([name, value]) => [name, isPlain(value) ? value : String(value)]);
}

/**
 * @param {unknown} input
 * @returns {Uint8Array}
 */
function bytesOf(input) {
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  // JSON would turn a typed array into an object.
  const plain = (/** @type {string} */ _, /** @type {unknown} */ value) =>
    ArrayBuffer.isView(value) ? [.../** @type {Float64Array} */ (value)] : value;
  const text = typeof input === "string" ? input : (JSON.stringify(input) ?? "");
  return new TextEncoder().encode(
    typeof input !== "string" && text.includes('{"0":') ? JSON.stringify(input, plain) : text,
  );
}

/**
 * A problem's file, and apart from it the pairs of its objectives: as text they take as long as a dense expansion. Each
 * pair goes as its objective, its ends and its weight. Those with any flaw stay in the file, whose reader names it.
 * @param {import("./moqa.js").Problem} problem
 * @returns {[Uint8Array, Float64Array]}
 */
function split(problem) {
  const whole = () => /** @type {[Uint8Array, Float64Array]} */ ([bytesOf(problem), new Float64Array()]);
  if (problem?.kind !== "minmax" || !Array.isArray(problem.objectives) || "toJSON" in problem) return whole();
  const n = Array.isArray(problem.variables) ? problem.variables.length : problem.variables;
  const lists = Array.from(problem.objectives, (objective) => objective?.pairs);
  if (!lists.every(Array.isArray)) return whole();
  const numbers = new Float64Array(4 * lists.reduce((count, pairs) => count + (pairs?.length ?? 0), 0));
  const isEnd = (/** @type {number} */ end) => Number.isInteger(end) && end >= 0 && end < n;
  let at = 0;
  for (const [m, pairs = []] of lists.entries()) {
    for (const pair of pairs) {
      const isTriple = Array.isArray(pair) && pair.length === 3 && isEnd(pair[0]) && isEnd(pair[1]);
      if (!isTriple || typeof pair[2] !== "number" || !(Math.abs(pair[2]) <= LARGEST_NUMBER)) return whole();
      numbers[at++] = m;
      numbers[at++] = pair[0];
      numbers[at++] = pair[1];
      numbers[at++] = pair[2];
    }
  }
  const objectives = problem.objectives.map((objective) => ({ ...objective, pairs: undefined }));
  return [bytesOf({ ...problem, objectives }), numbers];
}

/**
 * A result that has no key for its warnings, which go to the console.
 * @param {[string, string[]]} reply
 */
function parsed([json, warnings]) {
  for (const warning of warnings) console.warn(`moqa: ${warning}`);
  return JSON.parse(json);
}

/** @type {typeof import("./moqa.js").generate} */
export function generate(options) {
  return parsed(loaded().generate(entries(options)));
}

/** @type {typeof import("./moqa.js").convert} */
export function convert(input, { name = "", onRead, ...options } = {}) {
  const files = (Array.isArray(input) ? input : [input]).map(bytesOf);
  const [summary, notes, [file, choice]] = loaded().convert(files, name, entries(options));
  onRead?.({ summary, notes: [...notes, ...choice] });
  return JSON.parse(file);
}

/** @type {typeof import("./moqa.js").solve} */
export function solve(problem, options) {
  return loaded().run("solve", ...split(problem), entries(options));
}

/** @type {typeof import("./moqa.js").simulate} */
export function simulate(problem, options) {
  return loaded().run("simulate", ...split(problem), entries(options));
}

/** @type {typeof import("./moqa.js").sample} */
export function sample(problem, options) {
  return loaded().run("sample", ...split(problem), entries(options));
}

/** @type {typeof import("./moqa.js").score} */
export function score(problem, samples, options) {
  return loaded().run("score", ...split(problem), entries(options), bytesOf(samples));
}

/** @type {typeof import("./moqa.js").compare} */
export function compare(problem, options) {
  return loaded().run("compare", ...split(problem), entries(options));
}

/** @type {typeof import("./moqa.js").front} */
export function front(problem, options) {
  return loaded().run("front", ...split(problem), entries(options));
}

/** @type {typeof import("./moqa.js").study} */
export function study(name, options) {
  // One thread gives the same numbers as many.
  return parsed(loaded().study(entries({ ...options, threads: undefined, study: name })));
}

/** @type {typeof import("./moqa.js").expand} */
export function expand(problem, options) {
  /** @type {engine.Terms | undefined} */
  let held = loaded().expand(...split(problem), entries(options));
  const [count, method, header] = [held.count(), held.method(), held.header()];
  const terms = () => {
    if (!held) throw new Error("these terms are freed; expand the problem again");
    return held;
  };

  /** @type {import("./moqa.js").Terms["chunks"]} */
  const chunks = (format = "json", circuit) => read(terms().file(entries({ ...circuit, format })));

  return {
    count,
    method,
    header,
    chunks,
    term(position) {
      if (!Number.isInteger(position) || position < 0 || position >= count) {
        throw new RangeError(`there is no term ${position}; they count from 0 and there are ${count}`);
      }
      return terms().term(position);
    },
    export(format, circuit) {
      const decoder = new TextDecoder();
      let text = "";
      for (const chunk of chunks(format, circuit)) {
        if (text.length + chunk.length > LONGEST_STRING) {
          throw new Error(`${count.toLocaleString("en")} terms are too long for one string; use chunks() instead`);
        }
        text += decoder.decode(chunk);
      }
      return text;
    },
    angles: (circuit) => terms().angles(entries(circuit)),
    free() {
      held?.free();
      held = undefined;
    },
  };
}

/** @param {engine.File} file */
function* read(file) {
  try {
    for (let chunk = file.chunk(); chunk; chunk = file.chunk()) yield chunk;
  } finally {
    file.free();
  }
}
