// @ts-check
// The meter's readings that do not count, and the ways to overrule that.
import { call, path } from "../lib/api.js";
import { Button, Failure, Notice } from "../lib/controls.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { nameOf, number } from "../lib/words.js";

const kwh = (/** @type {number} */ energy) => `${number(energy, 1)} kWh`;

/** @param {{booking: Booking, desk: Desk}} props */
export function SetAside({ booking, desk }) {
  const action = useAction();
  const { session } = booking;
  if (!session?.set_aside_kwh || booking.unsettled) return null;
  const { set_aside_kwh: readings, as_read_kwh: asRead, energy_kwh, energy_source } = session;
  const other = asRead && kwh(asRead) !== kwh(energy_kwh) ? asRead : null;
  const correct = (/** @type {number | null} */ energy) =>
    desk.start("Correction", { booking, type: "finished", energy });
  async function accept() {
    await call("PATCH", path`bookings/${booking.id}/events/finished`, { json: { energy_kwh } });
    desk.changed(`${nameOf(booking)} is billed for ${kwh(energy_kwh)}.`);
  }
  const answers = html`
    <div class="row" aria-busy=${action.busy}>
      <${Button} kind="small" onClick=${() => action.run(accept)}>${kwh(energy_kwh)} is right<//>
      ${other && html`<${Button} kind="small" onClick=${() => correct(other)}>Count ${kwh(other)}…<//>`}
      <${Button} kind="small" onClick=${() => correct(null)}>Give the true energy…<//>
    </div>
  `;
  return html`
    <${Notice} kind="warning">
      <div class="stack">
        <p>
          <strong>${readings.length > 1 ? "Readings were" : "A reading was"} set aside: </strong>
          ${readings.map(kwh).join("; ")}. The meter fell, or rose faster than the charger can give.
          ${energy_source === "metered" ? " The others give " : " By its time, the car took "}${kwh(energy_kwh)}.
          ${other && ` From the first to the last, it counted ${kwh(other)}.`}
        </p>
        ${booking.finished_at && booking.actions.includes("correct") && answers}
      </div>
    <//>
    <${Failure} problem=${action.problem} />
  `;
}
