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
 * @param {Bench} bench
 * @param {Source} source
 * @param {number} p
 * @param {boolean} keepsFile
 */
function ours(bench, source, p, keepsFile = false) {
  return bench.inBrowser(
    async ({ moqa, time }, { source, p, keepsFile }) => {
      const problem = "n" in source ? moqa.generate(source) : source;
      const seconds = await time(() => moqa.expand(problem, { p }).free());
      const [terms, bytes] = [moqa.expand(problem, { p }), moqa.memoryBytes()];
      const file = keepsFile ? new Blob(/** @type {BlobPart[]} */ ([...terms.chunks("csv")])) : undefined;
      return { problem, seconds, bytes, count: terms.count, file };
    },
    { source, p, keepsFile },
  );
}

/** @param {Bench} bench */
async function againstPeers(bench) {
  /** @type {[string, Source, number, string[]][]} */
  const cases = [
    ["n = 19, p = 4", dense(19), 4, ["qiskit", "numpy"]],
    ["n = 20, p = 4", dense(20), 4, ["qiskit", "numpy"]],
    ["n = 21, p = 4", dense(21), 4, ["qiskit", "numpy"]],
    ["n = 29, p = 3", dense(29), 3, ["qiskit"]],
    ["n = 30, p = 3", dense(30), 3, ["qiskit"]],
    ["n = 31, p = 3", dense(31), 3, ["qiskit"]],
    ["n = 63, p = 2", dense(63), 2, ["qiskit"]],
    ["n = 64, p = 2", dense(64), 2, ["qiskit"]],
    ["n = 65, p = 2", dense(65), 2, ["qiskit"]],
    ["399 vertices, about 500 edges, p = 2", thinGraph(399), 2, ["qiskit"]],
    ["400 vertices, about 500 edges, p = 2", thinGraph(400), 2, ["qiskit"]],
    ["401 vertices, about 500 edges, p = 2", thinGraph(401), 2, ["qiskit"]],
    ["Two chains of 99, p = 4", chains(99), 4, ["qiskit"]],
    ["Two chains of 100, p = 4", chains(100), 4, ["qiskit"]],
    ["Two chains of 101, p = 4", chains(101), 4, ["qiskit"]],
  ];
  const row = table("Expansion", ["Problem", "Terms", "Chromium", "Native", "Peer", "Peer's time", "Ratio"]);
  for (const [name, source, p, peers] of cases) {
    const found = await ours(bench, source, p, true);
    const problem = bench.write("problem.json", found.problem);
    const native = JSON.parse(
      execFileSync("cargo", ["bench", "--quiet", "--bench", "native", "--", problem, String(p)], { encoding: "utf8" }),
    );
    for (const which of peers) {
      const other = peer(which, problem, p, found.path);
      const [wasm, own, theirs] = [found, native, other].map(
        ({ seconds, bytes }) => `${duration(seconds)}, ${megabytes(bytes)}`,
      );
      row(name, found.count.toLocaleString("en"), wasm, own, which, theirs, short(other.seconds / found.seconds));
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
          const terms = moqa.expand(moqa.generate({ kind: "random", n }), { p: 3 });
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
          const runners = problems.map((problem) => () => moqa.expand(problem, { p }).free());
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
  await againstPeers(bench);
  await atScale(bench);
  await partitions(bench);
}
