import { cpus } from "node:os";
import { anchored, blind } from "./anchored.js";
import { Bench } from "./bench.js";
import { budget } from "./budget.js";
import { choice, comparison, families } from "./choice.js";
import { earlier } from "./earlier.js";
import { embeds } from "./embeds.js";
import { degree, expansion, sparse } from "./expansion.js";
import { search } from "./heuristics.js";
import { models } from "./models.js";
import { circuits, cores, devices, extension, fronts, incumbents, large, unseen } from "./native.js";
import { page } from "./page.js";
import { planner } from "./planner.js";
import { qaoa, quantum } from "./quantum.js";
import { samples } from "./samples.js";
import { studies } from "./searches.js";
import { start } from "./start.js";

/** @type {Record<string, (bench: Bench) => Promise<void>>} */
const suites = {
  expansion,
  sparse,
  degree,
  planner,
  choice,
  budget,
  families,
  comparison,
  blind,
  unseen,
  anchored,
  samples,
  models,
  large,
  search,
  incumbents,
  circuits,
  python: extension,
  start,
  page,
  embeds,
  studies,
  quantum,
  qaoa,
  cores,
  devices,
  fronts,
  earlier,
};
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(suites);
const unknown = wanted.find((name) => !(name in suites));
if (unknown) throw new Error(`there is no suite ${unknown}; use ${Object.keys(suites).join(", ")}`);

const bench = await Bench.start();
console.log(`${cpus()[0].model}, ${cpus().length} cores; Chromium ${bench.browser.version()}`);
try {
  for (const name of wanted) await suites[name](bench);
} finally {
  await bench.end();
}
