// @ts-check
// Choosing a day and a time, for a new booking or to move one.
import { useState } from "preact/hooks";
import { Button, Field } from "../js/lib/controls.js";
import { html } from "../js/lib/html.js";
import { offsetOf } from "../js/lib/time.js";
import { money } from "../js/lib/words.js";
import { ask, useLive } from "./network.js";
import { clock, dayWithDate, Retrying } from "./parts.js";

/** @typedef {import("./types.js").FreeTime} FreeTime */
/** @typedef {ReturnType<typeof useTimes>} Times */

const PARTS_OF_THE_DAY = ["Night", "Morning", "Afternoon", "Evening"];
const TYPING_PAUSE = 250;

/**
 * Read again and again, so that "Today" is true on a page that stays open.
 * @param {string} at @returns {ReturnType<typeof useLive<import("./types.js").Offer>>}
 */
export const useOffer = (at) =>
  useLive((signal) => ask("GET", `${at}/offer`, { signal }), [], { every: () => 30_000 });

/** The first of each half hour, since a wall of times is hard to choose from. @param {FreeTime[]} times */
function thinned(times) {
  const half = (/** @type {FreeTime} */ time) =>
    time && `${time.expected_arrival.slice(0, 13)}${time.expected_arrival[14] < "3"}`;
  return times.filter((each, index) => half(each) !== half(times[index - 1]));
}

/**
 * `asked` is what goes with the date, or null while the driver has not said enough.
 * @param {string} at @param {import("./types.js").Offer} offer @param {object | null} asked
 * @param {string} [firstDay]
 */
export function useTimes(at, offer, asked, firstDay) {
  const [wanted, setDate] = useState(firstDay);
  const [picked, pick] = useState(null);
  const [refused, setRefused] = useState([]);
  const open = offer.days.filter((day) => !offer.closed_dates.includes(day));
  /** @type {string} */
  const date = offer.days.includes(wanted) ? wanted : (open[0] ?? offer.days[0]);
  /** @type {(day: string, signal: AbortSignal) => Promise<FreeTime[]>} */
  const on = async (day, signal) =>
    asked && open.includes(day) ? ask("POST", `${at}/times`, { json: { date: day, ...asked }, signal }) : [];
  const found = useLive((signal) => on(date, signal), [asked, date, refused], { delay: TYPING_PAUSE });
  const isLeft = (/** @type {FreeTime} */ { expected_arrival: time }) =>
    Date.parse(time) >= Date.parse(offer.now) && !refused.includes(JSON.stringify([asked, time]));
  const list = asked ? thinned(found.value ?? []).filter(isLeft) : [];
  const isFull = Boolean(asked && found.value) && !found.stale && !list.length;

  async function nextFree(/** @type {AbortSignal} */ signal) {
    const others = [...open.filter((day) => day > date), ...open.filter((day) => day < date).reverse()];
    for (const day of isFull ? others : []) {
      const [first] = await on(day, signal);
      if (first) return { day, first };
    }
    return null;
  }
  const next = useLive(nextFree, [asked, date, isFull]);
  return {
    ...{ offer, date, found, list, isFull, next, pick },
    /** @type {string | null} */
    picked: picked?.startsWith(date) ? picked : null,
    chosen: list.find((each) => each.expected_arrival === picked),
    /** @type {(day: string) => void} */
    setDate,
    /** The service has just refused it. */
    lose: (/** @type {string} */ time) => setRefused([...refused, JSON.stringify([asked, time])]),
  };
}

