// @ts-check
// What each booking of a period owes, for all or for one customer.
import { useState } from "preact/hooks";
import { CustomerField } from "../customers/choice.js";
import { call, download, path } from "../lib/api.js";
import { Button, Facts, Failure, Field, Table, Warnings } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction, useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { isDate, todayIn } from "../lib/time.js";
import { count, money, nameOf, number, stateOf } from "../lib/words.js";
import { periodOf } from "./periods.js";

const MOST_SHOWN = 200;

/** @param {{found: Api["Statement"]}} props */
function Rows({ found: { items, totals, currency } }) {
  if (!items.length) return html`<p class="muted">No booking has ended in this period.</p>`;
  const row = (/** @type {Api["StatementItem"]} */ item) => [
    html`${nameOf({ ...item, id: item.booking_id })}<br /><small>${item.date}</small>`,
    stateOf({ ...item, stage: null }),
    number(item.energy_kwh, 1),
    money(item.total, item.currency),
  ];
  const unsettled = items.filter((each) => each.unsettled).length;
  const sum = (/** @type {number} */ amount) => money(amount, currency);
  const facts = [
    ["Charges", `${sum(totals.price)} for ${number(totals.energy_kwh, 1)} kWh`],
    ["Fees", totals.fees > 0 && sum(totals.fees)],
    ["Total", sum(totals.total)],
    ["Of that, tax", totals.tax > 0 && sum(totals.tax)],
    ["Not counted", unsettled > 0 && `${count(unsettled, "unsettled visit")}: see the Yard`],
  ];
  const caption =
    items.length > MOST_SHOWN
      ? `The first ${MOST_SHOWN} of ${count(items.length, "booking")}`
      : count(items.length, "booking");
  return html`
    <${Facts} facts=${facts} />
    <${Table} caption=${caption} columns=${["Booking", "Status", "kWh", "Total"]} figuresFrom=${2}
      rows=${items.slice(0, MOST_SHOWN).map(row)} />
  `;
}

/**
 * @param {{station: Desk["station"], customer?: string, period?: {start: string, end: string},
 *   onClose: () => void}} props
 */
export function Statement({ station, customer, period, onClose }) {
  const { start, end } = period ?? periodOf("month", todayIn(station.timezone));
  const [query, setQuery] = useState({ start, end, customer });
  const route = path`stations/${station.id}/statement`;
  const read = (/** @type {AbortSignal} */ signal) => call("GET", route, { query, signal });
  const { value, problem, stale } = useAnswer(read, [query], 200);
  const saving = useAction();
  function choose(/** @type {{target: HTMLInputElement}} */ { target: { name, value } }) {
    if (name === "customer" || isDate(value)) setQuery({ ...query, [name]: value });
  }
  const name = [station.id, query.customer, "statement", query.start, query.end].filter(Boolean).join("_");
  const saver = (/** @type {string} */ format, /** @type {string} */ label) => html`
    <${Button} icon="download" aria-label="Download the statement as ${label}"
      onClick=${() => saving.run(() => download(route, { ...query, format }, `${name}.${format}`))}>${label}<//>
  `;
  return html`
    <${Dialog} title="Statement" onClose=${onClose}>
      <div class="fields">
        <${Field} label="From" name="start" type="date" initial=${start} onInput=${choose} />
        <${Field} label="Until" name="end" type="date" initial=${end} onInput=${choose} />
        <${CustomerField} station=${station} initial=${customer} none="Everybody" onInput=${choose} />
      </div>
      <div class="row" aria-busy=${saving.busy}>${saver("xlsx", "Excel")}${saver("csv", "CSV")}</div>
      <${Failure} problem=${problem ?? saving.problem} />
      <${Warnings} warnings=${value?.warnings} />
      ${value && html`<div class="stack" aria-busy=${stale}><${Rows} found=${value} /></div>`}
    <//>
  `;
}
