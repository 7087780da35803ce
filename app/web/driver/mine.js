// @ts-check
// This phone's bookings, for a driver who scans the poster again.
import { html } from "../js/lib/html.js";
import { Icon } from "../js/lib/icons.js";
import { ask, useLive } from "./network.js";
import { dayAndTime } from "./parts.js";
import { forget, linksAt, remember } from "./phone.js";
import { isOver, standingOf } from "./standing.js";

const KEPT_WHEN_OVER = 24 * 3_600_000;

/** @param {import("./phone.js").Link} link @param {AbortSignal} signal */
async function open({ secret, station, isUnanswered }, signal) {
  /** @type {import("./types.js").Own | null} */
  const booking = await ask("GET", `../my/${secret}/booking`, { signal }).catch((problem) => {
    if (problem.status !== 404) throw problem;
    // A request that was never answered may still be on its way.
    if (!isUnanswered) forget(secret);
    return null;
  });
  if (!booking) return [];
  const isOld = Date.parse(booking.now) - Date.parse(booking.expected_arrival) > KEPT_WHEN_OVER;
  if (isOver(booking) && (isOld || booking.status === "cancelled")) {
    forget(secret);
    return [];
  }
  if (isUnanswered) remember(secret, station);
  return [{ secret, booking }];
}

/** @param {{station: string}} props */
export function Mine({ station }) {
  const read = (/** @type {AbortSignal} */ signal) =>
    Promise.all(linksAt(station).map((each) => open(each, signal)));
  const found = useLive(read, [station], { every: () => 60_000 }).value?.flat() ?? [];
  if (!found.length) return null;
  found.sort((one, other) => one.booking.expected_arrival.localeCompare(other.booking.expected_arrival));
  const line = (/** @type {(typeof found)[0]} */ { secret, booking }) => html`
    <li key=${secret}>
      <a href="../my/${secret}">
        <span>
          <b>${dayAndTime(booking.expected_arrival, booking.now)}</b>
          <small>${[booking.name, standingOf(booking)[1]].filter(Boolean).join(" · ")}</small>
        </span>
        <${Icon} name="forward" />
      </a>
    </li>
  `;
  return html`
    <section class="card mine" aria-label="Your bookings"><h2>Your bookings</h2><ul>${found.map(line)}</ul></section>
  `;
}
