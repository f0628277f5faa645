// The planner's choice against the best method, over a grid of problems.
import { duration, short, table } from "./bench.js";

/** @typedef {import("../www/module/moqa.js").Recipe & { p: number }} Case */

/** @returns {Case[]} */
function grid() {
  const sizes = [
    [8, 2],
    [8, 8],
    [12, 1],
    [12, 3],
    [12, 6],
    [16, 2],
    [16, 3],
    [16, 5],
    [20, 2],
    [20, 3],
    [20, 4],
    [22, 3],
    [22, 4],
    [28, 2],
    [28, 3],
    [50, 2],
    [100, 1],
  ];
  /** @type {{ kind: "partition" | "random", objectives?: number }[]} */
  const kinds = [{ kind: "partition" }, { kind: "random", objectives: 2 }, { kind: "random", objectives: 8 }];
  return sizes.flatMap(([n, p]) =>
    kinds.flatMap((kind) => [0.03, 0.15, 1].map((density) => ({ ...kind, n, p, density }))),
  );
}

/** @param {import("./bench.js").Bench} bench */
export async function planner(bench) {
  const { results } = await bench.inBrowser(async ({ moqa, race }, cases) => {
    const results = [];
    for (const { p, ...recipe } of cases) {
      const problem = moqa.generate(recipe);
      const chosen = moqa.expand(problem, { p });
      chosen.free();
      // The sparse method would take minutes on a large dense problem, where it is never in the running.
      const isHopeless = recipe.density === 1 && chosen.count > 20_000 && chosen.method !== "sparse";
      const all = /** @type {const} */ (["walsh", "ranked", "sparse"]);
      const methods = all.filter(
        (method) => !(method === "walsh" && recipe.n > 24) && !(method === "sparse" && isHopeless),
      );
      const medians = await race(
        methods.map((method) => () => moqa.expand(problem, { p, method }).free()),
        0.03,
      );
      const times = Object.fromEntries(methods.map((method, index) => [method, medians[index]]));
      results.push({
        ...recipe,
        p,
        chosen: chosen.method,
        times,
        loss: times[chosen.method] / Math.min(...Object.values(times)),
      });
    }
    return { results, file: undefined };
  }, grid());
  const row = table(`Planner: the five worst of ${results.length} choices`, [
    "Problem",
    "Chosen",
    "Times",
    "Chosen over best",
  ]);
  for (const { kind, objectives = 2, n, p, density, chosen, times, loss } of results
    .sort((a, b) => b.loss - a.loss)
    .slice(0, 5)) {
    const each = Object.entries(times).map(([method, seconds]) => `${method} ${duration(seconds)}`);
    row(`${kind}, M = ${objectives}, n = ${n}, p = ${p}, density ${density}`, chosen, each.join(", "), short(loss));
  }
}
