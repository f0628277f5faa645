// Plain calls on problems whose exact searches could run for minutes.
import { spawnSync } from "node:child_process";
import { COMMAND, duration, median, short, table } from "./bench.js";

const EARLIER_COMMAND = process.env.MOQA_EARLIER_COMMAND;
const PATIENCE_SECONDS = 60;
const CALLS = [
  ["expand", "cover30.lp"],
  ["expand", "nums30.txt"],
  ["solve", "sched60.lp"],
  ["expand", "intprod4.json"],
  ["compare", "knap20.lp"],
];

/**
 * @param {string} program
 * @param {string[]} call
 * @returns {number} The seconds until all is printed, or infinity.
 */
function timed(program, [command, file]) {
  const start = performance.now();
  const options = { timeout: 1000 * PATIENCE_SECONDS, maxBuffer: 2e9 };
  const { status, signal, stderr } = spawnSync(program, [command, `tests/inputs/slow/${file}`], options);
  if (!signal && status !== 0) throw new Error(`${command} ${file}: ${stderr}`);
  return signal ? Infinity : (performance.now() - start) / 1000;
}

export async function budget() {
  const row = table("Plain calls of the command", ["Call", "Time", "Earlier command", "Ratio"]);
  for (const call of CALLS) {
    const time = median([1, 2, 3].map(() => timed(COMMAND, call)));
    const earlier = EARLIER_COMMAND ? timed(EARLIER_COMMAND, call) : NaN;
    const beside = Number.isFinite(earlier)
      ? [duration(earlier), short(time / earlier)]
      : [earlier > 0 ? `over ${PATIENCE_SECONDS} s` : "–", "–"];
    row(call.join(" "), duration(time), ...beside);
  }
}
