// A list of cars, each with where it stands and the one thing to do next.
import { REPORTS, report, reportsFor } from "../booking/reports.js";
import { Badge, Button, Failure } from "../lib/controls.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { MINUTE, clock } from "../lib/time.js";
import { alertOf, nameOf, needOf, number } from "../lib/words.js";

function whereabouts(booking, { day, station }) {
  const { status, stage, session, expected_arrival, finished_at } = booking;
  const at = (time) => clock(time, day);
  const leave = session?.leave_by ? ` · gone by ${at(session.leave_by)}` : "";
  if (stage === "waiting") {
    const rest = booking.cut_short ? " · cut short" : "";
    if (!session) return `No charger in sight${rest}`;
    return html`About <b>${at(session.start)}</b>, probably ${session.charger_id}${rest}`;
  }
  if (stage === "called") return html`Go to <b>${session.charger_id}</b>, from ${at(session.start)}${leave}`;
  if (stage === "charging") return html`On <b>${session.charger_id}</b> until ${at(session.end)}${leave}`;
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

function Car({ booking, desk, plain, place }) {
  const action = useAction();
  const [type] = booking.unsettled ? [] : reportsFor(booking);
  return html`
    <li>
      ${place && html`<span class="place">${place}</span>`}
      <button type="button" class="car" onClick=${() => desk.select(booking)}>
        <span class="row">
          <strong>${nameOf(booking)}</strong>
          ${(alertOf(booking) || booking.unsettled || booking.stage !== plain) && html`<${Badge} booking=${booking} />`}
        </span>
        <span class="muted">${whereabouts(booking, desk)}</span>
      </button>
      ${type &&
      html`
        <${Button} kind=${type === "arrived" || booking.stage === "called" ? "primary" : ""} aria-busy=${action.busy}
          aria-label="${REPORTS[type].label} ${nameOf(booking)}"
          onClick=${() => action.run(() => report(desk, booking, type))}>${REPORTS[type].label}<//>
      `}
      <${Failure} problem=${action.problem} />
    </li>
  `;
}

/** `plain` is the stage that goes without saying in this list. */
export const Cars = ({ bookings, numbered, ...shared }) => html`
  <ul class="cars">
    ${bookings.map((booking, index) => html`<${Car} key=${booking.id} place=${numbered && index + 1} booking=${booking} ...${shared} />`)}
  </ul>
`;
