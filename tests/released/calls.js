// Calls whose results a release has promised, for the command, moqa.js and links alike.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";

const example = (name) => `convert www/examples/${name}.json`;
const input = (name) => `convert tests/inputs/${name}.lp`;
const generated = (kind, n, more = "") => `generate --kind ${kind} --n ${n} --seed 3 ${more}`.trim();

const SMALL = [
  ...["vans", "three-vans", "triangle", "backpacks", "knapsack", "scenarios", "machines", "heirs"].map(example),
  ...["pack", "two_jobs", "big_m", "small_integer", "units"].map(input),
  ...["partition", "numbers", "random", "constrained"].map((kind) => generated(kind, 9)),
  generated("constrained", 8, "--constraints 3 --penalty 40"),
];
const GIVEN = [
  { p: 1 },
  { p: 2 },
  { p: 3, shift: "exact" },
  { p: 2, shift: 5 },
  { p: 4, shift: 30, prepare: "3.4" },
  { p: 1, prepare: "4.8,squared" },
];

const each = (problems, command, all) =>
  problems.flatMap((problem) => all.map((options) => ({ problem, command, options })));

export const CALLS = [
  ...each(SMALL, "expand", [...GIVEN, {}, { p: 2, threshold: 0.1, normalize: true }, { p: 40 }]),
  ...each(SMALL, "solve", [...GIVEN, {}]),
  ...each([example("vans"), example("knapsack"), input("two_jobs")], "simulate", [
    { p: 2, qaoa: 1 },
    { p: 2, anneal: 5 },
    { p: 3, gammas: [0.1, 0.2], betas: [-0.3, -0.1] },
  ]),
  ...each([example("knapsack"), input("two_jobs"), input("big_m")], "expand", [
    { formulation: "slack" },
    { formulation: "unbalanced" },
  ]),
  ...each([example("vans"), example("knapsack"), input("two_jobs")], "compare", [{}]),
  ...each([generated("partition", 22), generated("constrained", 20)], "solve", [{ p: 2 }, { p: 5 }]),
  ...each([generated("partition", 40), generated("constrained", 36)], "expand", [{ p: 1 }, { p: 2 }]),
];

export const flags = (options) =>
  Object.entries(options).flatMap(([name, value]) => (value === true ? `--${name}` : `--${name}=${value}`));

export const run = (program, words, problem) =>
  JSON.parse(execFileSync(program, words, { input: JSON.stringify(problem), stdio: "pipe", maxBuffer: 1e9 }));

export const nameOf = ({ problem, command, options }) => [problem, "|", command, ...flags(options)].join(" ");

export function byCommand(program, call) {
  const json = call.command === "expand" ? [] : ["--json"];
  return run(program, [call.command, "-", ...json, ...flags(call.options)], run(program, call.problem.split(" ")));
}

const MESSAGES = ["warnings", "choice", "note", "recommendation", "effort"];
/** Of a choice, whose numbers may improve, only what it must achieve is kept. */
const ACHIEVED = [
  "format",
  "version",
  "qubits",
  "variables",
  "encoding",
  "p",
  "matches_optimum",
  "optimum",
  "agrees",
  "exact",
];

/** What is promised of a result: no messages, and in place of the terms their count and a weighted sum. */
export function promised({ command, options }, result) {
  const kept = JSON.parse(JSON.stringify(result, (key, value) => (MESSAGES.includes(key) ? undefined : value)));
  const pick = (object, keys) => Object.fromEntries(Object.entries(object).filter(([key]) => keys.includes(key)));
  // Later rows follow the four that were released.
  if (command === "compare")
    return { rows: kept.rows.slice(0, 4).map((row) => pick(row, ["formulation", ...ACHIEVED])) };
  if (!options.p) return pick(kept, ACHIEVED);
  if (!kept.terms) return kept;
  const weight = (qubits) => 2 + Math.cos(qubits.reduce((hash, qubit) => (31 * hash + qubit + 1) % 9973, 0));
  const sums = [1, -1].map((sign) =>
    kept.terms.reduce((sum, [qubits, value]) => sum + weight(qubits) * Math.max(0, sign * value), 0),
  );
  return { ...kept, terms: [kept.terms.length, ...sums] };
}

/** A later release may add keys. */
export function assertHolds(found, expected, place) {
  if (typeof expected === "number") {
    const isClose = typeof found === "number" && Math.abs(found - expected) <= 1e-9 * Math.abs(expected) + 1e-12;
    return assert.ok(isClose, `${place}: ${found}, not ${expected}`);
  }
  if (expected === null || typeof expected !== "object") return assert.equal(found, expected, `${place}: ${found}`);
  if (Array.isArray(expected)) assert.equal(found?.length, expected.length, place);
  for (const [key, value] of Object.entries(expected)) assertHolds(found?.[key], value, `${place} .${key}`);
}
