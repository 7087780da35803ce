// A new booking, quoted as it is typed.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { call, change } from "../lib/api.js";
import { Button, Choice, Failure, Field, submitting, valuesOf } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction, useAnswer } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { HOUR, MINUTE, dateOf, offsetOf, offsetsAt, written } from "../lib/time.js";
import { STATUSES, nameOf } from "../lib/words.js";
import { Quote } from "./quote.js";

const TYPING_MS = 250;
const NEEDS = [["soc", "State of charge"], ["energy", "Energy"], ["time", "Time"]];

function firstGuess(day) {
  if (day.date !== dateOf(day.now)) return `${day.date}T12:00`;
  const step = 10 * MINUTE;
  return written(Math.ceil((Date.parse(day.now) + HOUR) / step) * step, day).slice(0, 16);
}

function needFields(need, policy) {
  const field = (name, label, initial, max) =>
    html`<${Field} key=${name} type="number" min="0" required ...${{ name, label, initial, max }} />`;
  if (need === "energy") return field("energy_kwh", "Energy (kWh)", 40);
  if (need === "time") return field("duration_minutes", "Charging time (minutes)", 30);
  return [
    field("initial_soc", "From (%)", 20, 100),
    field("target_soc", "To (%)", 80, 100),
    field("battery_kwh", "Battery (kWh)", policy.battery_kwh),
  ];
}

function TermFields({ station }) {
  const { policy, chargers } = station;
  const connectors = chargers.flatMap((charger) => charger.connectors ?? []);
  const options = Object.fromEntries([["", "Any"], ...connectors.map((name) => [name, name])]);
  return html`
    <div class="fields">
      <${Field} label="Longest wait (minutes)" name="max_wait_minutes" type="number" min="0" required
        initial=${policy.max_wait_minutes} />
      <${Field} label="Car's top power (kW)" name="max_power_kw" type="number" min="1"
        placeholder="Any" />
      <${Field} label="Connector" name="connector" options=${options} />
    </div>
    <div class="fields">
      <${Field} label="Leaves by" name="depart_by" type="datetime-local" />
      <${Field} label="Reference" name="reference" maxlength="200" placeholder="Plate or name" />
    </div>
  `;
}

const bookingOf = ({ offset = "", ...values }) => ({
  ...values,
  expected_arrival: values.expected_arrival + offset,
});

export function NewBooking({ desk }) {
  const { day, station } = desk;
  const form = useRef(null);
  const action = useAction();
  const [need, setNeed] = useState("soc");
  const [arrival, setArrival] = useState(() => ({ reading: firstGuess(day) }));
  const [draft, setDraft] = useState(null);
  const { reading } = arrival;
  const offsets = dateOf(reading) === day.date ? offsetsAt(day, reading.slice(11, 13)) : [];

  function readForm() {
    const { reference, ...terms } = bookingOf(valuesOf(form.current));
    setDraft(form.current.checkValidity() ? JSON.stringify(terms) : null);
  }
  useLayoutEffect(readForm, [need, arrival]);
  async function ask(signal) {
    const json = { station_id: station.id, booking: JSON.parse(draft) };
    return draft && call("POST", "quotes", { json, signal });
  }
  const quote = useAnswer(ask, [draft, day.last_event], TYPING_MS);

  async function book(values) {
    const json = { station_id: station.id, bookings: [bookingOf(values)] };
    const [stored] = (await change("POST", "bookings", { json })).bookings;
    const date = dateOf(stored.expected_arrival);
    desk.close();
    desk.go({ booking: stored.id, ...(date !== day.date && { date }) });
    desk.changed(`${nameOf(stored)}: ${STATUSES[stored.status].toLowerCase()}.`);
  }
  const refused = !quote.stale && quote.value?.available === false;
  return html`
    <${Dialog} title="Add a booking" onClose=${desk.close}>
      <form class="stack" ref=${form} onInput=${readForm} onSubmit=${submitting(action, book)}>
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
            required initial=${station.policy.arrival_std_minutes} />
        </div>
        <${Choice} label="The need is given as" options=${NEEDS} value=${need} onChange=${setNeed} />
        <div class="fields">${needFields(need, station.policy)}</div>
        <${TermFields} station=${station} />
        <${Quote} quote=${quote} day=${day} terms=${{ ...station.policy, ...JSON.parse(draft) }}
          onPick=${(time) => setArrival({ reading: time.slice(0, 16), offset: offsetOf(time) })} />
        <${Failure} problem=${action.problem} />
        <${Button} kind="primary" type="submit" disabled=${refused} aria-busy=${action.busy}>Book<//>
      </form>
    <//>
  `;
}
