// What needs a person, above all else on the page.
import { Button, Notice } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { clock, isPast } from "../lib/time.js";
import { ALERTS, nameOf } from "../lib/words.js";
import { outageText } from "../tasks/outages.js";

// The buses that have no charger are listed with the drivers who have no place.
const STATION_ALERTS = { prices_overdue: "Prices are missing", charger_offline: "Charger offline" };

export function FirstSteps({ desk }) {
  const step = (table, label) =>
    html`<${Button} onClick=${() => desk.start("Import", { table })}>${label}<//>`;
  const noBuses = desk.day.chargers.every(({ buses, closed }) => !buses.length && !closed.length);
  const advice = noBuses
    ? "Import the bus blocks first, so that no car is given a bus's time."
    : "Add one, or drop a file of them on this page.";
  return html`
    <div class="notice">
      <p>
        <strong>No bookings on this day. </strong>
        ${desk.may.operate ? advice : "They will appear here as they are made."}
      </p>
      ${desk.may.operate && [step("blocks", "Import bus blocks"), step("prices", "Import prices")]}
    </div>
  `;
}

export function Notices({ desk }) {
  const { day, problem } = desk;
  const alerts = day.bookings.filter((booking) => booking.alert);
  alerts.sort((one, other) => other.alert.urgent - one.alert.urgent);
  const outages = day.outages.filter(({ end }) => !end || !isPast(end, day));
  const alert = (booking) => html`
    <${Notice} key=${booking.id} kind=${booking.alert.urgent ? "urgent" : "bad"} role="alert">
      <p>
        <strong>${booking.alert.urgent && "Urgent: "}${ALERTS[booking.alert.type]}. </strong>
        ${booking.alert.detail}
      </p>
      <${Button} onClick=${() => desk.select(booking)}>Open ${nameOf(booking)}<//>
    <//>
  `;
  const stationAlert = ({ type, subject, detail, urgent }) =>
    type !== "buses_without_charger" &&
    html`
      <${Notice} key=${type + subject} kind=${urgent ? "bad" : "warning"} role="alert">
        <p><strong>${STATION_ALERTS[type] ?? "Alert"}. </strong>${detail}</p>
      <//>
    `;
  return html`
    ${problem &&
    html`
      <${Notice} kind="warning" role="alert">
        <p>
          <strong>This is the day as of ${clock(day.now, day)}. </strong>
          ${problem.message} The page keeps trying.
        </p>
      <//>
    `}
    ${alerts.map(alert)} ${day.alerts.map(stationAlert)}
    ${outages.length > 0 &&
    html`
      <${Notice} kind="warning">
        <p>
          <strong>Out of order: </strong>${outages.map((each) => outageText(each, day)).join("; ")}
        </p>
        ${desk.may.operate && html`<${Button} onClick=${() => desk.start("Outages")}>Manage<//>`}
      <//>
    `}
  `;
}
