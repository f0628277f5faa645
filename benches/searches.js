// Studies against a vectorised NumPy script.
import { duration, EARLIER_SITE, median, megabytes, peer, short, table } from "./bench.js";

/** Each side takes this many turns, since a shared machine changes its pace within seconds. */
const TURNS = 5;

/**
 * @param {import("./bench.js").Bench} bench
 * @param {number} objectives
 */
async function instance(bench, objectives) {
  const found = await bench.inBrowser(async ({ moqa, time }, objectives) => {
    const run = (/** @type {number} */ samples) =>
      moqa.study(objectives === 2 ? "random_m2" : "random_m8", { n: [20], samples });
    const seconds = (await time(() => run(100))) / 100;
    const problem = moqa.generate({ kind: "random", n: 20, objectives });
    const minima = Array.from({ length: 20 }, (_, index) => moqa.solve(problem, { p: index + 1 }).moqa.bits);
    return { seconds, bytes: moqa.memoryBytes(), problem, minima, file: undefined };
  }, objectives);
  const [problem, minima] = [bench.write("problem.json", found.problem), bench.write("minima.json", found.minima)];
  return { ours: found.seconds, bytes: found.bytes, theirs: peer("study", problem, 20, minima).seconds };
}

/** @param {import("./bench.js").Bench} bench */
export async function studies(bench) {
  const row = table("One instance of a study at n = 20, p = 1 to 20", ["Study", "Chromium", "NumPy", "Ratio"]);
  for (const objectives of [2, 8]) {
    const turns = [];
    while (turns.length < TURNS) turns.push(await instance(bench, objectives));
    const [ours, theirs] = [median(turns.map(({ ours }) => ours)), median(turns.map(({ theirs }) => theirs))];
    row(`M = ${objectives}`, `${duration(ours)}, ${megabytes(turns[0].bytes)}`, duration(theirs), short(theirs / ours));
  }
  const memory = table("Memory as a study goes on", ["Study", "After 100 samples", "After 3,000"]);
  for (const study of /** @type {const} */ (["random_m2", "random_m8"])) {
    const { bytes } = await bench.inBrowser(async ({ moqa }, study) => {
      const bytes = [100, 3000].map((samples) => moqa.study(study, { n: [20], samples }) && moqa.memoryBytes());
      return { bytes, file: undefined };
    }, study);
    memory(study, ...bytes.map(megabytes));
  }
  const runs = table("The Studies view", ["Build", "Run", "As the page reports it"]);
  for (const [build, path] of Object.entries({ This: "", ...(EARLIER_SITE && { Earlier: "earlier/" }) })) {
    const tab = await bench.open(`${path}#view=studies`);
    const finish = async () => {
      await tab.waitForSelector("main[aria-busy=false]", { timeout: 0 });
      return /** @type {string} */ (await tab.locator(".run").textContent());
    };
    runs(build, "On opening", await finish());
    await tab.getByRole("button", { name: "Run the whole paper" }).click();
    runs(build, "The whole paper", await finish());
    await tab.close();
  }
}
