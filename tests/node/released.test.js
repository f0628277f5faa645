// The command and moqa.js give what the releases gave.
import { readFileSync } from "node:fs";
import { test } from "node:test";
import init, * as moqa from "../../dist/moqa.js";
import { assertHolds, byCommand, CALLS, nameOf, promised, run } from "../released/calls.js";

await init();

const RESULTS = JSON.parse(readFileSync("tests/released/results.json", "utf8"));
const PROGRAM = process.env.MOQA_COMMAND;

function byModule({ problem, command, options }) {
  const result = moqa[command](run(PROGRAM, problem.split(" ")), options);
  return command === "expand" ? JSON.parse(result.export("json")) : result;
}

for (const [name, answer] of [
  ["the command", (call) => byCommand(PROGRAM, call)],
  ["moqa.js", byModule],
]) {
  test(`${name} gives what was released`, () => {
    for (let call of CALLS) {
      const [place, released] = [nameOf(call), RESULTS[nameOf(call)]];
      // A minimum fixes its angles to only half as many digits as its value. So the optimiser must reach the released
      // mean energy, and the released angles must give everything else.
      if (call.options.qaoa) {
        assertHolds(answer(call).expectation, released.expectation, place);
        call = { ...call, options: { p: call.options.p, gammas: released.gammas, betas: released.betas } };
      }
      assertHolds(promised(call, answer(call)), released, place);
    }
  });
}
