// @ts-check
// Who changed what: for a whole station, or for one booking.
import { useState } from "preact/hooks";
import { call, path } from "../lib/api.js";
import { Button, Failure, Field } from "../lib/controls.js";
import { addressOf, useAction, useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { inPageWords, labelOf } from "../lib/messages.js";
import { number } from "../lib/words.js";
import { Part } from "../settings/inputs.js";

/** @typedef {Api["AuditEntry"]} Entry */

const SUBJECTS = {
  booking: "Booking",
  station: "Settings",
  prices: "Electricity prices",
  calendar: "Buses on a charger",
  rotations: "Bus rotations",
  outage: "Outage",
  customer: "Customer",
  key: "Key",
};
const PAGE = 30;

/** @param {unknown} value @returns {string} */
function written(value) {
  if (value == null) return "none";
  if (typeof value === "number") return number(value, 4);
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "string") return value.replace(/^(\d{4}-\d\d-\d\d)T(\d\d:\d\d).*/, "$1 $2");
  const parts = Object.values(value).map(written);
  return parts.join(Array.isArray(value) ? "; " : ", ") || "none";
}

/** @param {Entry} entry */
function Fields({ action, old, new: now }) {
  const line = (/** @type {string} */ name) => {
    const sides = { made: [now], removed: [old], changed: [old, now] }[action];
    const label = name.split(".").map(labelOf).join(" › ");
    return html`<p><span class="muted">${label}: </span>${sides.map((side) => written(side[name])).join(" → ")}</p>`;
  };
  const lines = Object.keys({ ...old, ...now }).map(line);
  const isLong = lines.length > 4 || JSON.stringify([old, now]).length > 600;
  return isLong ? html`<details><summary>Details</summary>${lines}</details>` : lines;
}

/** @param {Entry} entry @param {string} station */
function titleOf({ subject, subject_id: id, action }, station) {
  const own = ["calendar", "customer"].includes(subject) ? ` ${id}` : "";
  const link = html`<a href=${addressOf({ station, booking: id })}>Booking #${id.slice(-6)}</a>`;
  const verb = subject === "key" && action === "removed" ? "revoked" : action;
  return html`${subject === "booking" ? link : SUBJECTS[subject] + own} ${verb}`;
}

/** @param {{station: {id: string}, subject?: string, booking?: string, version?: unknown}} props */
export function Edits({ station, subject, booking, version }) {
  const read = (/** @type {AbortSignal=} */ signal, /** @type {string=} */ cursor) =>
    call("GET", path`stations/${station.id}/audit`, {
      query: { subject, booking_id: booking, cursor, limit: PAGE },
      signal,
    });
  const { value: first, problem } = useAnswer(read, [subject, booking, version]);
  const [longer, setLonger] = useState(null);
  const action = useAction();
  const shown = longer?.first === first ? longer : first;
  async function readOn() {
    const { items, next_cursor } = await read(undefined, shown.next_cursor);
    setLonger({ first, items: [...shown.items, ...items], next_cursor });
  }
  const entry = (/** @type {Entry} */ each) => html`
    <li key=${each.id}>
      <time class="muted">${written(each.at)}</time>
      <b>${booking ? (each.by ?? "Chargeslot") : titleOf(each, station.id)}</b>
      ${!booking && each.by && ` by ${each.by}`}
      ${each.cause && html`<p class="muted">${inPageWords(each.cause)}</p>`}
      <${Fields} ...${each} />
    </li>
  `;
  return html`
    ${shown && (shown.items.length ? html`<ol class="history edits">${shown.items.map(entry)}</ol>` : html`<p class="muted">None.</p>`)}
    <${Failure} problem=${problem ?? action.problem} />
    ${shown?.next_cursor && html`<div><${Button} aria-busy=${action.busy} onClick=${() => action.run(readOn)}>Show older<//></div>`}
  `;
}

/** @param {{desk: Desk}} props */
export function Audit({ desk }) {
  const [subject, setSubject] = useState("");
  const choose = (/** @type {{target: HTMLSelectElement}} */ { target }) => setSubject(target.value);
  return html`
    <${Part} title="Who changed what" text="The newest first. A change with no name is the service's own, or was made with no key.">
      <div class="fields"><${Field} label="Show" options=${{ "": "Everything", ...SUBJECTS }} onInput=${choose} /></div>
      <${Edits} station=${desk.station} subject=${subject} />
    <//>
  `;
}
