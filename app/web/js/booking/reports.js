// Reports that a car has come, started, finished or left: asked first where it could be a slip,
// answered, and taken back.
import { call, path } from "../lib/api.js";
import { Button, Failure, Field, Warnings, submitting } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { HOUR, MINUTE, clock } from "../lib/time.js";
import { EVENTS, nameOf, number, standing } from "../lib/words.js";
import { useMeter } from "./meter.js";

export const REPORTS = {
  arrived: { label: "Check in", question: "is it here now?", yes: "is here" },
  started: { label: "Mark started", question: "has it plugged in?", yes: "has started" },
  finished: { label: "Mark finished", question: "has it finished?", yes: "has finished" },
  left: { label: "Mark gone", question: "has it gone?", yes: "has gone" },
};

/** The reports that this key may make of a booking, the likeliest first. */
export const reportsFor = (booking) => booking.actions.filter((name) => name in REPORTS);

const isFarOff = (booking, day) =>
  !booking.arrived_at &&
  !booking.started_at &&
  Math.abs(Date.parse(booking.expected_arrival) - Date.parse(day.now)) > 2 * HOUR;

/** The charger that it was called to, or that is held for it. A waiting car's is only an estimate. */
const ownCharger = ({ call, stage, session }) =>
  call?.charger_id ?? (stage === "expected" && session?.firm ? session.charger_id : undefined);

/** For a select: each charger, with the car that is on it. Those with none come first. */
export function chargerOptions({ chargers, bookings }, but) {
  const carOn = ({ id }) =>
    bookings.find(({ stage, session }) => ["charging", "done"].includes(stage) && session?.charger_id === id);
  const option = (charger) => {
    const other = carOn(charger);
    return [charger.id, `${charger.id}, ${number(charger.power_kw, 1)} kW${other ? `: ${nameOf(other)} is on it` : ""}`];
  };
  const others = chargers.filter(({ id }) => id !== but);
  return Object.fromEntries(others.toSorted((one, other) => !carOn(other) - !carOn(one)).map(option));
}

export async function takeBack(desk, booking, type) {
  const reply = await call("DELETE", path`bookings/${booking.id}/events/${type}`);
  desk.changed(`The ${EVENTS[type]} was undone. ${standing(reply)}`, reply);
}

async function send(desk, booking, json) {
  const route = path`bookings/${booking.id}/events`;
  let reply = await call("POST", route, { json });
  // The operator has said that the reading is right, and only a correction tells the service so.
  if (reply.doubted_kwh != null && reply.doubted_kwh === json.energy_kwh) {
    reply = await call("PATCH", `${route}/finished`, { json: { energy_kwh: json.energy_kwh } });
  }
  const undo = () => takeBack(desk, booking, json.type);
  if (json.type === "arrived") {
    desk.start("Directions", { booking: reply, undo });
    return desk.changed();
  }
  desk.close();
  // The service's doubts of a reading have been put to the operator already.
  const { energy_kwh, energy_source } = (json.type === "finished" && reply.session) || {};
  const energy = energy_source ? ` ${number(energy_kwh, 1)} kWh, ${energy_source}.` : "";
  desk.changed(standing(reply) + energy, { warnings: energy_source ? [] : reply.warnings, undo });
}

export async function report(desk, booking, type) {
  const { chargers } = desk.day;
  const charger_id = ownCharger(booking) ?? (chargers.length === 1 ? chargers[0].id : undefined);
  // What gives a charger or a place in the queue away is always asked.
  const asks = { started: !charger_id, finished: true, left: booking.stage !== "done" && !booking.unsettled };
  if (asks[type] || isFarOff(booking, desk.day)) desk.start("AskFirst", { booking, type });
  else await send(desk, booking, { type, ...(type === "started" && { charger_id }) });
}

const OUTCOMES = {
  finished: "The booking ends, and its time goes to other cars.",
  left: "It loses its turn, and the next car is called.",
};

export function AskFirst({ desk, booking, type }) {
  const { day } = desk;
  const action = useAction();
  const meter = useMeter(booking, desk.station);
  const { question, yes } = REPORTS[type];
  const { unsettled } = booking;
  const neverStarted = type === "finished" && !booking.started_at;
  const doubt = isFarOff(booking, day)
    ? `This booking is for ${clock(booking.expected_arrival, day)}. `
    : neverStarted && "Nobody has marked this car as started. ";
  async function confirm(values) {
    if (meter.mustAsk(values.energy_kwh)) return;
    const plugged_in = values.where === "stays" || undefined;
    // An unsettled visit ended when it was expected to, not when somebody gets round to it.
    const at = unsettled && type === "finished" ? booking.session?.end : undefined;
    await send(desk, booking, { type, ...values, where: undefined, plugged_in, at });
  }
  // With no start there is no time to estimate the energy from.
  const reading = neverStarted
    ? { required: true, hint: `It booked ${number(meter.booked, 1)} kWh` }
    : { hint: "Estimated from the time, if empty" };
  return html`
    <${Dialog} title="${nameOf(booking)}: ${question}" kind="narrow" onClose=${desk.close}>
      <form class="stack" onSubmit=${submitting(action, confirm)}>
        <p><strong>${doubt}</strong>${!unsettled && OUTCOMES[type]}</p>
        ${type === "started" &&
        html`<${Field} label="On charger" name="charger_id" options=${chargerOptions(day)}
          initial=${ownCharger(booking)} />`}
        ${type === "finished" && meter.field(reading)}
        ${type === "finished" &&
        !unsettled &&
        html`<${Field} label="The car" name="where"
          options=${{ "": "Has left the charger", stays: "Still stands at the charger" }} />`}
        <${Failure} problem=${action.problem} />
        <${Button} kind="primary" type="submit" aria-busy=${action.busy}>${meter.yes ?? `Yes, it ${yes}`}<//>
        <${Button} onClick=${desk.close}>No, go back<//>
      </form>
    <//>
  `;
}

function Way({ booking: { stage, session, rejection, arrived_at }, day }) {
  if (!session) {
    return html`<p class="directions warning">No charger is free</p><p>${rejection?.detail}</p>`;
  }
  const atOnce = Date.parse(session.start) - Math.max(Date.parse(arrived_at), Date.parse(day.now)) < MINUTE;
  const leave = session.leave_by ? ` Leave by ${clock(session.leave_by, day)}.` : "";
  return html`
    ${stage === "waiting"
      ? html`<p class="directions confirmed">Please wait <span>until about <b>${clock(session.start, day)}</b></span></p>`
      : html`<p class="directions good">Go to <b>${session.charger_id}</b> <span>now</span></p>`}
    <p>
      ${stage === "waiting" ? `It will be called, probably to ${session.charger_id}. ` : !atOnce && `Plug in at ${clock(session.start, day)}. `}
      ${number(session.energy_kwh)} kWh, done at about ${clock(session.end, day)}.${leave}
    </p>
  `;
}

/** The answer to a check-in, large enough to be shown through a car's window. */
export function Directions({ desk, booking: answered, undo }) {
  const action = useAction();
  // A car may be called while this is open.
  const booking = desk.day.bookings.find(({ id, stage }) => id === answered.id && stage === "called") ?? answered;
  return html`
    <${Dialog} title=${nameOf(booking)} onClose=${desk.close}>
      <div class="stack centred" role="alert"><${Way} booking=${booking} day=${desk.day} /></div>
      <${Warnings} warnings=${answered.warnings} />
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
