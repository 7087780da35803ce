// The booking that a driver's link opens, and what they can do about it.
import { useState } from "preact/hooks";
import { Remote } from "../js/booking/remote.js";
import { call } from "../js/lib/api.js";
import { Button, Facts, Notice } from "../js/lib/controls.js";
import { sleep, useAction, useListener, useTask } from "../js/lib/hooks.js";
import { html } from "../js/lib/html.js";
import { money, number } from "../js/lib/words.js";
import { Whereabouts } from "./depot.js";
import { Absent, clock, Trouble, when } from "./parts.js";
import { promisesOf, standingOf } from "./standing.js";

const REFRESH = 15_000;
// A call must not be missed, and a place is found in seconds.
const SOONER = { waiting: 5_000, called: 5_000, pending: 1_000 };

/** Read again now and then, and whenever `show` is given a newer state or the phone wakes. */
function useBooking(at) {
  const [state, setState] = useState({});
  const [round, setRound] = useState(0);
  const again = () => setRound((count) => count + 1);
  useListener(document, "visibilitychange", () => document.hidden || again());
  useTask(async (signal) => {
    while (!signal.aborted) {
      const next = await call("GET", `${at}/booking`, { signal }).then(
        (booking) => ({ booking, problem: null }),
        (problem) => (problem.status === 404 ? { booking: null, problem } : { problem }),
      );
      if (signal.aborted) return;
      setState((before) => ({ ...before, ...next }));
      await sleep(SOONER[next.booking?.stage ?? next.booking?.status] ?? REFRESH);
    }
  }, [round]);
  function show(booking) {
    setState({ booking });
    again();
  }
  return { ...state, show };
}

export function OwnBooking({ at }) {
  const { booking, problem, show } = useBooking(at);
  if (!booking) return html`<${Absent} problem=${problem} />`;
  const [tone, headline, advice] = standingOf(booking);
  const send = async (deed, json) => show(await call("POST", `${at}/${deed}`, { json }));
  const isLive = booking.may_cancel || ["arrived", "charging"].includes(booking.status);
  return html`
    <p class="muted">${[booking.depot.name, booking.name].filter(Boolean).join(" · ")}</p>
    <div class="quote standing ${tone}" role="status">
      <h1>${headline}</h1>
      <p>${advice}</p>
    </div>
    ${problem && html`<${Notice} kind="warning"><p>No connection. This may be out of date.</p><//>`}
    <${Remote} at=${at} stage=${booking.stage} />
    <${Actions} booking=${booking} send=${send} at=${at} />
    ${booking.place && !booking.unsettled && html`<${Details} booking=${booking} />`}
    <${Whereabouts} depot=${booking.depot} />
    ${isLive && html`<p class="muted">Keep this page's link. Anyone who has it can use your booking.</p>`}
    ${booking.may_book_again &&
    html`<a class=${isLive ? "" : "button primary"} href="../book/${encodeURIComponent(booking.station_id)}">Book another time</a>`}
  `;
}

function Details({ booking }) {
  const { place, status, stage, now, expected_arrival: arrival } = booking;
  const isAhead = status === "confirmed";
  const span = `${when(place.start, arrival, now)} to ${when(place.end, place.start, now)}`;
  const isEstimate = isAhead || stage === "waiting";
  const charger = isAhead ? `${place.charger_id}, unless told otherwise` : place.charger_id;
  const facts = [
    ["Charger", place.charger_id && stage !== "waiting" ? charger : "Given when you are called"],
    ["Charging", isEstimate ? `About ${span}` : span],
    ["Leave by", stage !== "left" && place.leave_by && when(place.leave_by, arrival, now)],
    ["Energy", `${number(place.energy_kwh, 1)} kWh`],
    ["Price", place.price !== null && money(place.price, booking.currency)],
  ];
  return html`
    <section class="card stack" aria-label="Details">
      <${Facts} facts=${facts.filter(([, value]) => value)} />
      ${place.price !== null && status !== "completed" &&
      html`<small>The final price follows the energy that you take. No payment is taken here.</small>`}
    </section>
    ${isAhead &&
    html`
      <section class="card stack">
        <h2>Our promise</h2>
        <ul class="promises">${promisesOf(booking).map((text) => html`<li>${text}</li>`)}</ul>
      </section>
    `}
  `;
}

function Actions({ booking, send, at }) {
  const [asking, setAsking] = useState(null);
  const action = useAction();
  const { check_in_from: opens, later_arrivals: later, now } = booking;
  const doing = (deed, json) => () => action.run(() => send(deed, json).then(() => setAsking(null)));
  const asks = (question) => ({
    "aria-expanded": asking === question,
    onClick: () => setAsking(asking === question ? null : question),
  });
  if (!opens && !booking.may_cancel) return html`<${Trouble} problem=${action.problem} />`;
  const isOpen = opens && Date.parse(opens) <= Date.parse(now);
  return html`
    <div class="stack actions" aria-busy=${action.busy}>
      ${opens &&
      html`<${Button} kind="primary large" disabled=${!isOpen} onClick=${doing("arrive")}>I'm here<//>`}
      ${opens && !isOpen && html`<small>Check-in opens at ${when(opens, now, now)}.</small>`}
      <div class="side-by-side">
        ${later.length > 0 && html`<${Button} ...${asks("late")}>Running late<//>`}
        ${booking.status === "confirmed" &&
        html`<a class="button" href="${at}/calendar.ics">Add to calendar</a>`}
        ${booking.may_cancel && html`<${Button} ...${asks("cancel")}>Cancel<//>`}
      </div>
      ${asking === "late" && later.length > 0 &&
      html`
        <${Question} title="When will you be here?">
          ${later.map((time) => html`
            <${Button} onClick=${doing("delay", { expected_arrival: time })}>${clock(time)}<//>
          `)}
        <//>
      `}
      ${asking === "cancel" && booking.may_cancel &&
      html`
        <${Question} title="Give up your place?">
          <${Button} kind="danger" onClick=${doing("cancel")}>Yes, cancel it<//>
          <${Button} onClick=${() => setAsking(null)}>Keep it<//>
        <//>
      `}
      <${Trouble} problem=${action.problem} />
    </div>
  `;
}

const Question = ({ title, children }) => html`
  <section class="card stack"><h2>${title}</h2><div class="side-by-side">${children}</div></section>
`;
