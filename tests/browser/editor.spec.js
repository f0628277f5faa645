import { expect, test } from "./fixtures.js";

test("a graph can be edited, and every edit undone", async ({ moqa, page }) => {
  await moqa.open("example=triangle");
  const original = await moqa.problem();
  await moqa.press("Edit");
  await moqa.press("Add vertex");
  await moqa.type("Name of variable 3", "Depot");
  await moqa.type("Weight of vertex Depot", "−1.5");
  await moqa.type("To, new edge", "Depot");
  await moqa.press("Add edge");
  await moqa.type("Weight of edge 0 – 1", 9);
  await moqa.press("Remove edge 1 – 2");
  await moqa.press("Remove vertex 2");
  await moqa.type("Weight of vertex 0", "heavy");
  await expect(moqa.frame.getByRole("alert")).toContainText('"heavy" is not a number');
  const edited = await moqa.problem();
  expect(edited).toMatchObject({
    vertices: [{ weight: 2 }, { weight: 2 }, { weight: -1.5, label: "Depot" }],
    edges: [
      [0, 1, 9],
      [0, 2, 1],
    ],
  });
  const link = page.url().split("#")[1];
  // The refused text goes first, and then the seven edits.
  for (let step = 0; step < 8; step++) await moqa.press("Undo");
  expect(await moqa.problem()).toEqual(original);
  await moqa.press("Redo");
  expect((await moqa.problem()).vertices).toHaveLength(4);
  await moqa.open(link);
  expect(await moqa.problem()).toEqual(edited);
});

test("objectives and constraints can be edited", async ({ moqa }) => {
  await moqa.open("example=knapsack");
  await moqa.press("Edit");
  await moqa.type("Objective 0", "3 camera + radio - 2 camera*radio");
  await moqa.press("Add constraint");
  await moqa.type("Constraint 1", "beacon + heater");
  await moqa.choose("Relation of constraint 1", "=");
  await moqa.type("Bound of constraint 1", 1);
  await moqa.press("Remove constraint 0");
  await moqa.press("Remove variable 2");
  expect(await moqa.problem()).toMatchObject({
    objective: { linear: [3, 1, 0, 0, 0], pairs: [[0, 1, -2]] },
    constraints: [{ function: { linear: [0, 0, 0, 1, 1] }, relation: "=", bound: 1 }],
  });
  await moqa.choose("Problem", "scenarios");
  await moqa.press("Add objective");
  await moqa.type("Objective 3", "2 wheet");
  await expect(moqa.frame.getByRole("alert")).toContainText('"wheet" is not a variable');
  await moqa.press("Remove objective 0");
  await moqa.choose("Goal", "min");
  expect(await moqa.problem()).toMatchObject({ sense: "min", objectives: [{}, {}, {}] });
});

test("a graph is drawn from a blank start, gets a title, and Ctrl+Z takes it back", async ({ moqa, page }) => {
  await moqa.open();
  await moqa.choose("Problem", "blank-graph");
  const click = async (place) => (await page.mouse.click(...(await place)), moqa.idle());
  const paper = moqa.panel("graph").getByRole("application");
  await click(moqa.point(paper, 0.2, 0.2));
  await click(moqa.point(paper, 0.85, 0.8));
  for (const vertex of [0, 1, 2, 0]) await click(moqa.vertex(vertex));
  await moqa.type("Title", "My depots");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("My depots");
  const drawn = await moqa.problem();
  expect(drawn).toMatchObject({
    name: "My depots",
    vertices: [{ x: 0, y: 0 }, {}, {}],
    edges: [
      [0, 1, 1],
      [0, 2, 1],
    ],
  });
  expect(drawn.vertices.slice(1).map(({ x, y }) => [Math.sign(x), Math.sign(y)])).toEqual([
    [-1, 1],
    [1, -1],
  ]);
  await click(moqa.vertex(1));
  await page.keyboard.press("Delete");
  await expect.poll(moqa.sides).toHaveLength(2);
  await moqa.field("Title").focus();
  for (const keys of ["Control+z", "Control+z", "Control+z", "Control+Shift+z"]) await page.keyboard.press(keys);
  await moqa.idle();
  expect(await moqa.problem()).toEqual({ ...drawn, name: undefined });
});

