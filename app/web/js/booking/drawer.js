// One booking: its promise, its charge, its cost and its history.
import { useState } from "preact/hooks";
import { Edits } from "../audit/edits.js";
import { CustomerName } from "../customers/choice.js";
import { call, listAll, path } from "../lib/api.js";
import { Advanced, Badge, Button, Facts, Failure, Notice } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction, useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { inPageWords } from "../lib/messages.js";
import { clock, period } from "../lib/time.js";
import { say } from "../lib/toast.js";
import * as words from "../lib/words.js";
import { Settling } from "../yard/unsettled.js";
import { Actions, Alternatives, Reported } from "./actions.js";
import { Fees } from "./fees.js";
import { Promises } from "./promise.js";
import { Remote } from "./remote.js";
import { SetAside } from "./set-aside.js";
import { Spread } from "./spread.js";

const { REASONS, chance, money, nameOf, number } = words;

function arrivalOf(booking, day) {
  const { arrival_std_minutes: deviation, distribution, expected_arrival } = booking;
  const spread =
    distribution === "history"
      ? ", spread as past arrivals were"
      : deviation
        ? `, give or take ${words.duration(deviation)}`
        : " exactly";
  return clock(expected_arrival, day) + spread;
}

function askedFacts(booking, desk) {
  const { day } = desk;
  const reported = (type) =>
    booking[`${type}_at`] && html`<${Reported} key=${type} ...${{ booking, type, desk }} />`;
  return [
    ["Reference", booking.vehicle && booking.reference],
    ["Customer", booking.customer && html`<${CustomerName} station=${desk.station} id=${booking.customer} />`],
    ["Repeats", booking.series_id && "It is one day of a series"],
    ["Card", booking.id_tag],
    ["Email", booking.contact?.email],
    ["Mobile", booking.contact?.phone],
    ["Expected", arrivalOf(booking, day)],
    ["Arrived", reported("arrived")],
    ["Called", booking.call && `To ${booking.call.charger_id}, at ${clock(booking.call.at, day)}`],
    ["Started", reported("started")],
    ["Finished", reported("finished")],
    ["Left", reported("left")],
    ["Leaves by", booking.depart_by && clock(booking.depart_by, day)],
    ["Needs", [words.needOf(booking), booking.connector].filter(Boolean).join(", ")],
  ];
}

function sessionFacts({ session, status, stage, method, expected_arrival }, day) {
  const { charger_id, firm, target_start, energy_source } = session;
  const sum = (amount) => money(amount, day.currency);
  const charge = period(session.start, session.end, day);
  const waits = Date.parse(target_start) > Date.parse(expected_arrival);
  const energy = `${number(session.energy_kwh, 1)} kWh`;
  const awaited = status === "confirmed";
  return [
    ["Hold", method !== "shared" && stage !== "waiting" && `${charger_id}, ${period(session.hold_from, session.hold_until, day)}`],
    firm ? [stage === "waiting" ? "Estimate" : "Charge", `${charger_id}, ${charge}`] : ["Forecast", `${charge}, if all cars come on time`],
    ["Must be gone by", stage !== "left" && session.leave_by && clock(session.leave_by, day)],
    ["Usual stay", stage !== "left" && session.expected_stay_minutes && words.duration(session.expected_stay_minutes)],
    ["Waits for", waits && `Cheaper power until ${clock(target_start, day)}, within its wait limit`],
    ["Long wait", awaited && `A chance of ${chance(session.wait_risk)}, as things stand`],
    ["Energy", energy_source ? `${energy}, ${energy_source}` : `${energy} at up to ${number(session.peak_kw)} kW`],
    ["Electricity", session.cost != null && sum(awaited ? session.expected_cost : session.cost) + (session.provisional ? ", until the prices are in" : "")],
    ["Driver pays", session.price != null && sum(session.price)],
  ];
}

const advancedFacts = ({ id, method, distribution, status, session }) => [
  ["Id", id],
  ["Method", method],
  ["Distribution", distribution],
  ["Coming too late", status === "confirmed" && `A chance of ${chance(session.late_risk)}`],
];

function History({ events, day }) {
  const entry = ({ id, at, type, status, stage, cause, session }) => html`
    <li key=${id}>
      <b>${words.ALERTS[type] ?? (type === "hold_changed" && status === "confirmed" ? "Moved" : words.stateOf({ stage, status }))}</b>
      <time class="muted">${clock(at, day)}</time>
      <p class="muted">
        ${inPageWords(cause)}
        ${session?.firm &&
        ` Charger ${session.charger_id}, ${period(session.hold_from, session.hold_until, day)}.`}
      </p>
    </li>
  `;
  return html`<h3>History</h3><ol class="history">${events.toReversed().map(entry)}</ol>`;
}

function WhoChanged({ desk }) {
  const [open, setOpen] = useState(false);
  return html`
    <details onToggle=${({ target }) => setOpen(target.open)}>
      <summary>Who changed what</summary>
      ${open && html`<${Edits} station=${desk.station} booking=${desk.selected} version=${desk.day} />`}
    </details>
  `;
}

function DriverLink({ url }) {
  const action = useAction();
  async function copy() {
    await navigator.clipboard.writeText(url);
    say("Copied. Whoever has the link can check this booking in or cancel it.");
  }
  // Only a page on HTTPS or on this machine has a clipboard.
  return html`
    <div class="row">
      <a class="spacer" href=${url} target="_blank" rel="noreferrer">The driver's page</a>
      ${navigator.clipboard &&
      html`<${Button} kind="small" onClick=${() => action.run(copy)}>Copy the driver's link<//>`}
    </div>
    <${Failure} problem=${action.problem} />
  `;
}

function Details({ booking, desk }) {
  const { day } = desk;
  const { session, rejection } = booking;
  const alert = words.alertOf(booking);
  return html`
    <div><${Badge} booking=${booking} /></div>
    ${alert && html`<${Notice} kind="bad"><p>${inPageWords(alert.detail)}</p><//>`}
    ${booking.cut_short && html`<${Notice} kind="warning"><p>A bus or a fault cut its charge short.</p><//>`}
    ${booking.unsettled && html`<${Settling} booking=${booking} desk=${desk} />`}
    ${rejection &&
    html`
      <${Notice} kind="warning">
        <p><strong>${REASONS[rejection.reason]}. </strong>${inPageWords(rejection.detail)}</p>
      <//>
      <${Alternatives} booking=${booking} desk=${desk} />
    `}
    ${booking.status === "confirmed" && html`<${Spread} booking=${booking} day=${day} />`}
    ${booking.status === "confirmed" &&
    html`<${Promises} terms=${booking} session=${session} day=${day} />`}
    <${Remote} key=${booking.id} at=${path`bookings/${booking.id}`} stage=${booking.stage} />
    <${Actions} booking=${booking} desk=${desk} />
    <${Facts} facts=${[...askedFacts(booking, desk), ...(session ? sessionFacts(booking, day) : [])]} />
    <${SetAside} booking=${booking} desk=${desk} />
    <${Fees} booking=${booking} desk=${desk} />
    ${booking.driver_url && html`<${DriverLink} url=${booking.driver_url} />`}
    <${Advanced}><${Facts} facts=${advancedFacts(booking)} /><//>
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
      ${booking && desk.may.seeCosts && html`<${WhoChanged} desk=${desk} />`}
      ${events?.length > 0 && html`<${History} events=${events} day=${day} />`}
      <${Failure} problem=${problem} />
    <//>
  `;
}
