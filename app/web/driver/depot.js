// @ts-check
// Where the depot is, and how to reach a person there.
import { html } from "../js/lib/html.js";

/** @param {{depot: {address: string | null, phone: string | null}}} props */
export function Whereabouts({ depot: { address, phone } }) {
  const route = `https://www.openstreetmap.org/search?query=${encodeURIComponent(address ?? "")}`;
  return html`
    ${address && html`<p class="muted">${address} · <a href=${route} rel="noreferrer" target="_blank">Map</a></p>`}
    ${phone && html`<p class="muted">Call the depot: <a href="tel:${phone.replace(/\(0\)|[^+\d]/g, "")}">${phone}</a></p>`}
  `;
}
