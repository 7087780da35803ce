// @ts-check
// Passes the booking's link on: to another phone, or to whoever will drive.
import { useState } from "preact/hooks";
import { Button, Field } from "../js/lib/controls.js";
import { html } from "../js/lib/html.js";

/** @param {{title: string}} props */
export function Share({ title }) {
  const [outcome, setOutcome] = useState(null);
  const url = location.origin + location.pathname;
  async function share() {
    try {
      if (navigator.share) return await navigator.share({ title, url });
      await navigator.clipboard.writeText(url);
      setOutcome("copied");
    } catch (/** @type {any} */ error) {
      // Without HTTPS a browser offers neither.
      if (error.name !== "AbortError") setOutcome("by hand");
    }
  }
  const select = (/** @type {{target: HTMLInputElement}} */ event) => event.target.select();
  return html`
    <div class="share">
      <small aria-live="polite">
        ${outcome === "copied" && "The link is copied. "}Anyone who has the link can use this booking.
      </small>
      <${Button} icon="upload" onClick=${share}>Share<//>
    </div>
    ${outcome === "by hand" && html`<${Field} label="Copy this link" readonly value=${url} onFocus=${select} />`}
  `;
}
