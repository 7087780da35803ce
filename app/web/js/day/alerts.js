// @ts-check
// The alerts of the cars and of the station. On a phone, all but the most urgent are folded away.
import { useState } from "preact/hooks";
import { call, change, path } from "../lib/api.js";
import { Button, Failure, Notice } from "../lib/controls.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { inPageWords } from "../lib/messages.js";
import { ALERTS, alertOf, count, nameOf } from "../lib/words.js";

/** @type {Record<Api["StationAlert"]["type"], string>} */
const TITLES = {
  buses_without_charger: "A bus has no charger",
  prices_overdue: "Prices are missing",
  charger_offline: "Charger offline",
  stranger: "Stranger on a charger",
  stop_failed: "A car was not stopped",
  forecast_failed: "The queue is out of date",
  promise_not_kept: "The promise is not being kept",
  webhook_failing: "An app is not being told",
  bus_moved: "A bus was moved",
};

/** @param {{desk: Desk}} props */
function LearnStays({ desk }) {
  const action = useAction();
  async function learn() {
    const route = path`stations/${desk.station.id}`;
    const stored = await call("GET", route);
    const json = { ...stored, policy: { ...stored.policy, stays: "learnt" } };
    const reply = await change("PUT", route, { json });
    desk.stationChanged();
    desk.changed("Bookings now allow for how long cars really stay.", reply);
  }
  return html`
    <${Button} aria-busy=${action.busy} onClick=${() => action.run(learn)}>Go by real stays<//>
    <${Failure} problem=${action.problem} />
  `;
}

/** @param {Booking} booking @param {Desk} desk */
function ofCar(booking, desk) {
  const alert = /** @type {Api["Alert"] | null} */ (alertOf(booking));
  const cure = html`<${Button} aria-label="Open ${nameOf(booking)}" onClick=${() => desk.select(booking)}>Open<//>`;
  return alert ? [{ ...alert, key: booking.id, title: ALERTS[alert.type], look: "bad", cure }] : [];
}

/** @param {Api["StationAlert"]} alert @param {Desk} desk */
function ofStation(alert, desk) {
  const { type, subject } = alert;
  // These buses are listed with the drivers who have no place.
  if (type === "buses_without_charger") return [];
  const cure = type === "promise_not_kept" && desk.may.operate && html`<${LearnStays} desk=${desk} />`;
  return [{ ...alert, key: type + subject, title: TITLES[type] ?? "Alert", look: "warning", cure }];
}

/** @param {{desk: Desk}} props */
export function Alerts({ desk }) {
  const [unfolded, unfold] = useState(false);
  const alerts = [
    ...desk.day.bookings.flatMap((booking) => ofCar(booking, desk)),
    ...desk.day.alerts.flatMap((alert) => ofStation(alert, desk)),
  ].sort((one, other) => Number(other.urgent) - Number(one.urgent));
  if (!alerts.length) return null;
  const notice = (/** @type {(typeof alerts)[number]} */ { key, title, detail, urgent, look, cure }) => html`
    <${Notice} key=${key} kind=${urgent ? "urgent" : look} role="alert">
      <p><strong>${urgent && "Urgent: "}${title}. </strong>${inPageWords(detail)}</p>
      ${cure}
    <//>
  `;
  const urgent = alerts.slice(1).filter((each) => each.urgent).length;
  const more = count(alerts.length - 1, "more alert") + (urgent ? `, ${urgent} urgent` : "");
  const fold = html`
    <button type="button" class="link fold" aria-expanded=${unfolded} onClick=${() => unfold(!unfolded)}>
      ${unfolded ? "Show only the first" : more}
    </button>
  `;
  return html`<div class="alerts ${unfolded ? "" : "folded"}">${alerts.map(notice)}${alerts.length > 1 && fold}</div>`;
}
