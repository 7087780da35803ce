// All that the timeline shows, as tables.
import { Badge, Table } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { clock, period } from "../lib/time.js";
import { money, number } from "../lib/words.js";
import { BookingLink } from "./lists.js";

function bookingRow(booking, desk) {
  const { day } = desk;
  const { session } = booking;
  const plan = session && [
    session.charger_id,
    period(session.hold_from, session.hold_until, day),
    period(session.start, session.end, day),
    number(session.energy_kwh, 1),
    money(session.expected_cost, day.currency),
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

function hourRows(day) {
  return day.hours.map((start, index) => {
    const [from, to] = [start, day.hours[index + 1] ?? day.end].map(Date.parse);
    const during = (step) => Date.parse(step.start) < to && from < Date.parse(step.end);
    const prices = day.prices.filter(during).map((step) => step.price);
    const range = new Set([Math.min(...prices), Math.max(...prices)]);
    const peak = (read) => number(Math.max(...day.load.filter(during).map(read)));
    return [
      clock(start, day),
      [...range].map((price) => money(price, day.currency, 3)).join(" to "),
      peak((step) => step.bus_kw + step.car_kw),
      peak((step) => step.bus_kw + step.held_kw),
    ];
  });
}

export function Tables({ desk, found }) {
  const { day } = desk;
  const limit = day.site_limit_kw === null ? "" : `, with a limit of ${number(day.site_limit_kw)} kW`;
  return html`
    <div class="tables">
      <${Table} caption="Bookings" figuresFrom=${6} rows=${found.map((each) => bookingRow(each, desk))}
        columns=${["Booking", "Status", "Expected", "Charger", "Hold", "Charge", "kWh", "Expected cost"]} />
      <div class="columns">
        <${Table} caption="Buses and outages" rows=${takenRows(day)}
          columns=${["Charger", "Taken by", "From", "Until"]} />
        <${Table} caption="Price and site load${limit}" figuresFrom=${1} rows=${hourRows(day)}
          columns=${["Hour", "Price per kWh", "Peak kW", "With all holds"]} />
      </div>
    </div>
  `;
}
