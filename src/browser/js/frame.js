// Sizes, and what an embed tells its host.

/**
 * A hidden element reports its size once it is shown.
 * @param {Element} element
 * @param {(width: number, height: number) => void} listener
 * @returns {() => void} Ends the watch.
 */
export function watchSize(element, listener) {
  const observer = new ResizeObserver(() => listener(element.clientWidth, element.clientHeight));
  observer.observe(element);
  return () => observer.disconnect();
}

/** @param {number} height */
export function reportHeight(height) {
  if (parent !== window && height > 0) parent.postMessage({ type: "moqa:height", height }, "*");
}

/**
 * @param {HTMLIFrameElement} frame
 * @param {string} address
 * @param {(height: number) => void} listener
 * @returns {() => void} Ends the watch.
 */
export function showPreview(frame, address, listener) {
  /** @param {MessageEvent} event */
  const receive = ({ source, data }) =>
    source === frame.contentWindow && data?.type === "moqa:height" && listener(data.height);
  addEventListener("message", receive);
  // Setting `src` again would add a step to the page's own history.
  if (frame.src) frame.contentWindow?.location.replace(address);
  else frame.src = address;
  return () => removeEventListener("message", receive);
}

/** @returns {boolean} */
export function isOfflineCopy() {
  return document.documentElement.hasAttribute("data-offline");
}

/**
 * Replaces the page by a message and a way back: the link still holds the reader's state.
 * @param {string} message
 */
export function showFailure(message) {
  const banner = Object.assign(document.createElement("div"), { className: "failure", role: "alert" });
  const reload = Object.assign(document.createElement("button"), {
    textContent: "Reload",
    onclick: () => location.reload(),
  });
  const restart = Object.assign(document.createElement("button"), { textContent: "Start afresh" });
  restart.onclick = () => {
    location.hash = "";
    location.reload();
  };
  banner.append(Object.assign(document.createElement("p"), { textContent: message }), reload, " ", restart);
  document.querySelector("dialog")?.close();
  document.querySelector(".failure")?.remove();
  document.getElementById("loading")?.replaceChildren();
  document.querySelector("main")?.setAttribute("aria-busy", "false");
  document.body.prepend(banner);
}
