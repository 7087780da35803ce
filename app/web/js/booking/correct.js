// Puts the record right: the time of a report, the meter's reading, and the charger a car is on.
import { call, path } from "../lib/api.js";
import { Button, Failure, Field, submitting } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { nameOf, number } from "../lib/words.js";
import { REPORTS } from "./reports.js";

export function Correction({ desk, booking, type }) {
  const action = useAction();
  const { noun } = REPORTS[type];
  const reported = booking[`${type}_at`];
  const reading = reported.slice(0, 16);
  const metered = booking.session?.energy_source === "metered" ? booking.session.energy_kwh : "";
  async function correct({ at, energy_kwh }) {
    // The field has no seconds, so a time that was left alone is sent as it is stored.
    const json = { at: at === reading ? reported : at, energy_kwh };
    const reply = await call("PATCH", path`bookings/${booking.id}/events/${type}`, { json });
    desk.close();
    desk.changed(`${nameOf(booking)}: the ${noun} was corrected.`, reply);
  }
  return html`
    <${Dialog} title="Correct the ${noun}" kind="narrow" onClose=${desk.close}>
      <form class="stack" onSubmit=${submitting(action, correct)}>
        <${Field} label="Time" name="at" type="datetime-local" required initial=${reading} />
        ${type === "finished" &&
        html`<${Field} label="Energy on the meter (kWh)" name="energy_kwh" type="number" min="0"
          initial=${metered} />`}
        <${Failure} problem=${action.problem} />
        <${Button} kind="primary" type="submit" aria-busy=${action.busy}>Save<//>
      </form>
    <//>
  `;
}

export function MoveCar({ desk, booking }) {
  const action = useAction();
  const { chargers, bookings } = desk.day;
  const isOn = (id) => (each) => each.status === "charging" && each.session.charger_id === id;
  const option = ({ id, power_kw }) => {
    const other = bookings.find(isOn(id));
    return [id, `${id}, ${number(power_kw, 1)} kW${other ? `: ${nameOf(other)} is on it` : ""}`];
  };
  const others = chargers.filter(({ id }) => id !== booking.session.charger_id);
  async function move(json) {
    const reply = await call("POST", path`bookings/${booking.id}/move`, { json });
    desk.close();
    desk.changed(`${nameOf(booking)} is now on ${reply.session.charger_id}.`, reply);
  }
  return html`
    <${Dialog} title="Move ${nameOf(booking)}" kind="narrow" onClose=${desk.close}>
      <form class="stack" onSubmit=${submitting(action, move)}>
        <${Field} label="To charger" name="charger_id" options=${Object.fromEntries(others.map(option))}
          hint="Cars that were planned there move out of its way" />
        <${Failure} problem=${action.problem} />
        <${Button} kind="primary" type="submit" aria-busy=${action.busy}>Move<//>
      </form>
    <//>
  `;
}
