// What the driver's views share.
import { Button, Failure } from "../js/lib/controls.js";
import { html } from "../js/lib/html.js";
import { addDays, dateOf } from "../js/lib/time.js";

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

/** "10:40", or "10:40 tomorrow" if that is not the day of `from`. */
export function when(time, from, now) {
  if (dateOf(time) === dateOf(from)) return clock(time);
  const day = dayName(dateOf(time), dateOf(now));
  return `${clock(time)} ${day.startsWith("To") ? day.toLowerCase() : `on ${day}`}`;
}

const NO_ANSWER = { message: "The depot does not answer. Check your connection, and try again." };

export const Trouble = ({ problem }) =>
  html`<${Failure} problem=${problem?.status === 0 ? NO_ANSWER : problem} />`;

/** In place of a view whose first answer has not come. */
export function Absent({ problem }) {
  if (!problem) return html`<h1 class="muted">One moment…</h1>`;
  if (problem.status === 404) return html`<h1>Nothing here</h1><p>${problem.message}</p>`;
  return html`
    <h1>Something went wrong</h1>
    <${Trouble} problem=${problem} />
    <${Button} onClick=${() => location.reload()}>Try again<//>
  `;
}
