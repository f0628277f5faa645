// The suites that Python runs on the native command and the package.
import { COMMAND, python } from "./bench.js";

export async function circuits() {
  console.log(`\nOne cost layer, beside Qiskit's\n\n${python("circuits.py", COMMAND)}`);
}

export async function incumbents() {
  const commands = [COMMAND, process.env.MOQA_EARLIER_COMMAND ?? []].flat();
  console.log(`\nThe heuristic's best state, beside HiGHS's\n\n${python("incumbents.py", 1, 4, ...commands)}`);
}

export async function extension() {
  console.log(`\nA Qiskit operator from Python, n = 20 and p = 4\n\n${python("package.py")}`);
}

export async function unseen() {
  console.log(`\nThe feasible share of 100 samples, and the best of them\n${python("unseen.py", COMMAND)}`);
}

export async function large() {
  console.log(`\nLarge problems, through the command\n\n${python("large.py", COMMAND)}`);
}

export async function cores() {
  console.log(`\nBy how much a core's optimum misses the whole problem's\n\n${python("cores.py", COMMAND)}`);
}

export async function devices() {
  console.log(`\nOne layer on FakeFez, ours against Qiskit's\n\n${python("devices.py")}`);
}

export async function fronts() {
  console.log(`\nPareto fronts\n\n${python("fronts.py", COMMAND)}`);
}
