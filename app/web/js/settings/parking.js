// @ts-check
// Who parks where on one day, to print or to download.
import { useState } from "preact/hooks";
import { call, download, path } from "../lib/api.js";
import { Button, Failure, Field, Table } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction, useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { clock, isDate, longDate, todayIn } from "../lib/time.js";
import { number } from "../lib/words.js";

/**
 * @typedef {object} Stay
 * @property {string} bus
 * @property {string | null} charger_id
 * @property {string | null} moved_from
 * @property {string} arrives
 * @property {string | null} plugs_in
 * @property {string | null} charged
 * @property {string | null} leaves
 * @property {string | null} to_rotation
 * @property {number} energy_kwh
 */

const COLUMNS = ["Bus", "Charger", "Comes", "Plugs in", "Charged", "Leaves", "Rotation", "kWh"];

/** @param {Stay} stay @param {string} date */
function rowOf(stay, date) {
  const times = [stay.arrives, stay.plugs_in, stay.charged, stay.leaves];
  return [
    stay.bus,
    `${stay.charger_id ?? "None"}${stay.moved_from ? `, not ${stay.moved_from}` : ""}`,
    ...times.map((time) => (time ? clock(time, { date, hours: [] }) : "–")),
    stay.to_rotation ?? "–",
    number(stay.energy_kwh),
  ];
}

/** @param {{station: {id: string, timezone: string}, onClose: () => void}} props */
export function Parking({ station, onClose }) {
  const [date, setDate] = useState(todayIn(station.timezone));
  const action = useAction();
  const route = path`stations/${station.id}/parking`;
  /** @param {AbortSignal} signal */
  const read = (signal) => call("GET", route, { query: { date }, signal });
  const { value, problem } = useAnswer(read, [date]);
  /** @type {Stay[]} */
  const stays = value?.stays ?? [];
  /** @param {{target: HTMLInputElement}} event */
  const pick = ({ target }) => isDate(target.value) && setDate(target.value);
  /** @param {string} format */
  const save = (format) => () =>
    action.run(() => download(route, { date, format }, `${station.id}_parking_${date}.${format}`));
  return html`
    <${Dialog} title="Who parks where" kind="wide parking" onClose=${onClose}>
      <link rel="stylesheet" href="static/css/parking.css" />
      <div class="fields pairs"><${Field} label="Day" type="date" initial=${date} onInput=${pick} /></div>
      <div class="row">
        <${Button} kind="primary" onClick=${() => print()}>Print<//>
        <${Button} icon="download" onClick=${save("xlsx")}>Excel<//>
        <${Button} icon="download" onClick=${save("csv")}>CSV<//>
      </div>
      <${Failure} problem=${problem ?? action.problem} />
      ${value && !stays.length && html`<p class="muted">No bus is at the depot on this day.</p>`}
      ${
        stays.length > 0 &&
        html`<${Table} caption="${station.id}, ${longDate(value.date)}" columns=${COLUMNS} figuresFrom=${7}
        rows=${stays.map((stay) => rowOf(stay, value.date))} />`
      }
    <//>
  `;
}
