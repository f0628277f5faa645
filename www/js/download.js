// Fetches the site's scripts and modules. They are stored with gzip, so a host that does not compress costs nothing.

const GZIP_FIRST_BYTE = 0x1f;

/** The host has answered, and lacks the file. */
export class MissingFile extends Error {}

/**
 * @param {string} id Of a link to the file.
 * @returns {Promise<BodyInit>}
 */
async function unpacked(id) {
  const response = await fetch(document.getElementById(id)?.getAttribute("href") ?? "");
  if (response.status === 404 || response.status === 410) throw new MissingFile();
  if (!response.ok || !response.body) throw new Error(`the host answers with status ${response.status}`);
  // Some hosts call a .gz file an encoding, and then the browser has unpacked it.
  const [probe, body] = response.body.tee();
  const reader = probe.getReader();
  const { value: start } = await reader.read();
  reader.cancel().catch(() => {});
  return start?.[0] === GZIP_FIRST_BYTE ? body.pipeThrough(new DecompressionStream("gzip")) : body;
}

/**
 * A compiled module, and the script that runs it in a worker.
 * @typedef {{ module: WebAssembly.Module, workerScript: string }} Program
 * @param {"app" | "engine"} name
 * @returns {Promise<Program>}
 */
export async function download(name) {
  /** @type {(id: string, type: string) => Promise<Response>} */
  const typed = async (id, type) => new Response(await unpacked(id), { headers: { "content-type": type } });
  const [module, script] = await Promise.all([
    WebAssembly.compileStreaming(typed(name, "application/wasm")),
    typed(`${name}-worker`, "text/javascript").then((response) => response.blob()),
  ]);
  // Only from a blob can a worker start everywhere: on a host, in a sandboxed frame, and from disk.
  return { module, workerScript: URL.createObjectURL(script) };
}
