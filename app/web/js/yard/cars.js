// A list of cars, each with where it stands and the one thing to do next.
import { REPORTS, report, reportsFor } from "../booking/reports.js";
import { Badge, Button, Failure } from "../lib/controls.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { MINUTE, clock } from "../lib/time.js";
import { nameOf, needOf, number } from "../lib/words.js";

function whereabouts(booking, { day, station }) {
  const { status, session, expected_arrival, finished_at } = booking;
  const at = (time) => clock(time, day);
  if (status === "arrived") return html`Goes to <b>${session.charger_id}</b> at ${at(session.start)}`;
  if (status === "charging") return html`On <b>${session.charger_id}</b> until ${at(session.end)}`;
  if (status === "completed" && session) {
    return `${at(finished_at ?? session.end)} · ${number(session.energy_kwh)} kWh on ${session.charger_id}`;
  }
  const late = Math.floor((Date.parse(day.now) - Date.parse(expected_arrival)) / MINUTE);
  // Where arrivals are not reported, a car that has not checked in may well be here.
  const detail =
    status === "confirmed" && late > 0 && station.policy.no_show_minutes !== null
      ? html`<span class="late">${number(late)} min late</span>`
      : needOf(booking);
  return html`<b>${at(expected_arrival)}</b>${session?.firm && ` on ${session.charger_id}`} · ${detail}`;
}

function Car({ booking, desk, plain }) {
  const action = useAction();
  const [type] = desk.may.operate ? reportsFor(booking) : [];
  return html`
    <li>
      <button type="button" class="car" onClick=${() => desk.select(booking)}>
        <span class="row">
          <strong>${nameOf(booking)}</strong>
          ${(booking.alert || booking.status !== plain) && html`<${Badge} booking=${booking} />`}
        </span>
        <span class="muted">${whereabouts(booking, desk)}</span>
      </button>
      ${type &&
      html`
        <${Button} kind=${type === "arrived" ? "primary" : ""} aria-busy=${action.busy}
          aria-label="${REPORTS[type].label} ${nameOf(booking)}"
          onClick=${() => action.run(() => report(desk, booking, type))}>${REPORTS[type].label}<//>
      `}
      <${Failure} problem=${action.problem} />
    </li>
  `;
}

/** `plain` is the status that goes without saying in this list. */
export const Cars = ({ bookings, ...shared }) => html`
  <ul class="cars">
    ${bookings.map((booking) => html`<${Car} key=${booking.id} booking=${booking} ...${shared} />`)}
  </ul>
`;
