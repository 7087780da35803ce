// @ts-check
// Visits that earn nothing until somebody says what happened.
import { report, takeBack } from "../booking/reports.js";
import { Button, Failure } from "../lib/controls.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { clock } from "../lib/time.js";
import { nameOf, needOf, number } from "../lib/words.js";

/** @param {Booking} booking @param {Api["Day"]} day */
function whatIsOpen(booking, day) {
  const { doubted_kwh, session } = booking;
  const where = session ? `${session.charger_id} at ${clock(session.start, day)}` : "a charger";
  return doubted_kwh == null
    ? `It was called to ${where}, and nothing more was heard.`
    : `The meter gave ${number(doubted_kwh, 1)} kWh on ${where}, for a booking of ${needOf(booking)}.`;
}

/** What is not known of the visit, and the answers that settle it. @param {{booking: Booking, desk: Desk}} props */
export function Settling({ booking, desk }) {
  const action = useAction();
  const may = (/** @type {Booking["actions"][number]} */ name) => booking.actions.includes(name);
  /** @param {string} label @param {() => unknown} work */
  const answer = (label, work) => html`
    <${Button} aria-label="${label}: ${nameOf(booking)}" onClick=${() => action.run(work)}>${label}<//>
  `;
  const correct = () => desk.start("Correction", { booking, type: "finished" });
  const answers =
    booking.doubted_kwh == null
      ? [
          may("finished") && answer("It charged", () => report(desk, booking, "finished")),
          may("left") && answer("It never did", () => report(desk, booking, "left")),
        ]
      : [
          may("correct") && answer("Give the true energy", correct),
          may("undo") &&
            booking.started_at &&
            answer("Not this car's", () => takeBack(desk, booking, "started")),
        ];
  return html`
    <p>${whatIsOpen(booking, desk.day)}</p>
    <div class="row" aria-busy=${action.busy}>${answers}</div>
    <${Failure} problem=${action.problem} />
  `;
}

/** @param {{bookings: Booking[], desk: Desk}} props */
export function Unsettled({ bookings, desk }) {
  const item = (/** @type {Booking} */ booking) => html`
    <li key=${booking.id}>
      <button type="button" class="link" onClick=${() => desk.select(booking)}>${nameOf(booking)}</button>
      <${Settling} booking=${booking} desk=${desk} />
    </li>
  `;
  return html`
    <section class="card list" aria-label="Unsettled" id="Unsettled" tabindex="-1">
      <h2>Unsettled</h2>
      <p class="muted">These earn nothing until you say what happened.</p>
      <ul>${bookings.map(item)}</ul>
    </section>
  `;
}
