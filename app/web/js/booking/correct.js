// Puts the record right: the time of a report, the meter's reading, and the charger a car is on.
import { call, path } from "../lib/api.js";
import { Button, Failure, Field, submitting } from "../lib/controls.js";
import { Dialog } from "../lib/dialog.js";
import { useAction } from "../lib/hooks.js";
import { html } from "../lib/html.js";
import { EVENTS, nameOf, number } from "../lib/words.js";
import { useMeter } from "./meter.js";
import { chargerOptions } from "./reports.js";

export function Correction({ desk, booking, type, energy }) {
  const action = useAction();
  const meter = useMeter(booking, desk.station);
  const noun = EVENTS[type];
  const reported = booking[`${type}_at`];
  const reading = reported.slice(0, 16);
  const metered = booking.session?.energy_source === "metered" ? booking.session.energy_kwh : booking.doubted_kwh;
  async function correct({ at, energy_kwh }) {
    const isAsStored = at === reading && (energy_kwh ?? null) === (type === "finished" ? metered : null);
    if (isAsStored && !booking.unsettled && !(energy_kwh && booking.session?.set_aside_kwh)) {
      desk.close();
      return desk.changed("Nothing was changed.");
    }
    if (meter.mustAsk(energy_kwh)) return;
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
        meter.field({ initial: energy ?? metered, required: metered != null, hint: `It booked ${number(meter.booked, 1)} kWh` })}
        <${Failure} problem=${action.problem} />
        <${Button} kind="primary" type="submit" aria-busy=${action.busy}>${meter.yes ?? "Save"}<//>
      </form>
    <//>
  `;
}

export function MoveCar({ desk, booking }) {
  const action = useAction();
  const own = booking.stage !== "waiting" && booking.session?.charger_id;
  async function move(json) {
    const reply = await call("POST", path`bookings/${booking.id}/move`, { json });
    desk.close();
    desk.changed(`${nameOf(booking)} is now on ${json.charger_id}.`, reply);
  }
  return html`
    <${Dialog} title="Move ${nameOf(booking)}" kind="narrow" onClose=${desk.close}>
      <form class="stack" onSubmit=${submitting(action, move)}>
        <${Field} label="To charger" name="charger_id" options=${chargerOptions(desk.day, own)}
          hint="Cars that were planned there move out of its way" />
        <${Failure} problem=${action.problem} />
        <${Button} kind="primary" type="submit" aria-busy=${action.busy}>Move<//>
      </form>
    <//>
  `;
}
