// @ts-check
// Where the depot is, and how to reach a person there.
import { html } from "../js/lib/html.js";

/** @param {{depot: import("./types.js").Depot}} props */
export function Whereabouts({ depot: { address, phone, directions } }) {
  if (!address && !phone) return null;
  return html`
    <div class="whereabouts muted">
      ${address && html`<p>${address} · <a href=${directions} rel="noreferrer" target="_blank">Directions</a></p>`}
      ${phone && html`<p>Call the depot: <a href="tel:${phone.replace(/\(0\)|[^+\d]/g, "")}">${phone}</a></p>`}
    </div>
  `;
}