/** @param {{times: Times, hint?: string}} props */
export function DayAndTimes({ times, hint }) {
  const { offer, date, found, list } = times;
  const named = (/** @type {string} */ day) =>
    dayWithDate(day, offer.now) + (offer.closed_dates.includes(day) ? " (closed)" : "");
  function free() {
    if (hint) return html`<p role="status" class="muted">${hint}</p>`;
    if (found.problem) return html`<${Retrying} live=${found} />`;
    if (times.isFull) return html`<${Full} times=${times} />`;
    if (!list.length) return html`<p role="status" class="muted">Looking for free times…</p>`;
    return html`
      <p class="muted">Charging takes ${lengthOf(list[0])}.</p>
      ${PARTS_OF_THE_DAY.map((name, part) => {
        const some = list.filter(
          (time) => Math.floor(Number(time.expected_arrival.slice(11, 13)) / 6) === part,
        );
        return (
          some.length > 0 &&
          html`<div key=${name}><h3>${name}</h3><${Grid} times=${times} some=${some} /></div>`
        );
      })}
    `;
  }
  return html`
    <${Field} label="Day" value=${date} options=${Object.fromEntries(offer.days.map((day) => [day, named(day)]))}
      onInput=${(/** @type {{target: HTMLSelectElement}} */ event) => times.setDate(event.target.value)} />
    ${free()}
  `;
}

/** "about 30 min", or "40 min to 1 h 20 min". @param {FreeTime} time */
export const lengthOf = ({ minutes: [least, most] }) =>
  least === most ? `about ${hoursAndMinutes(most)}` : `${hoursAndMinutes(least)} to ${hoursAndMinutes(most)}`;

/** @param {number} minutes */
const hoursAndMinutes = (minutes) =>
  [minutes >= 60 && `${Math.floor(minutes / 60)}\u00a0h`, minutes % 60 && `${minutes % 60}\u00a0min`]
    .filter(Boolean)
    .join("\u00a0");

/** @param {{times: Times, some: FreeTime[]}} props */
function Grid({ times: { list, found, picked, pick, offer }, some }) {
  function button(/** @type {FreeTime} */ { expected_arrival: time, price }) {
    // On the night when the clocks go back, they show an hour twice.
    const repeats = list.filter((each) => clock(each.expected_arrival) === clock(time)).length > 1;
    return html`
      <button type="button" key=${time} disabled=${found.stale} aria-pressed=${time === picked}
        onClick=${() => pick(time)}>
        <b>${clock(time)}</b>${" "}
        ${repeats && html`<span>${offsetOf(time)}</span>`}
        ${price !== null && html`<span>${money(price, offer.currency)}</span>`}
      </button>
    `;
  }
  return html`<div class="times">${some.map(button)}</div>`;
}

/** @param {{times: Times}} props */
function Full({ times: { offer, date, next, setDate } }) {
  const why = offer.closed_dates.includes(date)
    ? "The depot is closed that day."
    : "Nothing is free that day.";
  if (next.problem) return html`<p role="status">${why}</p><${Retrying} live=${next} />`;
  if (next.stale) return html`<p role="status">${why} Looking at the other days…</p>`;
  if (!next.value) return html`<p role="status">${why} No other day has room for this charge.</p>`;
  const { day, first } = next.value;
  return html`
    <p role="status">${why} The ${day > date ? "next" : "nearest"} free day:</p>
    <${Button} kind="primary" onClick=${() => setDate(day)}>
      ${dayWithDate(day, offer.now)}, from ${clock(first.expected_arrival)}
    <//>
  `;
}

/** In place of a time that was picked and has gone. @param {{times: Times}} props */
export function Nearest({ times }) {
  const { picked, list } = times;
  if (times.found.stale) return html`<p class="muted">Looking for free times…</p>`;
  const away = (/** @type {FreeTime} */ time) =>
    Math.abs(Date.parse(time.expected_arrival) - Date.parse(picked ?? ""));
  const nearest = [...list].sort((one, other) => away(one) - away(other)).slice(0, 4);
  return html`
    <div class="stack" role="alert">
      <h2>${clock(picked)} is no longer free</h2>
      ${
        times.isFull
          ? html`<${Full} times=${times} />`
          : html`<div><h3>The nearest times</h3>
              <${Grid} times=${times} some=${list.filter((each) => nearest.includes(each))} /></div>`
      }
    </div>
  `;
}
