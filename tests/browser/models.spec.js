import { readFileSync } from "node:fs";
import { expect, test } from "./fixtures.js";

const file = (name) => [name, readFileSync(`tests/inputs/${name}`, "utf8")];

test("a min-max model shows its two loads, and downloads a right Hamiltonian", async ({ moqa }) => {
  await moqa.open("format=json");
  await moqa.pick(file("ovens.lp"));
  await expect(moqa.frame.locator(".report")).toContainText("T is the largest of 2 loads");
  await expect(moqa.panel("graph")).toContainText("T = 10");
  const rows = (await moqa.table("The model at one state")).filter((row) => row[4] === "");
  expect([rows.map(([name]) => name), rows.map(([, load]) => Number(load)).sort()]).toEqual([
    ["oven1", "oven2"],
    [10, 9],
  ]);
  expect(JSON.parse((await moqa.download("Download terms")).text)).toMatchObject({ qubits: 4, matches_optimum: true });
});

test("a whole number has a stepper that stops at its ends", async ({ moqa }) => {
  await moqa.open();
  await moqa.pick(file("small_integer.lp"));
  await expect(moqa.panel("graph")).toContainText("crates = 3");
  await expect(moqa.button("Raise crates")).toBeDisabled();
  for (const value of [2, 1, 0]) {
    await moqa.press("Lower crates");
    await expect(moqa.panel("graph")).toContainText(`crates = ${value}`);
  }
  await expect(moqa.button("Lower crates")).toBeDisabled();
});

test("the editor mixes objectives, constraints and whole numbers", async ({ moqa }) => {
  await moqa.open("example=machines");
  await moqa.press("Edit");
  await moqa.type("Highest value of variable 0", 2);
  await moqa.press("Add constraint");
  await moqa.type("Constraint 0", "brackets + sign");
  await moqa.type("Bound of constraint 0", 1);
  await moqa.type("Name of objective 1", "router");
  expect(await moqa.problem()).toMatchObject({
    kind: "minmax",
    variables: [{ name: "sign", min: 0, max: 2 }, "gears", "panel", "frame", { max: 5 }],
    objectives: [{ name: "laser" }, { name: "router" }],
    constraints: [{ function: { linear: [1, 0, 0, 0, 1] }, bound: 1 }],
  });
  await moqa.type("Lowest value of variable 4", 0.5);
  await expect(moqa.frame.locator(".editor")).toContainText("0.5 cannot bound a whole number");
});
