// Lanes of work. Each lane is one worker, started when first needed, that runs its jobs in order.
import { assets, compile } from "./assets.js";

/**
 * @typedef {(event: "progress" | "reply" | "refusal", payload: unknown, file?: Blob) => void} Listener
 * @typedef {{ id: number, name: string, request: Uint8Array, listener?: Listener }} Job
 */

/** A job that nobody wants may run this long before its worker is ended, and its cache lost. */
const GRACE = 120;
const HANDED_ON = "whole engine";

/** @type {Map<string, Lane>} */
const lanes = new Map();
let lastId = 0;
/** The page starts on a small engine, and moves to the whole one when a job first needs that. */
let engine = assets.app;

/** @param {string} script */
async function spawn(script) {
  // A sandboxed frame and a page from disk may start workers only from blobs.
  if (origin !== "null" && location.protocol !== "file:") return new Worker(script);
  const source = await (await fetch(script)).text();
  return new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
}

class Lane {
  /** @type {Job[]} */
  queue = [];
  /** @type {Job | undefined} */
  running;
  /** @type {Worker | undefined} */
  worker;
  /** @type {"idle" | "starting" | "ready"} */
  state = "idle";
  engine = engine;

  /** @returns {void} */
  advance() {
    if (this.state === "ready" && !this.running && this.queue.length > 0 && this.engine !== engine)
      return this.restart();
    if (this.state === "idle" && this.queue.length > 0) void this.start();
    if (this.state !== "ready" || this.running) return;
    this.running = this.queue.shift();
    if (this.running) this.worker?.postMessage({ name: this.running.name, request: this.running.request });
  }

  async start() {
    [this.state, this.engine] = ["starting", engine];
    try {
      const [worker, module] = await Promise.all([spawn(this.engine.script), compile(this.engine.wasm)]);
      this.worker = worker;
      worker.onmessage = ({ data }) => this.receive(data);
      worker.onerror = (event) => {
        event.preventDefault();
        this.crash(event.message || "its script did not load");
      };
      worker.postMessage(module);
    } catch (error) {
      this.crash(String(error));
    }
  }

  /** @param {{ ready?: true, progress?: number, reply?: Uint8Array, file?: Blob, refusal?: string, crash?: string }} data */
  receive(data) {
    const listener = this.running?.listener;
    if (data.progress !== undefined) return listener?.("progress", data.progress);
    if (data.crash !== undefined) return this.crash(data.crash);
    const isHandedOn = data.refusal === HANDED_ON && this.engine !== assets.engine;
    if (isHandedOn) engine = assets.engine;
    if (isHandedOn && this.running?.listener) this.queue.unshift(this.running);
    [this.state, this.running] = ["ready", undefined];
    this.advance();
    if (data.reply) listener?.("reply", data.reply, data.file);
    if (data.refusal !== undefined && !isHandedOn) listener?.("refusal", data.refusal);
  }

  /** @param {string} cause */
  crash(cause) {
    const lost = this.running ? [this.running] : this.queue.splice(0);
    this.restart();
    const message = `the computation stopped unexpectedly (${cause}); your problem is still here, so try again`;
    lost.forEach((job) => job.listener?.("refusal", message));
  }

  restart() {
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    [this.state, this.worker, this.running] = ["idle", undefined, undefined];
    this.advance();
  }

  /**
   * @param {number} id
   * @param {boolean} mayFinish
   */
  cancel(id, mayFinish) {
    this.queue = this.queue.filter((job) => job.id !== id);
    if (this.running?.id !== id) return;
    this.running.listener = undefined;
    if (!mayFinish) setTimeout(() => this.running?.id === id && this.restart(), GRACE);
  }
}

/**
 * @param {string} laneName
 * @param {boolean} needsWholeEngine
 * @param {string} name
 * @param {Uint8Array} request
 * @param {Listener} listener
 * @returns {number} The job's id.
 */
export function submit(laneName, needsWholeEngine, name, request, listener) {
  if (needsWholeEngine) engine = assets.engine;
  const lane = lanes.get(laneName) ?? new Lane();
  lanes.set(laneName, lane);
  lane.queue.push({ id: ++lastId, name, request: request.slice(), listener });
  lane.advance();
  return lastId;
}

/**
 * @param {number} id
 * @param {boolean} mayFinish
 */
export function cancel(id, mayFinish) {
  lanes.forEach((lane) => lane.cancel(id, mayFinish));
}

/** @returns {number} */
export function cores() {
  return navigator.hardwareConcurrency || 2;
}
