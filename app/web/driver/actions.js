// @ts-check
// What a driver can do about their booking. Whatever gives something up is asked about first.
import { useState } from "preact/hooks";
import { Button, Failure } from "../js/lib/controls.js";
import { useAction } from "../js/lib/hooks.js";
import { html } from "../js/lib/html.js";
import { dateOf, MINUTE } from "../js/lib/time.js";
import { money } from "../js/lib/words.js";
import { send } from "./network.js";
import { clock, dayAndTime, Question, Retrying, useScrolledTo, when } from "./parts.js";
import { DayAndTimes, Nearest, useOffer, useTimes } from "./times.js";

/** @typedef {import("./types.js").Own} Own */

// A car that is less early than this has come for its booking.
const EARLY = 30 * MINUTE;

/** @param {{at: string, booking: Own, show(booking: Own): void}} props */
export function Actions({ at, booking, show }) {
  const { now, expected_arrival: arrival, check_in_from: opens, later_arrivals: later, status } = booking;
  // A question lapses when the booking moves on, since its answer might then mean something else.
  const [asked, setAsked] = useState({});
  const [fresher, setFresher] = useState(null);
  const state = `${status} ${booking.stage} ${arrival}`;
  const asking = asked.state === state ? asked.question : null;
  const action = useAction();
  function ask(/** @type {string | null} */ question) {
    setAsked({ state, question });
    action.run(() => {});
  }
  /** @type {(deed: string, time?: string) => () => void} */
  const doing = (deed, time) => () =>
    action.run(async () => {
      const next = await send(`${at}/${deed}`, time ? { expected_arrival: time } : undefined).catch(
        (problem) => {
          setFresher({ state, times: problem.body?.alternatives });
          throw problem;
        },
      );
      setAsked({});
      show(next);
    });
  /** @type {(question: string, text: string, kind?: string) => unknown} */
  const opener = (question, text, kind = "") => html`
    <${Button} kind=${asking === question ? kind.replace("primary", "") : kind} aria-expanded=${asking === question}
      onClick=${() => ask(asking === question ? null : question)}>${text}<//>
  `;
  const no = (/** @type {string} */ text) => html`<${Button} onClick=${() => ask(null)}>${text}<//>`;
  /** @type {(deed: string, times: string[]) => unknown} */
  const choices = (deed, times) => {
    const button = (/** @type {string} */ time) =>
      html`<button type="button" onClick=${doing(deed, time)}><b>${when(time, arrival, now)}</b></button>`;
    return html`<div class="times wide">${times.map(button)}</div>`;
  };
  const booked = when(arrival, now, now);
  /** @type {Record<string, () => unknown>} */
  const questions = {
    early: () => html`
      <${Question} title="You are booked for ${booked}"
        text="If you check in now, you join the queue now, and your time may go to another car.">
        <${Button} kind="primary" onClick=${doing("arrive")}>Yes, I am at the depot<//>
        ${no(`No, keep ${booked}`)}
      <//>
    `,
    late: () => html`<${Question} title="When will you be here?">${choices("delay", later)}<//>`,
    move: () => html`<${Move} at=${at} booking=${booking} show=${show} />`,
    cancel: () => html`
      <${Question} title="Give up this booking?">
        <${Button} kind="danger" onClick=${doing("cancel")}>Yes, cancel it<//>
        ${no("Keep it")}
      <//>
    `,
    done: () => html`
      <${Question} title="Is your charge over?" text="Unplug and move your car first. The next one may be called at once.">
        <${Button} kind="primary" onClick=${doing("finish")}>Yes, the charger is free<//>
        ${no("Not yet")}
      <//>
    `,
  };
  const isLost = status === "displaced";
  const isOpen = opens && Date.parse(opens) <= Date.parse(now);
  const instead = (isLost && fresher?.state === state && fresher.times) || booking.alternatives;
  function checkIn() {
    const kind = isLost || booking.may_finish ? "" : "primary large";
    if (!isOpen)
      return opens && !isLost && html`<small>You can check in from ${when(opens, now, now)}.</small>`;
    if (Date.parse(arrival) - Date.parse(now) > EARLY) return opener("early", "I'm here", kind);
    return html`<${Button} kind=${kind} onClick=${doing("arrive")}>I'm here<//>`;
  }
  const [isFirst, question] = [["early", "done"].includes(asking), asking && questions[asking]()];
  return html`
    <div class="stack actions" aria-busy=${action.busy}>
      ${
        instead.length > 0 &&
        html`<section class="card stack"><h2>Come at another time?</h2>${choices("move", [...instead].sort())}</section>`
      }
      ${booking.may_finish && opener("done", "I'm done", booking.stage === "called" ? "" : "primary large")}
      ${checkIn()}
      ${isFirst && question}
      <div class="pairs">
        ${booking.may_go_back && html`<${Button} onClick=${doing("go-back")}>Not here yet? Go back to ${booked}<//>`}
        ${later.length > 0 && !isLost && (isOpen || !booking.may_move) && opener("late", "Running late")}
        ${booking.may_move && opener("move", "Book another time", isLost && !instead.length ? "primary" : "")}
        ${status === "confirmed" && html`<a class="button" href="${at}/calendar.ics">Add to calendar</a>`}
        ${booking.may_cancel && opener("cancel", "Cancel")}
      </div>
      <${Failure} problem=${action.problem} />
      ${!isFirst && question}
    </div>
  `;
}

/** @param {{at: string, booking: Own, show(booking: Own): void}} props */
function Move(props) {
  const offer = useOffer(props.at);
  if (offer.value) return html`<${OtherTimes} ...${props} offer=${offer.value} />`;
  return html`<${Retrying} live=${offer} />`;
}

/** @param {{at: string, booking: Own, show(booking: Own): void, offer: import("./types.js").Offer}} props */
function OtherTimes({ at, booking, show, offer }) {
  const times = useTimes(at, offer, {}, dateOf(booking.expected_arrival));
  const { picked, chosen } = times;
  const action = useAction();
  const end = useScrolledTo([picked, Boolean(chosen)]);
  const move = () =>
    send(`${at}/move`, { expected_arrival: picked, max_price: chosen?.price }).then(
      (moved) => {
        show(moved);
        scrollTo(0, 0);
      },
      (problem) => {
        times.found.again();
        if (problem.body?.reason !== "taken") throw problem;
        times.lose(picked ?? "");
      },
    );
  return html`
    <section class="card stack" aria-label="Another time">
      <h2>Move your booking</h2>
      <${DayAndTimes} times=${times} />
      <div class="stack" ref=${end} hidden=${!picked}>
        ${picked && !chosen && html`<${Nearest} times=${times} />`}
        ${
          chosen &&
          html`
            <h2 class="row">
              ${dayAndTime(picked, offer.now)}<span class="spacer" />
              ${chosen.price !== null && money(chosen.price, offer.currency)}
            </h2>
            <${Button} kind="primary large" aria-busy=${action.busy} onClick=${() => action.run(move)}>
              Move to ${clock(picked)}
            <//>
          `
        }
        <${Failure} problem=${action.problem} />
      </div>
    </section>
  `;
}
