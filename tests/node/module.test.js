// moqa.js in Node: the release WebAssembly, against its own reference and against the native command.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import init, { compare, convert, expand, generate, sample, score, simulate, solve, study } from "../../dist/moqa.js";

assert.throws(() => generate({ kind: "numbers", n: 3 }), /await init/);
await init();

const native = (call, problem) =>
  execFileSync(process.env.MOQA_COMMAND, call.split(" "), {
    input: JSON.stringify(problem),
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 1e9,
  });
const KINDS = ["partition", "numbers", "random", "constrained"];

function listed(problem, options) {
  const terms = expand(problem, options);
  const list = JSON.parse(terms.export("json")).terms;
  terms.free();
  return list;
}

function assertClose(found, expected) {
  const limit = 1e-12 * expected.reduce((most, term) => Math.max(most, Math.abs(term[1])), 0);
  const differences = new Map(expected.map(([qubits, value]) => [String(qubits), value]));
  for (const [qubits, value] of found) differences.set(String(qubits), (differences.get(String(qubits)) ?? 0) - value);
  for (const [qubits, difference] of differences)
    assert.ok(Math.abs(difference) <= limit, `off by ${difference} at ${qubits}`);
}

test("every fast method agrees with Algorithm 1", () => {
  for (let seed = 0; seed < 96; seed++) {
    const problem = generate({
      kind: KINDS[seed % 4],
      n: 1 + (seed % 13),
      seed,
      objectives: 1 + (seed % 3),
      density: seed % 5 ? 1 : 0.3,
    });
    const p = 1 + (seed % (seed % 13 < 4 ? 7 : 3));
    const reference = listed(problem, { p, method: "algorithm1" });
    for (const method of ["auto", "walsh", "ranked", "sparse"]) assertClose(listed(problem, { p, method }), reference);
  }
});

test("the fast methods agree with each other where Algorithm 1 cannot go", () => {
  for (const [recipe, p, other] of [
    [{ kind: "random", n: 18 }, 4, "walsh"],
    [{ kind: "random", n: 16, objectives: 3 }, 6, "walsh"],
    [{ kind: "partition", n: 19 }, 3, "walsh"],
    [{ kind: "partition", n: 20 }, 4, "walsh"],
    [{ kind: "partition", n: 14 }, 5, "walsh"],
    [{ kind: "random", n: 40, density: 0.05 }, 2, "sparse"],
    [{ kind: "random", n: 22, objectives: 3, density: 0.12 }, 3, "sparse"],
    [{ kind: "partition", n: 70, density: 0.02 }, 2, "sparse"],
  ]) {
    assertClose(listed(generate(recipe), { p, method: other }), listed(generate(recipe), { p, method: "ranked" }));
  }
});

test("seeds give the pinned instances", () => {
  for (const [call, problem] of Object.entries(JSON.parse(readFileSync("tests/data/pinned.json", "utf8")))) {
    const flags = Object.fromEntries([...call.matchAll(/--(\w+) (\S+)/g)].map((match) => match.slice(1)));
    assert.deepEqual(
      call.startsWith("generate") ? generate(flags) : convert(readFileSync(call.split(" ")[1])),
      problem,
    );
  }
});

test("results are those of the command line, to the last digit", () => {
  for (const [index, kind] of KINDS.entries()) {
    const problem = generate({ kind, n: [9, 14, 33, 7][index] });
    assert.deepEqual(
      solve(problem, { p: 3, shift: "tight" }),
      JSON.parse(native("solve - -p 3 --shift tight --json", problem)),
    );
    assert.equal(
      expand(problem, { p: 2, normalize: true }).export("qiskit"),
      native("expand - -p 2 --normalize --format qiskit", problem),
    );
  }
  for (const name of ["random_m8", "partition", "constrained_k4_g40", "gap"]) {
    const [header, ...rows] = native(`study ${name} --n 5,16 --samples 60 --seed 9 --p-max 12 --as-published`)
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    const expected = rows.map((row) =>
      Object.fromEntries(
        row.map((cell, k) => [header[k], /^[a-z]/.test(cell) ? cell : cell === "" ? null : Number(cell)]),
      ),
    );
    assert.deepEqual(study(name, { n: [5, 16], samples: 60, seed: 9, pMax: 12, asPublished: true }), expected);
  }
});

