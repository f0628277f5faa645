// Frames that start together take twice the memory, so those out of view start one after another.

const POLL_MILLISECONDS = 250;
const MOST_POLLS = 12;

/** Resolves once the page has settled and let its workers go, or has had its time. */
async function settled() {
  const pause = () => new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
  for (let poll = 0; poll < MOST_POLLS && !document.querySelector("main[aria-busy=false]"); poll++) await pause();
  await pause();
}

/** @returns {Promise<void>} Resolves when this page may start. */
export function turnToStart() {
  return new Promise((start) => {
    if (parent === window || !navigator.locks) return start();
    const observer = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && start());
    observer.observe(document.documentElement);
    // A sandboxed frame is refused the lock.
    navigator.locks
      .request("moqa:start", () => {
        observer.disconnect();
        start();
        return settled();
      })
      .catch(() => start());
  });
}
