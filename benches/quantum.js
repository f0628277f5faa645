// The simulator and the closed form against their peers, and what a warm start gains.
import { execFileSync } from "node:child_process";
import { COMMAND, duration, median, peer, python, short, table } from "./bench.js";

/** As in `simulators.py`. */
const ANGLES = { gammas: [0.1], betas: [-0.3] };

/** @type {(...flags: (string | number)[]) => string} */
const command = (...flags) => execFileSync(COMMAND, flags.map(String), { encoding: "utf8", stdio: "pipe" });

/** @param {(string | number)[]} flags */
function timed(...flags) {
  const once = (start = performance.now()) => (command(...flags), (performance.now() - start) / 1000);
  return median([once(), once(), once()]);
}

/**
 * Fails if the peer's mean energy is not ours.
 * @type {(name: string, terms: string, energy: number) => number}
 */
function peerSeconds(name, terms, energy) {
  const printed = execFileSync(process.env.MOQA_PEERS_PYTHON ?? "python3", ["benches/simulators.py", name, terms]);
  const [seconds, theirs] = JSON.parse(printed.toString());
  if (Math.abs(theirs - energy) > 1e-6) throw new Error(`${name} finds the mean energy ${theirs}, and we ${energy}`);
  return seconds;
}

/** @param {import("./bench.js").Bench} bench */
export async function quantum(bench) {
  await threeLayers(bench);
  const row = table("Dense QUBOs with one random objective", ["Measure", "Ours", "Peer", "Ratio"]);
  const large = await bench.inBrowser(async ({ moqa, time }, angles) => {
    const terms = moqa.expand(moqa.generate({ kind: "random", n: 100, objectives: 1 }), { p: 1, normalize: true });
    const [optimised, evaluated] = [await time(() => terms.angles()), await time(() => terms.angles(angles))];
    return { optimised, evaluated, energy: terms.angles(angles).expectation, file: new Blob([terms.export("json")]) };
  }, ANGLES);
  const iqm = peerSeconds("iqm", large.path, large.energy ?? NaN);
  row("A warm start and one layer's angles at n = 100, in Chromium", duration(large.optimised), "", "");
  row("One evaluation; iqm-qaoa", duration(large.evaluated), duration(iqm), short(iqm / large.evaluated));

  const problem = bench.write(
    "qubo.json",
    JSON.parse(command("generate", "--kind=random", "--n=20", "--objectives=1")),
  );
  const terms = bench.write("terms.json", JSON.parse(command("expand", problem, "-p", 1, "--normalize")));
  /** @param {number} layers */
  const run = (layers) => [
    ...["simulate", problem, "-p", 1, "--json"],
    ...Object.entries(ANGLES).map(([name, [angle]]) => `--${name}=${Array(layers).fill(angle)}`),
  ];
  const layer = (timed(...run(101)) - timed(...run(1))) / 100;
  const qulacs = peerSeconds("qulacs", terms, JSON.parse(command(...run(1))).expectation);
  row("One layer at n = 20, native; Qulacs", duration(layer), duration(qulacs), short(qulacs / layer));
  for (const start of ["plus", "warm"]) {
    const seconds = timed("simulate", problem, "-p", 1, "--qaoa", 3, "--start", start);
    row(`Three layers optimised at n = 20 from the start ${start}`, duration(seconds), "", "");
  }
}

export async function qaoa() {
  console.log(`\nThe chance of an optimum, in per cent\n\n${python("qaoa.py", COMMAND)}`);
}

/** @param {import("./bench.js").Bench} bench */
async function threeLayers(bench) {
  const row = table("Three layers of QAOA at n = 12, p = 3", [
    "Problem",
    "Chromium, with the expansion",
    "Qiskit",
    "Ratio",
  ]);
  for (const kind of /** @type {const} */ (["partition", "random"])) {
    const found = await bench.inBrowser(async ({ moqa, time }, kind) => {
      const [problem, angles] = [
        moqa.generate({ kind, n: 12 }),
        { gammas: [0.05, 0.1, 0.15], betas: [-0.3, -0.2, -0.1] },
      ];
      const run = () => moqa.simulate(problem, { p: 3, ...angles });
      const [seconds, terms] = [await time(run), moqa.expand(problem, { p: 3, normalize: true })];
      return {
        seconds,
        file: new Blob([terms.export("qasm", angles)]),
        claim: { ...JSON.parse(terms.export("json")), ...run() },
      };
    }, kind);
    const { seconds } = peer("statevector", bench.write("claim.json", found.claim), 3, found.path);
    row(kind, duration(found.seconds), duration(seconds), short(seconds / found.seconds));
  }
}
