// @ts-check
// Prices the period in view again, after showing what that would change.
import { useState } from "preact/hooks";
import { call, path } from "../lib/api.js";
import { Button, Failure, Table, Warnings } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction, useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { say } from "../lib/toast.js";
import { count, money } from "../lib/words.js";
import { Tick } from "../settings/inputs.js";

/** @typedef {Api["RepricedPeriod"] & {warnings?: string[]}} Preview */

/** @type {[string, keyof Api["Costs"]][]} */
const ROWS = [
  ["Energy", "energy_cost"],
  ["Peak demand", "demand_cost"],
  ["Margin", "margin"],
];

const movesPeaks = (/** @type {Preview} */ { before, after }) => before.demand_cost !== after.demand_cost;

/** @param {{preview: Preview}} props */
function Changes({ preview: { before, after, currency, bookings } }) {
  const rows = ROWS.filter(([, name]) => name !== "demand_cost" || before[name] || after[name]).map(
    ([label, name]) => [label, money(before[name], currency), money(after[name], currency)],
  );
  const caption = `A new cost for ${count(bookings, "charge")}`;
  return html`<${Table} caption=${caption} columns=${["Sum", "Now", "Priced again"]} figuresFrom=${1} rows=${rows} />`;
}

/**
 * @param {{stationId: string, period: {start: string, end: string, title: string}, onDone: () => void, onClose: () => void}} props
 */
export function Repricing({ stationId, period: { start, end, title }, onDone, onClose }) {
  const action = useAction();
  const [peaks, setPeaks] = useState(true);
  const send = (/** @type {boolean} */ dry_run, /** @type {AbortSignal | null} */ signal) =>
    call("POST", path`stations/${stationId}/report/reprice`, {
      query: { start, end, demand_charges: peaks, dry_run },
      signal,
    });
  /** @type {{value?: Preview, problem?: Error, stale: boolean}} */
  const { value, problem, stale } = useAnswer(
    (/** @type {AbortSignal} */ signal) => send(true, signal),
    [peaks],
  );
  const changes = value && (value.bookings > 0 || movesPeaks(value));
  async function reprice() {
    if (stale) return;
    const { after, currency } = await send(false, null);
    onDone();
    onClose();
    say(`Priced again. Electricity cost ${money(after.energy_cost + after.demand_cost, currency)}.`);
  }
  const nothing =
    "No cost would change. Import the supplier's prices or correct the tariff first, under Settings.";
  return html`
    <${Dialog} title="Price ${title} again?" onClose=${onClose}>
      <p>Its charges take the prices and the tariff as they now are. What drivers paid stays.</p>
      ${!(value || problem) && html`<p class="muted" role="status">Working it out…</p>`}
      ${value && (changes ? html`<${Changes} preview=${value} />` : html`<p><strong>${nothing}</strong></p>`)}
      ${
        value &&
        (movesPeaks(value) || !peaks) &&
        html`<${Tick} label="Price its peaks by today's demand charges" checked=${peaks} onChange=${() => setPeaks(!peaks)} />`
      }
      <${Warnings} warnings=${value?.warnings} />
      <${Failure} problem=${problem ?? action.problem} />
      <div class="row">
        <${Button} onClick=${onClose}>Go back<//>
        ${
          changes &&
          html`<${Button} kind="primary" aria-busy=${action.busy || stale} onClick=${() => action.run(reprice)}>Use the new costs<//>`
        }
      </div>
    <//>
  `;
}
