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
    for (const call of CALLS) assertHolds(promised(call, answer(call)), RESULTS[nameOf(call)], nameOf(call));
  });
}
