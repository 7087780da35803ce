// Reports that a car has come, started or finished: asked first where it could be a slip, answered,
// and taken back.
import { call, path } from "../lib/api.js";
import { Button, Failure, Field, Warnings, submitting } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { HOUR, MINUTE, clock } from "../lib/time.js";
import { nameOf, number, standing } from "../lib/words.js";

export const REPORTS = {
  arrived: { label: "Check in", noun: "check-in" },
  started: { label: "Mark started", noun: "start" },
  finished: { label: "Mark finished", noun: "finish" },
};

const BY_STATUS = {
  confirmed: ["arrived", "started", "finished"],
  displaced: ["arrived"],
  no_show: ["arrived"],
  arrived: ["started", "finished"],
  charging: ["finished"],
};

/** The reports that make sense for a booking, the likeliest first. */
export const reportsFor = (booking) =>
  (BY_STATUS[booking.status] ?? []).filter((type) => !booking[`${type}_at`]);

const isFarOff = (booking, day) =>
  !booking.arrived_at &&
  !booking.started_at &&
  Math.abs(Date.parse(booking.expected_arrival) - Date.parse(day.now)) > 2 * HOUR;

export async function takeBack(desk, booking, type) {
  const reply = await call("DELETE", path`bookings/${booking.id}/events/${type}`);
  desk.changed(`The ${REPORTS[type].noun} was undone. ${standing(reply)}`, reply);
}

async function send(desk, booking, json) {
  const reply = await call("POST", path`bookings/${booking.id}/events`, { json });
  const undo = () => takeBack(desk, booking, json.type);
  if (json.type === "arrived") {
    desk.start("Directions", { booking: reply, undo });
    return desk.changed();
  }
  desk.close();
  desk.changed(standing(reply), { warnings: reply.warnings, undo });
}

export async function report(desk, booking, type) {
  // A finish gives the charger away, so it is always asked.
  if (type === "finished" || isFarOff(booking, desk.day)) desk.start("AskFirst", { booking, type });
  else await send(desk, booking, { type });
}

export function AskFirst({ desk, booking, type }) {
  const action = useAction();
  const ends = type === "finished";
  const doubt = isFarOff(booking, desk.day)
    ? `This booking is for ${clock(booking.expected_arrival, desk.day)}. `
    : ends && booking.status !== "charging" && "Nobody has marked this car as started. ";
  return html`
    <${Dialog} title="${nameOf(booking)}: ${ends ? "has it finished?" : "is it here now?"}"
      kind="narrow" onClose=${desk.close}>
      <form class="stack" onSubmit=${submitting(action, (more) => send(desk, booking, { type, ...more }))}>
        <p><strong>${doubt}</strong>${ends && "The booking ends, and its time goes to other cars."}</p>
        ${ends &&
        booking.status === "charging" &&
        html`
          <${Field} label="Energy on the meter (kWh)" name="energy_kwh" type="number" min="0"
            hint="Estimated from the time, if empty" />
        `}
        <${Failure} problem=${action.problem} />
        <${Button} kind="primary" type="submit" aria-busy=${action.busy}>
          Yes, it ${ends ? "has finished" : "is here"}
        <//>
        <${Button} onClick=${desk.close}>No, go back<//>
      </form>
    <//>
  `;
}

function Way({ booking: { session, rejection, arrived_at }, day }) {
  if (!session) {
    return html`<p class="directions warning">No charger is free</p><p>${rejection?.detail}</p>`;
  }
  const atOnce = Date.parse(session.start) - Date.parse(arrived_at) < MINUTE;
  return html`
    <p class="directions good">
      Go to <b>${session.charger_id}</b> <span>${atOnce ? "now" : `at ${clock(session.start, day)}`}</span>
    </p>
    <p>${number(session.energy_kwh)} kWh, done at about ${clock(session.end, day)}.</p>
  `;
}

/** The answer to a check-in, large enough to be shown through a car's window. */
export function Directions({ desk, booking, undo }) {
  const action = useAction();
  return html`
    <${Dialog} title=${nameOf(booking)} onClose=${desk.close}>
      <div class="stack centred" role="alert"><${Way} booking=${booking} day=${desk.day} /></div>
      <${Warnings} warnings=${booking.warnings} />
      <${Failure} problem=${action.problem} />
      <${Button} kind="primary large" onClick=${desk.close}>Done<//>
      <div>
        <${Button} aria-busy=${action.busy} onClick=${() => action.run(() => undo().then(desk.close))}>
          Undo
        <//>
      </div>
    <//>
  `;
}
