// Search past 30 variables against dwave-samplers, and exact search with many rows.
import { readFileSync } from "node:fs";
import { duration, python, short, table } from "./bench.js";

/** @typedef {import("../www/module/moqa.js").Partition} Partition */

/**
 * A torus of a given width, or else random edges, each weighing +1 or −1 as in Gset.
 * @param {number} n
 * @param {{ width?: number, edges?: number }} shape
 * @returns {Partition}
 */
function glass(n, { width, edges = 0 }) {
  let state = n + edges;
  const below = (/** @type {number} */ end) => (state = (state * 48271) % 2147483647) % end;
  const ends = new Set();
  const join = (/** @type {number} */ i, /** @type {number} */ j) =>
    i !== j && ends.add(Math.min(i, j) * n + Math.max(i, j));
  for (let k = 0; width && k < n; k++)
    [(k + width) % n, k - (k % width) + ((k + 1) % width)].forEach((other) => join(k, other));
  while (ends.size < edges) join(below(n), below(n));
  const vertices = Array.from({ length: n }, () => ({}));
  return {
    kind: "partition",
    vertices,
    edges: [...ends].map((both) => [Math.floor(both / n), both % n, below(1000) < 500 ? 1 : -1]),
  };
}

/** @param {import("./bench.js").Bench} bench */
export async function search(bench) {
  const row = table("The cut of `solve -p 1`", [
    "Graph",
    "Time",
    "Our cut",
    "dwave-samplers in that time",
    "Its sweeps",
  ]);
  /** @type {Record<string, Partition>} */
  const graphs = {
    "Torus, 8 × 100": glass(800, { width: 8 }),
    "Torus, 25 × 32": glass(800, { width: 25 }),
    "Torus, 20 × 100": glass(2000, { width: 20 }),
    "Torus, 40 × 50": glass(2000, { width: 40 }),
    "Random, 800 vertices, 4,700 edges": glass(800, { edges: 4700 }),
    "Random, 800 vertices, 19,200 edges": glass(800, { edges: 19200 }),
    "Random, 2,000 vertices, 11,800 edges": glass(2000, { edges: 11800 }),
    "Random, 2,000 vertices, 20,000 edges": glass(2000, { edges: 20000 }),
  };
  for (const [name, graph] of Object.entries(graphs)) {
    const { seconds, bits } = await bench.inBrowser(async ({ moqa, time }, graph) => {
      const run = () => moqa.solve(graph, { p: 1 });
      return { seconds: await time(run), bits: run().moqa.bits, file: undefined };
    }, graph);
    const cut = (graph.edges ?? []).reduce((sum, [i, j, weight]) => sum + (bits[i] === bits[j] ? 0 : weight), 0);
    const theirs = JSON.parse(python("annealer.py", bench.write("graph.json", graph), seconds));
    row(name, duration(seconds), cut, theirs.cut, short(theirs.sweeps));
  }

  const exact = table("Exact search of guards27.lp", ["Call", "As it is", "Without its redundant row", "Ratio"]);
  for (const options of [{ p: 1 }, { p: 2 }]) {
    const { times } = await bench.inBrowser(
      async ({ moqa, race }, { file, options }) => {
        const models = [file, file.replace(/ atleast:.*\n/, "")].map((text) => moqa.convert(text));
        return { times: await race(models.map((model) => () => moqa.solve(model, options))), file: undefined };
      },
      { file: readFileSync("tests/inputs/guards27.lp", "utf8"), options },
    );
    exact(`solve -p ${options.p}`, ...times.map(duration), short(times[0] / times[1]));
  }
}
