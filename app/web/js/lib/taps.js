// @ts-check
// After a press, what is under the finger often changes: a list moves up, or a dialog opens. So
// base.css covers that spot for a moment, and the second tap of a double tap hits nothing.

const DOUBLE_TAP_MS = 550;
/** These stay where they are, and are meant to be pressed again and again. */
const REPEATED = "[aria-pressed], nav *";

export function ignoreSecondTaps() {
  const page = document.documentElement;
  let timer = 0;
  function cover(/** @type {MouseEvent} */ { target, detail, clientX, clientY }) {
    const control = target instanceof Element && target.closest("button, a");
    // A press by the keyboard has no detail.
    if (!control || !detail || control.matches(REPEATED)) return;
    page.style.setProperty("--tap", `${clientY}px auto auto ${clientX}px`);
    page.classList.add("tapped");
    clearTimeout(timer);
    timer = setTimeout(() => page.classList.remove("tapped"), DOUBLE_TAP_MS);
  }
  addEventListener("click", cover, { capture: true });
}