test("the simulator agrees with the command line", () => {
  const problem = generate({ kind: "partition", n: 7 });
  for (const [options, flags] of [
    [{ qaoa: 2 }, "--qaoa 2"],
    [{ gammas: [0.2], betas: [-0.3] }, "--gammas 0.2 --betas -0.3"],
    [{ anneal: 5 }, "--anneal 5"],
  ]) {
    const [ours, theirs] = [
      simulate(problem, { p: 2, ...options }),
      JSON.parse(native(`simulate - -p 2 --json ${flags}`, problem)),
    ];
    assert.ok(
      Math.abs(ours.success_probability - theirs.success_probability) < 1e-6 &&
        Math.abs(ours.expectation - theirs.expectation) < 1e-9,
    );
  }
});

test("terms can be read one by one, whole or in chunks", () => {
  const terms = expand(generate({ kind: "random", n: 20 }), { p: 3 });
  const chunks = [...terms.chunks("csv")];
  assert.ok(chunks.length > 5 && chunks.every((chunk) => chunk instanceof Uint8Array));
  assert.equal(Buffer.concat(chunks).toString(), terms.export("csv"));
  const list = JSON.parse(terms.export("json")).terms;
  assert.deepEqual([terms.count, terms.term(0), terms.term(60_459)], [60_460, list[0], list[60_459]]);
  assert.throws(() => terms.term(60_460), RangeError);
  terms.free();
  assert.throws(() => terms.term(0), /freed/);
});

test("convert says how it read, and joins several QUBOs", () => {
  const reports = [];
  const problem = convert(["1 2\n0 3", new TextEncoder().encode("0 1\n1 0")], {
    from: "matrix",
    maximize: true,
    onRead: (report) => reports.push(report),
  });
  assert.deepEqual([problem.objectives.length, problem.sense], [2, "max"]);
  assert.match(reports[0].summary, /2 objectives, maximised/);
});

test("a refusal is an Error with the command line's message, and the engine goes on", () => {
  const large = generate({ kind: "random", n: 64 });
  assert.throws(
    () => expand(large, { p: 3 }),
    (error) => error instanceof Error && error.message.endsWith("p = 2 gives 679,121 terms"),
  );
  assert.throws(() => solve({ kind: "partition", vertices: [{ weight: NaN }] }, { p: 1 }), /vertices\[0\]\.weight/);
  assert.throws(() => solve(large, { p: 2, shfit: 1 }), /the nearest is "shift"/);
  assert.throws(() => solve(large, { p: "soon" }), /p: "soon" is not a count.*or auto/);
  assert.throws(() => expand(generate({ kind: "random", n: 44 }), { p: 3 }).export("json"), /use chunks/);
  assert.equal(expand(large, { p: 2 }).count, 679_121);
});

test("the example in the manual runs", () => {
  const example = /```js\n(.*?)```/s.exec(readFileSync("docs/scripting.md", "utf8"))[1];
  assert.equal(
    execFileSync(process.execPath, ["--input-type=module"], { input: example, cwd: "dist", encoding: "utf8" }),
    "edge list, 3 vertices, 2 edges, and vertices weigh 0\n",
  );
});

