// The fields in which a booking is made, changed, or taken at the gate.
import { Choice, Field } from "../lib/controls.js";
import { html } from "../lib/html.js";

const NEEDS = [["soc", "Battery level"], ["energy", "Energy"], ["time", "Time"]];

export const wayOf = (booking) =>
  booking?.energy_kwh ? "energy" : booking?.duration_minutes ? "time" : "soc";

export const connectorsOf = ({ chargers }) => [
  ...new Set(chargers.flatMap((charger) => (charger.public && charger.connectors) || [])),
];

/** What the bay must offer. `needs` is undefined while nothing is asked for. */
export function BayNeeds({ station, booking, needs, onChange }) {
  const offered = station.chargers.flatMap((charger) => (charger.public ? charger.features : []));
  const names = [...new Set([...offered, ...(booking?.needs ?? [])])];
  const isAsked = (name) => needs?.includes(name) ?? false;
  function flip(flipped) {
    const next = names.filter((name) => isAsked(name) !== (name === flipped));
    onChange(next.length ? next : undefined);
  }
  const toggle = (name) => html`
    <button type="button" aria-pressed=${isAsked(name)} onClick=${() => flip(name)}>
      ${name.replaceAll("_", " ")}
    </button>
  `;
  return names.length > 0 && html`
    <div class="field toggles" role="group" aria-label="Also needs">
      <span aria-hidden="true">Also needs</span>
      <div>${names.map(toggle)}</div>
    </div>
  `;
}

/** `booking`, if there is one, gives each field its first value. */
export function NeedFields({ way, onWay, booking, policy }) {
  const field = (name, label, usual, max) => html`
    <${Field} key=${name} type="number" min="0" required initial=${booking?.[name] ?? usual}
      ...${{ name, label, max }} />
  `;
  const fields = {
    energy: () => field("energy_kwh", "Energy (kWh)", 40),
    time: () => field("duration_minutes", "Charging time (minutes)", 30),
    soc: () => [
      field("initial_soc", "From (%)", 20, 100),
      field("target_soc", "To (%)", 80, 100),
      field("battery_kwh", "Battery (kWh)", policy.battery_kwh),
    ],
  };
  return html`
    <${Choice} label="The need is given as" options=${NEEDS} value=${way} onChange=${onWay} />
    <div class="fields">${fields[way]()}</div>
  `;
}

export const VehicleField = ({ initial }) =>
  html`<${Field} label="Plate or name" name="vehicle" maxlength="200" initial=${initial} />`;

export function WaitAndPlug({ station, booking }) {
  const names = [...connectorsOf(station), booking?.connector].filter(Boolean);
  const options = Object.fromEntries([["", "Any"], ...names.map((name) => [name, name])]);
  return html`
    <${Field} label="Longest wait (minutes)" name="max_wait_minutes" type="number" min="0" required
      initial=${booking?.max_wait_minutes ?? station.policy.max_wait_minutes} />
    <${Field} label="Connector" name="connector" options=${options} initial=${booking?.connector} />
  `;
}

export const CarLimits = ({ booking }) => html`
  <${Field} label="Car's top power (kW)" name="max_power_kw" type="number" min="1" placeholder="Any"
    initial=${booking?.max_power_kw} />
  <${Field} label="Leaves by" name="depart_by" type="datetime-local"
    initial=${booking?.depart_by?.slice(0, 16)} />
`;
