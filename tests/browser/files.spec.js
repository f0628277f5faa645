import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, packed, test } from "./fixtures.js";

/** Has Qiskit load a file, and checks its energies against the loads of random cuts. */
const CHECK_IN_QISKIT = `
import json, random, re, runpy, sys
path, graph = sys.argv[1], json.load(sys.stdin)
terms = runpy.run_path(path)["hamiltonian"].to_sparse_list()
p, shift = map(float, re.search(r"p = (\\d+), shift = (-?[\\d.]+\\d)", open(path).read()).groups())
for _ in range(5):
    bits = [random.getrandbits(1) for _ in graph["vertices"]]
    loads = [sum(2 * w for i, j, w in graph["edges"] if bits[i] == bits[j] == side) for side in (0, 1)]
    energy = sum(c * (-1) ** sum(bits[q] for q in qubits) for _, qubits, c in terms)
    assert abs(energy - sum((load + shift) ** p for load in loads)) < 1e-7
`;

async function opensAndExports(moqa, name, text, edges) {
  await moqa.open();
  await moqa.pick([name, text]);
  await expect(moqa.frame.locator(".report")).toContainText(
    `${name.endsWith(".json") ? "node-link" : "METIS"} graph, 34 vertices, ${edges} edges`,
  );
  const before = await moqa.sides();
  await moqa.page.mouse.click(...(await moqa.vertex(33)));
  await expect.poll(moqa.sides).toBe(before.slice(0, 33) + (before[33] === "A" ? "B" : "A"));
  // Past the exact search, a file opens on the blind formulation.
  expect((await moqa.download("Download terms")).text).toMatch(/^# Anchored[^]*^# used_answer: false/m);
  await moqa.choose("Formulation", "moqa");
  const { path } = await moqa.download("Download terms");
  execFileSync(process.env.MOQA_PYTHON, ["-c", CHECK_IN_QISKIT, path], { input: JSON.stringify(await moqa.problem()) });
}

test("a 34-vertex node-link graph opens, and Qiskit gets the right energies", async ({ moqa }) => {
  const nodes = Array.from({ length: 34 }, (_, k) => ({ id: `member ${k}` }));
  const links = nodes.flatMap(({ id }, k) => [1, 5].map((step) => ({ source: id, target: nodes[(k + step) % 34].id })));
  await opensAndExports(moqa, "ring.json", JSON.stringify({ nodes, links }), 68);
});

test("so does the published karate club", async ({ moqa }) => {
  test.skip(!process.env.MOQA_REAL_FILES, "needs the folder that MOQA_REAL_FILES names");
  await opensAndExports(moqa, "karate.json", readFileSync(`${process.env.MOQA_REAL_FILES}/karate.json`), 78);
});

test("the karate club's METIS file is drawn and plotted, and its terms load in Qiskit", async ({ moqa }) => {
  test.skip(!process.env.MOQA_REAL_FILES, "needs the folder that MOQA_REAL_FILES names");
  await opensAndExports(moqa, "karate.graph", readFileSync(`${process.env.MOQA_REAL_FILES}/karate.graph`), 78);
  for (const panel of ["plane", "landscape"])
    expect(await moqa.ink(moqa.panel(panel).locator("canvas"), "blue")).toBeGreaterThan(0.002);
});

test("a broken file is explained, and the problem stays", async ({ moqa }) => {
  await moqa.open("example=vans");
  await moqa.pick(["broken.json", '{"kind": "partition",\n"vertices": [{"wieght": 1}]}']);
  await expect(moqa.frame.getByRole("alert")).toContainText(
    'line 2, vertices[0].wieght: "wieght" is not a known key; the nearest is "weight"',
  );
  expect((await moqa.problem()).name).toBe("Two delivery vans");
});

test("the reader chooses between readings, senses, columns and problems", async ({ moqa }) => {
  await moqa.open();
  await moqa.pick(["square.csv", "0,2\n2,0"]);
  await expect(moqa.frame.locator(".offer p")).toHaveText([/2 vertices, 1 edge.*0 to 1 weighs 2/, /2 variables.*4/]);
  await moqa.press("Read as QUBO matrix");
  await moqa.choose("Goal", "max");
  expect(await moqa.problem()).toMatchObject({ sense: "max", objectives: [{ pairs: [[0, 1, 4]] }] });
  await moqa.press("Read as adjacency matrix of a graph");
  expect((await moqa.problem()).edges).toEqual([[0, 1, 2]]);
  await moqa.pick(["roads.csv", "from,to,km,minutes\na,b,9,1\nb,c,9,3"]);
  await moqa.choose("Column for weight", "minutes");
  expect((await moqa.problem()).edges).toEqual([
    [0, 1, 1],
    [1, 2, 3],
  ]);
  await moqa.pick(["bqp.txt", "2\n2 1\n1 2 5\n1 1\n1 1 7\n"]);
  await moqa.type("Which of 2 problems", 2);
  expect((await moqa.problem()).objectives).toEqual([{ linear: [7] }]);
  await moqa.pick(["a.qubo", "p qubo 0 1 1 0\n0 0 1"], ["b.qubo", "p qubo 0 1 1 0\n0 0 -1"]);
  expect((await moqa.problem()).objectives).toHaveLength(2);
});

test("files can be dropped, and cells pasted", async ({ moqa, page }) => {
  await moqa.open("view=cost");
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["5 4 3"], "weights.txt"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  });
  await expect(page.locator(".report")).toContainText("list of numbers, 3 numbers");
  await moqa.paste("x\ty\r\n0\t0\r\n3\t4\r\n");
  await moqa.press("Read");
  await expect(page.locator(".report")).toContainText("table of points, 2 vertices");
  await moqa.press("Options");
  await moqa.press("Paste data");
  await moqa.field("Data").fill("a b\nb c");
  await moqa.press("Read");
  await expect(page.locator(".report")).toContainText("edge list, 3 vertices");
});

