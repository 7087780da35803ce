// The booking that a driver's link opens, and what they can do about it.
import { useEffect } from "preact/hooks";
import { Remote } from "../js/booking/remote.js";
import { Facts } from "../js/lib/controls.js";
import { html } from "../js/lib/html.js";
import { money, number } from "../js/lib/words.js";
import { Actions } from "./actions.js";
import { Alarm } from "./alarm.js";
import { Whereabouts } from "./depot.js";
import { feesInWords } from "./fees.js";
import { ask, useLive } from "./network.js";
import { Absent, clock, Retrying, when } from "./parts.js";
import { remember } from "./phone.js";
import { Share } from "./share.js";
import { isOver, promisesOf, standingOf } from "./standing.js";

const REFRESH = 15_000;
// A call must not be missed, and a place is found in seconds.
const SOONER = { waiting: 5_000, called: 5_000, charging: 5_000, pending: 1_000 };

export function OwnBooking({ at }) {
  const every = ({ stage, status }) => SOONER[stage ?? status] ?? REFRESH;
  const live = useLive((signal) => ask("GET", `${at}/booking`, { signal }), [], { every });
  const booking = live.value;
  const [tone, headline, advice] = booking ? standingOf(booking) : [];
  useEffect(() => {
    if (!booking) return;
    document.title = headline;
    remember(at.slice(2), booking.station_id);
  }, [headline]);
  if (!booking) return html`<${Absent} live=${live} />`;
  const [before, after] = tone === "bad" ? [booking.change, null] : [null, booking.change];
  return html`
    <p class="muted">${[booking.depot.name, booking.name].filter(Boolean).join(" · ")}</p>
    ${live.problem && html`<${Retrying} live=${live} note="This is how it stood at ${clock(booking.now)}." />`}
    <div class="quote standing ${tone}" role="status">
      <h1>${headline}</h1>
      <p>${before} ${advice}</p>
      ${after && html`<p class="change">${after}</p>`}
    </div>
    ${booking.so_far && booking.place && html`<${SoFar} ...${booking.so_far} whole=${booking.place.energy_kwh} />`}
    <${Remote} at=${at} stage=${booking.stage} send=${ask} />
    <${Alarm} booking=${booking} />
    <${Actions} at=${at} booking=${booking} show=${live.again} />
    ${isOver(booking) && booking.may_book_again &&
    html`<a class="button" href="../book/${encodeURIComponent(booking.station_id)}">Book again</a>`}
    <${Details} booking=${booking} />
    ${!isOver(booking) && html`<${Share} title="Charging at ${booking.depot.name}" />`}
    <${Whereabouts} depot=${booking.depot} />
  `;
}

const SoFar = ({ kwh, is_metered, whole }) => html`
  <label class="card so-far">
    <span><b>${is_metered ? "" : "About "}${number(kwh, 1)} kWh</b> so far, of ${number(whole, 1)}</span>
    <progress max=${whole} value=${kwh} />
  </label>
`;

function placeFacts({ place, status, stage, now, expected_arrival: arrival, currency, connector }) {
  const isAhead = status === "confirmed";
  const span = `${when(place.start, arrival, now)} to ${when(place.end, place.start, now)}`;
  const charger = isAhead ? `${place.charger_id}, unless told otherwise` : place.charger_id;
  return [
    ["Charger", place.charger_id && stage !== "waiting" ? charger : "Given when you are called"],
    ["Plug", connector],
    ["Charging", status === "completed" ? span : `About ${span}`],
    ["Leave by", stage !== "left" && place.leave_by && when(place.leave_by, arrival, now)],
    ["Energy", `${number(place.energy_kwh, 1)} kWh`],
    ["Price", place.price !== null && money(place.price, currency)],
  ];
}

function Details({ booking }) {
  const { status, currency, rate, fees } = booking;
  const place = !booking.unsettled && booking.place;
  const facts = [...(place ? placeFacts(booking) : []), ["Fees", fees > 0 && money(fees, currency)]];
  if (!facts.some(([, value]) => value)) return null;
  // Once the car has come, only idle time can still cost a fee.
  const possible = rate && !isOver(booking) && (booking.stage === "expected" ? rate : { ...rate, no_show_fee: 0 });
  const notes = [
    ...(possible ? feesInWords(possible, currency) : []),
    rate && status !== "completed" && place && "The final price follows the energy that you take.",
    rate && "No payment is taken here.",
  ].filter(Boolean);
  return html`
    <section class="card stack" aria-label="Details">
      <${Facts} facts=${facts.filter(([, value]) => value)} />
      ${notes.length > 0 && html`<small>${notes.join(" ")}</small>`}
    </section>
    ${status === "confirmed" &&
    html`
      <section class="card stack">
        <h2>Our promise</h2>
        <ul class="promises">${promisesOf(booking).map((text) => html`<li>${text}</li>`)}</ul>
      </section>
    `}
  `;
}
