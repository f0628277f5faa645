// This build's engine against an earlier build's. Both run in one tab and take turns, so they meet the same machine.
import { duration, EARLIER_SITE, short, table } from "./bench.js";

/**
 * @typedef {import("./bench.js").Moqa} Moqa
 * @typedef {(moqa: Moqa) => () => unknown} Job Prepares its input, and returns what is timed.
 */

/**
 * Runs in the tab.
 * @param {import("./bench.js").Tools} tools
 */
async function compare({ moqa, race }) {
  /** @type {Moqa} */
  const earlier = await import(`${location.origin}/earlier/moqa.js`);
  await earlier.default();
  /** @type {(recipe: import("../www/module/moqa.js").Recipe, p: number) => Job} */
  const expanding = (recipe, p) => (moqa) => {
    const problem = moqa.generate(recipe);
    return () => moqa.expand(problem, { p, budget: 0 }).free();
  };
  /** @type {(format: "json" | "csv") => Job} */
  const writing = (format) => (moqa) => {
    const terms = moqa.expand(moqa.generate({ kind: "random", n: 30 }), { p: 3, budget: 0 });
    return () => Array.from(terms.chunks(format), (chunk) => chunk.length);
  };
  /** @type {Record<string, Job>} */
  const jobs = {
    "Expanding n = 20, p = 4": expanding({ kind: "random", n: 20 }, 4),
    "Expanding n = 30, p = 3": expanding({ kind: "random", n: 30 }, 3),
    "Expanding n = 40, p = 3": expanding({ kind: "random", n: 40 }, 3),
    "Expanding n = 64, p = 2": expanding({ kind: "random", n: 64 }, 2),
    "Expanding a partition, n = 30, p = 3": expanding({ kind: "partition", n: 30 }, 3),
    "Expanding 400 vertices, p = 2": expanding({ kind: "partition", n: 400, density: 0.00627 }, 2),
    "Expanding 60 vertices, p = 4, sparsely": (moqa) => {
      const problem = moqa.generate({ kind: "random", n: 60, density: 0.01 });
      return () => moqa.expand(problem, { p: 4, method: "sparse", budget: 0 }).free();
    },
    "Writing JSON": writing("json"),
    "Writing CSV": writing("csv"),
    "A study, M = 2": (moqa) => () => moqa.study("random_m2", { n: [20], samples: 100 }),
    "A study, M = 8": (moqa) => () => moqa.study("random_m8", { n: [20], samples: 20 }),
    "QAOA, n = 12, p = 3": (moqa) => {
      const problem = moqa.generate({ kind: "random", n: 12 });
      return () => moqa.simulate(problem, { p: 3, gammas: [0.05, 0.1, 0.15], betas: [-0.3, -0.2, -0.1] });
    },
  };
  const rows = [];
  for (const [name, job] of Object.entries(jobs)) rows.push({ name, times: await race([job(moqa), job(earlier)], 3) });
  return { rows, file: undefined };
}

/** @param {import("./bench.js").Bench} bench */
export async function earlier(bench) {
  if (!EARLIER_SITE) return console.log("\nSet MOQA_EARLIER_SITE to another build's dist/ to compare engines.");
  const { rows } = await bench.inBrowser(compare, null);
  const row = table("The engine against an earlier build's", ["Job", "This build", "Earlier build", "Ratio"]);
  for (const { name, times } of rows) row(name, ...times.map(duration), short(times[0] / times[1]));
}
