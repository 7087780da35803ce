// The browser's own dialog, open for as long as it is rendered.
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { Button } from "./controls.js";
import { html } from "./html.js";
import { Toast } from "./toast.js";

// As in dialogs.css: from this width on, a drawer stands beside the page and leaves it in use.
const ROOMY = matchMedia("(min-width: 1100px)");

export function Dialog({ title, kind = "", onClose, children }) {
  const dialog = useRef(null);
  const id = useId();
  useLayoutEffect(() => {
    const opener = document.activeElement;
    const element = dialog.current;
    if (kind === "drawer" && ROOMY.matches) element.show();
    else element.showModal();
    element.querySelector("input, select")?.focus();
    return () => {
      element.close();
      opener?.focus();
    };
  }, []);
  const coversPage = kind === "drawer" && !ROOMY.matches;
  function closeOnEscape(event) {
    if (event.key !== "Escape") return;
    event.preventDefault();
    onClose();
  }
  return html`
    <dialog ref=${dialog} class=${kind} aria-labelledby=${id} onKeyDown=${closeOnEscape}
      onCancel=${(event) => event.target === dialog.current && onClose()}>
      <div class="dialog-head">
        <h2 id=${id}>${title}</h2>
        <${Button} kind="quiet" icon="cancelled" aria-label="Close" onClick=${onClose} />
      </div>
      <div class="dialog-body">${children}</div>
      ${coversPage && html`<${Toast} />`}
    </dialog>
  `;
}
