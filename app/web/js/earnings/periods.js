// The week or the month that holds a date. A week begins on Monday.
import { addDays, calendar } from "../lib/time.js";

const RANGE = calendar({ day: "numeric", month: "long", year: "numeric" });
const MONTH = calendar({ month: "long", year: "numeric" });
const WEEKDAY = calendar({ weekday: "short" });

function week(date) {
  const start = addDays(date, -((new Date(date).getUTCDay() + 6) % 7));
  const end = addDays(start, 6);
  const title = RANGE.formatRange(Date.parse(start), Date.parse(end));
  return { start, end, title, label: (each) => WEEKDAY.format(Date.parse(each)) };
}

function month(date) {
  const first = (each) => `${each.slice(0, 8)}01`;
  const start = first(date);
  const end = addDays(first(addDays(start, 31)), -1);
  const label = (each) => (Number(each.slice(8)) % 5 === 1 ? Number(each.slice(8)) : "");
  return { start, end, title: MONTH.format(Date.parse(start)), label };
}

export const periodOf = (span, date) => (span === "month" ? month : week)(date);
