// All that the timeline shows, as tables.
import { Badge, Table } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { clock, overlaps, period } from "../lib/time.js";
import { chance, money, number } from "../lib/words.js";
import { takenIn } from "./cabinets.js";
import { BookingLink } from "./lists.js";
import { waitSteps } from "./waits.js";

function bookingRow(booking, desk) {
  const { day } = desk;
  const { session } = booking;
  const plan = session && [
    session.firm ? session.charger_id : "At check-in",
    booking.method === "shared" ? "–" : period(session.hold_from, session.hold_until, day),
    period(session.start, session.end, day) + (session.firm ? "" : " (forecast)"),
    number(session.energy_kwh, 1),
    desk.may.seeCosts ? money(session.expected_cost, day.currency) : "–",
  ];
  return [
    html`<${BookingLink} booking=${booking} desk=${desk} />`,
    html`<${Badge} booking=${booking} />`,
    clock(booking.expected_arrival, day),
    ...(plan ?? Array(5).fill("–")),
  ];
}

function takenRows(day) {
  return day.chargers.flatMap(({ id, buses, closed }) => {
    const row = (name) => ({ start, end }) =>
      [id, name, clock(start, day), end ? clock(end, day) : "further notice"];
    const outages = day.outages.filter(({ charger_id }) => charger_id === id);
    return [buses.map(row("Bus")), closed.map(row("Closed")), outages.map(row("Out of order"))].flat();
  });
}

function limitRows(day) {
  const allDay = "All day";
  const most = ({ load }) => number(Math.max(...load.map(takenIn)));
  return [
    ...day.closed.map(({ start, end }) => ["The gates", period(start, end, day), "Closed to cars"]),
    ...day.site_limits.map(({ start, end, limit_kw }) =>
      ["The site", period(start, end, day), `At most ${number(limit_kw)} kW`]),
    ...day.cabinets.map((each) => [
      `Cabinet ${each.id}: ${each.chargers.join(", ")}`,
      allDay,
      `At most ${number(each.power_kw)} kW, of which ${most(each)} are taken at the peak`,
    ]),
    ...day.chargers.filter((each) => !each.public).map(({ id }) => [`Charger ${id}`, allDay, "Buses only"]),
  ];
}

function hourRows(day) {
  return waitSteps(day).map((hour) => {
    const during = (step) => overlaps(step, hour);
    const prices = day.prices.filter(during).map((step) => step.price);
    const range = new Set([Math.min(...prices), Math.max(...prices)]);
    const peak = (read) => number(Math.max(...day.load.filter(during).map(read)));
    return [
      clock(hour.start, day),
      hour.cars ? chance(hour.risk) : "–",
      prices.length ? [...range].map((price) => money(price, day.currency, 3)).join(" to ") : "–",
      peak((step) => step.bus_kw + step.car_kw),
      peak((step) => step.bus_kw + step.held_kw),
    ];
  });
}

export function Tables({ desk, found }) {
  const { day } = desk;
  const peakRow = ({ charge, at, peak_kw, cost }) => [
    charge.name ?? `${money(charge.price_per_kw, day.currency)} a kW`,
    at ? clock(at, day) : "–",
    number(peak_kw),
    money(cost, day.currency),
  ];
  const limits = limitRows(day);
  const limit = day.site_limit_kw === null ? "" : `, with a limit of ${number(day.site_limit_kw)} kW`;
  return html`
    <div class="tables">
      <${Table} caption="Bookings" figuresFrom=${6} rows=${found.map((each) => bookingRow(each, desk))}
        columns=${["Booking", "Status", "Expected", "Charger", "Hold", "Charge", "kWh", "Expected cost"]} />
      <div class="columns">
        <${Table} caption="Buses and outages" rows=${takenRows(day)}
          columns=${["Charger", "Taken by", "From", "Until"]} />
        <${Table} caption="Waits, price and site load${limit}" figuresFrom=${1} rows=${hourRows(day)}
          columns=${["Hour", "Chance of a long wait", "Price per kWh", "Peak kW", "With all holds"]} />
      </div>
      ${limits.length > 0 &&
      html`<${Table} caption="Hours and limits" rows=${limits} columns=${["Of", "When", "Limit"]} />`}
      ${day.peaks.length > 0 &&
      html`<${Table} caption="Demand charges of this month" figuresFrom=${2} rows=${day.peaks.map(peakRow)}
        columns=${["Charge", "Highest at", "kW", "Cost"]} />`}
    </div>
  `;
}
