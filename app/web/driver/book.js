// From what the car needs to a booking, on one screen.
import { useState } from "preact/hooks";
import { ContactFields, withContact } from "../js/booking/contact.js";
import { call } from "../js/lib/api.js";
import { Field, submitting } from "../js/lib/controls.js";
import { useAction, useAnswer } from "../js/lib/hooks.js";
import { html } from "../js/lib/html.js";
import { dateOf, offsetOf } from "../js/lib/time.js";
import { duration, money } from "../js/lib/words.js";
import { Whereabouts } from "./depot.js";
import { Need, needOf, USUAL } from "./need.js";
import { Absent, clock, dayName, Trouble } from "./parts.js";

const PARTS_OF_THE_DAY = ["Night", "Morning", "Afternoon", "Evening"];
const TYPING_PAUSE = 250;

export function Book({ at }) {
  const offer = useAnswer((signal) => call("GET", `${at}/offer`, { signal }), []);
  if (!offer.value) return html`<${Absent} problem=${offer.problem} />`;
  return html`<${Steps} at=${at} offer=${offer.value} />`;
}

const WEEK = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/** "Mon to Fri, 09:30 to 16:30". */
function hoursInWords({ days, start, end }) {
  const open = WEEK.filter((name) => days?.includes(name.toLowerCase()) ?? true);
  const isRun = open.length > 2 && WEEK.join().includes(open.join());
  const some = isRun ? `${open[0]} to ${open.at(-1)}` : open.join(", ");
  return `${open.length === WEEK.length ? "every day" : some}, ${start} to ${end}`;
}

function Steps({ at, offer }) {
  const isClosed = (day) => offer.closed_dates.includes(day);
  const [typed, setTyped] = useState(USUAL);
  const [date, setDate] = useState(offer.days.find((each) => !isClosed(each)) ?? offer.days[0]);
  const [picked, setPicked] = useState(null);
  const { need, hint } = needOf(typed, offer);
  const times = useAnswer(
    async (signal) => need && call("POST", `${at}/times`, { json: { date, need }, signal }),
    [JSON.stringify(need), date],
    TYPING_PAUSE,
  );
  const chosen = need && times.value?.find((each) => each.expected_arrival === picked);
  const named = (day) => dayName(day, offer.days[0]) + (isClosed(day) ? " (closed)" : "");
  const days = Object.fromEntries(offer.days.map((each) => [each, named(each)]));
  const instead = isClosed(date) ? "The depot is closed that day. Choose another." : hint;
  return html`
    <header>
      <p class="muted">${offer.depot.name}</p>
      <h1>Charge your car</h1>
      <${Whereabouts} depot=${offer.depot} />
      ${offer.opening_hours.length > 0 &&
      html`<p class="muted">Open ${offer.opening_hours.map(hoursInWords).join("; ")}.</p>`}
    </header>
    <${Need} typed=${typed} offer=${offer} onChange=${(more) => setTyped({ ...typed, ...more })} />
    <section class="card stack" aria-busy=${times.stale}>
      <h2>When will you come?</h2>
      <${Field} label="Day" options=${days} value=${date}
        onInput=${(event) => setDate(event.target.value)} />
      ${instead
        ? html`<p role="status">${instead}</p>`
        : html`<${Times} times=${times} offer=${offer} picked=${picked} onPick=${setPicked} />`}
    </section>
    <${Confirm} at=${at} offer=${offer} need=${need} time=${chosen} stale=${times.stale} />
  `;
}

/** The first of each half hour, since a wall of times is hard to choose from. */
function thinned(times) {
  const half = (time) => time && `${time.expected_arrival.slice(0, 13)}${time.expected_arrival[14] < 3}`;
  return times.filter((each, index) => half(each) !== half(times[index - 1]));
}

function Times({ times, offer, picked, onPick }) {
  if (times.problem) return html`<${Trouble} problem=${times.problem} />`;
  if (!times.value) return html`<p role="status" class="muted">Looking for free times…</p>`;
  if (!times.value.length) {
    return html`<p role="status">Nothing is free that day. Try another, or a smaller charge.</p>`;
  }
  const shown = thinned(times.value);
  const reading = (time) => clock(time.expected_arrival);
  // On the night when the clocks go back, they show an hour twice.
  const repeats = (time) => shown.some((each) => each !== time && reading(each) === reading(time));
  const button = (time) => html`
    <button type="button" key=${time.expected_arrival} disabled=${times.stale}
      aria-pressed=${time.expected_arrival === picked} onClick=${() => onPick(time.expected_arrival)}>
      <b>${reading(time)}</b>${" "}
      ${repeats(time) && html`<span>${offsetOf(time.expected_arrival)}</span>`}
      ${time.price !== null && html`<span>${money(time.price, offer.currency)}</span>`}
    </button>
  `;
  return PARTS_OF_THE_DAY.map((name, part) => {
    const within = shown.filter((time) => Math.floor(reading(time).slice(0, 2) / 6) === part);
    if (!within.length) return null;
    return html`<div key=${name}><h3>${name}</h3><div class="times">${within.map(button)}</div></div>`;
  });
}

/** Hidden, and not removed, without a time: what the driver has typed then stays. */
function Confirm({ at, offer, need, time, stale }) {
  const action = useAction();
  // The price that the last try met, if it was more than the one shown.
  const [dearer, setDearer] = useState(null);
  const price = dearer && dearer.time === time ? dearer.price : time?.price;
  async function book(values) {
    const json = { ...need, ...withContact(values), expected_arrival: time.expected_arrival, max_price: price };
    const { driver_url } = await call("POST", `${at}/bookings`, { json }).catch((problem) => {
      if (problem.body?.reason !== "price") throw problem;
      setDearer({ time, price: problem.body.price });
      throw new Error(`The price is now ${money(problem.body.price, offer.currency)}. Press Book to take it, or choose another time.`);
    });
    location.assign(`../my/${driver_url.split("/").pop()}`);
  }
  const { max_wait_minutes: wait, fees } = offer;
  const arrival = time?.expected_arrival;
  return html`
    <form class="card stack confirm" aria-label="Your booking" hidden=${!time}
      onSubmit=${submitting(action, book)}>
      ${time &&
      html`
        <div aria-live="polite">
          <h2 class="row">
            ${dayName(dateOf(arrival), offer.days[0])} at ${clock(arrival)}<span class="spacer" />
            ${price !== null && money(price, offer.currency)}
          </h2>
          ${wait > 0 && html`<p class="muted">You may wait up to ${duration(wait)} to start.</p>`}
          ${fees.no_show_fee > 0 &&
          html`<p class="muted">If you neither come nor cancel, you pay ${money(fees.no_show_fee, offer.currency)}.</p>`}
          ${fees.idle_per_minute > 0 &&
          html`<p class="muted">
            Once your charge is done, each minute on the charger costs ${money(fees.idle_per_minute, offer.currency)}${
              fees.idle_grace_minutes > 0 && `, after the first ${duration(fees.idle_grace_minutes)}`}.
          </p>`}
        </div>
      `}
      ${offer.channels.length > 0 &&
      html`
        <p class="muted">Where shall we tell you when to plug in, and of any change? You may leave this out.</p>
        <div class="side-by-side contact"><${ContactFields} channels=${offer.channels} /></div>
      `}
      <${Trouble} problem=${action.problem} />
      <div class="send">
        <${Field} label="Number plate" name="vehicle" required maxlength="40" pattern=".*\\S.*"
          autocapitalize="characters" />
        <button class="button primary" disabled=${stale} aria-busy=${action.busy}>Book</button>
      </div>
    </form>
  `;
}
