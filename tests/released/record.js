// `node tests/released/record.js COMMAND` adds what a released command gives for the calls that have no record yet.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { byCommand, CALLS, nameOf, promised } from "./calls.js";

const FILE = "tests/released/results.json";
const results = existsSync(FILE) ? JSON.parse(readFileSync(FILE, "utf8")) : {};
for (const call of CALLS) results[nameOf(call)] ??= promised(call, byCommand(process.argv[2], call));
const lines = Object.entries(results).map((entry) => entry.map((part) => JSON.stringify(part)).join(": "));
writeFileSync(FILE, `{\n${lines.join(",\n")}\n}\n`);
