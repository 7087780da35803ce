// @ts-check
// Each charger as it is now, with the car that is on it and its next bus.
import { useState } from "preact/hooks";
import { call, path } from "../lib/api.js";
import { Button, Failure } from "../lib/controls.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { clock, HOUR, isPast, MINUTE, period } from "../lib/time.js";
import { nameOf } from "../lib/words.js";
import { Confirm } from "../settings/confirm.js";
import { Cars } from "./cars.js";

/**
 * @typedef {Api["ChargerNow"]} Charger
 * @typedef {Api["YardNow"] & {readAt: number}} Yard
 * @typedef {"bus_arrived" | "bus_left"} BusReport
 */

/** @type {Record<Charger["state"], [words: string, look: string]>} */
const STATES = {
  empty: ["Empty", ""],
  called: ["Called", "confirmed"],
  charging: ["Charging", "good"],
  done: ["Done", "warning"],
  bus: ["Bus", ""],
  stranger: ["Stranger", "bad"],
  broken: ["Out of order", "bad"],
};
const BUS_REPORTS = { bus_arrived: "Bus is here", bus_left: "Bus has left" };

/** @param {Charger} charger @param {Api["Day"]} day */
function busText({ state, presumed, since, until, next_bus: bus }, day) {
  if (state === "bus" && since && !presumed) {
    return `A bus since ${clock(since, day)}${until ? `, until about ${clock(until, day)}` : ""}`;
  }
  if (!bus) return "No bus within a day";
  return `${isPast(bus.start, day) ? "A bus's time," : "Next bus"} ${period(bus.start, bus.end, day)}`;
}

/**
 * A bus's report has no undo, so one that could be a slip is asked about.
 * @param {BusReport} type @param {Charger} charger @param {Booking[]} cars @param {Api["Day"]} day
 */
function doubtOf(type, { next_bus: bus }, cars, day) {
  const isWithin = (/** @type {string} */ time, /** @type {number} */ span) =>
    Date.parse(time) - Date.parse(day.now) <= span;
  if (type === "bus_left") {
    const isEarly = bus && isPast(bus.start, day) && !isWithin(bus.end, 30 * MINUTE);
    return isEarly && `Its time runs until ${clock(bus.end, day)}. The rest of it goes to cars.`;
  }
  if (cars.length) return `${nameOf(cars[0])} has this charger, and must make way.`;
  return !(bus && isWithin(bus.start, HOUR)) && "No bus is due there within the hour.";
}

/** @param {{charger: Charger, cars: Booking[], yard: Yard, desk: Desk}} props */
function Row({ charger, cars, yard, desk }) {
  const { id, state, presumed, since, out_of_order } = charger;
  const action = useAction();
  const [asking, setAsking] = useState(null);
  const [words, look] = STATES[state];

  async function send(/** @type {BusReport} */ type) {
    // By the service's clock, since a phone's may be wrong.
    const at = new Date(Date.parse(yard.now) + Date.now() - yard.readAt).toISOString();
    const json = { reports: [{ type, charger_id: id, at }] };
    const reply = await call("POST", path`stations/${desk.station.id}/reports`, { json });
    desk.changed(type === "bus_left" ? `The bus has left ${id}.` : `A bus is on ${id}.`, reply);
  }
  function reporter(/** @type {BusReport} */ type) {
    const text = doubtOf(type, charger, cars, desk.day);
    const press = () => (text ? setAsking({ type, text }) : action.run(() => send(type)));
    return html`
      <${Button} key=${type} kind="small" aria-label="${BUS_REPORTS[type]}: ${id}" aria-busy=${action.busy}
        onClick=${press}>${BUS_REPORTS[type]}<//>
    `;
  }
  const reporters = [
    (state !== "bus" || presumed) && reporter("bus_arrived"),
    state === "bus" && reporter("bus_left"),
  ];
  const question =
    asking &&
    html`
      <${Confirm} title=${asking.type === "bus_left" ? `Has the bus left ${id}?` : `Is a bus at ${id}?`}
        text=${asking.text} yes="Yes, it ${asking.type === "bus_left" ? "has left" : "is here"}"
        work=${() => send(asking.type)} onClose=${() => setAsking(null)} />
    `;
  const stranger =
    state === "stranger" && since && `A vehicle with no booking, since ${clock(since, desk.day)}`;
  return html`
    <li class="charger" aria-label="Charger ${id}">
      <div class="row">
        <div class="spacer">
          <div class="row">
            <h3>${id}</h3>
            <span class="badge ${look}">${presumed ? "Bus expected" : words}</span>
            ${out_of_order && state !== "broken" && html`<span class="badge bad">Out of order</span>`}
          </div>
          ${stranger && html`<p>${stranger}</p>`}
          <p class="muted">${busText(charger, desk.day)}</p>
        </div>
        ${desk.may.runYard && reporters}
      </div>
      ${cars.length > 0 && html`<${Cars} bookings=${cars} desk=${desk} plain=${state} />`}
      <${Failure} problem=${action.problem} />
      ${question}
    </li>
  `;
}

/** @param {{yard: Yard, desk: Desk}} props */
export function Chargers({ yard, desk }) {
  const placeOf = (/** @type {Booking} */ car) => car.session?.charger_id ?? car.call?.charger_id;
  const row = (/** @type {Charger} */ charger) => {
    const cars = yard.on_chargers.filter((car) => placeOf(car) === charger.id);
    return html`<${Row} key=${charger.id} ...${{ charger, cars, yard, desk }} />`;
  };
  const onRemoved = yard.on_chargers.filter((car) => !yard.chargers.some(({ id }) => id === placeOf(car)));
  return html`
    <ul class="chargers">${yard.chargers.map(row)}</ul>
    ${onRemoved.length > 0 && html`<${Cars} bookings=${onRemoved} desk=${desk} />`}
  `;
}
