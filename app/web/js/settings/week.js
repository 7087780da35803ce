// Rules that repeat each week: their inputs, their words, and the picture of the week.
import { html } from "../lib/html.js";
import { Clock, Toggles } from "./inputs.js";

export const DAY = 24 * 60;
const names = (options, dates) =>
  dates.map((date) => date.toLocaleDateString("en-GB", { timeZone: "UTC", ...options }));
const range = (length) => [...Array(length).keys()];

// 2024 began on a Monday.
export const DAYS = names({ weekday: "long" }, range(7).map((n) => new Date(Date.UTC(2024, 0, n + 1))));
export const MONTHS = names({ month: "long" }, range(12).map((n) => new Date(Date.UTC(2024, n))));
export const short = (name) => name.slice(0, 3);
const CODES = DAYS.map((name) => short(name).toLowerCase());

const minuteOf = (time) => time.slice(0, 2) * 60 + Number(time.slice(3));
export const timeOf = (minute) =>
  [Math.floor(minute / 60), minute % 60].map((part) => `${part}`.padStart(2, "0")).join(":");

/** [from, until] in minutes from Monday's midnight. Sunday night comes round to Monday. */
export function spansOf({ days, start, end }) {
  if (!start || !end) return [];
  const [from, until] = [minuteOf(start), minuteOf(end)];
  return range(8)
    .map((n) => n - 1)
    .filter((day) => days?.includes(CODES.at(day)) ?? true)
    .map((day) => [day * DAY + from, day * DAY + until + (until > from ? 0 : DAY)])
    .map(([first, last]) => [Math.max(first, 0), Math.min(last, 7 * DAY)])
    .filter(([first, last]) => first < last);
}

export const daysInWords = (days) =>
  days ? days.map((code) => short(DAYS[CODES.indexOf(code)])).join(", ") : "Every day";

export const Hours = ({ form, at }) => html`
  <${Clock} form=${form} at="${at}.start" label="From" required />
  <${Clock} form=${form} at="${at}.end" label="Until" required isEnd />
`;

export const Days = ({ form, at }) => html`
  <${Toggles} form=${form} at="${at}.days" label="Starts on"
    options=${DAYS.map((name, n) => [CODES[n], short(name)])} />
`;

export function Months({ form, at }) {
  if (form.get(`${at}.months`)) {
    return html`<${Toggles} form=${form} at="${at}.months" label="Months"
      options=${MONTHS.map((name, n) => [n + 1, short(name)])} />`;
  }
  const all = () => form.set(`${at}.months`, MONTHS.map((_, n) => n + 1));
  return !form.locked && html`<button type="button" class="link months" onClick=${all}>Choose months</button>`;
}

/** `lanes` are [name, pieces]. A piece has `from` and `until` out of `length`, and a look. */
export function Picture({ label, marks, length, lanes }) {
  const share = (minutes) => `${(minutes / length) * 100}%`;
  const piece = ({ from, until, kind, text, title, depth }) => html`
    <i class=${kind} title=${title}
      style=${{ left: share(from), width: share(until - from), "--depth": depth }}>
      ${text && html`<span>${text}</span>`}
    </i>
  `;
  return html`
    <div class="week" role="img" aria-label=${label} style=${{ "--marks": marks.length }}>
      <span /><div class="marks">${marks.map((mark) => html`<span>${mark}</span>`)}</div>
      ${lanes.map(([name, pieces]) => html`<b>${name}</b><div class="track">${pieces.map(piece)}</div>`)}
    </div>
  `;
}
