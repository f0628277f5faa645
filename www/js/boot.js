// Starts the page, or says why it cannot start. It is bundled as a classic script, which loads even where CORS is refused.
import init, { showPage } from "wasm:app";
import { download, MissingFile } from "./download.js";
import { turnToStart } from "./stagger.js";

/** A module whose one function has a vector as a local variable. */
const USES_SIMD = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 6, 1, 4, 1, 1, 123, 11];

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * In a sandboxed frame WebKit matches nothing to 'self', and the build cannot know the host. So the page's own
 * policy admits any host, and this one, which is in force beside it, admits only ours.
 */
const narrowPolicy = () => {
  const own = `'self' ${new URL(location.href).origin}`;
  const content = `default-src ${own}; script-src ${own} 'wasm-unsafe-eval'; worker-src ${own} blob:; img-src ${own} data:`;
  document.head.append(
    Object.assign(document.createElement("meta"), { httpEquiv: "Content-Security-Policy", content }),
  );
};

/**
 * The reader's problem as a link would have it, while it is too long for the link. A reload would lose it.
 * @type {string | undefined}
 */
let unlinked;

/** It needs no WebAssembly, so it works after any failure. */
const saveUnlinked = async () => {
  const base64 = (unlinked ?? "").slice("1.".length).replaceAll("-", "+").replaceAll("_", "/");
  const deflated = new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]);
  const file = await new Response(deflated.stream().pipeThrough(new DecompressionStream("deflate-raw"))).blob();
  Object.assign(document.createElement("a"), {
    href: URL.createObjectURL(file),
    download: "moqa_problem.json",
  }).click();
};

/** @param {string} message */
const showFailure = (message) => {
  element("unlinked").hidden = !unlinked;
  element("save").onclick = saveUnlinked;
  element("reload").onclick = () => location.reload();
  element("restart").onclick = () => {
    location.hash = "";
    location.reload();
  };
  element("failure").hidden = false;
  element("failure").querySelector("p")?.replaceChildren(message);
  document.querySelector("dialog")?.close();
  document.querySelector("#loading main")?.replaceChildren();
  document.querySelector("main")?.setAttribute("aria-busy", "false");
};

const REPLACED = "A file is missing. The site may have been updated, so reload the page";

/**
 * What new workers run. Keeping a module also keeps its optimised code for the next worker.
 * @type {import("./download.js").Program}
 */
let program;

const loadEngine = async () => {
  try {
    program = await download("engine");
  } catch (error) {
    if (error instanceof MissingFile && unlinked) {
      showFailure("A file is missing. The site may have been updated.");
      throw new Error("A file is missing. Save your problem with the button at the top, and then reload the page");
    }
    if (error instanceof MissingFile) throw new Error(`${REPLACED}. The link holds your problem`);
    throw new Error(`This part of MOQA could not be fetched (${error}). Check your connection, and try again`);
  }
};

const startWorker = () => {
  const worker = new Worker(program.workerScript);
  worker.postMessage(program.module);
  return worker;
};

const boot = async () => {
  const isOffline = document.documentElement.hasAttribute("data-offline");
  if (!isOffline && document.querySelector("meta[http-equiv]")) narrowPolicy();
  const link = new URLSearchParams(location.hash.slice(1));
  document.documentElement.dataset.theme = link.get("theme") ?? "auto";
  document.documentElement.classList.toggle("embedded", Boolean(link.get("embed")));
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(USES_SIMD))) {
    return showFailure(
      "MOQA computes in your browser, and needs WebAssembly with SIMD for that. Use at least Chrome or Edge 109, " +
        "Firefox 121 or Safari 16.4, and check that WebAssembly is not switched off.",
    );
  }
  await turnToStart();
  program = await download("app");
  const keepProblem = (/** @type {string | undefined} */ packed) => (unlinked = packed);
  Object.assign(window, { moqaBoot: { keepProblem, loadEngine, startWorker, showFailure } });
  await init({ module_or_path: program.module });
  showPage();
};

boot().catch((error) =>
  showFailure(
    error instanceof MissingFile
      ? `${REPLACED}.`
      : `MOQA could not start (${error}). In a sandboxed frame it needs a host that sends CORS headers, or moqa-offline.html.`,
  ),
);
