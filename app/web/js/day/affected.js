// The buses and the drivers who have lost their place, on any day, each with its way out.
import { useState } from "preact/hooks";
import { Alternatives } from "../booking/actions.js";
import { call, path } from "../lib/api.js";
import { Button, Failure } from "../lib/controls.js";
import { useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { inPageWords } from "../lib/messages.js";
import { clock, dateOf, isPast, overlaps, period } from "../lib/time.js";
import { alertOf, count, listed } from "../lib/words.js";
import { BookingLink } from "./lists.js";

const BUSES_AT_A_TIME = 3;
// An outage with no end takes buses without number, and the service lists only the first 100.
const MOST_COUNTED = 99;

/** "2 drivers and 1 bus charge", or nothing. */
export function whoLoses({ buses, displaced, conflicts }) {
  const drivers = displaced.length + conflicts.length;
  const chargers = listed([...new Set(buses.map(({ charger_id }) => charger_id))].sort());
  const times = buses.length > MOST_COUNTED ? `the buses of ${chargers}` : count(buses.length, "bus charge");
  return [drivers && count(drivers, "driver"), buses.length && times].filter(Boolean).join(" and ");
}

/** The chargers that no bus or outage takes in that time, by the days that it touches. */
function freeFor(bus, days) {
  const isFree = ({ id }) =>
    days.every(({ chargers, outages }) => {
      const { buses, closed } = chargers.find((each) => each.id === id);
      const broken = outages.filter(({ charger_id }) => charger_id === id);
      return ![...buses, ...closed, ...broken].some((taken) => overlaps(taken, bus));
    });
  return days[0].chargers.filter(isFree).map(({ id }) => id);
}

function Buses({ buses, desk }) {
  const [most, setMost] = useState(BUSES_AT_A_TIME);
  const shown = buses.slice(0, most);
  const datesOf = ({ start, end }) => [dateOf(start), dateOf(end)];
  const dates = [...new Set(shown.flatMap(datesOf))];
  const read = (signal) => (date) =>
    call("GET", path`stations/${desk.station.id}/days/${date}`, { signal });
  const { value: days = [] } = useAnswer(
    (signal) => Promise.all(dates.map(read(signal))),
    [dates.join(), buses.length],
  );
  function wayOut(bus) {
    const touched = datesOf(bus).map((date) => days.find((day) => day.date === date));
    if (!touched.every(Boolean)) return "Looking for another charger…";
    const free = freeFor(bus, touched);
    return free.length
      ? `It could use ${listed(free, "or")}, which no other bus needs then.`
      : "No other charger is free for all of that time.";
  }
  const item = (bus) => html`
    <li>
      <div><b>Bus on ${bus.charger_id}</b>, ${period(bus.start, bus.end, desk.day)}</div>
      <p class="muted">${wayOut(bus)}</p>
    </li>
  `;
  const editBuses = () => desk.go({ page: "settings", section: "buses", date: null, booking: null });
  return html`
    <ul aria-label="Buses">
      ${shown.map(item)}
      <li class="row">
        ${desk.may.operate && html`<${Button} kind="small" onClick=${editBuses}>Move a bus<//>`}
        ${buses.length > most &&
        html`<${Button} kind="small" onClick=${() => setMost(most + BUSES_AT_A_TIME)}>Show more buses<//>`}
      </li>
    </ul>
  `;
}

function Drivers({ bookings, desk, stale }) {
  const { day } = desk;
  function wayOut(booking) {
    if (booking.alert) return html`<p class="muted">Its time has begun. Open it to move or end it.</p>`;
    return booking.rejection.alternatives.some((time) => !isPast(time, day))
      ? html`<${Alternatives} ...${{ booking, desk, stale }} />`
      : html`
          <div class="row">
            <p class="muted spacer">${inPageWords(booking.rejection.detail)}</p>
            ${booking.actions.includes("change") &&
            html`<${Button} kind="small" onClick=${() => desk.start("EditBooking", { booking })}>
              Find a way
            <//>`}
          </div>
        `;
  }
  const item = (booking) => html`
    <li key=${booking.id}>
      <div><${BookingLink} booking=${booking} desk=${desk} />, ${clock(booking.expected_arrival, day)}</div>
      ${wayOut(booking)}
    </li>
  `;
  return html`<ul aria-label="Drivers" tabindex="0">${bookings.map(item)}</ul>`;
}

export function Affected({ desk }) {
  const { day, station } = desk;
  // A way out can change with no event, so it is also read again each minute.
  const { value: all, problem, stale } = useAnswer(
    (signal) => call("GET", path`stations/${station.id}/affected`, { signal }),
    [day.last_event, day.planning, day.now.slice(0, 16)],
  );
  if (!all) return !desk.problem && html`<${Failure} problem=${problem} />`;
  const value = { ...all, conflicts: all.conflicts.filter(alertOf) };
  const bookings = [...value.conflicts, ...value.displaced];
  if (!whoLoses(value)) return null;
  return html`
    <section class="card list affected" aria-label="Without a place">
      <h2>Without a place: ${whoLoses(value)}</h2>
      <div>
        ${bookings.length > 0 && html`<${Drivers} ...${{ bookings, desk, stale }} />`}
        ${value.buses.length > 0 && html`<${Buses} buses=${value.buses} desk=${desk} />`}
      </div>
    </section>
  `;
}
