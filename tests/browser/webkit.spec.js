// Playwright drives only its own build of WebKit, so Debian's is driven over plain WebDriver.
import { spawn } from "node:child_process";
import { serve } from "./server.js";
import { webkitDriverPath } from "../../scripts/browsers.js";
import { expect, frame, test } from "./fixtures.js";

async function freePort() {
  const { origin, close } = await serve({});
  close();
  return new URL(origin).port;
}

test("WebKit runs the page, and the site and the offline file in a strict sandbox", async ({ server }) => {
  test.skip(!webkitDriverPath(), "needs WebKitWebDriver and xvfb-run");
  const port = await freePort();
  const driver = spawn("xvfb-run", ["--auto-servernum", webkitDriverPath(), `--port=${port}`], {
    detached: true,
    stdio: "ignore",
  });
  const post = async (path, body) => {
    const { value } = await (
      await fetch(`http://127.0.0.1:${port}${path}`, { method: "POST", body: JSON.stringify(body) })
    ).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  try {
    await expect(() => fetch(`http://127.0.0.1:${port}/status`)).toPass();
    const { sessionId } = await post("/session", { capabilities: {} });
    const command = (name, body) => post(`/session/${sessionId}/${name}`, body);
    const run = (script, ...args) => command("execute/sync", { script, args });
    const shows = (text) =>
      expect(async () => {
        expect(
          await run('return document.querySelector("[data-verdict]")?.textContent ?? document.body.innerText'),
        ).toContain(text);
        expect(await run('return getComputedStyle(document.querySelector(".card")).borderRadius')).toBe("12px");
      }).toPass({ timeout: 30_000 });

    const site = `${server.origin}/course/moqa/`;
    await command("url", { url: site });
    await shows("heavier than the best");
    for (const file of ["", "moqa-offline.html"]) {
      await command("url", { url: `${server.origin}/hosts/blank.html?${file}` });
      await run(
        "document.body.innerHTML = arguments[0]",
        frame(`${site}${file}#embed=plane&p=6`, 'sandbox="allow-scripts"'),
      );
      await command("frame", { id: 0 });
      await shows("At p = 6 MOQA’s cut is the best");
    }
  } finally {
    process.kill(-driver.pid);
  }
});
