// The sampler against dwave-samplers, the scoring of many shots, and how soon the page shows samples.
import { readFileSync } from "node:fs";
import { duration, median, megabytes, python, short, table } from "./bench.js";

/** @typedef {import("./bench.js").Bench} Bench */
/** @typedef {import("../www/module/moqa.js").Problem} Problem */

const large = (/** @type {string} */ name) => readFileSync(`tests/inputs/large/${name}`, "utf8");

/** @param {Bench} bench */
async function annealing(bench) {
  const headings = ["Ours", "dwave-samplers", "Ratio", "Best energy", "Its best", "Mean energy", "Its mean"];
  const row = table("100 reads of 1,000 sweeps, on five seeds", ["Hamiltonian", ...headings]);
  const graph = { kind: "partition", n: 100 };
  /** @type {[string, string | object][]} */
  const cases = [
    ["`sched100.lp`", large("sched100.lp")],
    ["One constraint, dense objective", { kind: "constrained", n: 100 }],
    ["Sparse graph", { ...graph, density: 0.06 }],
    ["Complete graph", graph],
  ];
  for (const [name, source] of cases) {
    const found = await bench.inBrowser(
      async ({ moqa, time }, { source, withMoqa }) => {
        const problem = typeof source === "string" ? moqa.convert(source) : moqa.generate(/** @type {any} */ (source));
        const [ours, p2] = [{ blind: true }, { blind: true, p: 2 }];
        return {
          seconds: await time(() => moqa.sample(problem, ours)),
          moqaSeconds: withMoqa ? await time(() => moqa.sample(problem, p2)) : 0,
          runs: [1, 2, 3, 4, 5].map((seed) => moqa.sample(problem, { ...ours, seed }).samples),
          file: new Blob([moqa.expand(problem, ours).export("json")]),
        };
      },
      { source, withMoqa: name.endsWith("graph") },
    );
    const peer = JSON.parse(python("sampler.py", found.path, bench.write("samples.json", found.runs)));
    const times = (/** @type {number} */ seconds) => [
      duration(seconds),
      duration(peer.seconds),
      short(seconds / peer.seconds),
    ];
    const energies = [0, 1].flatMap((k) => [peer.ours[k], peer.theirs[k]]).map((energy) => energy.toPrecision(6));
    row(name, ...times(found.seconds), ...energies);
    if (found.moqaSeconds) row(`${name}, our p = 2 against its QUBO`, ...times(found.moqaSeconds), "", "", "", "");
  }
}

/** @param {Bench} bench */
async function scoring(bench) {
  const row = table("Scoring distinct shots of span60.lp, one on each line", ["Shots", "File", "Time", "Memory"]);
  for (const shots of [1e4, 1e5, 1e6]) {
    const { seconds, bytes, length } = await bench.inBrowser(
      async ({ moqa, time }, { text, shots }) => {
        const problem = moqa.convert(text);
        const line = moqa.sample(problem, { reads: 1, sweeps: 1 }).samples[0].bits.length + 1;
        const file = new Uint8Array(shots * line).map((_, at) =>
          (at + 1) % line ? 48 + Number(Math.random() < 0.3) : 10,
        );
        const seconds = await time(() => moqa.score(problem, file));
        return { seconds, bytes: moqa.memoryBytes(), length: file.length, file: undefined };
      },
      { text: large("span60.lp"), shots },
    );
    row(short(shots), megabytes(length), duration(seconds), megabytes(bytes));
  }
}

/** @param {Bench} bench */
async function opening(bench) {
  const row = table("From opening a file, as the median of five", ["File", "Its samples", "The whole page"]);
  for (const name of ["span60.lp", "sched100.lp"]) {
    const runs = [];
    for (let run = 0; run < 5; run++) {
      const tab = await bench.open("");
      await tab.waitForSelector("main[aria-busy=false]");
      const start = performance.now();
      await tab.getByLabel("Open file", { exact: true }).setInputFiles(`tests/inputs/large/${name}`);
      await tab.waitForFunction(() =>
        /optimum/.test(document.querySelector("[data-panel=samples]")?.textContent ?? ""),
      );
      const shown = performance.now();
      await tab.waitForFunction(() => document.querySelector("main[aria-busy=false]"));
      runs.push([shown, performance.now()].map((end) => (end - start) / 1000));
      await tab.close();
    }
    row(`\`${name}\``, duration(median(runs.map((run) => run[0]))), duration(median(runs.map((run) => run[1]))));
  }
}

/** @param {Bench} bench */
export async function samples(bench) {
  for (const part of [annealing, scoring, opening]) await part(bench);
}
