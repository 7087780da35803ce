// The API writes every time with the station's offset, so times are read off its text and the
// browser's own zone plays no part.

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;

export const dateOf = (time) => time.slice(0, 10);
export const offsetOf = (time) => time.match(/[+-]\d\d:\d\d$/)?.[0] ?? "+00:00";

export const addDays = (date, days) =>
  dateOf(new Date(Date.parse(date) + days * 24 * HOUR).toISOString());

export const isDate = (text) => /^[12]\d{3}-\d\d-\d\d$/.test(text) && Date.parse(text) > 0;

/** Sweden writes a date as the API does. */
export const todayIn = (timeZone) => new Date().toLocaleDateString("sv-SE", { timeZone });

export const calendar = (options) => new Intl.DateTimeFormat("en-GB", { timeZone: "UTC", ...options });
const LONG = calendar({ weekday: "long", day: "numeric", month: "long", year: "numeric" });
const SHORT = calendar({ day: "numeric", month: "short" });
export const longDate = (date) => LONG.format(Date.parse(date));

/** The offsets with which the day's clock shows an hour such as "02": two, if it goes back. */
export const offsetsAt = (day, hour) =>
  day.hours.filter((mark) => mark.slice(11, 13) === hour).map(offsetOf);

/** "09:30", with the date if it is not the day's, and the offset if the clock shows it twice. */
export function clock(time, day) {
  const reading = time.slice(11, 16);
  if (dateOf(time) !== day.date) return `${SHORT.format(Date.parse(dateOf(time)))} ${reading}`;
  const repeats = offsetsAt(day, reading.slice(0, 2)).length > 1;
  return repeats ? `${reading} (${offsetOf(time)})` : reading;
}

/** A date that the two ends share is written once. */
export function period(start, end, day) {
  const isOneOtherDay = dateOf(start) === dateOf(end) && dateOf(end) !== day.date;
  return `${clock(start, day)}–${isOneOtherDay ? end.slice(11, 16) : clock(end, day)}`;
}

/** Of two things with a `start` and an `end`. An outage may have no end. */
export function overlaps(one, other) {
  const endsAfter = ({ end }, { start }) => !end || Date.parse(end) > Date.parse(start);
  return endsAfter(one, other) && endsAfter(other, one);
}

/** An instant in milliseconds, written as the API would write it on that day. */
export function written(instant, day) {
  const mark = day.hours.findLast((each) => Date.parse(each) <= instant) ?? day.start;
  const reading = Date.parse(`${mark.slice(0, 19)}Z`) + instant - Date.parse(mark);
  return new Date(reading).toISOString().slice(0, 19) + offsetOf(mark);
}

export const isPast = (time, day) => Date.parse(time) <= Date.parse(day.now);

/** The one of `steps` that is in force at an instant. */
export const stepAt = (steps, instant) => steps.find((step) => instant < Date.parse(step.end));