test("a problem that is too long for a link is offered as a file", async ({ moqa, page }) => {
  await moqa.open("p=1");
  await moqa.pick([
    "towns.csv",
    `x,y\n${Array.from({ length: 150 }, (_, k) => `${Math.sin(k)},${Math.cos(k * k)}`).join("\n")}`,
  ]);
  expect(page.url().length).toBeLessThan(300);
  await moqa.press("Share");
  const file = await moqa.download("", () =>
    page.getByRole("dialog").getByRole("button", { name: "Download problem" }).click(),
  );
  expect(JSON.parse(file.text).vertices).toHaveLength(150);
  await page.reload();
  await expect(moqa.notices).toContainText("too long to travel");
});

test("figures download as SVG, PNG and CSV, and names stay text in all", async ({ moqa, page }) => {
  const vertices = ["<img src=x>", "=1+1", '"&'].map((label) => ({ label, weight: 1 }));
  await moqa.open(packed({ kind: "partition", name: "<script>alert(1)</script>", vertices }));
  await expect(page.getByRole("heading", { level: 1 })).toContainText("<script>alert(1)</script>");
  await expect(moqa.panel("graph").locator("svg")).toContainText("<img src=x>");
  await moqa.press("Save or read as a table: Graph and cut");
  await expect(moqa.field("The figure’s data").locator("tbody tr")).toHaveCount(3);
  const svg = await moqa.download("Download SVG");
  const parsed = await page.evaluate(
    (text) => {
      const image = new DOMParser().parseFromString(text, "image/svg+xml");
      return [image.querySelectorAll("parsererror, img").length, image.querySelector("desc").textContent];
    },
    svg.text.replace(/<style>.*?<\/style>/s, "").replaceAll("style", ""),
  );
  expect(parsed).toEqual([0, expect.stringContaining("<img src=x>")]);
  const png = await moqa.download("Download PNG");
  expect([png.name, png.bytes.readUInt32BE(16), png.bytes.readUInt32BE(20)]).toEqual([
    "moqa_graph_and_cut_n3_m2.png",
    2160,
    expect.closeTo(1215, -2.5),
  ]);
  expect((await moqa.download("Download CSV")).text).toContain("\n'=1+1,");
});
