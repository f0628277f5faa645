// A link gives the terms that the releases gave.
import { readFileSync } from "node:fs";
import { assertHolds, CALLS, nameOf, promised, run } from "../released/calls.js";
import { packed, test } from "./fixtures.js";

const RESULTS = JSON.parse(readFileSync("tests/released/results.json", "utf8"));
/** Shares no factor with the number of settings, so that each one is met. */
const EVERY = 7;

test("released links give their terms", async ({ moqa }) => {
  test.slow();
  for (const call of CALLS.filter((call) => call.command === "expand").filter((_, index) => index % EVERY === 0)) {
    const problem = packed(run(process.env.MOQA_COMMAND, call.problem.split(" ")));
    await moqa.open(`embed=terms&format=json&${new URLSearchParams({ p: "auto", ...call.options })}&${problem}`);
    const list = JSON.parse((await moqa.download("Download terms")).text);
    assertHolds(promised(call, list), RESULTS[nameOf(call)], nameOf(call));
  }
});