test("without p the Hamiltonian is chosen, as on the command line", () => {
  const file = readFileSync("tests/inputs/units.lp", "utf8");
  const problem = convert(file);
  const terms = expand(problem);
  assert.equal(terms.export(), native("expand -", problem));
  assert.deepEqual([terms.header.matches_optimum, terms.header.prepared, solve(problem).agrees], [true, true, true]);
  const { p, shift } = terms.header;
  assert.equal(expand(convert(file, { prepare: true }), { p, shift }).export("csv"), terms.export("csv"));
  assert.equal(expand(problem, { p: 2 }).header.matches_optimum, false);
  assert.equal(expand(problem, { p: 2, shift: "auto", prepare: true }).header.matches_optimum, true);
  const larger = generate({ kind: "random", n: 17 });
  assert.equal(expand(larger, { p: 1 }).header.matches_optimum, true);
  assert.equal(expand(larger, { p: 1, budget: 0 }).header.matches_optimum, null);
});

test("parts, longer products and comparisons are the command's", () => {
  const cubic = {
    kind: "minmax",
    domain: "binary",
    variables: 4,
    objectives: [{ terms: [[[0, 1, 3], -2.5]] }, { linear: [1, -1, 0, 1] }],
  };
  const graph = generate({ kind: "partition", n: 5 });
  assert.deepEqual(listed(cubic, { p: 3 }), JSON.parse(native("expand - -p 3", cubic)).terms);
  assert.deepEqual(listed(graph, { p: 2, parts: 5 }), JSON.parse(native("expand - -p 2 --parts 5", graph)).terms);
  const knapsack = JSON.parse(readFileSync("www/examples/knapsack.json", "utf8"));
  const [ours, theirs] = [
    compare(knapsack, { anneal: 3 }),
    JSON.parse(native("compare - --anneal 3 --json", knapsack)),
  ];
  for (const [k, { success_probability, ...row }] of ours.rows.entries()) {
    assert.ok(Math.abs(success_probability - theirs.rows[k].success_probability) < 1e-9);
    assert.deepEqual({ ...theirs.rows[k], success_probability }, { ...row, success_probability });
  }
  assert.equal(expand(knapsack, { formulation: "slack" }).count, ours.rows[2].terms);
});

test("pairs mean the same beside a matrix and in any order, and a flawed one is named", () => {
  const model = (pairs) => ({
    kind: "minmax",
    domain: "spin",
    variables: ["a", "b", "c"],
    objectives: [
      { pairs: [] },
      {
        matrix: [
          [0.3, 0.1, 0],
          [0, 0, 0],
          [0, 0, 0],
        ],
        pairs,
      },
    ],
  });
  const good = model([
    [2, 1, 0.7],
    [1, 0, 0.2],
    [1, 1, -4],
    [0, 1, 0.4],
  ]);
  assert.deepEqual(listed(good, { p: 2 }), JSON.parse(native("expand - -p 2", good)).terms);
  for (const pair of [[0, 3, 1], [-1, 0, 1], [0.5, 1, 1], [0, 1], [0, 1, NaN], [0, 1, 1e101], [0, 1, "2"], null]) {
    assert.throws(() => expand(model([[0, 1, 1], pair]), { p: 1 }), /objectives\[1\]\.pairs\[1\]/);
  }
});

test("samples and their score are the command's, in any spelling", () => {
  const problem = generate({ kind: "constrained", n: 40 });
  const found = sample(problem, { blind: true, reads: 30, sweeps: 50, seed: 4 });
  const csv = native("sample - --blind --reads 30 --sweeps 50 --seed 4", problem);
  assert.equal(csv, `bits,count\n${found.samples.map(({ bits, count }) => `${bits},${count}\n`).join("")}`);
  const counts = Object.fromEntries(found.samples.map(({ bits, count }) => [bits, count]));
  for (const spelling of [csv, Buffer.from(csv), found.samples, counts]) {
    assert.deepEqual(score(problem, spelling, { bitOrder: "first" }), { ...found.score, bit_order: "first" });
  }
  assert.throws(() => score(problem, counts), /far better in another bit order.*bitOrder: "first"/);
  assert.throws(() => score(problem, ["01"]), /has 2 bits, and the problem has 40 qubits/);
});
