// What needs a person, above all else on the page.
import { Button, Notice } from "../lib/controls.js";
import { html } from "../lib/html.js";
import { clock, isPast } from "../lib/time.js";
import { outageText } from "../tasks/outages.js";
import { Alerts } from "./alerts.js";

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
  const exists = ({ charger_id }) => day.chargers.some(({ id }) => id === charger_id);
  const outages = day.outages.filter(exists).filter(({ end }) => !end || !isPast(end, day));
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
    <${Alerts} desk=${desk} />
    ${outages.length > 0 &&
    html`
      <${Notice} kind="warning">
        <p>
          <strong>Out of order: </strong>${outages.map((each) => outageText(each, day)).join("; ")}
        </p>
        ${desk.may.runYard && html`<${Button} onClick=${() => desk.start("Outages")}>Manage<//>`}
      <//>
    `}
  `;
}
