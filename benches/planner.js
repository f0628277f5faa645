// The planner's choice against the best method, over a grid of problems.
import { BUILDS, duration, short, SITES, table } from "./bench.js";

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

/**
 * Runs in the tab. It times each method of one build's engine.
 * @param {import("./bench.js").Tools} tools
 * @param {{ site: string, cases: Case[] }} input
 */
async function measure({ race }, { site, cases }) {
  /** @type {import("./bench.js").Moqa} */
  const moqa = await import(`${location.origin}/${site}moqa.js`);
  await moqa.default();
  const results = [];
  // The first cases meet code that the browser has not yet optimised, so they are run twice.
  const warmUp = cases.slice(0, 27);
  for (const { p, ...recipe } of [...warmUp, ...cases]) {
    const problem = moqa.generate(recipe);
    const chosen = moqa.expand(problem, { p, budget: 0 });
    chosen.free();
    // The sparse method would take minutes on a large dense problem, where it is never in the running.
    const isHopeless = recipe.density === 1 && chosen.count > 20_000 && chosen.method !== "sparse";
    const all = /** @type {const} */ (["walsh", "ranked", "sparse"]);
    const methods = all.filter(
      (method) => !(method === "walsh" && recipe.n > 24) && !(method === "sparse" && isHopeless),
    );
    const medians = await race(
      methods.map((method) => () => moqa.expand(problem, { p, method, budget: 0 }).free()),
      0.03,
    );
    const times = Object.fromEntries(methods.map((method, index) => [method, medians[index]]));
    results.push({ ...recipe, p, chosen: chosen.method, times, loss: times[chosen.method] / Math.min(...medians) });
  }
  return { results: results.slice(warmUp.length).sort((a, b) => b.loss - a.loss), file: undefined };
}

/** @param {import("./bench.js").Bench} bench */
export async function planner(bench) {
  const cases = grid();
  const row = table(`Planner: the worst of ${cases.length} choices`, [
    "Build",
    "Problem",
    "Chosen",
    "Times",
    "Chosen over best",
  ]);
  for (const [index, site] of SITES.entries()) {
    const { results } = await bench.inBrowser(measure, { site, cases });
    for (const { kind, objectives = 2, n, p, density, chosen, times, loss } of results.slice(0, 3)) {
      const each = Object.entries(times).map(([method, seconds]) => `${method} ${duration(seconds)}`);
      const problem = `${kind}, M = ${objectives}, n = ${n}, p = ${p}, density ${density}`;
      row(BUILDS[index], problem, chosen, each.join(", "), short(loss));
    }
  }
}
