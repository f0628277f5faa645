// Starts the page, or says why it cannot start. It is a classic script, which loads even where CORS is refused.
"use strict";
{
  /** A module whose one function has a vector as a local variable. */
  const USES_SIMD = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 6, 1, 4, 1, 1, 123, 11];

  /** @param {string} id */
  const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
  /** @param {string} id */
  const address = (id) => element(id).getAttribute("href") ?? "";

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
   * The link still holds the reader's state, so a reload loses nothing.
   * @param {string} message
   */
  const showFailure = (message) => {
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

  /** @param {string} id Of a link to the file. */
  const load = async (id) => {
    const response = await fetch(address(id));
    if (response.ok) return response;
    throw new Error(`${address(id)} is missing; the site may have been updated, so reload the page`);
  };

  const compileEngine = async () => {
    const response = await load("engine");
    // Not every host names the type that streaming compilation insists on.
    const isTyped = response.headers.get("content-type") === "application/wasm";
    return isTyped ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
  };

  /** Only from a blob can a worker start everywhere: on a host, in a sandboxed frame, and from disk. */
  const workerScript = async () =>
    URL.createObjectURL(new Blob([await (await load("worker")).text()], { type: "text/javascript" }));

  /**
   * Keeping the module also keeps its optimised code for the next worker.
   * @type {Promise<[WebAssembly.Module, string]> | undefined}
   */
  let engine;
  const loadEngine = () => {
    engine ??= Promise.all([compileEngine(), workerScript()]);
    engine.catch(() => (engine = undefined));
    return engine;
  };

  const startWorker = async () => {
    const [module, script] = await loadEngine();
    const worker = new Worker(script);
    worker.postMessage(module);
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
        "MOQA computes in your browser, and needs WebAssembly with SIMD for that. Use a current Chrome, Edge or " +
          "Firefox, or Safari 16.4 or later, and check that WebAssembly is not switched off.",
      );
    }
    // The engine compiles while the page is still on its way.
    void loadEngine();
    Object.assign(window, { moqaBoot: { startWorker, showFailure } });
    const page = await fetch(address("app"));
    if (!page.ok) return showFailure("A file is missing. The site may have been updated, so reload the page.");
    await wasm_bindgen({ module_or_path: page });
  };

  boot().catch((error) =>
    showFailure(
      `MOQA could not start (${error}). In a sandboxed frame it needs a host that sends CORS headers, or moqa-offline.html.`,
    ),
  );
}
