// One booking: its promise, its hold, its cost and its history.
import { call, listAll, path } from "../lib/api.js";
import { Badge, Facts, Failure, Notice } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { clock, period } from "../lib/time.js";
import * as words from "../lib/words.js";
import { Actions, Alternatives } from "./actions.js";
import { Promises } from "./promise.js";
import { Spread } from "./spread.js";

const { REASONS, STATUSES, money, nameOf, number, percent } = words;

function arrivalOf(booking, day) {
  const { arrival_std_minutes: deviation, distribution, expected_arrival } = booking;
  const spread =
    distribution === "history"
      ? ", spread as past arrivals were"
      : deviation
        ? ` ± ${words.duration(deviation)} (${distribution})`
        : " exactly";
  return clock(expected_arrival, day) + spread;
}

function factsOf(booking, day) {
  const { session } = booking;
  const time = (value) => value && clock(value, day);
  const sum = (amount) => money(amount, day.currency);
  const asked = [
    ["Expected", arrivalOf(booking, day)],
    ["Arrived", time(booking.arrived_at)],
    ["Leaves by", time(booking.depart_by)],
    ["Needs", [words.needOf(booking), booking.connector].filter(Boolean).join(", ")],
  ];
  if (!session) return asked;
  const risks = `${percent(session.wait_risk)} long wait, ${percent(session.late_risk)} too late`;
  return [
    ...asked,
    ["Hold", `${session.charger_id}, ${period(session.hold_from, session.hold_until, day)}`],
    ["Charge", period(session.start, session.end, day)],
    ["Energy", `${number(session.energy_kwh, 1)} kWh at up to ${number(session.peak_kw)} kW`],
    ["Cost", sum(session.cost) + (session.provisional ? ", until the prices are in" : "")],
    ["Expected cost", sum(session.expected_cost)],
    ["Risks", booking.status === "confirmed" && risks],
    ["Method", booking.method],
  ];
}

function History({ events, day }) {
  const entry = ({ id, at, type, status, cause, session }) => html`
    <li key=${id}>
      <b>${{ ...words.ALERTS, hold_changed: "Hold moved" }[type] ?? STATUSES[status]}</b>
      <time class="muted">${clock(at, day)}</time>
      <p class="muted">
        ${cause}
        ${session &&
        ` Charger ${session.charger_id}, ${period(session.hold_from, session.hold_until, day)}.`}
      </p>
    </li>
  `;
  return html`<h3>History</h3><ol class="history">${events.toReversed().map(entry)}</ol>`;
}

function Details({ booking, desk }) {
  const { day } = desk;
  const { session, rejection, alert } = booking;
  return html`
    <div><${Badge} booking=${booking} /></div>
    ${alert && html`<${Notice} kind="bad"><p>${alert.detail}</p><//>`}
    ${rejection &&
    html`
      <${Notice} kind="warning">
        <p><strong>${REASONS[rejection.reason]}. </strong>${rejection.detail}</p>
      <//>
      <${Alternatives} booking=${booking} desk=${desk} />
    `}
    ${session && html`<${Spread} booking=${booking} day=${day} />`}
    ${booking.status === "confirmed" &&
    html`<${Promises} terms=${booking} session=${session} day=${day} />`}
    ${desk.may.operate && html`<${Actions} booking=${booking} desk=${desk} />`}
    <${Facts} facts=${factsOf(booking, day)} />
  `;
}

export function BookingDrawer({ desk }) {
  const { day, selected } = desk;
  // Read by itself too, since it may belong to another day, or be moved to one.
  const read = (signal) =>
    Promise.all([
      call("GET", path`bookings/${selected}`, { signal }),
      listAll("events", { booking_id: selected }, signal),
    ]);
  const { value: [alone, events] = [], problem } = useAnswer(read, [day]);
  const booking = day.bookings.find(({ id }) => id === selected) ?? alone;
  return html`
    <${Dialog} kind="drawer" title=${booking ? nameOf(booking) : "Booking"}
      onClose=${() => desk.select(null)}>
      ${booking && html`<${Details} booking=${booking} desk=${desk} />`}
      ${events && html`<${History} events=${events} day=${day} />`}
      <${Failure} problem=${problem} />
    <//>
  `;
}
