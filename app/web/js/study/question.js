// @ts-check
// Asks for the demand, and for the change to try.
import { useState } from "preact/hooks";
import { Advanced, Button, Choice, Failure, Field, submitting } from "../lib/controls.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { METHODS } from "../lib/words.js";
import { FIRST_POLICY } from "../settings/policy.js";

const WAYS = [
  ["chosen", "More bays and hours"],
  ["own", "A change of my own"],
];
const DRIVERS = { public: "As at public chargers", record: "This station's last 90 days" };
const STAYS = { exact: "As long as they charge", learnt: "As long as real cars do" };

/** @param {number} share */
const inPercent = (share) => Number((share * 100).toPrecision(6));

/** @param {{station: any, bays: string[], setBays: (ids: string[]) => void}} props */
function OwnChange({ station, bays, setBays }) {
  const { policy, driver_price: price } = station;
  /** @param {{id: string}} charger */
  const bay = ({ id }) => html`
    <label class="row">
      <input type="checkbox" checked=${bays.includes(id)}
        onChange=${() => setBays(bays.includes(id) ? bays.filter((each) => each !== id) : [...bays, id])} />${id}
    </label>
  `;
  /** @type {(label: string, name: string, now: number | undefined) => unknown} */
  const amount = (label, name, now) =>
    html`<${Field} label=${label} name=${name} type="number" min="0" placeholder=${now ?? "None"} />`;
  return html`
    <p class="muted">Fill in only what should differ.</p>
    <fieldset class="bays"><legend>Bays open to cars</legend>${station.chargers.map(bay)}</fieldset>
    <div class="fields">
      <${Field} label="Open every day from" name="from" type="time" />
      <${Field} label="Until" name="until" type="time" />
      ${amount(`Drivers' price (${station.tariff.currency} a kWh)`, "price", price?.per_kwh)}
      ${amount("Site limit (kW)", "limit", station.site_limit_kw)}
      ${amount("Longest wait (minutes)", "wait", policy.max_wait_minutes)}
    </div>
    <${Advanced}>
      <div class="fields">
        ${amount("Chance of a longer wait (%)", "waitRisk", inPercent(policy.wait_risk))}
        ${amount("Chance of a blocked bus (%)", "busRisk", inPercent(policy.bus_risk))}
        <${Field} label="Method" name="method" options=${METHODS} initial=${policy.method} />
        <${Field} label="Plan for cars to stay" name="stays" options=${STAYS} initial=${policy.stays} />
      </div>
    <//>
  `;
}

/**
 * What is undefined is not sent.
 * @param {any} station
 * @param {string[]} bays
 * @param {Record<string, any>} values
 */
function variantOf(station, bays, { from, until, price, limit, wait, waitRisk, busRisk, method, stays }) {
  if (Boolean(from) !== Boolean(until)) throw new Error("Give both the opening and the closing time.");
  const perSession = station.driver_price?.per_session;
  return {
    name: "With the change",
    public_chargers: bays,
    opening_hours: from && [{ start: from, end: until === "00:00" ? "24:00" : until }],
    driver_price: price === undefined ? undefined : { per_kwh: price, per_session: perSession },
    site_limit_kw: limit,
    policy: {
      max_wait_minutes: wait,
      wait_risk: waitRisk && waitRisk / 100,
      bus_risk: busRisk && busRisk / 100,
      method,
      // A shared station needs check-in.
      no_show_minutes:
        station.policy.no_show_minutes ?? (method === "shared" ? FIRST_POLICY.no_show_minutes : null),
      stays,
    },
  };
}

/** @param {{station: any, running: boolean, onAsk: (question: object) => Promise<void>}} props */
export function Question({ station, running, onAsk }) {
  const action = useAction();
  const [way, setWay] = useState("chosen");
  const [drivers, setDrivers] = useState("public");
  /** @type {{id: string, public: boolean}[]} */
  const chargers = station.chargers;
  const [bays, setBays] = useState(chargers.filter((each) => each.public).map(({ id }) => id));
  const isRecord = drivers === "record";
  /** @param {Record<string, any>} values */
  const ask = async (values) =>
    onAsk({
      demand: { cars_per_day: values.cars, record: isRecord },
      days: values.days,
      variants: way === "own" ? [{ name: "As it is" }, variantOf(station, bays, values)] : [],
    });
  return html`
    <form class="card panel" onSubmit=${submitting(action, ask)}>
      <div class="fields">
        <${Field} label="Drivers" options=${DRIVERS} value=${drivers}
          onChange=${(/** @type {any} */ event) => setDrivers(event.target.value)} />
        <${Field} key=${drivers} label="Cars a day" name="cars" type="number" min="1" max="1000"
          required=${!isRecord} initial=${isRecord ? "" : "30"} placeholder=${isRecord ? "As many as asked" : ""} />
        <${Field} label="Days to live" name="days" type="number" min="1" max="366" step="1" required initial="14" />
      </div>
      <${Choice} label="What to try" options=${WAYS} value=${way} onChange=${setWay} />
      ${
        way === "own"
          ? html`<${OwnChange} ...${{ station, bays, setBays }} />`
          : html`<p class="muted">Tries each further bay and wider hours, at half, the same and twice the demand.</p>`
      }
      <${Failure} problem=${action.problem} />
      <div class="row">
        <${Button} kind="primary" type="submit" disabled=${running} aria-busy=${action.busy}>Run the study<//>
      </div>
    </form>
  `;
}
