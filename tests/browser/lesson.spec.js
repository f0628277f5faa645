import { STEPS, expect, test } from "./fixtures.js";

const caption = (moqa) => moqa.frame.locator(".caption");

test("each step's figure and control share a phone's screen, and the problem comes back", async ({ moqa, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await moqa.open("example=scenarios&p=7");
  await page.getByRole("link", { name: "Learn", exact: true }).click();
  const steps = [];
  for (const next = page.getByRole("link", { name: /^Next:/ }); ; await next.click()) {
    await expect(page.locator("article")).not.toHaveAttribute("data-step", steps.at(-1) ?? "");
    await moqa.idle();
    steps.push(moqa.parameter("step"));
    const figure = page.locator(".step-figure");
    await expect(figure.getByRole("img")).toHaveAccessibleName(/Figure\. \w/);
    await figure.evaluate((element) => element.scrollIntoView({ block: "center", behavior: "instant" }));
    await expect(figure).toBeInViewport({ ratio: 0.99 });
    await expect(figure.locator("input[type=range], button, [role=application]").first()).toBeInViewport();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    if (steps.length === STEPS.length - 1) break;
  }
  expect([...steps, "answers"]).toEqual(STEPS);
  expect(steps).toEqual(
    expect.arrayContaining("split maximum shift norms agreement terms cost constraints quantum exercises".split(" ")),
  );
  await page.getByRole("link", { name: "Explore" }).click();
  expect([moqa.parameter("example"), moqa.parameter("p")]).toEqual(["scenarios", "7"]);
});

test("the figures follow their controls, also embedded alone", async ({ moqa }) => {
  for (const [step, control, value, before, after] of [
    ["maximum", "Deadline d", 56, /leaves \d\d+ cuts/, "leaves 2 cuts"],
    ["sum", "Total", 94, /leaves \d\d+ cuts/, "leaves 2 cuts"],
    ["norms", "Power p", 3, "not the best cut", ": the best cut"],
    ["shift", "Shift c", -16, "not the best cut", ": the best cut"],
    ["safe", "Shift c", -20, "not the best cut", ": the best cut"],
    ["power", "Best value v", 60, "from p = 5", "from p = 42"],
    ["gates", "Qubits in the term", 4, "2 CNOTs", "6 CNOTs"],
    ["slack", "Limit", 16, "4 slack qubits", "5 slack qubits"],
    ["unbalanced", "Penalty γ", 1, "not allowed", "worth 20: allowed"],
    ["agreement", "Power p", 3, "past the gap", "inside the gap"],
    ["constraints", "Penalty γ", 2.1, "not allowed", "worth 20: allowed"],
    ["equality", "Penalty γ", 2.6, "not allowed", "worth 7: allowed"],
    ["cost", "Power p", 3, "102,091", "4,598,479"],
    ["quantum", "Time T", 320, "wrong Hamiltonian", "right Hamiltonian is ahead, with 63%"],
    ["anchored", "Stiffness", 1, "not the best cut", ": the best cut"],
  ]) {
    await moqa.open(`embed=lesson&step=${step}`);
    await expect(caption(moqa)).toContainText(before);
    await moqa.type(`${control}, typed`, value);
    await expect(caption(moqa)).toContainText(after);
  }
  await moqa.page.setViewportSize({ width: 1280, height: 1100 });
  await moqa.open("embed=lesson&step=terms");
  await moqa.page.mouse.click(...(await moqa.vertex(1)));
  await expect(caption(moqa)).toHaveText("The loads are 6 and 2, and the energy is 40.");
});

test("predictions and answers live in the link, and are marked", async ({ moqa, page }) => {
  await moqa.open("view=learn&step=exercises");
  const forms = page.locator(".exercise");
  for (const [index, typed] of ["8", "81"].entries()) {
    await forms.nth(index).getByRole("textbox").fill(typed);
    await forms.nth(index).getByRole("button").click();
  }
  await page.getByRole("link", { name: "1. Two vans" }).click();
  await page.getByRole("radio", { name: "Yes" }).check();
  await page.getByText("Check your prediction").click();
  await expect(page.locator("details output")).toHaveText(/You predicted “Yes”, and that is not it/);
  await page.getByRole("radio", { name: "No" }).check();
  await page.goBack();
  await expect.poll(() => moqa.parameter("answers")).toBe("exercise-1:8,exercise-2:81,split:b");
  await page.reload();
  await expect(forms.nth(1).getByRole("textbox")).toHaveValue("81");
  await expect(forms.locator("output")).toHaveText(["Right.", /^Not yet/, "", "", "", ""]);
  await forms.first().getByRole("textbox").fill("9");
  await expect(forms.first().locator("output")).toHaveText("");
  await page.getByRole("link", { name: "1. Two vans" }).click();
  await expect(page.getByRole("radio", { name: "No" })).toBeChecked();
  await expect(page.locator("details output")).toHaveText(/that is right/);
});

test("a step keeps its slider, its advice is in the open, and its text fits its figure", async ({ moqa, page }) => {
  await moqa.open("view=learn&step=quantum&anneal=0");
  await expect(caption(moqa)).toContainText("Neither is ahead");
  await moqa.field("Time T").press("End");
  await expect(moqa.field("Time T, typed")).toHaveValue("320");
  await page.getByRole("link", { name: /\d\. When to use something else/ }).click();
  await expect(page.getByText(/^So of these three, MOQA suits/)).toBeVisible();
  await moqa.press("Backpacks");
  await expect(caption(moqa)).toHaveText(/^MOQA saves \d+ qubits on slacks, and 6 on unbalanced penalties.$/);
  await page.getByRole("link", { name: /\d\. Running it/ }).click();
  await expect(moqa.field("Time T, typed")).toHaveValue("320");
});

test("a step's link that names another problem still shows it", async ({ moqa }) => {
  await moqa.open("view=learn&step=norms&kind=random&n=6&seed=5&objectives=4&density=1&p=3&shift=spectral");
  await expect(moqa.verdict).toContainText("At p = 3");
  await expect(moqa.panel("landscape").locator("canvas")).toBeVisible();
});
