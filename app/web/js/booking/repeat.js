// @ts-check
// Standing bookings: the fields that make one, and what to say of it afterwards.
import { useState } from "preact/hooks";
import { Field } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { addDays, isDate } from "../lib/time.js";
import { count } from "../lib/words.js";
import { Tick } from "../settings/inputs.js";

const DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/** @param {{from: string}} props `from` is the date of the first arrival. */
export function RepeatFields({ from }) {
  const [repeats, setRepeats] = useState(false);
  const [days, setDays] = useState(DAYS.slice(0, 5));
  function flip(/** @type {string} */ flipped) {
    const next = DAYS.filter((day) => days.includes(day) !== (day === flipped));
    if (next.length) setDays(next);
  }
  const toggle = (/** @type {string} */ day) =>
    html`<button type="button" aria-pressed=${days.includes(day)} onClick=${() => flip(day)}>${day}</button>`;
  return html`
    <${Tick} label="Repeat it" checked=${repeats} onChange=${() => setRepeats(!repeats)} />
    ${
      repeats &&
      html`
        <div class="field toggles" role="group" aria-label="On these days"><div>${DAYS.map(toggle)}</div></div>
        <input type="hidden" name="days" value=${days.join().toLowerCase()} />
        <div class="fields">
          <${Field} label="Until" name="until" type="date" required min=${from}
            max=${isDate(from) ? addDays(from, 366) : undefined} />
          <${Field} label="Cars each day" name="cars" type="number" min="1" max="50" step="1" initial=${1} required />
        </div>
      `
    }
  `;
}

/**
 * A form's values as the bookings of one request. Several cars of one name are numbered.
 * @param {Record<string, any>} values
 */
export function bookingsOf({ days, until, cars, ...booking }) {
  if (!until) return [booking];
  return Array.from({ length: cars }, (_, index) => ({
    ...booking,
    ...(cars > 1 && booking.vehicle && { vehicle: `${booking.vehicle} ${index + 1}` }),
    repeat: { days: days.split(","), until },
  }));
}

/** @param {Booking[]} bookings */
export function newsOfSeries(bookings) {
  if (bookings.some(({ status }) => status === "pending")) {
    return `${count(bookings.length, "booking")} are being planned. Any with no place will show on its day.`;
  }
  const placed = bookings.filter(({ session }) => session).length;
  return `${placed} of ${count(bookings.length, "booking")} confirmed.`;
}
