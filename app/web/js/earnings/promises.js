// @ts-check
// Proof that buses come first, and what was promised beside what happened.
import { call, path } from "../lib/api.js";
import { Facts, Failure, Table } from "../lib/controls.js";
import { addressOf, useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { clock, dateOf } from "../lib/time.js";
import { duration, nameOf, number, percent } from "../lib/words.js";
import { NO_DAY } from "../settings/consequences.js";

/** @param {{bus: Api["BlockedBus"], stationId: string}} props */
function CarInTheWay({ bus, stationId }) {
  const read = (/** @type {AbortSignal} */ signal) =>
    call("GET", path`bookings/${bus.booking_id}`, { signal });
  const { value: booking = { id: bus.booking_id } } = useAnswer(read, [bus.booking_id]);
  const address = addressOf({ station: stationId, date: dateOf(bus.at), booking: bus.booking_id });
  return html`<a href=${address}>${nameOf(booking)}</a>`;
}

/** @param {{report: Api["Report"]}} props */
export function Buses({ report: { totals, blocked_buses, station_id } }) {
  const strangers = `${number(totals.strangers)}, which took ${number(totals.stranger_kwh)} kWh`;
  const facts = [
    ["Buses that came", totals.buses ? number(totals.buses) : "None was reported"],
    ["Found a car in the way", totals.buses > 0 && number(totals.buses_blocked)],
    ["Time lost", totals.buses > 0 && duration(totals.bus_minutes_lost)],
    ["Charges cut short", number(totals.cut_short)],
    ["Strangers", totals.strangers ? strangers : "None"],
  ];
  const row = (/** @type {Api["BlockedBus"]} */ bus) => [
    clock(bus.at, NO_DAY),
    bus.charger_id + (bus.bus ? `, bus ${bus.bus}` : ""),
    html`<${CarInTheWay} bus=${bus} stationId=${station_id} />`,
    number(bus.minutes_lost),
  ];
  const blocked = html`
    <${Table} caption="Buses that found a car" columns=${["Came", "Charger", "Car", "Minutes lost"]}
      figuresFrom=${3} rows=${blocked_buses.map(row)} />
  `;
  return html`
    <section class="card panel" aria-label="Buses">
      <h2>Buses</h2>
      <${Facts} facts=${facts.filter(([, value]) => value)} />
      ${blocked_buses.length > 0 && blocked}
    </section>
  `;
}

/** @param {string} what @param {Api["Kept"] | null | undefined} kept @param {number} cases */
const riskRow = (what, kept, cases) => [
  what,
  kept?.promised == null ? "–" : percent(kept.promised),
  kept?.observed == null ? "–" : percent(kept.observed),
  `${number(kept?.count ?? 0)} of ${number(cases)}`,
];

/** @param {{stationId: string}} props */
export function Risks({ stationId }) {
  const read = (/** @type {AbortSignal} */ signal) =>
    call("GET", path`stations/${stationId}/risk`, { signal });
  /** @type {{value?: Api["StationRisk"], problem?: Error}} */
  const { value: risk, problem } = useAnswer(read, [stationId]);
  if (!risk) return html`<${Failure} problem=${problem} />`;
  const rows = [
    riskRow("A bus finds a car", risk.bus_risk, risk.buses),
    riskRow("A driver waits too long", risk.wait_risk, risk.arrivals),
    riskRow("A driver comes too late", risk.late_risk, risk.arrivals),
  ];
  return html`
    <section class="card panel" aria-label="Risks">
      <${Table} caption="Promised and seen" columns=${["Risk", "At most", "Seen", "Cases"]} figuresFrom=${1}
        rows=${rows} />
      <p class="muted">
        Of all check-ins so far, and of the last year's buses, which lost ${duration(risk.bus_minutes_lost)}.
        ${` ${risk.stays?.summary}`}
      </p>
    </section>
  `;
}