test("a refused formula is marked, and takes effect once its variable is there", async ({ moqa }) => {
  await moqa.open();
  await moqa.choose("Problem", "blank-model");
  await moqa.type("Objective 0", "(a + c - 1)^2");
  await expect(moqa.frame.getByRole("alert")).toContainText('Not in use. "c" is not a variable');
  await moqa.press("Edit");
  await expect(moqa.verdict).toContainText("not in use");
  await moqa.press("Edit");
  await moqa.press("Add variable");
  await expect(moqa.field("Name of variable 2")).toHaveValue("c");
  await expect(moqa.frame.getByRole("alert")).toHaveCount(0);
  await expect(moqa.field("Objective 0")).toHaveValue("-2 a - 2 c + a^2 + 2 a*c + c^2 + 1");
  expect((await moqa.problem()).objective).toEqual({
    constant: 1,
    linear: [-2, 0, -2],
    pairs: [
      [0, 0, 1],
      [0, 2, 2],
      [2, 2, 1],
    ],
  });
});

test("an undo leaves the drawing where it is", async ({ moqa, page }) => {
  await moqa.open();
  await moqa.choose("Problem", "blank-graph");
  await page.mouse.click(...(await moqa.point(moqa.panel("graph").getByRole("application"), 0.3, 0.4)));
  await moqa.type("Title", "Depots");
  const place = await moqa.vertex(1);
  await moqa.press("Undo");
  await expect(moqa.field("Title")).toHaveValue("");
  expect(await moqa.vertex(1)).toEqual(place);
});

test("a new constraint comes into view, and fits a phone", async ({ moqa, page }) => {
  await page.setViewportSize({ width: 360, height: 720 });
  await moqa.open("kind=constrained&n=6&constraints=12");
  await moqa.press("Edit");
  await moqa.press("Add constraint");
  await expect(moqa.field("Constraint 12")).toBeInViewport();
  const table = page.getByRole("group", { name: "Constraints", exact: true });
  expect(await table.evaluate((element) => element.scrollWidth - element.clientWidth)).toBe(0);
});

test("a refused weight goes with Undo, and an edited example loses its headline", async ({ moqa, page }) => {
  await moqa.open("example=triangle");
  const headline = page.getByRole("heading", { level: 1 });
  await moqa.press("Edit");
  await moqa.press("Add vertex");
  await expect(headline).toContainText("Split a graph");
  await moqa.type("Weight of vertex 0", "heavy");
  await expect(moqa.field("Weight of vertex 0")).toHaveAttribute("aria-invalid", "true");
  await moqa.press("Undo");
  await expect(moqa.field("Weight of vertex 0")).toHaveValue("2");
  expect(await moqa.sides()).toHaveLength(4);
  await moqa.press("Undo");
  await expect(headline).toHaveText("Three vertices");
});

test("a download has the text that was typed just before it", async ({ moqa }) => {
  await moqa.open("example=triangle");
  await moqa.press("Edit");
  await moqa.field("Weight of vertex 0").fill("9");
  const file = await moqa.download("", () =>
    moqa.button("Download problem").evaluate((button) => (document.activeElement.blur(), button.click())),
  );
  expect(JSON.parse(file.text).vertices[0].weight).toBe(9);
});

test("the vertex under the pointer may be undone", async ({ moqa, page }) => {
  await moqa.open("example=triangle");
  await moqa.press("Edit");
  await moqa.press("Add vertex");
  await page.mouse.move(...(await moqa.vertex(3)));
  await expect(moqa.panel("graph")).toContainText("3: weight 1");
  await page.keyboard.press("Control+z");
  await expect.poll(moqa.sides).toHaveLength(3);
});
