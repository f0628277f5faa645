// Files in and out, and the clipboard.

const PNG_SCALE = 3;

/** @returns {boolean} Whether downloads and new windows may fail without a sign. */
export function isSandboxed() {
  return origin === "null" && parent !== window;
}

/** @param {string} text */
export function textFile(text) {
  return new Blob([text]);
}

/**
 * @param {string} name
 * @param {Blob} file
 */
export function save(name, file) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([file], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * @param {Blob} file
 * @param {(text: string) => void} then
 */
export function readText(file, then) {
  void file.text().then(then);
}

/**
 * @param {string} text
 * @param {(copied: boolean) => void} then
 */
export function copy(text, then) {
  const copying = navigator.clipboard?.writeText(text) ?? Promise.reject(new Error("no clipboard"));
  copying.then(
    () => then(true),
    () => then(false),
  );
}

/**
 * @param {string} svg
 * @param {(png: Blob | null) => void} then
 */
export function rasterise(svg, then) {
  const image = new Image();
  image.onerror = () => then(null);
  image.onload = () => {
    const canvas = document.createElement("canvas");
    [canvas.width, canvas.height] = [PNG_SCALE * image.width, PNG_SCALE * image.height];
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    canvas.toBlob(then);
  };
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

/**
 * Reports the files that are picked in any file input, dropped anywhere, or pasted outside a field.
 * @param {number} mostBytes Of all files together; more is not read at all.
 * @param {(names: string[], contents: Uint8Array[], failure: string) => void} listener
 */
export function watchFiles(mostBytes, listener) {
  /** @param {File[]} files */
  async function read(files) {
    if (files.length === 0) return;
    const names = files.map((file) => file.name);
    if (files.reduce((sum, file) => sum + file.size, 0) > mostBytes) return listener(names, [], "size");
    const reading = Promise.all(files.map(async (file) => new Uint8Array(await file.arrayBuffer())));
    await reading.then(
      (contents) => listener(names, contents, ""),
      (error) => listener(names, [], String(error)),
    );
  }
  addEventListener("change", ({ target }) => {
    if (!(target instanceof HTMLInputElement) || !target.files) return;
    void read([...target.files]);
    target.value = "";
  });
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void read([...event.dataTransfer.files]);
  });
  addEventListener("paste", ({ target, clipboardData }) => {
    if (!clipboardData || (target instanceof Element && target.closest("input:not([type=range]), textarea, dialog")))
      return;
    // A spreadsheet offers a picture of the cells beside their text.
    const text = clipboardData.getData("text/plain");
    void read(text.trim() ? [new File([text], "pasted text")] : [...clipboardData.files]);
  });
}
