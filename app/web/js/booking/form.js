// A new booking or a change to one, quoted as it is typed.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { CustomerField } from "../customers/choice.js";
import { call, change, path } from "../lib/api.js";
import { Button, Failure, Field, submitting, valuesOf } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction, useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { HOUR, MINUTE, dateOf, offsetOf, offsetsAt, written } from "../lib/time.js";
import { nameOf, standing } from "../lib/words.js";
import { Tick } from "../settings/inputs.js";
import { StationContact, withContact } from "./contact.js";
import { BayNeeds, CarLimits, NeedFields, VehicleField, WaitAndPlug, wayOf } from "./fields.js";
import { Quote } from "./quote.js";
import { RepeatFields, bookingsOf, newsOfSeries } from "./repeat.js";

const TYPING_MS = 250;
/** All that a quote depends on, also what the form has no field for. */
const TERMS = [
  ...["expected_arrival", "arrival_std_minutes", "distribution", "earliest_arrival"],
  ...["latest_arrival", "early_probability", "early_mean_minutes", "initial_soc", "target_soc"],
  ...["battery_kwh", "curve", "energy_kwh", "duration_minutes", "max_wait_minutes", "wait_risk"],
  ...["late_risk", "depart_by", "connector", "needs", "min_power_kw", "max_power_kw"],
  ...["customer", "vehicle"],
];

function firstGuess(day) {
  if (day.date !== dateOf(day.now)) return { reading: `${day.date}T12:00` };
  const step = 10 * MINUTE;
  return arrivalAt(written(Math.ceil((Date.parse(day.now) + HOUR) / step) * step, day));
}

const arrivalAt = (time) => ({ reading: time.slice(0, 16), offset: offsetOf(time) });

const withOffset = ({ offset, ...values }) =>
  offset ? { ...values, expected_arrival: values.expected_arrival + offset } : values;

/** Only what the user touched, with null for what they emptied. */
function changesFrom(before, after) {
  const names = Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name]);
  return Object.fromEntries(names.map((name) => [name, after[name] ?? null]));
}

function termsOf(fields) {
  const applies = (name) => fields[name] != null && (name !== "curve" || fields.target_soc);
  return Object.fromEntries(TERMS.filter(applies).map((name) => [name, fields[name]]));
}

function ArrivalFields({ arrival, setArrival, spread, day }) {
  const { reading } = arrival;
  const offsets = dateOf(reading) === day.date ? offsetsAt(day, reading.slice(11, 13)) : [];
  return html`
    <div class="fields">
      <${Field} label="Expected arrival" name="expected_arrival" type="datetime-local" required
        value=${reading} onInput=${({ target }) => setArrival({ reading: target.value })} />
      ${offsets.length > 1 &&
      html`
        <${Field} label="This hour comes twice" name="offset" value=${arrival.offset ?? offsets[0]}
          onInput=${({ target }) => setArrival({ reading, offset: target.value })}
          options=${{ [offsets[0]]: "The first time", [offsets[1]]: "The second time" }} />
      `}
      <${Field} label="Give or take (minutes)" name="arrival_std_minutes" type="number" min="0"
        required initial=${spread} />
    </div>
  `;
}

export function BookingForm({ desk, booking }) {
  const { day, station } = desk;
  const { policy } = station;
  const [form, first] = [useRef(null), useRef(null)];
  const action = useAction();
  const [way, setWay] = useState(wayOf(booking));
  const [arrival, setArrival] = useState(() =>
    booking ? arrivalAt(booking.expected_arrival) : firstGuess(day),
  );
  const [needs, setNeeds] = useState(booking?.needs ?? undefined);
  const [draft, setDraft] = useState(null);
  const [repeats, setRepeats] = useState(false);
  const [rest_of_series, setRest] = useState(false);
  // Of a car that is here, only the need and the car's limits can still change.
  const isHere = Boolean(booking) && !booking.actions.includes("change");

  function readForm() {
    const values = withOffset({ ...valuesOf(form.current), needs });
    first.current ??= values;
    setRepeats("until" in values);
    const fields = booking ? { ...booking, ...changesFrom(first.current, values) } : values;
    setDraft(!isHere && form.current.checkValidity() ? JSON.stringify(termsOf(fields)) : null);
  }
  useLayoutEffect(readForm, [way, arrival, needs]);
  async function ask(signal) {
    const json = { station_id: station.id, replacing: booking?.id, booking: JSON.parse(draft) };
    return draft && call("POST", "quotes", { json, signal });
  }
  const quote = useAnswer(ask, [draft, day.last_event], TYPING_MS);

  async function store(values) {
    if (booking) {
      const { email, phone, ...json } = changesFrom(first.current, values);
      if (email !== undefined || phone !== undefined) json.contact = withContact(values).contact ?? null;
      return change("PATCH", path`bookings/${booking.id}`, { json, query: { rest_of_series } });
    }
    const json = { station_id: station.id, bookings: bookingsOf(withContact(values)) };
    const { bookings, warnings } = await change("POST", "bookings", { json });
    return { ...bookings[0], warnings, news: values.until && newsOfSeries(bookings) };
  }
  async function save(values) {
    const stored = await store(withOffset({ ...values, needs }));
    const date = dateOf(stored.expected_arrival);
    desk.close();
    desk.go({ booking: stored.id, ...(date !== day.date && { date }) });
    desk.changed(booking ? `${nameOf(stored)} was changed.` : stored.news || standing(stored), stored);
  }
  // A change of name needs no room, so a booking that exists is left for the service to refuse.
  const refused = !booking && !repeats && !quote.stale && quote.value?.available === false;
  const spread = booking?.arrival_std_minutes ?? policy.arrival_std_minutes;
  return html`
    <${Dialog} title=${booking ? `Edit ${nameOf(booking)}` : "Add a booking"} onClose=${desk.close}>
      <form class="stack" ref=${form} onInput=${readForm} onSubmit=${submitting(action, save)}>
        ${!isHere && html`<${ArrivalFields} ...${{ arrival, setArrival, spread, day }} />`}
        <${NeedFields} onWay=${setWay} ...${{ way, booking, policy }} />
        <div class="fields">
          <${VehicleField} initial=${booking?.vehicle} />
          <${CustomerField} station=${station} initial=${booking?.customer} />
          <${StationContact} station=${station} initial=${booking?.contact} />
          ${!isHere && html`<${WaitAndPlug} station=${station} booking=${booking} />`}
        </div>
        ${!isHere && html`<${BayNeeds} onChange=${setNeeds} ...${{ station, booking, needs }} />`}
        <div class="fields"><${CarLimits} booking=${booking} /></div>
        ${!booking && html`<${RepeatFields} from=${dateOf(arrival.reading)} />`}
        ${booking?.series_id && !isHere &&
        html`<${Tick} label="Change its later days too" onChange=${({ target }) => setRest(target.checked)} />`}
        ${!isHere &&
        html`<${Quote} quote=${quote} day=${day} terms=${{ ...policy, ...JSON.parse(draft) }}
          onPick=${(time) => setArrival(arrivalAt(time))} />`}
        <${Failure} problem=${action.problem} />
        <${Button} kind="primary" type="submit" disabled=${refused} aria-busy=${action.busy}>
          ${booking ? "Save" : "Book"}
        <//>
      </form>
    <//>
  `;
}
