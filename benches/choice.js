// The automatic choice: how often it is right, and how long it and the centred shift take.
import { COMMAND, duration, median, python, short, table } from "./bench.js";

/** @typedef {import("../www/module/moqa.js").Problem} Problem */

export async function families() {
  console.log(`\nRight Hamiltonians, with terms on at most four qubits\n\n${python("families.py", COMMAND, "table")}`);
}

/** @param {import("./bench.js").Bench} bench */
export async function comparison(bench) {
  const row = table("A comparison of 10 variables, on 20 problems", ["Family", "Median", "Longest"]);
  /** @type {Problem[]} */
  const problems = JSON.parse(python("families.py", COMMAND, "problems", 10)).Knapsack;
  const { times } = await bench.inBrowser(async ({ moqa }, problems) => {
    const times = problems.map((problem) => {
      const start = performance.now();
      moqa.compare(problem);
      return (performance.now() - start) / 1000;
    });
    return { times, file: undefined };
  }, problems);
  row("Knapsack", duration(median(times)), duration(Math.max(...times)));
  console.log(`\nMOQA beside the usual formulations\n\n${python("families.py", COMMAND, "comparison")}`);
}

/** @param {import("./bench.js").Bench} bench */
export async function choice(bench) {
  const row = table("The automatic choice at 20 variables, on 20 problems", ["Family", "Median", "Longest"]);
  /** @type {Record<string, Problem[]>} */
  const all = JSON.parse(python("families.py", COMMAND, "problems", 20));
  for (const [family, problems] of Object.entries(all)) {
    const { times } = await bench.inBrowser(async ({ moqa }, problems) => {
      const times = problems.map((problem) => {
        const start = performance.now();
        moqa.expand(problem).free();
        return (performance.now() - start) / 1000;
      });
      return { times, file: undefined };
    }, problems);
    row(family, duration(median(times)), duration(Math.max(...times)));
  }

  const shifts = table("A partition of 2,048 vertices at p = 1", ["Edges", "Centred", "Tight", "Ratio"]);
  for (const density of [0.002, 0.05]) {
    const { times, edges } = await bench.inBrowser(async ({ moqa, race }, density) => {
      const problem = moqa.generate({ kind: "partition", n: 2048, density });
      const rules = /** @type {const} */ (["centred", "tight"]);
      const times = await race(rules.map((shift) => () => moqa.expand(problem, { p: 1, shift, budget: 0 }).free()));
      return { times, edges: Math.round((density * 2048 * 2047) / 2), file: undefined };
    }, density);
    shifts(short(edges), ...times.map(duration), short(times[0] / times[1]));
  }
}
