import { expect, test } from "./fixtures.js";

test("three vans have three loads, and a click moves a stop on", async ({ moqa }) => {
  await moqa.open("example=three-vans&bits=00000000000000");
  for (const sides of ["ABAAAAA", "ACAAAAA", "AAAAAAA"]) {
    await moqa.page.mouse.click(...(await moqa.vertex(1)));
    await expect.poll(moqa.sides).toBe(sides);
  }
  await moqa.press("Best");
  const description = await moqa.panel("graph").getByRole("img").getAttribute("aria-label");
  const loads = [...description.matchAll(/Part [ABC] has .*?, with load (\d+)/g)].map((found) => Number(found[1]));
  expect(loads).toHaveLength(3);
  await moqa.type("Approximation level p, typed", 20);
  await expect(moqa.verdict).toContainText(`against ${Math.max(...loads)}`);
  await moqa.press("Make it right");
  await expect(moqa.verdict).toContainText(`its heaviest part weighs ${Math.max(...loads)}`);
  await expect(moqa.panel("plane")).toContainText("Every cut, by its heaviest load");
});

test("Parts splits a generated graph and a stored one", async ({ moqa }) => {
  await moqa.open("kind=partition&n=6&seed=1&format=json");
  await moqa.press("Options");
  await moqa.choose("Parts", "4");
  expect(moqa.parameter("parts")).toBe("4");
  expect(JSON.parse((await moqa.download("Download terms")).text)).toMatchObject({
    qubits: 12,
    encoding: { length: 6 },
  });
  await moqa.choose("Problem", "backpacks");
  await expect(moqa.field("Parts")).toHaveValue("2");
  await moqa.choose("Parts", "3");
  expect((await moqa.problem()).parts).toBe(3);
});

test("the editor takes a cubic formula", async ({ moqa }) => {
  await moqa.open("example=blank-model");
  await moqa.press("Edit");
  await moqa.press("Add variable");
  await moqa.type("Objective 0", "a - 3 a*b*x2");
  expect((await moqa.problem()).objective.terms).toEqual([[[0, 1, 2], -3]]);
  await expect(moqa.verdict).toContainText("degree 3 takes the shift tight");
});
