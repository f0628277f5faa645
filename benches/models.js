// Reading a min-max model with slacks, at one size and at ten times that.
import { duration, megabytes, short, table } from "./bench.js";

/** @typedef {{ name: string, weights: number[], extra?: [name: string, factor: number], relation: "L" | "E" }} Row */

/**
 * Three loads under T, and a hundred rows, of which every tenth has a slack.
 * @param {number} n
 * @returns {Row[]}
 */
function rows(n) {
  return Array.from({ length: 103 }, (_, r) => {
    const row = { name: `r${r}`, weights: Array.from({ length: n }, (_, k) => 1 + ((r * r + 7 * k * r + k * k) % 19)) };
    if (r < 3) return { ...row, extra: ["T", -1], relation: "L" };
    return r % 10 === 0 ? { ...row, extra: [`s${r}`, 1], relation: "E" } : { ...row, relation: "L" };
  });
}

/** @type {(row: Row) => number} */
const bound = ({ weights, extra }) => (extra?.[0] === "T" ? 0 : 5 * weights.length);
/** @type {(n: number) => string[]} */
const bits = (n) => Array.from({ length: n }, (_, k) => `x${k}`);

/** @param {number} n */
function lp(n) {
  const lines = rows(n).map((row) => {
    const sum = row.weights.map((weight, k) => `+ ${weight} x${k}`).join(" ");
    const extra = row.extra ? `${row.extra[1] < 0 ? "-" : "+"} ${row.extra[0]}` : "";
    return ` ${row.name}: ${sum} ${extra} ${row.relation === "E" ? "=" : "<="} ${bound(row)}`;
  });
  return ["Minimize", " cost: T", "Subject To", ...lines, "Binary", ` ${bits(n).join(" ")}`, "End"].join("\n");
}

/** @param {number} n */
function mps(n) {
  const all = rows(n);
  return [
    ["NAME loads", "ROWS", " N cost", ...all.map((row) => ` ${row.relation} ${row.name}`), "COLUMNS"],
    bits(n).flatMap((bit, k) => all.map((row) => ` ${bit} ${row.name} ${row.weights[k]}`)),
    [" T cost 1", ...all.flatMap(({ name, extra }) => (extra ? [` ${extra[0]} ${name} ${extra[1]}`] : []))],
    ["RHS", ...all.map((row) => ` rhs ${row.name} ${bound(row)}`)],
    ["BOUNDS", ...bits(n).map((bit) => ` BV bnd ${bit}`), "ENDATA"],
  ]
    .flat()
    .join("\n");
}

/** @param {import("./bench.js").Bench} bench */
export async function models(bench) {
  const row = table("Reading a model", ["Format", "Variables", "File", "Time", "Memory"]);
  for (const [format, write] of Object.entries({ LP: lp, MPS: mps })) {
    for (const n of [200, 2000]) {
      const text = write(n);
      const { seconds, bytes } = await bench.inBrowser(async ({ moqa, time }, text) => {
        const seconds = await time(() => moqa.convert(text));
        return { seconds, bytes: moqa.memoryBytes(), file: undefined };
      }, text);
      row(format, short(n), `${short(text.length / 1e6)} MB`, duration(seconds), megabytes(bytes));
    }
  }
}
