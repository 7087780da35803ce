// @ts-check
// What a file of rotations does not say, and what was planned from it.
import { call, path } from "../lib/api.js";
import { Field } from "../lib/controls.js";
import { useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { clock } from "../lib/time.js";
import { count, number } from "../lib/words.js";
import { daysInWords } from "../settings/week.js";

/**
 * @typedef {{id: string, leaves: string, returns: string, km: number, days: string[] | null}} Rotation
 * @typedef {object} Parked
 * @property {Rotation[]} rotations
 * @property {string[]} buses
 * @property {number} kwh_per_km
 * @property {number} battery_kwh
 * @property {boolean} shunting
 * @property {number} public_hours
 */

const FULL_BUS = { false: "Stays until it leaves", true: "Is moved off" };

/** @param {Rotation} rotation */
const isDated = ({ leaves }) => leaves.includes("T");

/** @param {Parked} parked */
export function fleetFacts({ rotations, buses, kwh_per_km, battery_kwh, shunting, public_hours }) {
  const last = rotations
    .filter(isDated)
    .map(({ returns }) => returns)
    .sort()
    .at(-1);
  return [
    ["Rotations", `${number(rotations.length)}, ${last ? `until ${last.slice(0, 10)}` : "every week"}`],
    [
      "Buses",
      `${number(buses.length)}, of ${number(battery_kwh)} kWh, using ${number(kwh_per_km, 2)} kWh a km`,
    ],
    ["A full bus", shunting ? FULL_BUS.true : FULL_BUS.false],
    ["Left for cars", `${count(Math.round(public_hours), "charger hour")}${last ? "" : " a week"}`],
  ];
}

/** @param {Parked} parked @param {{day: {date: string, hours: string[]}}} desk */
export const shownRotations = ({ rotations }, { day }) => [
  ["Rotation", "Leaves", "Returns", "km"],
  rotations.map((each) => [
    each.id,
    isDated(each) ? clock(each.leaves, day) : `${daysInWords(each.days)} ${each.leaves}`,
    isDated(each) ? clock(each.returns, day) : each.returns,
    number(each.km),
  ]),
];

/** An empty input keeps what was stored. @param {{station: {id: string}}} props */
export function FleetInputs({ station }) {
  /** @param {AbortSignal} signal */
  const read = (signal) => call("GET", path`stations/${station.id}/rotations`, { signal });
  const { value: stored } = useAnswer(read, []);
  /** @param {string} label @param {string} name @param {string} otherwise */
  const amount = (label, name, otherwise = "") =>
    html`<${Field} label=${label} name=${name} type="number" min="0" placeholder=${stored?.[name] || otherwise} />`;
  const usual = stored?.shunting ? "true" : "false";
  const other = stored?.shunting ? "false" : "true";
  return html`
    <div class="fields pairs">
      ${amount("Use (kWh a km)", "kwh_per_km")} ${amount("Usable battery (kWh)", "battery_kwh")}
      ${amount("Top power (kW)", "max_power_kw", "The charger's")}
      <${Field} label="A full bus" name="shunting" options=${{ "": FULL_BUS[usual], [other]: FULL_BUS[other] }} />
    </div>
    <details>
      <summary>Which trips, and when</summary>
      <div class="fields pairs">
        <${Field} label="Week to repeat" name="week" type="date" hint="Any day in it" />
        <${Field} label="Days to repeat on" name="days" placeholder="Such as Mon-Fri" hint="For a table of one day" />
        <${Field} label="Routes" name="routes" placeholder="All" hint="Of a GTFS feed, with commas" />
        <${Field} label="The depot's stop" name="depot" hint="In a table of trips" />
        ${amount("Way from the depot (min)", "deadhead_minutes", "0")}
        ${amount("Way from the depot (km)", "deadhead_km", "0")}
        ${amount("Returns in a break of (min)", "break_minutes", "Never")}
      </div>
    </details>
  `;
}
