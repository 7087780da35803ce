// @ts-check
// What limits the cars besides the buses: the gates, the cabinets and the grid.
import { Button } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { AS_ID } from "./depot.js";
import { Amount, Names, Part, Rows, Text } from "./inputs.js";
import { Days, Hours } from "./week.js";

/**
 * @typedef {{id: string, power_kw: number}} Charger
 * @typedef {{id: string, power_kw: number, chargers: string[] | null}} Cabinet
 * @typedef {{get: (at: string) => any, set: (at: string, value: unknown) => void, locked: boolean}} Form
 */

const WORKING_DAYS = ["mon", "tue", "wed", "thu", "fri"];

/**
 * For the next two chargers that are on none.
 * @param {Cabinet[]} cabinets
 * @param {Charger[]} chargers
 */
function nextCabinet(cabinets, chargers) {
  const taken = new Set(cabinets.flatMap((each) => each.chargers ?? []));
  const outlets = chargers.filter(({ id }) => !taken.has(id)).slice(0, 2);
  let number = cabinets.length + 1;
  while (cabinets.some(({ id }) => id === `K${number}`)) number += 1;
  const power_kw = cabinets.at(-1)?.power_kw ?? Math.max(...outlets.map((each) => each.power_kw));
  return { id: `K${number}`, power_kw, chargers: outlets.map(({ id }) => id) };
}

/** @param {{form: Form}} props */
function Gates({ form }) {
  const hours = (/** @type {string} */ at) =>
    html`<${Days} form=${form} at=${at} /><${Hours} form=${form} at=${at} />`;
  const date = (/** @type {string} */ at) =>
    html`<${Text} form=${form} at=${at} label="Closed on" type="date" required />`;
  return html`
    <${Part} title="Opening hours"
      text="Cars are booked to come, and to be gone, while the gates are open. With no hours, they always are.">
      <${Rows} form=${form} at="opening_hours" noun="time to open" row=${hours}
        fresh=${() => ({ days: WORKING_DAYS, start: "09:00", end: "17:00" })} />
      <${Rows} form=${form} at="closed_dates" noun="closed date" row=${date} fresh=${() => null} />
    <//>
  `;
}

/** @param {{form: Form}} props */
function Cabinets({ form }) {
  const row = (/** @type {string} */ at) => html`
    <${Text} form=${form} at="${at}.id" label="Cabinet" required ...${AS_ID} />
    <${Amount} form=${form} at="${at}.power_kw" label="Power (kW)" required min="0.001" />
    <${Names} form=${form} at="${at}.chargers" label="Its chargers" required />
  `;
  return html`
    <${Part} title="Cabinets"
      text="Chargers that share power, listed with commas. A car gets its full power or waits, and never takes what a bus is planned to draw.">
      <${Rows} form=${form} at="cabinets" noun="cabinet" kind="columned" row=${row}
        fresh=${(/** @type {Cabinet[]} */ cabinets) => nextCabinet(cabinets, form.get("chargers"))} />
    <//>
  `;
}

/** @param {{form: Form}} props */
function LowerLimits({ form }) {
  const usual = form.get("site_limit_kw");
  const moment = (/** @type {string} */ at, /** @type {string} */ label) => html`
    <${Text} form=${form} at=${at} label=${label} type="datetime-local" required
      show=${(/** @type {string} */ time) => time.slice(0, 16)} />
  `;
  // Only a weekly limit has `days`, if only as null.
  const row = (/** @type {string} */ at, /** @type {object} */ limit) => html`
    ${
      "days" in limit
        ? html`<${Days} form=${form} at=${at} /><${Hours} form=${form} at=${at} />`
        : [moment(`${at}.start`, "From"), moment(`${at}.end`, "Until")]
    }
    <${Amount} form=${form} at="${at}.limit_kw" label="Limit (kW)" required />
  `;
  const addDated = () => form.set("site_limits", [...form.get("site_limits"), {}]);
  const otherwise = usual === null ? "there is no limit" : `the limit is ${usual} kW`;
  return html`
    <${Part} title="Lower site limits"
      text="For times when buses and cars together may draw less, as the grid's operator may ask. At other times ${otherwise}.">
      <${Rows} form=${form} at="site_limits" noun="limit" row=${row}
        fresh=${() => ({ days: null, start: "16:00", end: "19:00" })}>
        <${Button} kind="quiet" onClick=${addDated}>Add one for a date<//>
      <//>
    <//>
  `;
}

/** @param {{form: Form}} props */
export const SiteRules = ({ form }) => html`
  <${Gates} form=${form} /><${Cabinets} form=${form} /><${LowerLimits} form=${form} />
`;
