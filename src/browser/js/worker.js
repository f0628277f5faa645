// Runs in each worker. The first message is the compiled engine, and every later one is a job.

const PROGRESS_INTERVAL = 50;
/** Chunks are gathered into blobs of this size, which the browser may keep on disk. */
const BLOB_BYTES = 8 << 20;

/** @typedef {(name: string, request: Uint8Array, port: object) => Uint8Array} Answer */

/**
 * @param {{ name: string, request: Uint8Array }} job
 * @param {Answer} answer
 */
function run({ name, request }, answer) {
  /** @type {Blob[]} */
  const blobs = [];
  /** @type {Uint8Array<ArrayBuffer>[]} */
  let chunks = [];
  let size = 0;
  let reported = performance.now();
  const port = {
    seconds: () => performance.now() / 1000,
    /** @param {number} share */
    progress(share) {
      if (performance.now() - reported < PROGRESS_INTERVAL) return;
      reported = performance.now();
      postMessage({ progress: share });
    },
    /** @param {Uint8Array} bytes */
    chunk(bytes) {
      chunks.push(bytes.slice());
      size += bytes.length;
      if (size < BLOB_BYTES) return;
      blobs.push(new Blob(chunks));
      [chunks, size] = [[], 0];
    },
  };
  try {
    const reply = answer(name, request, port);
    postMessage({ reply, file: blobs.length + chunks.length > 0 ? new Blob([...blobs, ...chunks]) : undefined });
  } catch (error) {
    postMessage(typeof error === "string" ? { refusal: error } : { crash: String(error) });
  }
}

/**
 * @param {(options: { module: WebAssembly.Module }) => unknown} load
 * @param {Answer} answer
 */
export function work(load, answer) {
  onmessage = ({ data }) => {
    if (data.name) return run(data, answer);
    load({ module: data });
    postMessage({ ready: true });
  };
}
