// The whole job, problem in and every coefficient out, against Qiskit and NumPy.
import { execFileSync } from "node:child_process";
import { duration, megabytes, peer, short, table } from "./bench.js";

/**
 * @typedef {import("./bench.js").Bench} Bench
 * @typedef {import("../www/module/moqa.js").Problem} Problem
 * @typedef {import("../www/module/moqa.js").Recipe} Recipe
 * @typedef {Recipe | Problem} Source
 */

/** @type {(n: number) => Recipe} */
const dense = (n) => ({ kind: "random", n });
/** @type {(n: number) => Recipe} */
const thinGraph = (n) => ({ kind: "partition", n, density: 1000 / (n * (n - 1)) });

/**
 * Two objectives on one chain of spins, with fixed weights that never cancel.
 * @param {number} n
 * @returns {Problem}
 */
function chains(n) {
  /** @type {(phase: number) => [number, number, number][]} */
  const pairs = (phase) => Array.from({ length: n - 1 }, (_, k) => [k, k + 1, Math.sin(phase + k * k) + 0.1]);
  return { kind: "minmax", domain: "spin", variables: n, objectives: [{ pairs: pairs(1) }, { pairs: pairs(2) }] };
}

/**
 * Two objectives with every product of up to three spins.
 * @param {number} n
 * @returns {Problem}
 */
function cubic(n) {
  /** @type {(size: number, end: number) => number[][]} */
  const sets = (size, end) =>
    size === 0 ? [[]] : Array.from({ length: end }, (_, top) => sets(size - 1, top).map((set) => [...set, top])).flat();
  /** @type {(phase: number) => [number[], number][]} */
  const terms = (phase) => [1, 2, 3].flatMap((size) => sets(size, n)).map((set, k) => [set, Math.sin(phase + k * k)]);
  return { kind: "minmax", domain: "spin", variables: n, objectives: [{ terms: terms(1) }, { terms: terms(2) }] };
}

/**
 * @param {Bench} bench
 * @param {Source} source
 * @param {number} p
 * @param {boolean} keepsFile
 */
function ours(bench, source, p, keepsFile = false) {
  return bench.inBrowser(
    async ({ moqa, time }, { source, p, keepsFile }) => {
      const problem = "n" in source ? moqa.generate(source) : source;
      const seconds = await time(() => moqa.expand(problem, { p, budget: 0 }).free());
      const [terms, bytes] = [moqa.expand(problem, { p, budget: 0 }), moqa.memoryBytes()];
      const file = keepsFile ? new Blob(/** @type {BlobPart[]} */ ([...terms.chunks("csv")])) : undefined;
      return { problem, seconds, bytes, count: terms.count, shift: terms.header.shift, file };
    },
    { source, p, keepsFile },
  );
}

/** @typedef {[name: string, source: Source, p: number, peers: string[]]} Case */

/** @type {(size: number, each: (n: number) => Case) => Case[]} */
const around = (size, each) => [size - 1, size, size + 1].map(each);

/**
 * @param {Bench} bench
 * @param {Case[]} cases
 */
async function againstPeers(bench, cases) {
  const row = table("Expansion", [
    "Problem",
    "Terms",
    "Chromium",
    "Bytes a term",
    "Native",
    "Peer",
    "Peer's time",
    "Ratio",
  ]);
  for (const [name, source, p, peers] of cases) {
    const found = await ours(bench, source, p, true);
    const problem = bench.write("problem.json", found.problem);
    const native = JSON.parse(
      execFileSync("cargo", ["bench", "--quiet", "--bench", "native", "--", problem, String(p)], { encoding: "utf8" }),
    );
    for (const which of peers) {
      const other = peer(which, bench.write("shifted.json", { ...found.problem, shift: found.shift }), p, found.path);
      const [wasm, own, theirs] = [found, native, other].map(
        ({ seconds, bytes }) => `${duration(seconds)}, ${megabytes(bytes)}`,
      );
      row(
        name,
        found.count.toLocaleString("en"),
        wasm,
        short(found.bytes / found.count),
        own,
        which,
        theirs,
        short(other.seconds / found.seconds),
      );
    }
  }
}

/** @param {Bench} bench */
async function atScale(bench) {
  const row = table("Scale", ["Measure", "Value"]);
  const base = await ours(bench, dense(30), 3);
  for (const n of [39, 40, 41]) {
    const { seconds, bytes, count } = await ours(bench, dense(n), 3);
    const pace = seconds / count / (base.seconds / base.count);
    row(
      `n = ${n}, p = 3: ${count.toLocaleString("en")} terms`,
      `${duration(seconds)}; ${short(bytes / count)} bytes a term; ${short(pace)} times the time a term of n = 30`,
    );
  }
  for (const format of /** @type {const} */ (["json", "csv"])) {
    for (const n of [39, 40, 41]) {
      const { rate } = await bench.inBrowser(
        async ({ moqa, time }, { format, n }) => {
          const terms = moqa.expand(moqa.generate({ kind: "random", n }), { p: 3, budget: 0 });
          const write = () => {
            for (const chunk of terms.chunks(format)) if (chunk.length === 0) throw new Error("an empty chunk");
          };
          return { rate: terms.count / (await time(write)), file: undefined };
        },
        { format, n },
      );
      row(`Writing n = ${n}, p = 3 as ${format}`, `${short(rate / 1e6)} million terms a second`);
    }
  }
}

/**
 * The two problems take turns, so that both meet the same machine.
 * @param {Bench} bench
 */
async function partitions(bench) {
  const row = table("A partition against two unrelated objectives", ["Size", "At n − 1", "At n", "At n + 1"]);
  for (const [size, p] of [
    [20, 4],
    [30, 3],
    [40, 3],
    [64, 2],
  ]) {
    const ratios = [];
    for (const n of [size - 1, size, size + 1]) {
      const { times } = await bench.inBrowser(
        async ({ moqa, race }, [n, p]) => {
          const problems = [moqa.generate({ kind: "partition", n }), moqa.generate({ kind: "random", n })];
          const runners = problems.map((problem) => () => moqa.expand(problem, { p, budget: 0 }).free());
          return { times: await race(runners, 2), file: undefined };
        },
        [n, p],
      );
      ratios.push(short(times[0] / times[1]));
    }
    row(`n = ${size}, p = ${p}`, ...ratios);
  }
}

/** @param {Bench} bench */
export async function expansion(bench) {
  await againstPeers(bench, [
    ...around(20, (n) => [`n = ${n}, p = 4`, dense(n), 4, ["qiskit", "numpy"]]),
    ...around(30, (n) => [`n = ${n}, p = 3`, dense(n), 3, ["qiskit"]]),
    ...around(64, (n) => [`n = ${n}, p = 2`, dense(n), 2, ["qiskit"]]),
  ]);
  await atScale(bench);
  await partitions(bench);
}

/** @param {Bench} bench */
export async function sparse(bench) {
  await againstPeers(bench, [
    ...around(400, (n) => [`${n} vertices, about 500 edges, p = 2`, thinGraph(n), 2, ["qiskit"]]),
    ...around(100, (n) => [`Two chains of ${n}, p = 4`, chains(n), 4, ["qiskit"]]),
  ]);
}

/** @param {Bench} bench */
export async function degree(bench) {
  await againstPeers(bench, [
    ...around(18, (n) => [`Cubic, n = ${n}, p = 3`, cubic(n), 3, ["qiskit"]]),
    ...around(10, (n) => [`${n} vertices in 4 parts, p = 2`, { kind: "partition", n, parts: 4 }, 2, ["qiskit"]]),
  ]);
}
