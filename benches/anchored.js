// The anchored formulation: how good its samples are, and how long it takes to build.
import { COMMAND, duration, megabytes, python, short, table } from "./bench.js";

export async function blind() {
  // HiGHS prints lines of its own, whatever it is told.
  const tables = python("blind.py", COMMAND).replace(/^Highs.*\n/gm, "");
  console.log(`\nThe best of 100 samples, above the optimum\n\n${tables}`);
}

/**
 * An LP file whose rows cover and pack in turn.
 * @param {number} n
 * @param {number} rows
 * @param {number} length
 */
function sparseModel(n, rows, length) {
  let state = n + rows;
  const below = (/** @type {number} */ end) => (state = (state * 48271) % 2147483647) % end;
  const names = Array.from({ length: n }, (_, k) => `x${k}`);
  const sum = (/** @type {string[]} */ some) => some.map((name) => `${1 + below(9)} ${name}`).join(" + ");
  const row = (/** @type {number} */ index) => {
    const chosen = new Set(Array.from({ length }, () => names[below(n)]));
    return ` ${sum([...chosen])} ${index % 2 ? `<= ${3 * length}` : `>= ${length}`}`;
  };
  const all = Array.from({ length: rows }, (_, index) => row(index)).join("\n");
  return `Minimize\n ${sum(names)}\nSubject To\n${all}\nBinaries\n ${names.join(" ")}\nEnd`;
}

/** @param {import("./bench.js").Bench} bench */
export async function anchored(bench) {
  const row = table("A blind list", ["Variables", "Rows", "Their length", "Terms", "Time", "Memory"]);
  for (const [n, rows, length] of [
    [100, 50, 30],
    [512, 250, 10],
    [2048, 1000, 10],
    [2048, 1000, 40],
  ]) {
    const { seconds, count, bytes } = await bench.inBrowser(
      async ({ moqa, time }, text) => {
        const problem = moqa.convert(text);
        const seconds = await time(() => moqa.expand(problem, { blind: true }).free());
        return {
          seconds,
          count: moqa.expand(problem, { blind: true }).count,
          bytes: moqa.memoryBytes(),
          file: undefined,
        };
      },
      sparseModel(n, rows, length),
    );
    row(n.toLocaleString("en"), short(rows), length, short(count), duration(seconds), megabytes(bytes));
  }
}
