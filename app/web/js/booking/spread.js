// A sketch of when the car may come, above its hold or its forecast.
import { axisOf } from "../day/axis.js";
import { html } from "../lib/html.js";
import { MINUTE, clock } from "../lib/time.js";

const POINTS = 120;

/** The arrival's density up to a factor, or null if its shape is not known here. */
function densityOf({ distribution, expected_arrival, earliest_arrival, arrival_std_minutes }) {
  const [mean, deviation] = [Date.parse(expected_arrival), arrival_std_minutes * MINUTE];
  const bell = (z) => Math.exp((-z * z) / 2);
  if (!deviation || distribution === "history") return null;
  if (distribution === "normal") return (instant) => bell((instant - mean) / deviation);
  const origin = Date.parse(earliest_arrival);
  const variance = Math.log(1 + (deviation / (mean - origin)) ** 2);
  const centre = Math.log(mean - origin) - variance / 2;
  return (instant) => {
    const late = instant - origin;
    return late > 0 ? bell((Math.log(late) - centre) / Math.sqrt(variance)) / late : 0;
  };
}

function outline(density, axis) {
  const heights = Array.from({ length: POINTS + 1 }, (_, i) => density(axis.instantAt(i / POINTS)));
  const top = Math.max(...heights) || 1;
  return `M0 1${heights.map((height, i) => `L${i} ${1 - (0.95 * height) / top}`).join("")}V1Z`;
}

export function Spread({ booking, day }) {
  const { hold_from, hold_until, start, end, firm } = booking.session;
  const expected = Date.parse(booking.expected_arrival);
  const reach = (3 * booking.arrival_std_minutes + 5) * MINUTE;
  const axis = axisOf(
    Math.min(expected - reach, Date.parse(hold_from)),
    Math.max(expected + reach, Date.parse(hold_until)),
  );
  const density = densityOf(booking);
  if (!density && !firm) return null;
  const label = { left: `clamp(48px, ${axis.share(expected) * 100}%, 100% - 48px)` };
  return html`
    <div class="spread" aria-hidden="true">
      <small class="expected" style=${label}>expected ${clock(booking.expected_arrival, day)}</small>
      <svg viewBox="0 0 ${POINTS} 1" preserveAspectRatio="none">
        ${density && html`<path d=${outline(density, axis)} />`}
      </svg>
      <i style=${axis.at(expected)} />
      <div class="hold confirmed ${firm ? "" : "forecast"}" style=${axis.over(hold_from, hold_until)}>
        <span class="charge" style=${axis.inside(hold_from, hold_until).over(start, end)} />
      </div>
    </div>
  `;
}
