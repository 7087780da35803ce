// @ts-check
// The last step of a booking, and the questions that the service may answer it with.
import { useState } from "preact/hooks";
import { ContactFields, withContact } from "../js/booking/contact.js";
import { Button, Failure, Field, Notice, submitting } from "../js/lib/controls.js";
import { useAction } from "../js/lib/hooks.js";
import { html } from "../js/lib/html.js";
import { duration, money } from "../js/lib/words.js";
import { feesInWords } from "./fees.js";
import { ask, send } from "./network.js";
import { clock, dayAndTime, Question, useScrolledTo } from "./parts.js";
import { linksAt, remember, secretForNext } from "./phone.js";
import { lengthOf, Nearest } from "./times.js";

/** @param {string} secret */
const show = (secret) => location.assign(`../my/${secret}`);

/**
 * Hidden, and not removed, without a time: what the driver has typed then stays.
 * @param {{at: string, need?: object, times: import("./times.js").Times}} props
 */
export function Confirm({ at, need, times }) {
  const { offer, picked, chosen, found } = times;
  const { station_id: station, currency, max_wait_minutes: wait } = offer;
  const action = useAction();
  // What the service asked back. It is of one time and one need, and lapses with either.
  const [reply, setReply] = useState(null);
  const subject = JSON.stringify([picked, need]);
  const { dearer, overlap } = reply?.subject === subject ? reply : { dearer: undefined, overlap: undefined };
  const price = dearer ?? chosen?.price ?? null;
  const form = useScrolledTo([picked, Boolean(chosen), found.stale && !chosen, overlap, dearer]);

  async function book(/** @type {Record<string, unknown>} */ values) {
    const secret = secretForNext(station);
    const held = linksAt(station).map((each) => each.secret);
    const terms = { ...need, ...withContact(values), expected_arrival: picked, max_price: price };
    try {
      await send(`${at}/bookings`, { ...terms, secret, held });
      remember(secret, station);
      show(secret);
    } catch (/** @type {any} */ problem) {
      const { reason, price: now, secret: other } = problem.body ?? {};
      if (reason === "price") {
        setReply({ subject, dearer: now });
        found.again();
      } else if (reason === "taken") times.lose(picked ?? "");
      else if (reason === "overlap") {
        const booking = other && (await ask("GET", `../my/${other}/booking`));
        if (other) remember(other, station);
        setReply({ subject, dearer, overlap: { secret: other, booking, values } });
      } else throw problem;
    }
  }
  const moveHere = () => send(`../my/${overlap.secret}/move`, { expected_arrival: picked, max_price: price });
  const answers = {
    move: () => action.run(() => moveHere().then(() => show(overlap.secret))),
    both: () => action.run(() => book({ ...overlap.values, may_overlap: true })),
    back: () => setReply({ subject, dearer }),
  };
  const notes = [
    chosen &&
      `Charging takes ${lengthOf(chosen)}.${wait > 0 ? ` You may wait up to ${duration(wait)} to start.` : ""}`,
    ...feesInWords(offer.fees, currency),
  ];
  return html`
    <form class="card stack confirm" aria-label="Your booking" ref=${form} hidden=${!(picked && need)}
      onSubmit=${submitting(action, book)}>
      ${picked && need && !chosen && html`<${Nearest} times=${times} />`}
      ${
        chosen &&
        html`
          <div class="terms" aria-live="polite">
            <h2 class="row">
              ${dayAndTime(picked, offer.now)}<span class="spacer" />${price !== null && money(price, currency)}
            </h2>
            ${notes.map((text) => html`<p class="muted">${text}</p>`)}
          </div>
        `
      }
      <div class="stack" hidden=${!chosen || Boolean(overlap)}>
        <${Field} label="Number plate" name="vehicle" required maxlength="40" pattern=".*\\S.*"
          autocapitalize="characters" />
        ${
          offer.channels.length > 0 &&
          html`
            <p class="muted">Where shall we tell you when to plug in, and of any change? You may leave this out.</p>
            <${ContactFields} channels=${offer.channels} />
          `
        }
        ${
          dearer !== undefined &&
          html`
            <${Notice} kind="warning" role="alert">
              <p>The price is now ${money(dearer, currency)}. Nothing is booked yet. Do you still want this time?</p>
            <//>
          `
        }
        <button class="button primary large" disabled=${found.stale} aria-busy=${action.busy}>
          ${action.busy ? "Booking…" : dearer === undefined ? "Book" : `Book for ${money(dearer, currency)}`}
        </button>
      </div>
      ${chosen && overlap && html`<${Overlap} ...${overlap} time=${picked} answers=${answers} />`}
      <${Failure} problem=${action.problem} />
    </form>
  `;
}

/**
 * `booking` is the car's other one, if this phone has its link.
 * @param {{secret?: string, booking?: import("./types.js").Own, time: string,
 *   answers: Record<string, () => void>}} props
 */
function Overlap({ secret, booking, time, answers }) {
  const text = booking
    ? `${booking.name} has a booking: ${dayAndTime(booking.expected_arrival, booking.now)}.`
    : "It may have been made in another browser. Its link opens it.";
  const mayMove = booking?.may_move && booking.expected_arrival !== time;
  return html`
    <${Question} title="This car is booked already" text=${text}>
      ${mayMove && html`<${Button} kind="primary" onClick=${answers.move}>Move that one to ${clock(time)}<//>`}
      ${booking && html`<a class="button" href="../my/${secret}">Open that one</a>`}
      <${Button} onClick=${answers.both}>Book this as well<//>
      <${Button} onClick=${answers.back}>Go back<//>
    <//>
  `;
}
