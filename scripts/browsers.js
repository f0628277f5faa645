// The installed browsers, for the tests and the benchmarks. MOQA_CHROMIUM and MOQA_FIREFOX name others.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/**
 * @param {string[]} names
 * @returns {string | undefined}
 */
function onPath(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** @returns {{ executablePath?: string, args: string[] }} */
export function chromiumOptions() {
  return {
    executablePath: process.env.MOQA_CHROMIUM ?? onPath("chromium"),
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
  };
}

/** @returns {string | undefined} */
export function firefoxPath() {
  return process.env.MOQA_FIREFOX ?? onPath("firefox-esr", "firefox");
}

/** @returns {string | undefined} It needs a display, which `xvfb-run` gives it. */
export function webkitDriverPath() {
  return onPath("xvfb-run") && onPath("WebKitWebDriver");
}
