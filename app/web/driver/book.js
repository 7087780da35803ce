// From what the car needs to a booking, on one screen.
import { useState } from "preact/hooks";
import { html } from "../js/lib/html.js";
import { Confirm } from "./confirm.js";
import { Whereabouts } from "./depot.js";
import { Mine } from "./mine.js";
import { Need, needOf, USUAL } from "./need.js";
import { Absent } from "./parts.js";
import { DayAndTimes, useOffer, useTimes } from "./times.js";

export function Book({ at }) {
  const offer = useOffer(at);
  if (!offer.value) return html`<${Absent} live=${offer} />`;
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
  const [typed, setTyped] = useState(USUAL);
  const { need, hint } = needOf(typed, offer);
  const times = useTimes(at, offer, need ? { need } : null);
  return html`
    <header>
      <p class="muted">${offer.depot.name}</p>
      <h1>Charge your car</h1>
      ${offer.opening_hours.length > 0 &&
      html`<p class="muted">Open ${offer.opening_hours.map(hoursInWords).join("; ")}.</p>`}
      <${Whereabouts} depot=${offer.depot} />
    </header>
    <${Mine} station=${offer.station_id} />
    <${Need} typed=${typed} offer=${offer} onChange=${(more) => setTyped({ ...typed, ...more })} />
    <section class="card stack" aria-busy=${times.found.stale}>
      <h2>When will you come?</h2>
      <${DayAndTimes} times=${times} hint=${hint} />
    </section>
    <${Confirm} at=${at} need=${need} times=${times} />
  `;
}
