// What the driver's views share.
import { useEffect, useRef } from "preact/hooks";
import { Button, Failure, Notice } from "../js/lib/controls.js";
import { html } from "../js/lib/html.js";
import { addDays, dateOf } from "../js/lib/time.js";
import { mayPass } from "./network.js";

const DAY = new Intl.DateTimeFormat("en-GB", {
  timeZone: "UTC",
  weekday: "long",
  day: "numeric",
  month: "long",
});

/** Times are read off the text, so they are the depot's wherever the phone is. */
export const clock = (time) => time.slice(11, 16);

export function dayName(date, today) {
  const near = { [today]: "Today", [addDays(today, 1)]: "Tomorrow" };
  return near[date] ?? DAY.format(Date.parse(date));
}

/** "Tomorrow, 13 January". With its date, it stays true on a page that slept through midnight. */
export function dayWithDate(date, now) {
  const [name, full] = [dayName(date, dateOf(now)), DAY.format(Date.parse(date))];
  return name === full ? full : full.replace(/^\w+,?/, `${name},`);
}

export const dayAndTime = (time, now) => `${dayWithDate(dateOf(time), now)} at ${clock(time)}`;

/** "10:40", or "10:40 tomorrow" if that is not the day of `from`. */
export function when(time, from, now) {
  if (dateOf(time) === dateOf(from)) return clock(time);
  const day = dayName(dateOf(time), dateOf(now));
  return `${clock(time)} ${day.startsWith("To") ? day.toLowerCase() : `on ${day}`}`;
}

/** Why a `useLive` has no fresh answer. */
export function Retrying({ live: { problem, again }, note }) {
  if (!problem) return html`<p role="status" class="muted">One moment…</p>`;
  if (!mayPass(problem)) return html`<${Failure} problem=${problem} />`;
  const cause = problem.status === 429 ? "The depot is busy." : "The depot does not answer.";
  return html`
    <${Notice} kind="warning" role="alert">
      <p>${cause} We keep trying. ${note}</p>
      <${Button} onClick=${() => again()}>Try now<//>
    <//>
  `;
}

/** In place of a view whose first answer has not come. */
export function Absent({ live }) {
  if (live.problem?.status === 404) return html`<h1>Nothing here</h1><p>${live.problem.message}</p>`;
  return html`<h1 class="muted">One moment…</h1>${live.problem && html`<${Retrying} live=${live} />`}`;
}

/** A ref for what a tap elsewhere brings up, which may be below the edge of the screen. */
export function useScrolledTo(inputs) {
  const ref = useRef();
  useEffect(() => {
    ref.current?.scrollIntoView({ block: "nearest" });
  }, inputs);
  return ref;
}

export const Question = ({ title, text, children }) => html`
  <section class="card stack question" aria-label=${title} ref=${useScrolledTo([title])}>
    <div aria-live="polite"><h2>${title}</h2>${text && html`<p class="muted">${text}</p>`}</div>
    ${children}
  </section>
`;
