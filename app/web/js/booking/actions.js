// What can be done to a booking that exists.
import { useState } from "preact/hooks";
import { change, path } from "../lib/api.js";
import { Button, Failure } from "../lib/controls.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { clock, isPast } from "../lib/time.js";
import { EVENTS, nameOf, standing } from "../lib/words.js";
import { REPORTS, report, reportsFor, takeBack } from "./reports.js";

export function Actions({ booking, desk }) {
  const action = useAction();
  const [unsure, setUnsure] = useState(false);
  async function cancel(rest_of_series) {
    setUnsure(false);
    const reply = await change("DELETE", path`bookings/${booking.id}`, { query: { rest_of_series } });
    desk.changed(rest_of_series ? `${nameOf(reply)}: cancelled from this day on.` : standing(reply), reply);
  }
  const reporter = (type, index) => html`
    <${Button} key=${type} kind=${index ? "" : "primary"}
      onClick=${() => action.run(() => report(desk, booking, type))}>${REPORTS[type].label}<//>
  `;
  const task = (name, label) =>
    html`<${Button} onClick=${() => desk.start(name, { booking })}>${label}<//>`;
  const may = (name) => booking.actions.includes(name);
  return html`
    <div class="row" aria-busy=${action.busy}>
      ${!booking.unsettled && reportsFor(booking).map(reporter)}
      ${(may("change") || may("change_need")) && task("EditBooking", "Edit")}
      ${may("move") && desk.day.chargers.length > 1 && task("MoveCar", "Move to another charger")}
      ${may("cancel") &&
      html`
        <${Button} kind=${unsure ? "danger" : ""}
          onClick=${() => (unsure ? action.run(cancel) : setUnsure(true))}>
          ${unsure ? (booking.series_id ? "Cancel only this day" : "Yes, cancel it for good") : "Cancel booking"}
        <//>
        ${unsure && booking.series_id &&
        html`<${Button} kind="danger" onClick=${() => action.run(() => cancel(true))}>Cancel this and later days<//>`}
        ${unsure && html`<${Button} onClick=${() => setUnsure(false)}>Keep it<//>`}
      `}
    </div>
    <${Failure} problem=${action.problem} />
  `;
}

/** The time of a report, which can be corrected. The last report can be undone too. */
export function Reported({ booking, type, desk }) {
  const action = useAction();
  const noun = EVENTS[type];
  const isLast = type === Object.keys(REPORTS).findLast((each) => booking[`${each}_at`]);
  const link = (verb, onClick) => html`
    <button type="button" class="link" aria-label="${verb} the ${noun}" onClick=${onClick}>${verb}</button>
  `;
  return html`
    <div class="row">
      <span class="spacer">${clock(booking[`${type}_at`], desk.day)}</span>
      ${isLast && booking.actions.includes("undo") && link("Undo", () => action.run(() => takeBack(desk, booking, type)))}
      ${booking.actions.includes("correct") && link("Correct", () => desk.start("Correction", { booking, type }))}
    </div>
    <${Failure} problem=${action.problem} />
  `;
}

/** Holds that this page has just given away. The service offers them until it has planned again. */
let given = { sessions: [] };

/** The other arrivals that would be accepted. One click moves the booking there. */
export function Alternatives({ booking, desk, stale }) {
  const action = useAction();
  const { day } = desk;
  const taken = given.after === day.last_event || day.planning || stale ? given.sessions : [];
  const isTaken = (time) =>
    taken.some(({ start, end }) => Math.abs(Date.parse(time) - Date.parse(start)) < Date.parse(end) - Date.parse(start));
  // A refusal has newer ones.
  const offered = action.problem?.body?.alternatives ?? booking.rejection.alternatives;
  const times = offered.filter((time) => !isPast(time, day) && !isTaken(time));
  if (!times.length && !action.problem) return null;
  const move = (expected_arrival) => () =>
    action.run(async () => {
      const json = { expected_arrival };
      const reply = await change("PATCH", path`bookings/${booking.id}`, { json });
      given = { after: day.last_event, sessions: [...taken, reply.session].filter(Boolean) };
      desk.changed(`${nameOf(reply)} is booked for ${clock(reply.expected_arrival, day)}.`, reply);
    });
  const offer = (time) =>
    booking.actions.includes("change")
      ? html`<${Button} kind="small" onClick=${move(time)}>Move to ${clock(time, day)}<//>`
      : html`<span class="badge">Would fit at ${clock(time, day)}</span>`;
  return html`
    <div class="row" aria-busy=${action.busy}>${times.map(offer)}</div>
    <${Failure} problem=${action.problem} />
  `;
}
